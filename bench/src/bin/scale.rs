//! The smallest and the largest inputs: the cost of starting, and speed and memory at 50 MB.

use std::hint::black_box;

use bench::race::{self, Contestant, Runner, time};
use bench::{json, lang, workload};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const TINY: &str = r#"{"a":[1,2,"b"]}"#;

fn main() {
    tiny_input();
    let texts = |script| [workload(script, 5_000_000), workload(script, 50_000_000)];
    let (json, lang) = (texts("json_text"), texts("statements"));
    println!(
        "\n{:<20}{:>12}{:>12}{:>8}{:>20}",
        "", "MB/s, 5 MB", "50 MB", "ratio", "peak bytes, 50 MB"
    );
    compare("JSON, tree", &json::trees()[0], &json);
    compare("JSON, count", &json::counts()[0], &json);
    compare("statements, tree", &lang::trees()[0], &lang);
    compare("statements, count", &lang::counts()[0], &lang);
}

/// The first call also waits for its code and tables to be paged in. Their instruction counts,
/// which callgrind gives for the two functions below, leave that out.
fn tiny_input() {
    let parser = &json::trees()[0];
    let first = time(|| first_call(parser)).1;
    let calls = 100_000;
    let later = time(|| (0..calls).for_each(|_| later_call(parser))).1 / calls;
    println!("{} bytes of JSON: {first:?} on the first call, {later:?} on later ones", TINY.len());
}

#[inline(never)]
fn first_call<T>(parser: &Contestant<'static, T>) {
    black_box((parser.parse)(black_box(TINY)));
    black_box("keeps the two functions apart");
}

#[inline(never)]
fn later_call<T>(parser: &Contestant<'static, T>) {
    black_box((parser.parse)(black_box(TINY)));
}

fn compare<'a, T>(title: &str, parser: &Contestant<'a, T>, texts: &'a [String; 2]) {
    let parse = |index: usize| move |_| (parser.parse)(&texts[index]);
    let runners = [0, 1].map(|index| Runner::new(parser.name, &texts[index], parse(index)));
    let speeds = race::speeds(&runners, 5);
    HEAP.reset_peak_usage();
    black_box((parser.parse)(&texts[1]));
    let peak = HEAP.peak_usage() - HEAP.current_usage();
    println!(
        "{title:<20}{:>12.0}{:>12.0}{:>8.2}{peak:>20}",
        speeds[0],
        speeds[1],
        speeds[1] / speeds[0]
    );
}
