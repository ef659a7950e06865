"""Java, against javac's parser on `java.base` of Debian's openjdk-17-source."""

from pathlib import Path

from language import Expressions, Language
from reference import INSTALLED, Reference, installed

JAVAC = Reference([INSTALLED / "jdk/bin/java", "--class-path", INSTALLED / "javac", "Parse"])

KINDS = frozenset(
    {
        "method_invocation",
        "explicit_constructor_invocation",
        "lambda_expression",
        "unary_expression",
        "prefix_update",
        "postfix_update",
        "binary_expression",
        "conditional_expression",
    }
)


def files() -> list[Path]:
    return list(installed("java.base").rglob("*.java"))


LANGUAGE = Language(files, JAVAC.verdicts, Expressions(JAVAC.spans, KINDS))
