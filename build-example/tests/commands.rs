//! Runs the example program as its user would.

use std::process::Command;
use std::{env, fs, path::Path};

/// The exit status, standard output and standard error.
fn run(command: &str, argument: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_build-example"))
        .args(command.split(' '))
        .arg(argument)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn calc_follows_the_precedence_declarations() {
    let cases = [
        ("2*(3+4)", "14"),
        ("100 - 20 - 3", "77"),
        ("2^3^2", "512"),
        ("-2^2", "-4"),
        ("1+7/2", "4.5"),
    ];
    for (text, value) in cases {
        assert_eq!(run("calc", text), (0, format!("{value}\n"), String::new()));
    }
}

#[test]
fn calc_points_at_the_failing_action() {
    let report =
        "error: division by zero\n --> <argument>:1:5\n  |\n1 | 1 + 6/(2-2)\n  |     ^^^^^^^\n\n";
    assert_eq!(run("calc", "1 + 6/(2-2)"), (1, String::new(), report.to_owned()));
}

#[test]
fn json_keeps_the_text_of_its_values() {
    let (status, output, _) = run("json", r#" { "a" : [1.50, true, null], "\u00e9": {} } "#);
    assert_eq!((status, output.as_str()), (0, "{\"a\":[1.50,true,null],\"\\u00e9\":{}}\n"));
}

#[test]
fn pl0_groups_to_the_left_under_ll1() {
    assert_eq!(run("pl0", "! 100 - 20 - 3 * 2 / 4.").1, "! ((100 - 20) - ((3 * 2) / 4))\n");
}

#[test]
fn pl0_reads_back_what_it_prints() {
    let (status, printed, _) = run("pl0", "samples/squares.pl0");
    assert_eq!(status, 0);
    assert!(printed.contains("procedure multiply;\n  square := (x * x);\n"), "{printed}");
    assert_eq!(run("pl0", &format!("{printed}.")).1, printed);
}

#[test]
fn lua_lists_the_functions_and_every_error_of_a_broken_file() {
    let (status, listing, report) = run("lua", "samples/broken.lua");
    assert_eq!(status, 1);
    assert_eq!(listing, "4: Stack.new(...)\n8: Stack:push(item)\n12: drain(stack, visit)\n");
    assert_eq!(report, include_str!("broken.stderr"));
}

#[test]
fn unused_follows_the_scopes_of_lua() {
    let text = "local a, b, _c = 1\nlocal a = a\nrepeat local r until r\nfor i = 1, i do end\n\
                local self\nfunction b:m(é) return self end\nlocal function f(p) return f.p end";
    let listing = "2:7: `a` is never used\n4:5: `i` is never used\n5:7: `self` is never used\n\
                   7:18: `p` is never used\n";
    assert_eq!(run("unused", &text.replace('é', "")), (0, listing.to_owned(), String::new()));
    let (status, broken, _) = run("unused", text);
    assert_eq!((status, broken.as_str()), (1, listing));
}

#[test]
fn rename_changes_one_variable_or_says_why_not() {
    let text = "local x = x --[[é]] local y = {x = x} return x.x, print";
    let renamed = "local z = x --[[é]] local y = {x = z} return z.x, print";
    for place in ["1:7", "1:8", "1:36"] {
        assert_eq!(run(&format!("rename {place} z"), text), (0, renamed.into(), String::new()));
    }
    for (command, problem) in [
        ("rename 1:7 y", "the name `y` would change what the program means"),
        ("rename 1:7 print", "the name `print` would change what the program means"),
        ("rename 1:7 end", "`end` is not a name"),
        ("rename 1:7 a;", "`a;` is not a name"),
        ("rename 1:11 z", "there is no local variable at that place"),
        ("rename 2:1 z", "`2:1` is not a LINE:COLUMN of the input"),
    ] {
        assert_eq!(run(command, text), (1, String::new(), format!("error: {problem}\n")));
    }
}

#[test]
fn complete_works_in_a_broken_file() {
    let text = "x = = 1\nfor k \nlocal fun";
    assert_eq!(run("complete 2:7", text).1, "`,`\n`=`\n`in`\n");
    assert_eq!(run("complete 2:10", &text.replace("for k \n", "")).1, "a name\n`function`\n");
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn json_passes_the_conformance_files() {
    let corpus = env::var("TABLEWRIGHT_CORPUS").expect("TABLEWRIGHT_CORPUS names the corpus");
    let (mut accepted, mut rejected) = (0, 0);
    for entry in fs::read_dir(Path::new(&corpus).join("json")).unwrap().map(Result::unwrap) {
        let (count, status) = match entry.file_name().to_str().unwrap().split_once('_') {
            Some(("y", _)) => (&mut accepted, 0),
            Some(("n", _)) => (&mut rejected, 1),
            _ => continue,
        };
        assert_eq!(run("json", entry.path().to_str().unwrap()).0, status, "{entry:?}");
        *count += 1;
    }
    assert_eq!((accepted, rejected), (95, 186));
}
