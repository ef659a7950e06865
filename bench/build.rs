//! Puts each contestant's grammar together from its parts, and generates its parser.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use tablewright::{Algorithm, Builder};

const ASCII_NAME: &str = "[A-Za-z_][A-Za-z0-9_]*";
const UNICODE_NAME: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=grammars");
    for variant in ["tree", "count"] {
        let json = parts(&["ours/json_tokens.g", &format!("ours/json_{variant}.g")]);
        ours(&format!("json_{variant}_lr"), &json, Algorithm::Auto)?;
        ours(&format!("json_{variant}_ll"), &json, Algorithm::Ll1)?;
        for (suffix, algorithm) in [("lr", Algorithm::Auto), ("ll", Algorithm::Ll1)] {
            let (rules, simple) =
                (format!("ours/lang_{variant}.g"), format!("ours/lang_{variant}_{suffix}.g"));
            let lang = parts(&["ours/lang_tokens.g", &rules, &simple]);
            ours(&format!("lang_{variant}_{suffix}"), &lang, algorithm)?;
            if algorithm == Algorithm::Auto {
                ours(
                    &format!("lang_{variant}_unicode"),
                    &lang.replace(ASCII_NAME, UNICODE_NAME),
                    algorithm,
                )?;
            }
        }
        for language in ["json", "lang"] {
            let rules = format!("lalrpop/{language}_{variant}.lalrpop");
            let own = parts(&[&rules, &format!("lalrpop/{language}_own_lexer.lalrpop")]);
            let logos = parts(&[&rules, &format!("lalrpop/{language}_logos.lalrpop")])
                .replace("grammar;", "grammar<'input>;");
            peer(&format!("{language}_{variant}_own"), &own)?;
            peer(&format!("{language}_{variant}_logos"), &logos)?;
            peer(
                &format!("{language}_{variant}_ascent"),
                &logos.replace("grammar<", "#[recursive_ascent]\ngrammar<"),
            )?;
        }
    }
    for language in ["json", "lang"] {
        let grammar =
            parts(&[&format!("ours/{language}_tokens.g"), &format!("ours/{language}_lossless.g")]);
        ours(&format!("{language}_lossless"), &grammar, Algorithm::Auto)?;
    }
    tablewright::build("../build-example/src/lua.g");
    for language in ["go", "java", "javascript", "python", "toml"] {
        tablewright::build(format!("../grammars/{language}.g"));
    }
    Ok(())
}

fn parts(names: &[&str]) -> String {
    names.iter().map(|name| fs::read_to_string(format!("grammars/{name}")).expect(name)).collect()
}

/// Leaves an unchanged file alone, since its date decides whether this script runs again.
fn save(name: &str, text: &str) -> std::io::Result<PathBuf> {
    let path = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it")).join(name);
    if fs::read_to_string(&path).ok().as_deref() != Some(text) {
        fs::write(&path, text)?;
    }
    Ok(path)
}

fn ours(name: &str, grammar: &str, algorithm: Algorithm) -> Result<(), Box<dyn Error>> {
    Ok(Builder::new(save(&format!("{name}.g"), grammar)?).algorithm(algorithm).generate()?)
}

fn peer(name: &str, grammar: &str) -> Result<(), Box<dyn Error>> {
    let path = save(&format!("{name}.lalrpop"), grammar)?;
    lalrpop::Configuration::new()
        .set_out_dir(path.parent().expect("it is in a folder"))
        .process_file(&path)
}
