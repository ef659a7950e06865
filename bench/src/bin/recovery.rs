//! Recovery on real Lua files with one token damaged, and on random input.
//!
//! The arguments are the Lua files.

use std::time::Duration;

use bench::race::time;
use fastrand::Rng;

tablewright_runtime::include_parser!(lua);

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const COPIES_PER_FILE: usize = 9;

fn main() {
    let read = |path: String| {
        std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
    };
    let files: Vec<_> = std::env::args().skip(1).map(read).collect();
    assert!(!files.is_empty(), "name some Lua files");
    let mut rng = Rng::with_seed(1);
    damaged_files(&files, &mut rng);

    let tokens: Vec<_> =
        files.iter().flat_map(|text| tokens(text).into_iter().map(|span| &text[span])).collect();
    random_input("random bytes", |length| {
        let bytes: Vec<_> = (0..length).map(|_| rng.u8(..)).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    random_input("random tokens", |length| {
        let mut text = String::new();
        while text.len() < length {
            text.extend([tokens[rng.usize(..tokens.len())], " "]);
        }
        text
    });
}

fn tokens(text: &str) -> Vec<std::ops::Range<usize>> {
    let tree = lua::parse_chunk(text).expect("the files are correct");
    tree.walk()
        .filter(|node| node.is_leaf() && !node.is_trivia())
        .map(|token| token.span().range())
        .collect()
}

/// Copies that no longer parse: a third each with a token deleted, inserted and replaced.
fn damage(text: &str, rng: &mut Rng) -> Vec<String> {
    let tokens = tokens(text);
    let mut copy = |index: usize| {
        let (place, other) = (rng.choice(&tokens)?.clone(), &text[rng.choice(&tokens)?.clone()]);
        let middle = [["", ""], [other, &text[place.clone()]], [other, ""]][index % 3];
        let copy = [&text[..place.start], middle[0], middle[1], &text[place.end..]].join(" ");
        lua::parse_chunk(&copy).is_err().then_some(copy)
    };
    (0..COPIES_PER_FILE).filter_map(|index| (0..20).find_map(|_| copy(index))).collect()
}

fn damaged_files(files: &[String], rng: &mut Rng) {
    let (mut times, mut repaired, mut reported) = (Vec::new(), 0, 0);
    for copy in files.iter().flat_map(|text| damage(text, rng)) {
        let ((_, errors), elapsed) = time(|| lua::recover_chunk(&copy));
        times.push(elapsed);
        repaired += usize::from(errors.iter().all(|error| !error.repair().is_empty()));
        reported += errors.len();
    }
    times.sort();
    let count = times.len();
    println!("{count} damaged copies of {} files", files.len());
    println!("  repaired without panic mode  {:.2}%", 100.0 * repaired as f64 / count as f64);
    println!("  errors for each file         {:.3}", reported as f64 / count as f64);
    println!("  median time, and the longest {:.2?}, {:.2?}", times[count / 2], times[count - 1]);
}

fn random_input(title: &str, mut make: impl FnMut(usize) -> String) {
    let [small, large] = [1_000_000, 10_000_000].map(|length| measure(&make(length)));
    println!("{title}");
    println!("  1 MB   {:.2?}, {} bytes", small.0, small.1);
    let ratios = (large.0.div_duration_f64(small.0), large.1 as f64 / small.1 as f64);
    println!("  10 MB  {:.2} times as long, {:.2} times the memory", ratios.0, ratios.1);
}

/// The time and the peak of the heap.
fn measure(text: &str) -> (Duration, usize) {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let ((tree, _), elapsed) = time(|| lua::recover_chunk(text));
    let peak = HEAP.peak_usage() - before;
    let leaves: String = tree.walk().filter(|node| node.is_leaf()).map(lua::Node::text).collect();
    assert!(leaves == text, "the tree is lossless");
    (elapsed, peak)
}
