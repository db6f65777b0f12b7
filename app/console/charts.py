"""Curves drawn with characters. The frame is ASCII, since a Japanese terminal may draw box lines twice as wide."""

import locale
import os
import sys
from collections.abc import Sequence
from itertools import groupby, pairwise
from math import ceil, floor, log10
from typing import NamedTuple

from plotille import Canvas

from ..lang.assessment import Curve, Plot
from ..lang.diagnostics import printable, width
from ..lang.units import Dimension, Unit, display_unit, format_number, parse_unit
from .colour import Painter
from .streams import is_terminal

_ROWS = 12
_BLANK = "\u2800"
_MARKERS = "*o+x#@%="
_COLOURS = ("cyan", "yellow", "magenta", "green", "red", "blue", "bright_black", "default")
_UPPER_DOTS, _LOWER_DOTS = 0x1B, 0xE4
"""The bits of a braille character that stand for its two upper and its two lower rows of dots."""


class _Axis(NamedTuple):
    """`ticks` are round numbers in `unit`, evenly spaced, that cover every value."""

    unit: Unit
    ticks: list[float]

    def labels(self) -> list[str]:
        size, step = max(abs(self.ticks[0]), abs(self.ticks[-1])), self.ticks[1] - self.ticks[0]
        return [format_number(tick, max(4, ceil(log10(size / step)) + 2)) for tick in self.ticks]

    def share(self, value: float) -> float:
        return (value / self.unit.factor - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])

    def named(self, label: str) -> str:
        return printable(f"{label} [{self.unit.text}]" if self.unit.text else label)


def _axis(values: Sequence[float], dimension: Dimension | None, most: int) -> _Axis:
    """With no dimension the values are counts, and the ticks whole numbers."""
    unit = display_unit(dimension, max(map(abs, values))) if dimension else parse_unit("")
    low, high = min(values) / unit.factor, max(values) / unit.factor
    high = high if dimension else max(high, low + 1)
    if high - low <= max(1e-9 * abs(high), 1e-200):
        room = abs(high) / 10 if abs(high) > 1e-200 else 1
        low, high = low - room, high + room
    decade = 10.0 ** floor(log10(high / most - low / most))
    for step in (decade * times for times in (1, 2, 5, 10, 20)):
        # Rounding noise just past a tick must not add a whole empty interval.
        first, last = floor(low / step + 1e-3), ceil(high / step - 1e-3)
        if last - first <= most and (dimension or step >= 1):
            break
    return _Axis(unit, [count * step for count in range(first, last + 1)])


def shows_braille() -> bool:
    """Of standard output. The fonts of Windows' older console lack it, and so do those of Linux's own."""
    encodings = [getattr(sys.stdout, "encoding", None) or "ascii"]
    if is_terminal(sys.stdout):
        if os.environ.get("TERM") in ("dumb", "linux"):
            return False
        if sys.platform == "win32":
            return "WT_SESSION" in os.environ or "TERM_PROGRAM" in os.environ
        encodings.append(locale.getencoding())
    return all(each.lower().replace("-", "").startswith("utf") for each in encodings)


def draw(plot: Plot, room: int, paint: Painter, *, braille: bool, by_step: bool = False) -> list[str]:
    """The axes, the curves and their key, in about `room` columns."""
    curves = [curve for curve in plot.curves if curve.x]
    if not curves:
        return ["no points to draw"]
    up = _axis([y for curve in curves for y in curve.y], plot.y_dimension, most=5)
    margin = max(map(len, up.labels()))
    xs = [x for curve in curves for x in curve.x]
    across = _axis(xs, None if by_step else plot.x_dimension, most=max(2, min(6, room // 13)))
    gaps, overhang = len(across.ticks) - 1, len(across.labels()[-1]) // 2
    pitch = max((room - margin - 3 - overhang) // gaps, max(map(len, across.labels())) + 1)
    rise = _ROWS // (len(up.ticks) - 1)
    columns, rows = pitch * gaps + 1, rise * (len(up.ticks) - 1) + 1

    # Without colour, only their markers can tell curves apart.
    dots = braille and (len(curves) == 1 or paint.has_colour)
    cells = [[(" ", "")] * columns for _ in range(rows)]
    key = []
    for index, curve in enumerate(curves):
        marker, colour = _MARKERS[index % len(_MARKERS)], _COLOURS[index % len(_COLOURS)]
        for row, line in zip(cells, _traced(curve, across, up, columns, rows), strict=True):
            for column, cell in enumerate(line):
                if cell != _BLANK:
                    row[column] = (cell if dots else _plain(cell) if len(curves) == 1 else marker, colour)
        key.append(f"{paint('⠤⠤' if dots else marker * 2, colour)} {printable(curve.label)}")

    # A list of curves as it was written says no more than their key.
    lines = [up.named("" if plot.y_label.startswith("[") else plot.y_label).strip()]
    heights = dict(zip(range(0, rows, rise), reversed(up.labels()), strict=True))
    for number, row in enumerate(cells):
        runs = (("".join(cell for cell, _ in run), colour) for colour, run in groupby(row, key=lambda cell: cell[1]))
        body = "".join(paint(text, colour) if colour else text for text, colour in runs)
        lines.append(f"{heights.get(number, ''):>{margin}} {'+' if number in heights else '|'}{body}".rstrip())
    lines.append(" " * (margin + 2) + ("+" + "-" * (pitch - 1)) * gaps + "+")
    figures = ""
    for count, label in enumerate(across.labels()):
        figures = (figures + " ").ljust(margin + 2 + count * pitch - len(label) // 2) + label
    title = across.named(plot.x_label)
    lines += [figures, " " * (margin + 2 + max(columns - width(title), 0) // 2) + title]
    if len(curves) > len(_MARKERS):
        key[len(_MARKERS) :] = [f"and {len(curves) - len(_MARKERS)} more, drawn like these in turn"]
    return lines + (key if len(curves) > 1 else [])


def _traced(curve: Curve, across: _Axis, up: _Axis, columns: int, rows: int) -> list[str]:
    """In braille, which has 2 by 4 dots to a character. A tick stands for the middle of its character."""
    canvas = Canvas(columns, rows, xmax=2 * columns, ymax=4 * rows)
    points = [
        (floor(1 + across.share(x) * 2 * (columns - 1)), floor(2 + up.share(y) * 4 * (rows - 1)))
        for x, y in zip(curve.x, curve.y, strict=True)
    ]
    for start, end in set(pairwise([points[0], *points])):
        canvas.line(*start, *end)
    return str(canvas.plot(linesep="\n")).split("\n")


def _plain(cell: str) -> str:
    bits = ord(cell) - ord(_BLANK)
    return ":" if bits & _UPPER_DOTS and bits & _LOWER_DOTS else "'" if bits & _UPPER_DOTS else "."
