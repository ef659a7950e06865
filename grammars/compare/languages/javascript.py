"""JavaScript, against acorn on the packages of `npm-files/package.json`."""

from pathlib import Path

from language import CaseTargets, Expressions, Language
from reference import INSTALLED, Reference, installed

ACORN = Reference(["node", INSTALLED / "acorn/parse.js"])

KINDS = frozenset(
    {
        "call_expression",
        "arrow_function",
        "unary_expression",
        "prefix_expression",
        "postfix_expression",
        "await_expression",
        "binary_expression",
        "conditional_expression",
    }
)


def files() -> list[Path]:
    found = installed("npm-files/node_modules").rglob("*")
    return [file for file in found if file.suffix in {".js", ".mjs", ".cjs"} and file.is_file()]


LANGUAGE = Language(
    files, ACORN.verdicts, Expressions(ACORN.spans, KINDS), CaseTargets(valid=0.99, syntax=0.8)
)
