//! Generates the four parsers.

fn main() {
    tablewright::build("src/calc.g");
    tablewright::build("src/json.g");
    tablewright::build("src/pl0.g");
    tablewright::build("src/lua.g");
}
