"""Runs `tablewright parse` over many files in few processes."""

import json
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from language import Span

# Each process builds the tables anew, but a command line has a limited length.
FILES_PER_PROCESS = 2000


@dataclass(frozen=True)
class Parser:
    binary: Path
    grammar: Path

    def errors(self, files: Sequence[Path]) -> list[str | None]:
        """For each file its first error, or None if it is accepted."""
        return [
            None
            if result["accepted"]
            else "{line}:{column}: {message}".format(**result["errors"][0])
            for result in self._parse(files)
        ]

    def tokens(self, files: Sequence[Path]) -> Iterator[list[Span]]:
        """For each file the tokens that have a text."""
        for result in self._parse(files, "--show", "tokens"):
            tokens = result["tokens"] or []
            yield [Span(token["start"], token["end"]) for token in tokens if token["text"]]

    def nodes(self, files: Sequence[Path], kinds: frozenset[str]) -> Iterator[set[Span]]:
        """For each file the nodes of these kinds."""
        for result in self._parse(files, "--show", "tree"):
            nodes = result["tree"] or []
            yield {Span(node["start"], node["end"]) for node in nodes if node["kind"] in kinds}

    def _parse(self, files: Sequence[Path], *options: str) -> Iterator[dict[str, Any]]:
        for first in range(0, len(files), FILES_PER_PROCESS):
            batch = files[first : first + FILES_PER_PROCESS]
            command = [str(self.binary), "parse", "--format", "json", *options, str(self.grammar)]
            answers = 0
            with subprocess.Popen(
                [*command, *batch], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            ) as process:
                for line in process.stdout or []:
                    result = json.loads(line)
                    if not result["accepted"] and not result.get("errors"):
                        raise SystemExit(f"{self.grammar} is rejected: {result['diagnostics']}")
                    answers += 1
                    yield result
            if answers != len(batch) or process.returncode not in (0, 1):
                raise SystemExit(
                    f"`{' '.join(command)}` answered for {answers} of {len(batch)} files "
                    f"and ended with status {process.returncode}"
                )
