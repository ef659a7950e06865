//! The reports in the manual are the real ones.

use super::Outcome;
use crate::diagnostic::Source;

#[test]
fn each_grammar_in_the_manual_gets_the_report_shown_under_it() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/conflicts.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let blocks: Vec<_> = page.split("```").filter_map(|it| it.strip_prefix("text\n")).collect();
    assert!(blocks.len() >= 10 && blocks.len().is_multiple_of(2));
    let mut updated = page.clone();
    for pair in blocks.chunks(2) {
        let name = pair[0].lines().next().and_then(|line| line.strip_prefix("// ")).unwrap();
        let outcome = Outcome::with(Source::new(name, pair[0]), None, false);
        updated = updated.replace(pair[1].trim_end(), &outcome.printed());
    }
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return std::fs::write(path, updated).unwrap();
    }
    assert!(page == updated, "run with INSTA_UPDATE=always, and read the difference");
}
