"""A program's text, and stretches of it."""

from __future__ import annotations

import re
from bisect import bisect_right
from pathlib import Path
from typing import NamedTuple

from ..diagnostics import Location

_WIDE_TO_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F) if code != 0xFF02} | str.maketrans(
    "\u3000\u00a0\u2009\u202f\ufeff\f\u2212\u00d7\u00f7", "      -*/"
)


class Source:
    """`folder` is where its relative paths start. The standard library is `builtin`: faults are not blamed on it."""

    def __init__(self, name: str, text: str, folder: Path, *, builtin: bool = False) -> None:
        self.name, self.folder, self.builtin = name, folder, builtin
        self.text = text.replace("\r\n", "\n").replace("\r", "\n")
        self._plain = self.text.translate(_WIDE_TO_PLAIN)
        self.lines = self.text.split("\n")
        self._starts = [0, *(match.end() for match in re.finditer("\n", self.text))]

    def plain(self) -> str:
        """The text with full-width letters, digits and spaces made plain. Every character keeps its position."""
        return self._plain

    def position(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._starts, offset)
        return line, offset - self._starts[line - 1] + 1


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        """As written, on one line."""
        return " ".join(self.source.text[self.start : self.end].split())

    @property
    def location(self) -> Location:
        line, column = self.source.position(self.start)
        source_line = self.source.lines[line - 1]
        length = max(min(self.end - self.start, len(source_line) - column + 1), 1)
        return Location(file=self.source.name, line=line, column=column, length=length, source_line=source_line)

    @property
    def doc(self) -> str:
        """The `##` comment on the lines just above."""
        line, column = self.source.position(self.start)
        lines, above = self.source.lines, line - 1
        if lines[above][: column - 1].strip():
            return ""
        while above and lines[above - 1].strip().startswith(("##", "\uff03\uff03")):
            above -= 1
        return " ".join(text.strip()[2:].strip() for text in lines[above : line - 1])
