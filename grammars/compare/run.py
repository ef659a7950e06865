#!/usr/bin/env python3
"""Compares a grammar with its language's reference parser, and exits with 1 below a target."""

import argparse
import importlib
import random
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from cases import unpack_cases
from damage import damaged_copies
from language import CaseTargets, Expressions, Language
from tablewright import Parser

HERE = Path(__file__).resolve().parent
DAMAGED_TARGET = 0.98


@dataclass(frozen=True)
class Figure:
    title: str
    total: int
    misses: list[str]
    target: float

    def is_met(self) -> bool:
        return self.total > 0 and (self.total - len(self.misses)) / self.total >= self.target

    def show(self, most_misses: int) -> None:
        outcome = "" if self.is_met() else f", BELOW the target of {self.target:.0%}"
        print(f"{self.title}: {self.total - len(self.misses)} of {self.total}{outcome}")
        for miss in self.misses[:most_misses]:
            print(f"    {miss}")
        sys.stdout.flush()


def is_utf8(file: Path) -> bool:
    try:
        file.read_bytes().decode()
    except UnicodeDecodeError:
        return False
    return True


def valid_files(language: Language, sample: int | None, rng: random.Random) -> list[Path]:
    files = sorted(language.files())
    if sample is not None and sample < len(files):
        files = sorted(rng.sample(files, sample))
    files = [file for file in files if is_utf8(file)]
    return [file for file, valid in zip(files, language.verdicts(files), strict=True) if valid]


def compare_files(parser: Parser, files: Sequence[Path]) -> Figure:
    errors = zip(files, parser.errors(files), strict=True)
    misses = [f"{file}:{error}" for file, error in errors if error]
    return Figure("files accepted", len(files), misses, 1)


def compare_trees(parser: Parser, expressions: Expressions, files: Sequence[Path]) -> Figure:
    total, misses = 0, []
    trees = parser.nodes(files, expressions.kinds)
    for file, spans, nodes in zip(files, expressions.spans(files), trees, strict=True):
        total += len(spans)
        text = file.read_bytes()
        for start, end in sorted(spans - nodes):
            misses.append(f"{file}, bytes {start}..{end}: {text[start:end][:80]!r}")
    return Figure("expressions with a node of the same bytes", total, misses, 1)


def compare_cases(
    parser: Parser, name: str, targets: CaseTargets, folder: Path
) -> Iterator[Figure]:
    cases = unpack_cases(name, folder)
    if cases is None:
        print("test suite: not run, because TABLEWRIGHT_CORPUS is not set")
        return
    results = list(zip(cases, parser.errors([case.path for case in cases]), strict=True))
    valid = [(case, error) for case, error in results if case.verdict == "valid"]
    misses = [f"{case.name}:{error}" for case, error in valid if error]
    yield Figure("valid cases accepted", len(valid), misses, targets.valid)
    invalid = [(case, error) for case, error in results if case.verdict == "syntax"]
    misses = [case.name for case, error in invalid if not error]
    yield Figure("syntax cases rejected", len(invalid), misses, targets.syntax)


def compare(options: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    language: Language = importlib.import_module(f"languages.{options.language}").LANGUAGE
    parser = Parser(options.tablewright, HERE.parent / f"{options.language}.g")
    rng = random.Random(options.seed)
    files = valid_files(language, options.sample, rng)
    yield compare_files(parser, files)
    if language.expressions:
        yield compare_trees(parser, language.expressions, files)
    if options.damaged:
        copies = damaged_copies(parser, files, options.damaged, rng, folder / "damaged")
        paths = [copy.path for copy in copies]
        results = zip(copies, language.verdicts(paths), parser.errors(paths), strict=True)
        misses = [
            f"only the {'reference' if valid else 'grammar'} accepts {copy.description}"
            for copy, valid, error in results
            if valid != (error is None)
        ]
        yield Figure("damaged copies with the same verdict", len(copies), misses, DAMAGED_TARGET)
    if language.cases:
        yield from compare_cases(parser, options.language, language.cases, folder / "cases")


def main() -> int:
    names = sorted(module.stem for module in (HERE / "languages").glob("[a-z]*.py"))
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("language", choices=names)
    arguments.add_argument(
        "--tablewright",
        type=Path,
        default=HERE.parents[1] / "target/release/tablewright",
        help="the binary (default: the release build)",
    )
    arguments.add_argument("--sample", type=int, help="take this many files (default: all)")
    arguments.add_argument("--damaged", type=int, default=1000, help="copies (default: 1000)")
    arguments.add_argument("--seed", type=int, default=0, help="of the sample and the damage")
    arguments.add_argument("--misses", type=int, default=10, help="to list for each figure")
    options = arguments.parse_args()

    all_met = True
    with tempfile.TemporaryDirectory() as folder:
        for figure in compare(options, Path(folder)):
            figure.show(options.misses)
            all_met &= figure.is_met()
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
