//! What forks cost: nested, on a path that always forks, and in real files of two sizes.
//!
//! The arguments are a Java, a JavaScript and a Python file.

use std::time::Duration;

use bench::race::time;

tablewright_runtime::include_parser!(java);
tablewright_runtime::include_parser!(javascript);
tablewright_runtime::include_parser!(python);

type Parse = fn(&str) -> bool;

const JAVA: Parse = |text| java::parse_compilation_unit(text).is_ok();
const JAVASCRIPT: Parse = |text| javascript::parse_program(text).is_ok();
const PYTHON: Parse = |text| python::parse_file(text).is_ok();

fn best(parse: Parse, text: &str) -> Duration {
    let run = |_| {
        let (is_accepted, elapsed) = time(|| parse(text));
        assert!(is_accepted, "the input is correct");
        elapsed
    };
    (0..5).map(run).min().expect("there are five runs")
}

fn main() {
    let nested =
        |opening: &str, closing: &str| [opening.repeat(300), closing.repeat(300)].join("a");
    println!("300 nested forks");
    for (name, parse, text) in [
        ("Java", JAVA, format!("class A {{ int a = {}; }}", nested("(a < ", ")"))),
        ("JavaScript", JAVASCRIPT, nested("(a = ", ")")),
        ("Python", PYTHON, nested("[a, ", "]")),
    ] {
        println!("  {name:<12}{:.2?}", best(parse, &text));
    }

    // A name could be a target to the end of the line, but a number cannot.
    let lines = |item: &str| format!("[{}]\n", [item; 20].join(", ")).repeat(20_000);
    let ratio = best(PYTHON, &lines("a")).div_duration_f64(best(PYTHON, &lines("1")));
    println!("an undecided stretch takes {ratio:.1} times as long as a decided one");

    println!("MB/s on 5 MB, and the cost of a byte of 50 MB beside that");
    for (parse, path) in [JAVA, JAVASCRIPT, PYTHON].into_iter().zip(std::env::args().skip(1)) {
        let file = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
        // Java's package and imports can stand only once.
        let (head, body) = file.split_at(
            file.rfind("\nimport ").map_or(0, |at| at + 1 + file[at + 1..].find('\n').unwrap_or(0)),
        );
        let [small, large] = [5, 50].map(|times| {
            let text = [head, &body.repeat(times * 1_000_000_usize.div_ceil(body.len()))].concat();
            best(parse, &text).as_secs_f64() / text.len() as f64
        });
        println!("  {:>5.0}  {:.2}  {path}", 1e-6 / small, large / small);
    }
}
