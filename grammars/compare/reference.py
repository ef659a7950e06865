"""Drives a reference parser that is a program of its own.

The program reads paths, one a line, and prints a line of JSON for each: `null` if it rejects the
file, or else a `[start, end]` for each expression, in UTF-16 code units.
"""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from language import Span

# `.ci/compare-java-javascript` installs the programs and the files here.
INSTALLED = Path(__file__).resolve().parents[2] / "target/compare"


def installed(name: str) -> Path:
    if not (INSTALLED / name).exists():
        raise SystemExit(f"{INSTALLED / name} is missing: run .ci/compare-java-javascript")
    return INSTALLED / name


def in_bytes(text: str, spans: list[list[int]]) -> set[Span]:
    units = text.encode("utf-16-le")
    offsets = {0: 0}
    previous = 0
    for unit in sorted({unit for span in spans for unit in span}):
        between = units[2 * previous : 2 * unit].decode("utf-16-le")
        offsets[unit] = offsets[previous] + len(between.encode())
        previous = unit
    return {Span(offsets[start], offsets[end]) for start, end in spans}


@dataclass(frozen=True)
class Reference:
    command: Sequence[str | Path]

    def verdicts(self, files: Sequence[Path]) -> list[bool]:
        return [answer != "null" for answer in self._answers(files)]

    def spans(self, files: Sequence[Path]) -> list[set[Span]]:
        answers = zip(files, self._answers(files), strict=True)
        return [in_bytes(file.read_bytes().decode(), json.loads(it)) for file, it in answers]

    def _answers(self, files: Sequence[Path]) -> list[str]:
        paths = "".join(f"{file}\n" for file in files)
        return subprocess.check_output(self.command, input=paths, encoding="utf-8").splitlines()
