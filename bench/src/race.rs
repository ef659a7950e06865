//! Times parsers side by side.

use std::hint::black_box;
use std::time::{Duration, Instant};

pub const OURS: &str = "Tablewright";
pub const LALRPOP: &str = "LALRPOP + Logos";
pub const HAND: &str = "hand-written";
pub const PEST: &str = "pest";

pub struct Contestant<'a, T> {
    pub name: &'static str,
    pub parse: Box<dyn Fn(&'a str) -> T + 'a>,
}

impl<'a, T> Contestant<'a, T> {
    pub fn new(name: &'static str, parse: impl Fn(&'a str) -> T + 'a) -> Self {
        Self { name, parse: Box::new(parse) }
    }
}

/// A contestant with its input, whatever its result.
pub struct Runner<'a> {
    pub name: &'static str,
    bytes: usize,
    run: Box<dyn Fn() -> Duration + 'a>,
}

impl<'a> Runner<'a> {
    pub fn new<T>(name: &'static str, text: &'a str, parse: impl Fn(&'a str) -> T + 'a) -> Self {
        Self { name, bytes: text.len(), run: Box::new(move || time(|| parse(black_box(text))).1) }
    }
}

/// Dropping the result is not timed.
pub fn time<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed())
}

/// The contestants as runners, once they have all given the same result.
pub fn checked<'a, T: PartialEq + 'a>(
    contestants: Vec<Contestant<'a, T>>,
    text: &'a str,
) -> Vec<Runner<'a>> {
    let expected = (contestants[0].parse)(text);
    for contestant in &contestants[1..] {
        assert!((contestant.parse)(text) == expected, "{} gives another result", contestant.name);
    }
    contestants
        .into_iter()
        .map(|contestant| Runner::new(contestant.name, text, contestant.parse))
        .collect()
}

/// Each runner's median speed in MB/s. They take turns, so that noise hits all alike; the best
/// run would go to whoever met a quiet moment.
pub fn speeds(runners: &[Runner<'_>], rounds: usize) -> Vec<f64> {
    let mut times = vec![Vec::new(); runners.len()];
    for _ in 0..rounds {
        for (runner, times) in runners.iter().zip(&mut times) {
            // The first run pays for the heap that the previous runner left behind.
            times.push((runner.run)().min((runner.run)()));
        }
    }
    times.iter_mut().for_each(|times| times.sort());
    let medians = times.iter().map(|times| times[rounds / 2].as_secs_f64());
    runners.iter().zip(medians).map(|(runner, time)| runner.bytes as f64 / 1e6 / time).collect()
}
