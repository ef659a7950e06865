"""Makes copies of files with one token deleted, inserted or replaced."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from language import Span
from tablewright import Parser


@dataclass(frozen=True)
class Copy:
    path: Path
    description: str


def damaged_copies(
    parser: Parser, files: Sequence[Path], count: int, rng: random.Random, folder: Path
) -> list[Copy]:
    """Writes `count` copies below `folder`, or none if no file has a token."""
    copies: list[Copy] = []
    candidates = set(files)
    while candidates and len(copies) < count:
        drawn = Counter(rng.choices(sorted(candidates), k=count - len(copies)))
        for file, tokens in zip(drawn, parser.tokens(list(drawn)), strict=True):
            if not tokens:
                candidates.remove(file)
                continue
            for _ in range(drawn[file]):
                target = folder / str(len(copies)) / file.name
                copies.append(damage(file, tokens, rng, target))
    return copies


def damage(file: Path, tokens: Sequence[Span], rng: random.Random, target: Path) -> Copy:
    text = file.read_bytes()
    start, end = rng.choice(tokens)
    other = text[slice(*rng.choice(tokens))]
    # The spaces keep tokens from merging. None is added at the start of a line, to keep its column.
    before = b" " if text[start - 1 : start].strip() else b""
    match rng.choice(["delete", "insert", "replace"]):
        case "delete":
            new = before
        case "insert":
            new = before + other + b" " + text[start:end]
        case _:
            new = before + other + b" "
    damaged = text[:start] + new + text[end:]
    target.parent.mkdir(parents=True)
    target.write_bytes(damaged)
    line = text.count(b"\n", 0, start)
    shown = damaged.split(b"\n")[line]
    column = start - (text.rfind(b"\n", 0, start) + 1)
    excerpt = shown[max(0, column - 60) : column + 60].decode(errors="replace").strip()
    return Copy(target, f"{file}:{line + 1}: {text[start:end][:30]!r} to {new[:30]!r}: {excerpt}")
