"""What a comparison needs to know of a language. Each module of `languages` has a `LANGUAGE`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


class Span(NamedTuple):
    """A range of UTF-8 bytes in a file, byte-order mark included."""

    start: int
    end: int


@dataclass(frozen=True)
class Expressions:
    """The part of the reference parser's trees that the grammar's trees must have too."""

    # For each file, which the reference parser accepts, the spans of its expressions.
    spans: Callable[[Sequence[Path]], list[set[Span]]]
    # The kinds of node in the grammar that may stand for them.
    kinds: frozenset[str]


@dataclass(frozen=True)
class CaseTargets:
    """The shares of a test suite's cases that must be accepted and rejected."""

    valid: float
    syntax: float


@dataclass(frozen=True)
class Language:
    # Real files. Those that are not UTF-8, or that the reference parser rejects, do not count.
    files: Callable[[], list[Path]]
    # For each file, whether the reference parser accepts it. A damaged copy keeps its file's name.
    verdicts: Callable[[Sequence[Path]], list[bool]]
    expressions: Expressions | None = None
    cases: CaseTargets | None = None
