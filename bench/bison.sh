#!/usr/bin/env bash
# Turns one yacc grammar into a parser with Bison and with both builds of Tablewright, and prints
# the least CPU time and the peak memory of each. The runs are interleaved, and include child
# processes (Bison's m4).
#
# usage: TABLEWRIGHT_CORPUS=FOLDER bench/bison.sh [GRAMMAR.y [RUNS]]
# needs: bison, python3
set -euo pipefail

grammar=$(realpath -e "${1:-${TABLEWRIGHT_CORPUS:?name a grammar, or set this}/yacc/postgres.y}")
runs=${2:-7}
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}

cargo build --quiet -p generator
cargo build --quiet -p generator --release
bison --version | sed -n 1p

python3 bench/beside_bison.py "$grammar" "$runs" "$target"
