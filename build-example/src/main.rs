//! Four small languages that use Tablewright as any project would.

mod json;
mod lua;
mod pl0;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, io};

use tablewright_runtime::ParseError;

tablewright_runtime::include_parser!(calc);

const USAGE: &str = "\
usage: build-example LANGUAGE [TEXT | FILE]

  calc   evaluates an expression
  json   prints a JSON document without its spaces
  pl0    prints a PL/0 program from its syntax tree, with every operation in parentheses
  lua    lists the functions of a Lua file with their lines

Without TEXT or FILE, it reads standard input.";

/// What to print, and the errors that were found on the way.
type Outcome = (String, Vec<ParseError>);

fn main() -> ExitCode {
    let arguments: Vec<_> =
        env::args_os().map(|each| each.to_string_lossy().into_owned()).collect();
    let run: fn(&str) -> Outcome = match arguments.get(1).map(String::as_str) {
        _ if arguments.len() > 3 => return fail(USAGE, 2),
        Some("calc") => |text| print(calc::recover_expr(text)),
        Some("json") => |text| print(json::recover_value(text)),
        Some("pl0") => |text| print(pl0::recover_program(text)),
        Some("lua") => lua::list_functions,
        _ => return fail(USAGE, 2),
    };
    let (name, text) = match arguments.get(2) {
        None => ("<stdin>", io::read_to_string(io::stdin())),
        Some(path) if is_file(path) => (path.as_str(), fs::read_to_string(path)),
        Some(text) => ("<argument>", Ok(text.clone())),
    };
    let text = match text {
        Ok(text) => text,
        Err(error) => {
            let status = if error.kind() == io::ErrorKind::InvalidData { 1 } else { 2 };
            return fail(&format!("error: cannot read {name}: {error}"), status);
        }
    };
    let (output, errors) = run(&text);
    print!("{output}");
    for error in &errors {
        eprintln!("{}\n", error.render(name, &text));
    }
    ExitCode::from(u8::from(!errors.is_empty()))
}

fn is_file(argument: &str) -> bool {
    Path::new(argument).is_file()
        || [".json", ".pl0", ".lua"].iter().any(|end| argument.ends_with(end))
}

/// A value that needed repairs is not what the user wrote, so it is not shown.
fn print<T: ToString>((value, errors): (Option<T>, Vec<ParseError>)) -> Outcome {
    let value = value.filter(|_| errors.is_empty());
    (value.map_or(String::new(), |value| value.to_string() + "\n"), errors)
}

fn fail(message: &str, status: u8) -> ExitCode {
    eprintln!("{message}");
    ExitCode::from(status)
}
