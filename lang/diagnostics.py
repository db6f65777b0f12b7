"""What is wrong with a program, where, and how to mend it."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import Literal

_WIDEST = 110
"""A longer source line is shown only around the fault."""


@dataclass(frozen=True, kw_only=True)
class Location:
    """`line` and `column` count from 1, and `length` is in characters. Line 0 means the file as a whole."""

    file: str
    line: int = 0
    column: int = 0
    length: int = 0
    source_line: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}" if self.line else self.file


@dataclass(frozen=True)
class Diagnostic:
    location: Location
    cause: str
    fix: str | None = None
    notes: tuple[str, ...] = ()
    severity: Literal["error", "warning"] = "error"


class ProgramError(Exception):
    """The program or one of its inputs is wrong. It carries every fault found, in the order of the source."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n\n".join(map(render, self.diagnostics))


def file_error(file: str | PathLike[str], cause: str, fix: str | None = None) -> ProgramError:
    """For a fault in a file as a whole."""
    return ProgramError([Diagnostic(Location(file=str(file)), cause, fix)])


def render(diagnostic: Diagnostic) -> str:
    """Plain text, with the fault underlined. It holds no control character but the newline."""
    location = diagnostic.location
    lines = [f"{location}: {diagnostic.severity}: {diagnostic.cause}"]
    margin = " " * (len(str(location.line)) + 2)
    if location.line:
        before, marked, after = _excerpt(location)
        lines.append(f"  {location.line} | {before}{marked}{after}".rstrip())
        lines.append(f"{margin} | {' ' * width(before)}{'^' * max(width(marked), 1)}")
    lines += [f"  note: {note}" for note in diagnostic.notes]
    if diagnostic.fix:
        lines.append(f"  fix: {diagnostic.fix}")
    return "\n".join(map(printable, lines))


def _excerpt(location: Location) -> tuple[str, str, str]:
    text, start = location.source_line, location.column - 1
    before, marked, after = text[:start], text[start : start + location.length], text[start + location.length :]
    if len(text) > _WIDEST:
        before = before if len(before) <= 40 else "..." + before[-37:]
        marked, after = (marked, after) if len(marked) <= 60 else (marked[:60], "...")
        after = after if len(after) <= 30 else after[:27] + "..."
    return printable(before), printable(marked), printable(after)


def printable(text: str) -> str:
    """Text that cannot steer a terminal: tabs become spaces, and other controls a replacement character."""
    return "".join(
        "\ufffd" if unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp") else character
        for character in text.replace("\t", "    ")
    )


def width(text: str) -> int:
    """The columns that text takes in a terminal, where Japanese characters take two."""
    return sum(
        0 if unicodedata.combining(character) else 2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in text
    )
