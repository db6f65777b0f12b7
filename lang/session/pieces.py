"""Where a statement ends, in text that comes a line at a time or is pasted as a whole."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..syntax import nodes as n
from ..syntax.parser import is_complete, parse
from ..syntax.source import Source
from .conversion import arrow_in
from .entries import Entry

_RESUMES = re.compile(r"(\s*#.*\n)*\s*(then|else|and|or|where)\b")
_CLOSES = re.compile(r"[)\]}）］｝]")


class Piece(NamedTuple):
    """`line` counts from 1."""

    text: str
    line: int


def source_of(text: str) -> Source:
    return Source("", text, Path())


def resumes(text: str) -> bool:
    """Whether it carries on a statement that was already whole, as `else` does."""
    return bool(_RESUMES.match(source_of(text).plain()))


def is_command(text: str) -> bool:
    return text.lstrip().startswith((":", "："))


def needs_more(text: str) -> bool:
    """Whether the text stops part of the way through a statement, as `if a then b` does."""
    if is_command(text) or arrow_in(source_of(text)) is not None:
        return False
    if not is_complete(text):
        return True
    if "if" not in source_of(text).plain() or not (slips := len(parse(source_of(text)).diagnostics)):
        return False
    endings = ("\nelse 0", "\nthen 0 else 0")
    return any(len(parse(source_of(text + ending)).diagnostics) < slips for ending in endings)


def pieces(text: str, *, together: bool) -> Iterator[Piece]:
    """Each command and statement, with the comments above it.

    If `together`, definitions that follow one another are one piece, so that their order is as free as in a file.
    """
    held: list[Piece] = []
    places: set[tuple[str, str]] = set()
    for piece in _statements(text):
        alone = not together or is_command(piece.text) or arrow_in(source_of(piece.text)) is not None
        nodes = [] if alone else parse(source_of(piece.text)).statements
        alone = alone or any(isinstance(node, n.Bare) for node in nodes)
        own = {place for node in nodes if not isinstance(node, n.Use) for place in Entry(node).places}
        if held and (alone or own & places):
            yield Piece("\n".join(each.text for each in held), held[0].line)
            held, places = [], set()
        if alone:
            yield piece
        else:
            held.append(piece)
            places |= own
    if held:
        yield Piece("\n".join(each.text for each in held), held[0].line)


def _statements(text: str) -> Iterator[Piece]:
    lines = text.split("\n")
    start, waiting = 0, False
    for index, line in enumerate(lines):
        if is_command(line):
            if "".join(lines[start:index]).strip():
                yield Piece("\n".join(lines[start:index]), start + 1)
            yield Piece(line, index + 1)
            start, waiting = index + 1, False
        elif _is_code(line) and (not waiting or _CLOSES.search(line)):
            so_far = "\n".join(lines[start : index + 1])
            following = next((lines[at] for at in range(index + 1, len(lines)) if _is_code(lines[at])), "")
            # Inside brackets only a closing one can end it, which saves reading a long block again at every line.
            waiting = open_brackets(so_far) > 0
            if not (waiting or resumes(following) or _hangs_on(so_far, following) or needs_more(so_far)):
                yield Piece(so_far, start + 1)
                start = index + 1
    if (rest := "\n".join(lines[start:])).strip():
        yield Piece(rest, start + 1)


def _hangs_on(statement: str, line: str) -> bool:
    """A sign that starts an indented line was meant to continue the statement, which must not be taken without it."""
    first = next(filter(_is_code, statement.split("\n")))
    return line.lstrip()[:1] in ("+", "-") and len(line) - len(line.lstrip()) > len(first) - len(first.lstrip())


def _is_code(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith(("#", "＃"))


def open_brackets(text: str) -> int:
    """How many are open at its end, or 0 if one is closed wrongly."""
    opened: list[str] = []
    for mark in re.findall(r'"(?:[^"\\\n]|\\.)*"|[“”＂][^"“”＂\n]*["“”＂]|#.*|([()\[\]{}])', source_of(text).plain()):
        if mark in ("(", "[", "{"):
            opened.append(mark)
        elif mark and (not opened or opened.pop() + mark not in ("()", "[]", "{}")):
            return 0
    return len(opened)
