"""What the scripts of this folder share: the cost of a command, and Markdown tables."""

import os
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    """One run of a command, its child processes included."""

    cpu_seconds: float
    peak_megabytes: float
    stderr: str


def run(command: Sequence[str | Path], folder: Path) -> Run:
    """Runs a command in `folder` and drops its output. A failure ends the script."""
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=log)
        # Unlike `Popen.wait`, this tells what the child used.
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        stderr = log.read()
    if child.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{stderr}")
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, stderr)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for cells in [header, ["---"] * len(header), *rows]:
        print(f"| {' | '.join(cells)} |")
