"""Curves on axes, and the chart of each step's residual."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from ..lang.units import format_number
from ..solver.results import Result
from .legends import Entry, key, key_height, shortened
from .panels import LINE
from .style import ALARM, COLOURS, FAINT, WIDTH, sheet, styled

_LEFT, _RIGHT, _BELOW, _ABOVE = 58.0, 12.0, 34.0, 20.0
_DASHES = ("-", "--", "-.", ":")
_MARKED = 30
"""A curve of up to this many points shows each of them."""
_FLOOR = 1e-10
"""Smaller residuals, which may be exactly zero, are drawn at this."""


def line_of(index: int, x: Sequence[float], y: Sequence[float], variant: int = 0) -> Line2D:
    turn, colour = divmod(index, len(COLOURS))
    marker = "o" if len(x) <= _MARKED else ""
    dashes = _DASHES[(turn + variant) % len(_DASHES)]
    return Line2D(x, y, color=COLOURS[colour], linestyle=dashes, linewidth=1.2, marker=marker, markersize=2.5)  # type: ignore[arg-type]


def chart(
    lines: Sequence[tuple[Line2D, str]], height: float, x_label: str, y_label: str, notes: Sequence[str] = ()
) -> tuple[Figure, Axes]:
    """Lines with no label are left out of the key. `notes` are warnings, set between the axes and the key."""
    entries = [Entry(Line2D([], []), label) for _, label in lines if label]
    for entry, line in zip(entries, (line for line, label in lines if label), strict=True):
        entry.mark.update_from(line)
    foot = _BELOW + key_height(entries) + LINE * len(notes)
    whole = foot + height + _ABOVE
    figure = sheet(whole)
    axes = figure.add_axes((_LEFT / WIDTH, foot / whole, 1 - (_LEFT + _RIGHT) / WIDTH, height / whole))
    for line, _ in lines:
        axes.add_line(line)
    axes.grid(color="#e3e6e9", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel(shortened(x_label, WIDTH - _LEFT))
    axes.set_ylabel(shortened(y_label, height + 2 * _ABOVE))
    for axis in (axes.xaxis, axes.yaxis):
        # matplotlib's own formatter moves a common offset or power of ten to a corner, where it is overlooked.
        axis.set_major_formatter(FuncFormatter(lambda value, _: format_number(value, 8)))
    key(figure, entries)
    for row, note in enumerate(notes, start=1):
        figure.text(0.5, (foot - _BELOW - row * LINE + 3) / whole, note, color=ALARM, ha="center")
    return figure, axes


@styled()
def convergence(results: Result | Mapping[str, Result]) -> Figure:
    """The residual of each step against the tolerance: of one result, with its stages, or of several by name."""
    named = {"": results} if isinstance(results, Result) else results
    lines = [
        (line_of(index, range(1, each.steps + 1), np.maximum(each.series["residual"][1:], _FLOOR).tolist()), name)
        for index, (name, each) in enumerate(named.items())
    ]
    longest = max([1, *(each.steps for each in named.values())])
    tolerances = {float(each.fields["tolerance"]) for each in named.values() if "tolerance" in each.fields}
    for tolerance in tolerances:
        limit = Line2D([0, longest + 1], [tolerance] * 2, color=ALARM, linestyle="--", linewidth=0.9)
        lines.append((limit, f"tolerance, {format_number(tolerance)}"))
    figure, axes = chart(lines, 110, "step", "residual")
    values = np.concatenate([[1e-5, 1e-4], *(np.asarray(line.get_ydata()) for line, _ in lines)])
    axes.set_yscale("log")
    axes.set(xlim=(0.5, longest + 0.5), ylim=(values.min() / 2, values.max() * 4))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"1e{np.log10(value):.0f}"))
    if isinstance(results, Result):
        _mark_stages(axes, results)
    return figure


def _mark_stages(axes: Axes, result: Result) -> None:
    for index, name in enumerate(result.fields.get("stage_name", np.empty(0)).tolist()):
        if len(steps := 1 + np.flatnonzero(result.stage[1:] == index)):
            axes.axvline(steps[0] - 0.5, color=FAINT, linewidth=0.6)
            if (room := len(steps) / result.steps * (WIDTH - _LEFT - _RIGHT)) > 20:
                axes.text(steps.mean(), 1.03, shortened(name, room), ha="center", transform=axes.get_xaxis_transform())
