"""Finds the example of a kind, a built-in function or a word of the language in `examples.rcm`."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..files import Files
from ..syntax import nodes as n
from ..syntax.source import Span
from ..syntax.tokens import statements

PATH = Path(__file__).with_name("examples.rcm")


class Example(NamedTuple):
    text: str
    source: str


def written(span: Span) -> str:
    """With its lines as they are, and the comment at the end of the last."""
    rest = span.source.text[span.end :].partition("\n")[0]
    return span.source.text[span.start : span.end] + (rest if rest.lstrip().startswith("#") else "")


@cache
def _statements() -> list[n.Spanned]:
    return Files().program(PATH).statements


def _makes(node: n.Node, name: str) -> bool:
    if isinstance(node, n.Call):
        return isinstance(node.callee, n.Name) and node.callee.name == name
    return isinstance(node, n.Declaration) and node.kind.name == name


def example_of(name: str) -> Example | None:
    """Of a kind or a built-in function. One that is about nothing else comes first, and then the shortest."""
    found = [statement for statement in _statements() if any(_makes(node, name) for node in n.walk(statement))]
    best = min(
        found,
        key=lambda each: (not _makes(each.value if isinstance(each, n.Bare) else each, name), len(each.span.text)),
        default=None,
    )
    return Example(written(best.span), best.span.doc) if best else None


def example_of_word(word: str) -> str | None:
    tokens = statements(_statements()[0].span.source)
    found = [node for node, words in zip(_statements(), tokens, strict=True) if word in words]
    leading = [node for node in found if node.span.text.startswith(word)]
    return min((written(node.span) for node in leading or found), key=len, default=None)
