"""Go, against `gofmt -e` on Debian's golang-1.19-src."""

import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

from language import Language

SOURCES = Path("/usr/share/go-1.19")
GOFMT = Path("/usr/lib/go-1.19/bin/gofmt")


def files() -> list[Path]:
    if not (SOURCES.is_dir() and GOFMT.is_file()):
        raise SystemExit("install Debian's golang-1.19-src and golang-1.19-go")
    found = SOURCES.rglob("*.go")
    return [file for file in found if file.is_file() and "testdata" not in file.parts]


def gofmt(files: Sequence[Path]) -> subprocess.CompletedProcess[str]:
    command = [str(GOFMT), "-e", "-l", *map(str, files)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)


def verdicts(files: Sequence[Path]) -> list[bool]:
    results = []
    for first in range(0, len(files), 500):
        batch = files[first : first + 500]
        blamed = set(re.findall(r"^(.+?):\d", gofmt(batch).stderr, re.MULTILINE))
        for file in batch:
            # After a `//line` comment, an error is reported under another file's name.
            if re.search(rb"/[/*]line ", file.read_bytes()):
                results.append(gofmt([file]).returncode == 0)
            else:
                results.append(str(file) not in blamed)
    return results


LANGUAGE = Language(files, verdicts)
