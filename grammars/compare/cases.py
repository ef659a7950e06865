"""Reads a language's test suite: `LANGUAGE/cases.jsonl` in the folder `$TABLEWRIGHT_CORPUS`.

Each line is an object with a `name`, a `text` and a `verdict`: `valid`, `syntax` for a text that
a grammar should reject, or something else for a mistake that is found after parsing.
"""

import json
import os
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Case:
    name: str
    verdict: str
    path: Path


def unpack_cases(language: str, folder: Path) -> list[Case] | None:
    """Writes each case to a file in `folder`. None if no corpus is set."""
    corpus = os.environ.get("TABLEWRIGHT_CORPUS")
    if not corpus:
        return None
    folder.mkdir(parents=True)
    cases = []
    for number, line in enumerate(Path(corpus, language, "cases.jsonl").read_bytes().splitlines()):
        case = json.loads(line)
        path = folder / str(number)
        path.write_bytes(case["text"].encode(errors="surrogatepass"))
        cases.append(Case(case["name"], case["verdict"], path))
    return cases
