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
_BAND, _FALLEN = ".", "X"
_COLOURS = ("cyan", "yellow", "magenta", "green", "red", "blue", "bright_black", "default")
_UPPER_DOTS, _LOWER_DOTS = 0x1B, 0xE4
"""The bits of a braille character that stand for its two upper and its two lower rows of dots."""


class _Axis(NamedTuple):
    """`ticks` are round numbers in `unit`, evenly spaced, that cover every value. If `log`, they are powers of ten."""

    unit: Unit
    ticks: list[float]
    log: bool = False

    def labels(self) -> list[str]:
        if self.log:
            return [format_number(10.0**tick) for tick in self.ticks]
        size, step = max(abs(self.ticks[0]), abs(self.ticks[-1])), self.ticks[1] - self.ticks[0]
        return [format_number(tick, max(4, ceil(log10(size / step)) + 2)) for tick in self.ticks]

    def share(self, value: float) -> float:
        place = value / self.unit.factor
        if self.log:
            place = log10(place) if place > 0 else self.ticks[0]
        return (place - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])

    def named(self, label: str) -> str:
        return printable(f"{label} [{self.unit.text}]" if self.unit.text else label)


def _axis(values: Sequence[float], dimension: Dimension | None, most: int, log: bool) -> _Axis:
    """With no dimension the values are counts, and the ticks whole numbers."""
    unit = display_unit(dimension, max(map(abs, values))) if dimension else parse_unit("")
    low, high = min(values) / unit.factor, max(values) / unit.factor
    if log:
        first = floor(log10(low) + 1e-9)
        decades = max(ceil(log10(high) - 1e-9) - first, 1)
        each = ceil(decades / most)
        return _Axis(unit, [first + each * count for count in range(ceil(decades / each) + 1)], log)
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
    curves = [curve for curve in plot.curves if any(x == x for x in curve.x)]
    notes = [paint(note, "yellow") for note in plot.left_out]
    if not curves:
        return ["no points to draw", *notes]
    up = _axis(plot.values("y"), plot.y_dimension, 5, plot.y_log)
    margin = max(map(len, up.labels()))
    across = _axis(plot.values("x"), None if by_step else plot.x_dimension, max(2, min(6, room // 13)), plot.x_log)
    gaps, overhang = len(across.ticks) - 1, len(across.labels()[-1]) // 2
    pitch = max((room - margin - 3 - overhang) // gaps, max(map(len, across.labels())) + 1)
    rise = _ROWS // (len(up.ticks) - 1)
    columns, rows = pitch * gaps + 1, rise * (len(up.ticks) - 1) + 1

    sheet = _Sheet(across, up, columns, rows)
    # Without colour, only their markers can tell curves apart.
    key = sheet.draw(curves, paint, dots=braille and (len(curves) == 1 or paint.has_colour))

    # A list of curves as it was written says no more than their key.
    lines = [up.named("" if plot.y_label.startswith("[") else plot.y_label).strip()]
    heights = dict(zip(range(0, rows, rise), reversed(up.labels()), strict=True))
    for number, row in enumerate(sheet.cells):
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
    key = key if len(curves) > 1 else []
    key += [f"{_BAND * 2} between `low` and `high`"] * any(curve.low for curve in curves)
    return lines + key + [f"{paint(_FALLEN, 'red')}  collapsed"] * any(curve.collapsed for curve in curves) + notes


class _Sheet:
    """`cells` are characters with their colours. Each has 2 by 4 dots, and a tick stands for the middle of one."""

    def __init__(self, across: _Axis, up: _Axis, columns: int, rows: int) -> None:
        self._across, self._up, self._columns, self._rows = across, up, columns, rows
        self.cells = [[(" ", "")] * columns for _ in range(rows)]

    def draw(self, curves: Sequence[Curve], paint: Painter, *, dots: bool) -> list[str]:
        """Gives the key."""
        key, colours = [], [_COLOURS[index % len(_COLOURS)] for index in range(len(curves))]
        for curve, colour in zip(curves, colours, strict=True):
            self._shade(curve, colour)
        for index, (curve, colour) in enumerate(zip(curves, colours, strict=True)):
            marker, joined = _MARKERS[index % len(_MARKERS)], curve.style == "lines"
            for row, line in zip(self.cells, self._traced(curve.x, curve.y, joined), strict=True):
                for column, cell in enumerate(line):
                    if cell != _BLANK:
                        alone = _plain(cell) if len(curves) == 1 and not curve.low else marker
                        row[column] = ((cell if dots else alone) if joined else marker, colour)
            sign = ("⠤⠤" if dots else marker * 2) if joined else marker + " "
            key.append(f"{paint(sign, colour)} {printable(curve.label)}")
        for curve in curves:
            for x, y in (self._dot(curve.x[place], curve.y[place]) for place in curve.collapsed):
                self.cells[self._rows - 1 - y // 4][x // 2] = _FALLEN, "red"
        return key

    def _dot(self, x: float, y: float) -> tuple[int, int]:
        across, up = self._across.share(x) * 2 * (self._columns - 1), self._up.share(y) * 4 * (self._rows - 1)
        return floor(1 + across), floor(2 + up)

    def _traced(self, xs: Sequence[float], ys: Sequence[float], joined: bool) -> list[str]:
        canvas = Canvas(self._columns, self._rows, xmax=2 * self._columns, ymax=4 * self._rows)
        points = [self._dot(x, y) if x == x and y == y else None for x, y in zip(xs, ys, strict=True)]
        for start, end in set(pairwise([None, *points])):
            if end:
                canvas.line(*(start if start and joined else end), *end)
        return str(canvas.plot(linesep="\n")).split("\n")

    def _shade(self, curve: Curve, colour: str) -> None:
        if not curve.low:
            return
        low, high = (self._traced(curve.x, edge, curve.style == "lines") for edge in (curve.low, curve.high))
        for column in range(self._columns):
            edges = [[row for row, line in enumerate(edge) if line[column] != _BLANK] for edge in (low, high)]
            for row in range(min(map(min, edges)), max(map(max, edges)) + 1) if all(edges) else ():
                self.cells[row][column] = _BAND, colour


def _plain(cell: str) -> str:
    bits = ord(cell) - ord(_BLANK)
    return ":" if bits & _UPPER_DOTS and bits & _LOWER_DOTS else "'" if bits & _UPPER_DOTS else "."
