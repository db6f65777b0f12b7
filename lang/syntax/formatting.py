"""Formats a program, and proves that it still says the same."""

from collections.abc import Iterator

from .. import limits
from ..diagnostics import Diagnostic, Location, ProgramError
from ..values.core import Quantity, Text
from . import nodes as n
from .layout import lay_out
from .parser import parse
from .source import Source


def formatted(source: Source) -> str:
    """With `\\n` line ends. Raises a `ProgramError` if the source has a fault of syntax."""
    before = parse(source)
    if before.diagnostics:
        raise ProgramError(before.diagnostics)
    text = lay_out(source, before.statements)
    if text == source.text:
        return text
    where = Location(file=source.name)
    if len(text.encode(errors="replace")) > limits.FILE_BYTES:
        cause = f"formatted, the file would be larger than the limit of {limits.FILE_BYTES / 1e6:g} MB"
        raise ProgramError([Diagnostic(where, cause, "split it")])
    after = parse(Source(source.name, text, source.folder))
    if after.diagnostics or list(_meaning(after.statements)) != list(_meaning(before.statements)):
        raise ProgramError([Diagnostic(where, "formatting would change the meaning, so the file is left as it is")])
    return text


def _meaning(statements: list[n.Spanned]) -> Iterator[object]:
    """The syntax tree without its positions, and the help above each definition."""
    for node in (node for statement in statements for node in n.walk(statement)):
        yield type(node), [_shape(part) for name, part in vars(node).items() if name != "span"]
        if isinstance(node, n.Definition | n.Declaration):
            yield node.span.doc


def _shape(part: object) -> object:
    if isinstance(part, list):
        return [_shape(entry) for entry in part]
    if isinstance(part, Quantity | Text):
        return part.value
    return type(part) if isinstance(part, n.Node) else part
