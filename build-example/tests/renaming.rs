//! Renames every local of Penlight, with `luac5.3` as the oracle. There are thousands, so this
//! calls the tool's code instead of running it.

#[allow(dead_code)]
#[path = "../src/lua/scopes.rs"]
mod scopes;
#[allow(dead_code)]
#[path = "../src/lua/tool.rs"]
mod tool;

tablewright_runtime::include_parser!(lua);

mod real_lua {
    use std::io::Write;
    use std::process::{Command, Stdio};
    use std::{env, fs};

    use super::{lua, scopes, tool};

    /// The bytecode without names and line numbers.
    fn compile(text: &str) -> Vec<u8> {
        let mut command = Command::new("luac5.3");
        command.args(["-s", "-o", "-", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut luac = command.spawn().unwrap();
        luac.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let output = luac.wait_with_output().unwrap();
        assert!(output.status.success() && output.stdout.starts_with(b"\x1bLua"));
        output.stdout
    }

    #[test]
    #[ignore = "needs TABLEWRIGHT_LUA and luac5.3"]
    fn renaming_a_local_keeps_the_code_and_can_be_undone() {
        let folders = env::var_os("TABLEWRIGHT_LUA").expect("TABLEWRIGHT_LUA names folders");
        let folder = env::split_paths(&folders).find(|folder| folder.ends_with("pl"));
        let mut count = 0;
        for entry in fs::read_dir(folder.expect("Penlight's `pl` is among them")).unwrap() {
            let path = entry.unwrap().path();
            let text = fs::read_to_string(&path).unwrap();
            let (tree, code) = (lua::parse_chunk(&text).unwrap(), compile(&text));
            for local in scopes::locals(&tree) {
                let (name, start) = (local.declaration.text(), local.declaration.span().start);
                let place = format!("`{name}` at {start} of {}", path.display());
                let last = local.mentions().last().unwrap().span().start;
                let (renamed, _) = tool::rename(&text, last, "a_fresh_name").expect(&place);
                assert!(renamed != text && compile(&renamed) == code, "{place}");
                assert!(tool::rename(&renamed, start, name).expect(&place).0 == text, "{place}");
                count += 1;
            }
        }
        println!("{count} locals");
        assert!(count > 2000, "only {count} locals");
    }
}
