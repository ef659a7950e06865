//! Throughput of every contestant on both workloads. An argument sets the number of rounds.

use bench::race::{self, HAND, LALRPOP, OURS, PEST, Runner};
use bench::{json, lang, workload};

const BYTES: usize = 5_000_000;

fn main() {
    let rounds =
        std::env::args().nth(1).map_or(9, |rounds| rounds.parse().expect("a number of rounds"));
    let (json, lang) = (workload("json_text", BYTES), workload("statements", BYTES));
    let report = |title, runners: Vec<Runner<'_>>, baselines: &[&str]| {
        let speeds = race::speeds(&runners, rounds);
        let speed_of =
            |name| speeds[runners.iter().position(|runner| runner.name == name).unwrap()];
        let columns: String =
            baselines.iter().map(|name| format!("{:>20}", format!("/ {name}"))).collect();
        println!("\n{title:<30}{:>6}{columns}", "MB/s");
        for (runner, speed) in runners.iter().zip(&speeds) {
            let ratios: String =
                baselines.iter().map(|&name| format!("{:>20.2}", speed / speed_of(name))).collect();
            println!("  {:<28}{speed:>6.0}{ratios}", runner.name);
        }
    };

    // serde_json decodes strings and numbers, so its results differ; it is here for scale.
    let mut trees = race::checked(json::trees(), &json);
    trees.push(Runner::new("serde_json", &json, |text| {
        serde_json::from_str::<serde_json::Value>(text).unwrap()
    }));
    report("JSON, tree", trees, &[LALRPOP, HAND]);
    report("JSON, count", race::checked(json::counts(), &json), &[LALRPOP, HAND]);
    report("statements, tree", race::checked(lang::trees(), &lang), &[LALRPOP, HAND]);
    report("statements, count", race::checked(lang::counts(), &lang), &[LALRPOP, HAND]);

    let ours = Runner::new(OURS, &json, |text| json::json_lossless::parse_file(text).unwrap());
    report("JSON, lossless tree", vec![ours, Runner::new(PEST, &json, json::pairs)], &[PEST]);
    let ours = Runner::new(OURS, &lang, |text| lang::lang_lossless::parse_program(text).unwrap());
    report("statements, lossless tree", vec![ours, Runner::new(PEST, &lang, lang::pairs)], &[PEST]);
}
