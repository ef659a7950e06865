//! `-o` with streams, links and the grammar itself.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::support::{CALC, Folder, grammar};

/// Runs a script in which `tw` is the program, and gives its status.
fn shell(folder: &Folder, script: &str) -> i32 {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("tw() {{ \"$0\" \"$@\"; }}; {script}"));
    shell.arg(env!("CARGO_BIN_EXE_tablewright")).current_dir(folder.path(""));
    shell.output().unwrap().status.code().unwrap()
}

fn parser(folder: &Folder) -> String {
    folder.run("test.g").expect(0).out
}

#[test]
fn an_open_stream_is_written_through() {
    let folder = grammar("S -> a");
    symlink("/dev/stdout", folder.path("link")).unwrap();
    let text = folder.run("import test.g").expect(0).out;
    for script in [
        "echo old > log; { echo before; tw import test.g -o /dev/stdout; echo after; } >> log",
        "{ echo old; echo before; tw import test.g -o /dev/stdout; echo after; } > log",
        "{ echo old; echo before; tw import test.g -o link; echo after; } > log",
        "{ echo old; echo before; tw import test.g -o /dev/fd/3 3>&1; echo after; } > log",
        "{ echo old; echo before; tw import test.g -o /dev/stderr 2>&1 >out; echo after; } > log",
        "{ echo old; echo before; } > log; tw import test.g -o /dev/fd/3 3>> log; echo after >> log",
    ] {
        shell(&folder, script);
        assert_eq!(folder.read("log"), format!("old\nbefore\n{text}after\n"), "{script}");
    }
}

#[test]
fn a_link_is_written_through() {
    let folder = grammar(CALC);
    fs::create_dir(folder.path("sub")).unwrap();
    for (link, target) in [("first", "sub/second"), ("sub/second", "new.rs"), ("loop", "loop")] {
        symlink(target, folder.path(link)).unwrap();
    }
    folder.run("test.g -o first").expect(0);
    assert_eq!(folder.read("sub/new.rs"), parser(&folder));
    folder.run("test.g -o loop").complains(2, "cannot write `loop`");
    assert!(["first", "sub/second", "loop"].iter().all(|link| folder.path(link).is_symlink()));
}

#[test]
fn every_name_of_a_file_gets_the_text() {
    let folder = grammar(CALC);
    folder.write("out.rs", "longer than the parser\n".repeat(10_000));
    fs::hard_link(folder.path("out.rs"), folder.path("twin.rs")).unwrap();
    folder.run("test.g -o out.rs").expect(0);
    assert!(folder.read("twin.rs") == parser(&folder));
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_text() {
    let folder = grammar(CALC);
    folder.write("out.rs", "old");
    for preparation in ["", "ln out.rs twin.rs;"] {
        let script = format!("{preparation} trap '' XFSZ; ulimit -f 1; tw test.g -o out.rs");
        assert_eq!((shell(&folder, &script), folder.read("out.rs")), (2, "old".into()));
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_file_is_written_where_no_draft_fits_beside_it() {
    let folder = grammar(CALC);
    let longest = "n".repeat(255);
    folder.run(&format!("test.g -o {longest}")).expect(0);
    folder.write("out.rs", "old");
    fs::set_permissions(folder.path(""), Permissions::from_mode(0o555)).unwrap();
    let run = folder.run("test.g -o out.rs");
    fs::set_permissions(folder.path(""), Permissions::from_mode(0o755)).unwrap();
    run.expect(0);
    assert!([&longest, "out.rs"].iter().all(|name| folder.read(name) == parser(&folder)));
}

#[test]
fn the_grammar_is_refused_however_it_is_reached() {
    let folder = grammar(CALC);
    symlink("test.g", folder.path("link")).unwrap();
    for script in [
        "tw - -o test.g < test.g",
        "tw transform - --cnf -o link < test.g",
        "cat test.g | tw - -o test.g",
        "cat test.g | tw /dev/stdin -o test.g",
        "tw test.g -o /dev/stdout >> test.g",
        "ln test.g twin; tw test.g -o twin",
    ] {
        assert_eq!((shell(&folder, script), folder.read("test.g")), (2, CALC.into()), "{script}");
    }
    for script in ["cp test.g copy; tw - -o copy < test.g", "touch ./-; tw - -o ./- < test.g"] {
        assert_eq!(shell(&folder, script), 0, "{script}");
    }
}

#[test]
fn a_closed_pipe_behind_a_name_ends_quietly() {
    let folder = grammar(CALC);
    for line in ["test.g -o /dev/stdout", "report test.g -o /dev/fd/1"] {
        let (_, closed) = io::pipe().unwrap();
        let output = folder.command(line).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{line}");
    }
}

#[test]
fn check_reads_a_pipe_but_not_its_own_output() {
    let folder = grammar(CALC);
    assert_eq!(shell(&folder, "tw test.g | tw test.g -o /dev/stdin --check"), 0);
    assert_eq!(shell(&folder, "tw test.g -o /dev/stdout --check > log"), 2);
    folder.run("test.g -o /dev/stdout --check").complains(2, "own output");
    folder.run("test.g -o /dev/zero --check").complains(1, "not up to date");
}
