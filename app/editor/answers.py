"""The answers to an editor's questions about one file, in the protocol's terms."""

import re

from lsprotocol import types

from ..lang import ProgramError
from ..lang.editing.completion import complete_in
from ..lang.editing.document import Document
from ..lang.editing.lookup import symbol_at, value_text
from ..lang.syntax import nodes as n
from ..lang.syntax.formatting import formatted
from ..lang.syntax.source import Source, Span
from .buffers import Buffer, Buffers, Positions
from .fmt import commonest_line_end

_ITEM = types.CompletionItemKind
_ITEM_KINDS = {
    "keyword": _ITEM.Keyword,
    "kind": _ITEM.Class,
    "type": _ITEM.Interface,
    "function": _ITEM.Function,
    "field": _ITEM.Field,
    "member": _ITEM.Property,
    "module": _ITEM.Module,
    "constant": _ITEM.Constant,
    "grade": _ITEM.EnumMember,
    "unit": _ITEM.Unit,
    "text": _ITEM.Value,
}
_SYMBOL_KINDS = {
    n.Function: types.SymbolKind.Function,
    n.Declaration: types.SymbolKind.Object,
    n.Param: types.SymbolKind.Property,
}


def completion(document: Document, offset: int, positions: Positions) -> types.CompletionList:
    start, candidates = complete_in(document, offset)
    replaced = positions.range(Span(document.source, start, offset))
    typed = document.source.text[start:offset]
    items = [
        types.CompletionItem(
            each.text.removesuffix(" = "),
            kind=_ITEM_KINDS.get(each.category, _ITEM.Variable),
            detail=each.detail or None,
            documentation=each.help or None,
            sort_text=f"{rank:05}",
            # The editor would not match full-width letters with plain ones.
            filter_text=None if typed.isascii() else typed + each.text[len(typed) :],
            text_edit=types.TextEdit(replaced, each.text),
        )
        for rank, each in enumerate(candidates)
    ]
    # The list is already narrowed to what is typed, so the editor must ask again if some of that is deleted.
    return types.CompletionList(is_incomplete=bool(typed), items=items)


def hover(document: Document, offset: int, positions: Positions) -> types.Hover | None:
    if not (found := symbol_at(document, offset)):
        return None
    span, symbol = found
    whole = symbol.category in ("name", "function", "kind", "unit", "module") or symbol.detail.startswith(symbol.name)
    value = value_text(symbol)
    heading = symbol.detail if whole else f"{symbol.name}: {symbol.detail}" if symbol.detail else symbol.name
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", heading))])
    parts = [
        f"{fence}rcm\n{heading or symbol.name}\n{fence}",
        _prose(value) if value != symbol.detail else "",
        _prose(symbol.help),
        "\n".join(f"- {_prose(fact)}" for fact in symbol.facts),
    ]
    content = types.MarkupContent(types.MarkupKind.Markdown, "\n\n".join(filter(None, parts)))
    return types.Hover(content, positions.range(span))


def _prose(text: str) -> str:
    """Markdown that shows as written, but for what is between backticks. Help and cells may hold anything."""
    return re.sub(
        r"(?<!`)(`[^`]+`)(?!`)|[\\`*\[\]<>~#&]|(?<!\w)_",
        lambda found: found[1] or f"\\{found[0]}",
        " ".join(text.split()),
    )


def definition(document: Document, offset: int, buffers: Buffers, positions: Positions) -> types.Location | None:
    found = symbol_at(document, offset)
    span = found[1].span if found else None
    return span and types.Location(buffers.uri_of(span.source.name), positions.range(span))


def outline(statements: list[n.Spanned], positions: Positions) -> list[types.DocumentSymbol]:
    found = []
    for node in statements:
        blocks = [block for block in node.children() if isinstance(block, n.Block)]
        inner = [symbol for block in blocks for symbol in outline(block.statements, positions)]
        if (label := n.defined_by(node)) and not isinstance(node, n.Broken):
            kind = _SYMBOL_KINDS.get(type(node), types.SymbolKind.Variable)
            whole, name = positions.range(node.span), positions.range(label.span)
            found.append(types.DocumentSymbol(label.name, kind, whole, name, node.span.text.split()[0], children=inner))
        else:
            found += inner
    return found


def formatting(buffer: Buffer, positions: Positions) -> list[types.TextEdit] | None:
    """One edit, of the lines from the first that changes to the last. There is none if the text does not parse."""
    mark = "\ufeff" * buffer.text.startswith("\ufeff")
    source = Source(buffer.source.name, buffer.text.removeprefix(mark), buffer.source.folder)
    try:
        old, new = (re.findall(r".*\n|.+", mark + text) for text in (source.text, formatted(source)))
    except ProgramError:
        return None
    first = _alike(old, new)
    last = _alike(old[first:][::-1], new[first:][::-1])
    if old == new:
        return []
    start, end = (len("".join(old[:count])) for count in (first, len(old) - last))
    span = Span(Source("", mark + source.text, source.folder), start, end)
    text = "".join(new[first : len(new) - last]).replace("\n", commonest_line_end(buffer.text))
    return [types.TextEdit(positions.range(span), text)]


def _alike(old: list[str], new: list[str]) -> int:
    """How many lines at the start are the same."""
    shorter = min(len(old), len(new))
    return next((index for index in range(shorter) if old[index] != new[index]), shorter)
