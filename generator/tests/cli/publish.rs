//! Follows the manual's section on publishing, under a real `cargo package`.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::support::{Folder, grammar};

const MANIFEST: &str =
    "[package]\nname = 'sums'\nversion = '1.0.0'\nedition = '2021'\n[workspace]\n";

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The part of a page from `opening` to the next `closing`.
fn between<'a>(page: &'a str, opening: &str, closing: &str) -> &'a str {
    let (_, rest) = page.split_once(opening).unwrap_or_else(|| panic!("no {opening:?}"));
    rest.split(closing).next().unwrap()
}

fn page(name: &str) -> String {
    fs::read_to_string(repository().join(name)).unwrap().replace("\r\n", "\n")
}

fn section() -> String {
    between(&page("docs/api.md"), "\n## Publishing a crate\n", "\n## ").to_owned()
}

/// A crate with the README's grammar.
fn project() -> Folder {
    let folder = grammar("");
    fs::create_dir(folder.path("src")).unwrap();
    folder.write("Cargo.toml", MANIFEST);
    folder.write("src/calc.g", between(&page("README.md"), "```tablewright\n", "```"));
    folder
}

fn cargo(folder: &Folder, line: &str) -> Output {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(line.split_whitespace()).args(["--offline", "--color=never", "--target-dir=target"]);
    cargo.current_dir(folder.path("")).output().unwrap()
}

#[track_caller]
fn succeeded(output: Output) -> Output {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output
}

/// The manifest that a registry would get.
fn packaged_manifest(folder: &Folder) -> String {
    let mut tar = Command::new("tar");
    tar.args(["-xzOf", "target/package/sums-1.0.0.crate", "sums-1.0.0/Cargo.toml"]);
    let output = succeeded(tar.current_dir(folder.path("")).output().unwrap());
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_manuals_way_to_publish_works() {
    let (folder, section) = (project(), section());
    folder.write("src/lib.rs", between(&section, "`src/lib.rs`:\n\n```text\n", "```"));
    let mut log = Vec::new();
    for line in between(&section, "```sh\n", "```").lines() {
        match line.split('#').next().unwrap().trim().split_once(' ').unwrap() {
            ("tablewright", arguments) => _ = folder.run(arguments).expect(0),
            // `package` does all that `publish` does, but for the upload.
            ("cargo", "publish") => log = succeeded(cargo(&folder, "package")).stderr,
            _ => panic!("unknown command: {line}"),
        }
    }
    assert!(String::from_utf8(log).unwrap().contains("Verifying sums"));
    let is_dependency = |line: &str| line.starts_with('[') && line.contains("dependencies");
    assert!(!packaged_manifest(&folder).lines().any(is_dependency));

    let user = project();
    let packaged = folder.path("target/package/sums-1.0.0");
    let dependency = format!("[dependencies]\nsums = {{ path = '{}' }}", packaged.display());
    user.write("Cargo.toml", MANIFEST.replace("sums", "user") + &dependency);
    user.write("src/main.rs", r#"fn main() { print!("{:?}", sums::evaluate("2 * (3 + 4)")); }"#);
    assert_eq!(succeeded(cargo(&user, "run")).stdout, b"Ok(14)");
}

#[test]
fn a_version_would_name_a_strangers_generator() {
    assert!(section().contains("the `generator` on crates.io is someone else's"));
    let folder = project();
    folder.write("src/lib.rs", "");
    let package = |table: &str, version: &str| {
        let path = repository().join("generator");
        let dependency = format!("package = 'generator'\npath = '{}'\n{version}", path.display());
        folder.write("Cargo.toml", format!("{MANIFEST}[{table}.tablewright]\n{dependency}"));
        // With these flags Cargo neither looks for that package nor builds it.
        cargo(&folder, "package --no-verify --exclude-lockfile")
    };
    let refusal = String::from_utf8(package("build-dependencies", "").stderr).unwrap();
    assert!(refusal.contains("does not specify a version"), "{refusal}");

    succeeded(package("build-dependencies", &format!("version = '{}'", env!("CARGO_PKG_VERSION"))));
    let manifest = packaged_manifest(&folder);
    let dependency = between(&manifest, "[build-dependencies.tablewright]", "\n[");
    assert!(dependency.contains("\"generator\"") && !dependency.contains("path"), "{manifest}");

    succeeded(package("dev-dependencies", ""));
    assert!(!packaged_manifest(&folder).contains("generator"));
}
