"""TOML, against `tomllib` on this repository's own files, and against the toml-test suite."""

import re
import subprocess
import tomllib
from collections.abc import Sequence
from pathlib import Path

from language import CaseTargets, Language

REPOSITORY = Path(__file__).resolve().parents[3]

# What `tomllib` says of a key or a table that is defined twice, which is no matter of syntax.
REDEFINITION = re.compile("Cannot (overwrite|declare|redefine|mutate)|Duplicate inline table key")


def files() -> list[Path]:
    command = ["git", "ls-files", "*.toml", "*Cargo.lock"]
    names = subprocess.check_output(command, cwd=REPOSITORY, text=True)
    return [REPOSITORY / name for name in names.splitlines()]


def accepts(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        # A table is declared before the rest of its header is read, so start again from there.
        if header := re.match(r"Cannot declare .*at line (\d+)", str(error)):
            return accepts(text.split("\n", int(header[1]) - 1)[-1])
        return REDEFINITION.match(str(error)) is not None
    return True


def verdicts(files: Sequence[Path]) -> list[bool]:
    return [accepts(file.read_bytes().decode("utf-8-sig")) for file in files]


LANGUAGE = Language(files, verdicts, cases=CaseTargets(valid=1, syntax=0.98))
