"""Numbers as people and spreadsheets write them: either decimal mark, thousands separators, full-width digits."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Literal

from .errors import ReadError, quoted

Mark = Literal[".", ","]

_MISSING = frozenset(
    ["", "-", "--", "---", "–", "—", "―", "ー", "n/a", "#n/a", "na", "n.a.", "nan", "null", "none", "欠測", "未測定"]
)


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+|\d+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_WRITTEN_WITH: dict[Mark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_NUMBER_THEN_REST = re.compile(r"([+-]?[.,]?[0-9](?:[0-9.,'’]| (?=[0-9]))*(?:[eE][+-]?[0-9]+)?) *(.*)", re.DOTALL)
_SIMPLE_LINES = re.compile(r"(?:(?:-?[0-9]{1,20}+(?:\.[0-9]++)?+)?+\n)*+")


def are_simple(cells: Sequence[str]) -> bool:
    lines = "\n".join(cells) + "\n"
    return bool(_SIMPLE_LINES.fullmatch(lines)) and lines.count("\n") == len(cells)


def plain(text: str) -> str:
    """Full-width characters, unusual spaces and the minus sign as ASCII. Powers keep their meaning: 10² is not 102."""
    if text.isascii():
        return text
    powers = re.sub("[⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    return unicodedata.normalize("NFKC", powers).replace("−", "-")


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def is_number(text: str) -> bool:
    """Whether it is a number under either decimal mark."""
    return bool(_WRITTEN_WITH["."].fullmatch(text) or _WRITTEN_WITH[","].fullmatch(text))


def split_number(text: str) -> tuple[str, str] | None:
    """The number that a cell starts with, and what follows it."""
    if _WRITTEN_WITH["."].fullmatch(text):
        return text, ""
    parts = _NUMBER_THEN_REST.fullmatch(text)
    return (parts[1], parts[2]) if parts and is_number(parts[1]) else None


def marks_shown(numbers: Iterable[str]) -> set[Mark]:
    """The decimal marks that these numbers prove. 1.234 and 1,234 prove nothing; 1.5 and 1,234.5 prove a point."""
    shown: set[Mark] = set()
    for number in numbers:
        if "," in number:
            by_point, by_comma = _WRITTEN_WITH["."].fullmatch(number), _WRITTEN_WITH[","].fullmatch(number)
            if bool(by_point) != bool(by_comma):
                shown.add("." if by_point else ",")
        elif "." in number and "." not in shown and not _WRITTEN_WITH[","].fullmatch(number):
            shown.add(".")
        elif number.count(".") > 1:
            shown.add(",")
    return shown


def to_float(number: str, mark: Mark | None, usual: Mark) -> float:
    """The value of a number, given the decimal mark. With no mark known, only the `usual` one may appear in it."""
    if mark is None:
        doubtful = next((sign for sign in ".," if sign in number and sign != usual), None)
        if doubtful:
            raise ReadError(
                f"{quoted(number)} is ambiguous: nothing shows whether {quoted(doubtful)} marks decimals or thousands",
                fix='write the numbers without thousands separators, or say which with decimal = "." or decimal = ","',
            )
        mark = usual
    if not _WRITTEN_WITH[mark].fullmatch(number):
        name = "point" if mark == "." else "comma"
        raise ReadError(
            f"{quoted(number)} does not use the decimal {name} that the other numbers use",
            fix="use one decimal mark throughout",
        )
    return finite(float(number.translate(_TO_PYTHON[mark])), number)


def finite(value: float, written: str) -> float:
    if not math.isfinite(value):
        raise ReadError(f"{quoted(written)} is too large to be a number")
    return value
