//! Four small languages that use Tablewright as any project would.

mod json;
mod lua;
mod pl0;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, io};

use lua::tool;
use tablewright_runtime::ParseError;

tablewright_runtime::include_parser!(calc);

const USAGE: &str = "\
usage: build-example COMMAND [TEXT | FILE]

  calc                     evaluates an expression
  json                     prints a JSON document without its spaces
  pl0                      prints a PL/0 program, with every operation in parentheses
  lua                      lists the functions of a Lua file with their lines
  unused                   lists the local variables that a Lua file never uses
  rename LINE:COLUMN NAME  prints a Lua file with the local variable at that place renamed
  complete LINE:COLUMN     lists what can be typed at that place of a Lua file

Without TEXT or FILE, it reads standard input.";

/// What to print, and the errors that were found on the way.
type Outcome = (String, Vec<ParseError>);

/// It takes the input, and may refuse with a reason.
type Command<'a> = &'a dyn Fn(&str) -> Result<Outcome, String>;

fn main() -> ExitCode {
    let arguments: Vec<_> =
        env::args_os().map(|each| each.to_string_lossy().into_owned()).collect();
    let arguments: Vec<_> = arguments.iter().skip(1).map(String::as_str).collect();
    let (run, rest): (Command<'_>, _) = match &arguments[..] {
        ["calc", rest @ ..] => (&|text| Ok(print(calc::recover_expr(text))), rest),
        ["json", rest @ ..] => (&|text| Ok(print(json::recover_value(text))), rest),
        ["pl0", rest @ ..] => (&|text| Ok(print(pl0::recover_program(text))), rest),
        ["lua", rest @ ..] => (&|text| Ok(lua::list_functions(text)), rest),
        ["unused", rest @ ..] => (&|text| Ok(tool::unused(text)), rest),
        ["rename", place, name, rest @ ..] => {
            (&|text| tool::rename(text, tool::offset(text, place)?, name), rest)
        }
        ["complete", place, rest @ ..] => {
            (&|text| Ok((tool::complete(text, tool::offset(text, place)?), Vec::new())), rest)
        }
        _ => return fail(USAGE, 2),
    };
    let (name, text) = match *rest {
        [] => ("<stdin>", io::read_to_string(io::stdin())),
        [path] if is_file(path) => (path, fs::read_to_string(path)),
        [text] => ("<argument>", Ok(text.to_owned())),
        _ => return fail(USAGE, 2),
    };
    let text = match text {
        Ok(text) => text,
        Err(error) => {
            let status = if error.kind() == io::ErrorKind::InvalidData { 1 } else { 2 };
            return fail(&format!("error: cannot read {name}: {error}"), status);
        }
    };
    let (output, errors) = match run(&text) {
        Ok(outcome) => outcome,
        Err(problem) => return fail(&format!("error: {problem}"), 1),
    };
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
