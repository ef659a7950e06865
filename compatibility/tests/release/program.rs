//! Runs the command in a temporary copy of `grammars/commands`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let grammars = Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars/commands");
        for file in fs::read_dir(grammars).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.path(file.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, file: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(file), contents).unwrap();
    }

    /// `line` is the arguments with spaces between, and perhaps `< FILE` for standard input.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tablewright-under-test"));
        let mut words = line.split_whitespace();
        command.current_dir(self.0.path()).args(words.by_ref().take_while(|&word| word != "<"));
        if let Some(file) = words.next() {
            command.stdin(fs::File::open(self.path(file)).unwrap());
        }
        command
    }

    /// Runs a line that must end with `status`.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> Output {
        let output = self.command(line).output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "tablewright {line}\n{messages}");
        output
    }

    /// The standard output of a line that must succeed.
    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        String::from_utf8(self.run(line, 0).stdout).unwrap()
    }
}

pub fn json_lines(output: &Output) -> Vec<Value> {
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    lines.map(|line| serde_json::from_str(line).unwrap()).collect()
}
