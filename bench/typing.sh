#!/usr/bin/env bash
# Runs the benchmark of recovery while typing for every language. The files are those that
# `.ci/run` installs, and for TOML those of the crates that Cargo has downloaded.
set -euo pipefail
cd "$(dirname "$0")/.."

measure() {
    cargo run --quiet --release --manifest-path bench/Cargo.toml --bin typing -- "$1" 1250 "${@:2}"
}

measure lua /usr/share/lua/5.3/{pl,luarocks}
measure go /usr/share/go-1.19/src
measure java target/compare/java.base
measure javascript target/compare/npm-files/node_modules
measure python /usr/lib/python3.11
measure toml "${CARGO_HOME:-$HOME/.cargo}/registry/src"
