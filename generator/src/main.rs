//! The `tablewright` command.

fn main() -> std::process::ExitCode {
    tablewright::cli::main()
}
