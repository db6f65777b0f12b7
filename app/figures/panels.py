"""Views of a mesh, true to scale, laid out in rows on a sheet. Sizes are in points unless they are the model's."""

from collections.abc import Callable, Mapping, Sequence
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..lang.diagnostics import printable
from ..solver.mesh.mesh import boundary
from ..solver.results import Floats
from .style import FONT_SIZE, INK, WIDTH, sheet

Fields = Mapping[str, NDArray[Any]]
Chosen = NDArray[np.bool_]

DENSE = -1
"""What is drawn at or below this z-order becomes one image in a vector file, which keeps the file small."""
LINE = 1.45 * FONT_SIZE


class Margins(NamedTuple):
    left: float = 8
    right: float = 8
    bottom: float = 8
    top: float = 8


class Panel:
    """`point` is the length in the model that one point on paper stands for."""

    def __init__(self, axes: Axes, point: float) -> None:
        self.axes, self.point = axes, point
        (self.left, self.right), (self.bottom, self.top) = axes.get_xlim(), axes.get_ylim()

    def fill(self, corners: Floats, colours: Any, edges: str | None = None, zorder: float = DENSE - 1) -> None:
        """With no `edges`, each cell is edged in its own colour, so that no seam shows."""
        cells = PolyCollection(corners, facecolors=colours, edgecolors=edges or "face", linewidths=0.25, zorder=zorder)  # type: ignore[arg-type]
        self.axes.add_collection(cells, autolim=False)

    def lines(self, ends: Floats, colour: Any = INK, width: float = 0.6, **style: Any) -> None:
        """Many strokes (stroke, corner, [x, y]) as one path, which is far quicker to draw."""
        if len(ends):
            x, y = np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2).T
            self.axes.plot(x, y, color=colour, linewidth=width, **{"solid_capstyle": "round", **style})

    def outline(self, nodes: Floats, quads: NDArray[Any], colour: str = INK, width: float = 0.6, **style: Any) -> None:
        if len(quads):
            self.lines(nodes[boundary(quads)[0]], colour, width, **style)

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        self.axes.text(x, y, printable(text), **{"ha": "center", "va": "baseline", "rotation_mode": "anchor", **style})


class View(NamedTuple):
    """`paint` draws within the box around `points` and its `margins`. `title` may have several lines."""

    title: str
    points: Floats
    paint: Callable[[Panel], None]
    margins: Margins = Margins()


def subject(fields: Fields) -> Chosen:
    """The structure's elements, or all of them if there is only ground."""
    in_ground: Chosen = fields["in_ground"]
    return in_ground if in_ground.all() else ~in_ground


def is_buried(fields: Fields) -> bool:
    return bool(fields["in_ground"].any() and not fields["in_ground"].all())


def points_of(fields: Fields, chosen: Chosen, nodes: Floats | None = None) -> Floats:
    return np.asarray((fields["nodes"] if nodes is None else nodes)[np.unique(fields["quads"][chosen])])


def lay_out(views: Sequence[View], columns: int = 2, tallest: float = 230, foot: float = 0) -> Figure:
    """Each row is as tall as its views need, up to `tallest`. `foot` is left free at the bottom.

    Views of something long and low, such as a beam, have a row each.
    """
    if all(np.ptp(view.points[:, 0]) > 3 * np.ptp(view.points[:, 1]) for view in views):
        columns = 1
    count = ceil(len(views) / columns)
    rows = [views[row * columns : (row + 1) * columns] for row in range(count)]
    heads = [LINE * max(view.title.count("\n") + 1 for view in row) + 4 for row in rows]
    heights = [min(max(_height(view, WIDTH / len(row)) for view in row), tallest) for row in rows]
    top = whole = sum(heads) + sum(heights) + foot
    figure = sheet(whole)
    for row, head, height in zip(rows, heads, heights, strict=True):
        width = WIDTH / len(row)
        for column, view in enumerate(row):
            for number, line in enumerate(view.title.split("\n"), start=1):
                place = (column + 0.5) / len(row), (top - number * LINE) / whole
                figure.text(*place, printable(line), ha="center", weight="bold" if number == 1 else "normal")
            axes = figure.add_axes((column / len(row), (top - head - height) / whole, 1 / len(row), height / whole))
            view.paint(_panel(axes, view, width, height))
        top -= head + height
    return figure


def _height(view: View, width: float) -> float:
    across, up = np.ptp(view.points, axis=0)
    left, right, bottom, top = view.margins
    return float(up / across * (width - left - right) + bottom + top)


def _panel(axes: Axes, view: View, width: float, height: float) -> Panel:
    left, right, bottom, top = view.margins
    point = float((np.ptp(view.points, axis=0) / [width - left - right, height - bottom - top]).max())
    middle = (view.points.min(axis=0) + view.points.max(axis=0)) / 2
    x, y = middle + point * np.array([right - left, top - bottom]) / 2
    axes.set_axis_off()
    axes.set_xlim(x - point * width / 2, x + point * width / 2)
    axes.set_ylim(y - point * height / 2, y + point * height / 2)
    axes.set_rasterization_zorder(DENSE + 0.5)
    return Panel(axes, point)
