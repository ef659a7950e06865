//! The workbench on the yacc grammars of real projects.

use std::path::PathBuf;

use crate::support::grammar;

#[test]
#[ignore = "needs the corpus that TABLEWRIGHT_CORPUS names"]
fn real_grammars_can_be_shown_rewritten_and_sampled() {
    let corpus = PathBuf::from(std::env::var_os("TABLEWRIGHT_CORPUS").expect("TABLEWRIGHT_CORPUS"));
    for name in ["awk", "java", "jq", "jsonpath", "lua53", "pcap", "php", "plpgsql", "postgres"] {
        let folder = grammar(std::fs::read(corpus.join(format!("yacc/{name}.y"))).unwrap());
        for command in ["sets", "classify", "table", "states"] {
            folder.run(&format!("{command} test.g")).expect(0);
        }
        let samples = folder.run("sample test.g -n 20").expect(0).out;
        let samples: Vec<_> = samples.lines().collect();
        folder.parse_each("", &samples).expect(0);
        for flags in ["--remove-left-recursion --left-factor", "--cnf"] {
            let rewritten = grammar(folder.run(&format!("transform test.g {flags}")).expect(0).out);
            rewritten.parse_each("-a earley", &samples).expect(0);
        }
    }
}
