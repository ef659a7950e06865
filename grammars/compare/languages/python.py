"""Python, against `ast.parse` on the standard library of the interpreter that runs this."""

import ast
import codecs
import itertools
import sys
import sysconfig
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from language import Expressions, Language, Span

COMPARED = (ast.Call, ast.Lambda, ast.UnaryOp, ast.BinOp, ast.BoolOp, ast.Compare, ast.IfExp)
KINDS = frozenset(
    {
        "call",
        "lambda_expression",
        "unary_expression",
        "binary_expression",
        "boolean_expression",
        "comparison_expression",
        "conditional_expression",
    }
)


def files() -> list[Path]:
    if sys.version_info[:2] != (3, 11):
        raise SystemExit("python.g is Python 3.11, so run this with python3.11")
    library = Path(sysconfig.get_path("stdlib"))
    return [file for file in library.rglob("*.py") if "site-packages" not in file.parts]


def parse(file: Path) -> ast.Module | None:
    with warnings.catch_warnings(action="ignore"):
        try:
            return ast.parse(file.read_bytes().decode("utf-8-sig"))
        except (SyntaxError, ValueError):
            return None


def verdicts(files: Sequence[Path]) -> list[bool]:
    return [parse(file) is not None for file in files]


def expressions_of(file: Path) -> Iterator[Span]:
    text = file.read_bytes()
    body = text.removeprefix(codecs.BOM_UTF8)
    lengths = map(len, body.splitlines(keepends=True))
    line_starts = list(itertools.accumulate(lengths, initial=len(text) - len(body)))
    pending: list[ast.AST | None] = [parse(file)]
    while pending:
        node = pending.pop()
        if isinstance(node, COMPARED):
            assert node.end_lineno is not None and node.end_col_offset is not None
            yield Span(
                line_starts[node.lineno - 1] + node.col_offset,
                line_starts[node.end_lineno - 1] + node.end_col_offset,
            )
        if node and not isinstance(node, ast.JoinedStr):
            pending.extend(ast.iter_child_nodes(node))


def spans(files: Sequence[Path]) -> list[set[Span]]:
    return [set(expressions_of(file)) for file in files]


LANGUAGE = Language(files, verdicts, Expressions(spans, KINDS))
