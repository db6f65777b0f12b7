"""An expression on one line, without its comments, and with any of its parts replaced."""

import re
from collections.abc import Callable

from ..syntax import nodes as n

_TEXT_OR_COMMENT = re.compile(r'("(?:\\"|[^"\n])*")|[#＃].*')
_PLAIN = re.compile(r"[\w.]+(e-\d+)?|\".*\"|\[.*\]|…")
_SIMPLE_QUANTITY = re.compile(r"[\d.]+(e-?\d+)? \w+")


def written(root: n.Spanned, replace: Callable[[n.Spanned], str | None] = lambda node: None) -> str:
    """`replace` is asked about each part, from the outside in. None leaves a part as it is written."""
    source = root.span.source.text

    def between(start: int, end: int) -> str:
        return _TEXT_OR_COMMENT.sub(lambda match: match[1] or "", source[start:end])

    def write(node: n.Spanned, parent: n.Spanned | None) -> str:
        if (text := replace(node)) is not None:
            return f"({text})" if _needs_brackets(text, parent) and text != written(node) else text
        pieces, position = [], node.span.start
        for child in _operands(node):
            pieces += [between(position, child.span.start), write(child, node)]
            position = child.span.end
        return "".join([*pieces, between(position, node.span.end)])

    return re.sub(r"(?<=[(\[]) |,? (?=[)\]])", "", " ".join(write(root, None).split()))


def _operands(node: n.Spanned) -> list[n.Spanned]:
    if isinstance(node, n.Call):
        return [argument.value for argument in node.arguments]
    if isinstance(node, n.RecordOf):
        return [field.value for field in node.fields]
    if isinstance(node, n.Group | n.Unary | n.Binary | n.Compare | n.Conditional | n.Listing):
        return [child for child in node.children() if isinstance(child, n.Spanned)]
    return []


def _needs_brackets(text: str, parent: n.Spanned | None) -> bool:
    """`3 m` squared is not `3 m^2`, and a sign or a unit with a stroke is easily misread beside an operator."""
    if not isinstance(parent, n.Binary | n.Unary) or _PLAIN.fullmatch(text):
        return False
    return parent.operator == "^" or not _SIMPLE_QUANTITY.fullmatch(text)
