//! The keys of `--format json`.
//!
//! A case in `cases/json.txt` is `$ arguments`, and below it the exit status and a
//! [pattern](crate::pattern) for each line of output. A line that starts with `#` is a comment.

use serde_json::{Deserializer, Value};

use crate::pattern::assert_matches;
use crate::program::{Folder, json_lines};

#[test]
fn keys_and_their_values() {
    let folder = Folder::new();
    folder.write("latin-1.txt", b"(\xE9)");
    folder.write("long.txt", "n+".repeat(6000) + "n");

    let lines = include_str!("../../cases/json.txt").lines().filter(|line| !line.starts_with('#'));
    let cases: String = lines.flat_map(|line| ["\n", line]).collect();
    for case in cases.split("\n$ ").skip(1) {
        let (arguments, rest) = case.split_once('\n').unwrap();
        let (status, patterns) = rest.split_once(' ').unwrap();
        let patterns = Deserializer::from_str(patterns).into_iter::<Value>().map(Result::unwrap);

        let output = folder.run(&format!("{arguments} --format json"), status.parse().unwrap());
        let objects = json_lines(&output);
        assert!(objects.iter().all(|object| object["diagnostics"].is_array()), "{arguments}");
        assert_matches(&objects.into(), &patterns.collect(), arguments);
    }
}
