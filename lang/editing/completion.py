"""What could be typed at a cursor."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from ..evaluation.scope import Scope
from ..spelling import is_private
from ..syntax.tokens import end_of, split_number, start_of
from . import symbols
from .choices import choices, dimension_of, expected
from .document import Document
from .highlighting import source_of
from .symbols import Symbol

_WORD = re.compile(r"[^\W\d]\w*$")
_LONGEST_WORD = 200


class Candidate(NamedTuple):
    """`detail` is one short line. `category` is member, module, or one of those of a highlighted `Stretch`."""

    text: str
    category: str
    detail: str
    help: str


class Completion(NamedTuple):
    """Each candidate replaces the text from `start` to the cursor. The likeliest come first."""

    start: int
    candidates: list[Candidate]


def complete(text: str, cursor: int, scope: Scope | None = None) -> Completion:
    """`scope` holds the names that were defined before the text, as at a prompt."""
    return complete_in(Document(source_of(text), outer=scope), cursor)


def complete_in(document: Document, cursor: int) -> Completion:
    plain = document.source.plain()[:cursor]
    word = _WORD.search(plain, max(cursor - _LONGEST_WORD, 0))
    start = word.start() if word and not plain.endswith("\n") else cursor
    typed = unicodedata.normalize("NFKC", plain[start:]).casefold()
    # A name that is already followed by its `=` is being changed, and needs no other.
    equals = "" if re.match(r"\w*[ \t]*=(?!=)", document.source.plain()[cursor:]) else " = "
    found: dict[tuple[str, bool], Candidate] = {}
    for symbol in _symbols(document, plain, start):
        hidden = is_private(symbol.name) and symbol.span and symbol.span.source.builtin
        if not hidden and symbol.name.strip('"').casefold().startswith(typed):
            text = symbol.name + equals * (symbol.category == "field")
            candidate = Candidate(text, symbol.category, symbol.detail, symbol.help)
            found.setdefault((text, symbol.category in ("function", "kind")), candidate)
    return Completion(start, list(found.values()))


def _symbols(document: Document, plain: str, start: int) -> Iterable[Symbol]:
    before = [token for token in document.tokens if start_of(token) < start]
    last = before[-1] if before else None
    if "#" in plain[end_of(last) if last else 0 : start]:
        return ()
    if last and (start < end_of(last) + (last.type == "UNCLOSED")) and last.type in ("TEXT", "UNCLOSED"):
        return ()
    place = document.place(start)
    if last and last.type == "NUMBER":
        written = plain[start_of(last) : start]
        if written.strip() == split_number(last)[0] and (start < len(plain) or written[-1].isspace()):
            others = list(choices(document, place))
            units = symbols.units(dimension_of(expected(document, place)))
            return [*others, *units] if others and others[0].category == "grade" else [*units, *others]
        if start < end_of(last):
            return symbols.units(None) if written[-1] in "*/·・⋅" else ()
        if start == end_of(last):
            return ()
    number = before[-2] if len(before) > 1 and last in ("*", "/") else None
    if number and number.type == "NUMBER" and split_number(number)[1] and end_of(number) == start - 1:
        return symbols.units(None)
    return choices(document, place)
