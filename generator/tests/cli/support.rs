//! Runs the binary in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const CALC: &str = r#"
%token NUM = /[0-9]+/ "a number";
%skip /\s+/;
%left "+";
%left "*";
pub expr = expr "+" expr | expr "*" expr | "(" expr ")" | NUM;
"#;

/// Unambiguous and LL(1), with each form of EBNF.
pub const CALLS: &str = r##"
%token NAME = /[a-z]+/ "a name";
%token TEXT = /"[^"\n]*"/;
%skip /\s+/;
%skip "/*" ... "*/";
pub program = call*;
call = "do"i? NAME "(" list<argument, ","> ")" ";";
argument = NAME | TEXT;
"##;

pub const YACC: &str = r#"
%token NUM "number"
%left '+'
%%
lines: %empty | lines sum ';' | lines error ';' ;
sum: sum '+' sum { $$ = $1 + $3; } | NUM ;
"#;

pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn textbook(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook").join(name)
}

/// A folder that holds `text` as `test.g`.
pub fn grammar(text: impl AsRef<[u8]>) -> Folder {
    let folder = Folder(tempfile::tempdir().unwrap());
    folder.write("test.g", text);
    folder
}

/// A folder that holds a classroom grammar as `test.g`.
pub fn classroom(name: &str) -> Folder {
    grammar(std::fs::read(textbook(&format!("{name}.g"))).unwrap())
}

impl Folder {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` holds the arguments, with spaces between them.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tablewright"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.feed(line, "")
    }

    /// Runs with `input` on standard input.
    pub fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        // The program may rightly end without reading.
        _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let status = output.status.code().filter(|code| (0..=2).contains(code));
        Run { status: status.unwrap_or_else(|| panic!("`{line}` crashed: {err}")), out, err }
    }

    /// Parses each text, as an input of its own, to JSON.
    pub fn parse_each(&self, flags: &str, texts: &[&str]) -> Run {
        let mut line = format!("parse test.g --format json {flags}");
        for (index, text) in texts.iter().enumerate() {
            self.write(&format!("{index}.txt"), text);
            line += &format!(" {index}.txt");
        }
        self.run(&line)
    }
}

impl Run {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    /// Checks the status, and that standard error holds `words`.
    #[track_caller]
    pub fn complains(self, status: i32, words: &str) -> Self {
        assert!(self.err.contains(words), "no `{words}` in: {}", self.err);
        self.expect(status)
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
