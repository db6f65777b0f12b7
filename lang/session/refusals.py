"""What can be got wrong at a prompt, but not in a file."""

from collections.abc import Collection, Sequence

from ..diagnostics import Diagnostic, Location, ProgramError
from ..spelling import listing, suggest
from ..syntax import nodes as n
from ..syntax.source import Span
from .entries import Entry


def refusal(where: Span | None, cause: str, fix: str | None = None) -> ProgramError:
    return ProgramError([Diagnostic(where.location if where else Location(file=""), cause, fix)])


def check_typed(statements: Sequence[n.Spanned], parameters: Collection[str], arrow: Span | None) -> None:
    """`arrow` is that of a conversion which follows the statements."""
    for node in statements:
        if isinstance(node, n.Field) and node.label.name in parameters:
            fix = f"to change it, type `:set {node.span.text}`, or `param {node.span.text}`"
            raise refusal(node.span, f"`{node.label.name}` is a parameter", fix)
        if node is not statements[0] and isinstance(node, n.Bare) and node.span.text[0] in "+-":
            fix = "to continue the line before, end that line with the operator"
            raise refusal(node.span, "this line starts with a sign", fix)
    last = statements[-1] if statements else None
    is_plot = isinstance(last, n.Declaration) and last.kind.name == "plot"
    if arrow and not (is_plot or isinstance(last, n.Bare | n.Broken)):
        fix = "a name holds no unit: define it first, and then type `NAME -> UNIT`"
        raise refusal(arrow, "`->` can follow only an expression or a plot", fix)


def the_statement(start: str, entries: Sequence[Entry]) -> Entry:
    """The one that is written so, or starts so."""
    chosen = [entry for entry in entries if entry.node.span.text == start]
    chosen = chosen[:1] or [entry for entry in entries if entry.node.span.text.startswith(start)]
    if len(chosen) > 1:
        starts = listing((entry.node.span.text[:70] for entry in chosen), "or", most=5)
        raise refusal(None, f"{len(chosen)} statements start with `{start}`", f"say which: {starts}")
    if not chosen:
        names = (name for entry in entries for name in entry.defines)
        raise refusal(None, f"nothing is called `{start}`, and no statement starts so", suggest(start, names))
    return chosen[0]
