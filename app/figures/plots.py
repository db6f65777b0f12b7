"""A program's `plot`s."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from ..lang.assessment import Curve, Plot
from ..lang.units import Dimension, display_unit, format_number
from ..solver.results import Floats
from .charts import chart, line_of
from .legends import shortened
from .style import ALARM, COLOURS, WIDTH, styled

_SHAPES = "os^Dv"
_CROWD = 200
"""More points than this are drawn smaller, and show through one another."""


def _in_units(label: str, dimension: Dimension, values: list[float]) -> tuple[str, float]:
    unit = display_unit(dimension, max(map(abs, values), default=0))
    return f"{label} [{unit.text}]" if unit.text else label, unit.factor


def _line(curve: Curve, x: Floats, y: Floats) -> Line2D:
    line = line_of(curve.colour, x.tolist(), y.tolist(), curve.variant)
    there = np.pad(~np.isnan(y), 1)
    if curve.style == "points":
        shape = _SHAPES[(curve.variant + curve.colour // len(COLOURS)) % len(_SHAPES)]
        line.set(linestyle="", marker=shape, markeredgewidth=0, zorder=3)
        line.set(markersize=4.5) if len(x) <= _CROWD else line.set(markersize=3, alpha=0.55)
    elif not line.get_marker() and (alone := there[1:-1] & ~there[:-2] & ~there[2:]).any():
        line.set(marker="o", markevery=alone.tolist())
    return line


def _shade(axes: Axes, curve: Curve, x: Floats, unit: float, floor: float) -> None:
    """A band round points is a bar through each."""
    low, high = (np.maximum(np.divide(edge, unit), floor) for edge in (curve.low, curve.high))
    colour = COLOURS[curve.colour % len(COLOURS)]
    if curve.style == "points":
        axes.vlines(x, low, high, color=colour, alpha=0.5, linewidth=1.2)
    else:
        axes.fill_between(x, low, high, color=colour, alpha=0.18, linewidth=0)


def _mark_decades(axis: Axis) -> None:
    """With few decades, powers of ten alone would leave the axis all but bare."""
    decades = np.ptp(np.log10(axis.get_view_interval()))
    axis.set_major_locator(
        MaxNLocator(6, steps=[1, 2, 5, 10]) if decades < 1 else LogLocator(subs=(1, 2, 5) if decades < 3 else (1,))
    )
    axis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value, 8)))
    axis.set_minor_formatter(NullFormatter())


@styled()
def plot(declared: Plot) -> Figure:
    """What a program's `plot` asks for, in engineers' units."""
    curves, heights = declared.curves, declared.values("y")
    x_label, x_unit = _in_units(declared.x_label, declared.x_dimension, declared.values("x"))
    y_label, y_unit = _in_units(declared.y_label, declared.y_dimension, heights)
    points = [(curve, np.divide(curve.x, x_unit), np.divide(curve.y, y_unit)) for curve in curves]
    named = len(curves) > 1 or any(curve.label != declared.y_label for curve in curves)
    lines = [(_line(curve, x, y), curve.label * named) for curve, x, y in points]
    if fallen := [(x[place], y[place]) for curve, x, y in points for place in curve.collapsed]:
        crosses = Line2D(*np.transpose(fallen), color=ALARM, linestyle="", marker="x", markersize=6, zorder=4)
        lines.append((crosses, "collapsed"))
    # Gaps show where a table is partial. A series that was cut short shows nothing, so it is stamped.
    partial = f"PARTIAL: from {declared.why_partial}"
    notes = [partial] * (declared.partial and bool(declared.left_out)) + list(declared.left_out)
    figure, axes = chart(lines, 210, x_label, y_label, notes)
    drawn = any(x == x for curve in curves for x in curve.x)
    if drawn:
        _finish(axes, declared, points, y_unit, min(heights) / y_unit)
    axes.set_title(shortened(declared.title, 0.75 * WIDTH), weight="bold", size="medium")
    if (stamped := declared.partial and not notes) or not drawn:
        style = {"color": ALARM, "weight": "bold", "ha": "center", "backgroundcolor": "white"}
        axes.text(0.5, 0.5, partial if stamped else "no values to draw", style, transform=axes.transAxes)
    return figure


def _finish(axes: Axes, declared: Plot, points: list[tuple[Curve, Floats, Floats]], unit: float, floor: float) -> None:
    """The bands and the scales, which need something to have been drawn."""
    for curve, x, _ in points:
        if curve.low:
            _shade(axes, curve, x, unit, floor)
    if declared.x_log:
        axes.set_xscale("log")
    if declared.y_log:
        axes.set_yscale("log")
    axes.set_axisbelow(True)
    axes.autoscale_view()
    for axis, log in ((axes.xaxis, declared.x_log), (axes.yaxis, declared.y_log)):
        if log:
            _mark_decades(axis)
