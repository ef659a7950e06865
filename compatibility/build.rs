//! Generates the parsers of `src/lib.rs`.

use std::env;
use std::process::{Command, Stdio};

use tablewright::{Algorithm, Builder, Error};

/// Later versions may warn about these grammars, which cannot be changed. So the script runs
/// itself again, and passes on to Cargo all but the warnings.
fn main() -> Result<(), Error> {
    if env::args().any(|argument| argument == "generate") {
        return generate();
    }
    let mut script = Command::new(env::current_exe().unwrap());
    let output = script.arg("generate").stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success(), "a released grammar is rejected");
    let directives = String::from_utf8(output.stdout).unwrap();
    for directive in directives.lines().filter(|line| !line.contains(":warning=")) {
        println!("{directive}");
    }
    Ok(())
}

fn generate() -> Result<(), Error> {
    for file in [
        "actions.g",
        "calc.g",
        "external.g",
        "kinds.g",
        "limits.g",
        "my-plain.txt",
        "parameters.g",
        "statements.g",
        "values.g",
        "yacc.y",
    ] {
        tablewright::build(path(file));
    }
    Builder::new(path("values.g")).algorithm(Algorithm::Ll1).module("values_ll").generate()?;
    Builder::new(path("calc.g")).standalone(true).module("calc_alone").generate()?;
    Builder::new(path("statements.g")).standalone(true).module("statements_alone").generate()
}

fn path(file: &str) -> String {
    format!("grammars/compiled/{file}")
}
