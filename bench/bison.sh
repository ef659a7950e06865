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

python3 - "$grammar" "$runs" "$target" <<'PYTHON'
import os, subprocess, sys, tempfile

grammar, runs, target = sys.argv[1:]
tools = {
    "bison": "bison",
    "tablewright, release": f"{target}/release/tablewright",
    "tablewright, debug": f"{target}/debug/tablewright",
}

def measure(program):
    """CPU seconds and peak megabytes of one run into a fresh folder."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as log:
        child = subprocess.Popen([program, grammar, "-o", f"{folder}/parser"], stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            log.seek(0)
            sys.exit(f"{program} failed:\n{log.read().decode()}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024

rounds = [{name: measure(program) for name, program in tools.items()} for _ in range(int(runs))]
seconds = {name: min(each[name][0] for each in rounds) for name in tools}
print(f"| {os.path.basename(grammar)} | CPU s | of Bison's | peak MB |\n| --- | --- | --- | --- |")
for name in tools:
    peak = max(each[name][1] for each in rounds)
    print(f"| {name} | {seconds[name]:.2f} | {seconds[name] / seconds['bison']:.2f} | {peak:.0f} |")
PYTHON
