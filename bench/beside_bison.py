"""The measuring half of `bison.sh`, which builds the programs first."""

import argparse
import tempfile
from pathlib import Path

from measure import Run, print_table, run


def generate(program: str | Path, grammar: Path) -> Run:
    """Writes the parser into a fresh folder, so that no run finds it up to date."""
    with tempfile.TemporaryDirectory() as folder:
        return run([program, grammar, "-o", "parser"], Path(folder))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammar", type=Path)
    parser.add_argument("runs", type=int)
    parser.add_argument("target", type=Path, help="Cargo's target folder")
    arguments = parser.parse_args()
    grammar: Path = arguments.grammar.resolve()
    target: Path = arguments.target.resolve()

    programs: dict[str, str | Path] = {
        "bison": "bison",
        "tablewright, release": target / "release/tablewright",
        "tablewright, debug": target / "debug/tablewright",
    }
    runs: dict[str, list[Run]] = {name: [] for name in programs}
    # The programs take turns, so that noise hits all alike.
    for _ in range(arguments.runs):
        for name, program in programs.items():
            runs[name].append(generate(program, grammar))

    seconds = {name: min(each.cpu_seconds for each in runs[name]) for name in programs}
    rows = []
    for name in programs:
        share = seconds[name] / seconds["bison"]
        peak = max(each.peak_megabytes for each in runs[name])
        rows.append([name, f"{seconds[name]:.2f}", f"{share:.2f}", f"{peak:.0f}"])
    print_table([grammar.name, "CPU s", "of Bison's", "peak MB"], rows)


if __name__ == "__main__":
    main()
