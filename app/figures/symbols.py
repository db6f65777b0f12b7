"""A draughtsman's marks: dimensions, supports and arrows."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.path import Path

from ..lang.units import format_number
from ..solver.results import Floats, Ints
from .panels import Panel
from .style import FAINT, FONT_SIZE, INK

ARROW, TRIANGLE, SPACING = 20.0, 6.0, 13.0
_FIGURE_SIZE = FONT_SIZE - 1
_ZIGZAG = np.array([[-1, 0], [-0.7, 0], [-0.5, 0.4], [-0.17, -0.4], [0.17, 0.4], [0.5, -0.4], [0.7, 0], [1, 0]])


def dimensions(panel: Panel, stations: Floats, axis: int, edge: float, offset: float, unit: float) -> None:
    """A chain along `axis`, `offset` points from the model's `edge`, figured in multiples of `unit`."""
    line, tick = edge + offset * panel.point, 2 * panel.point

    def at(along: float, across: float) -> tuple[float, float]:
        return (across, along) if axis else (along, across)

    witnesses = [
        [at(each, edge + np.sign(offset) * tick), at(each, line + np.sign(offset) * tick)] for each in stations
    ]
    ticks = [[at(each - tick, line - tick), at(each + tick, line + tick)] for each in stations]
    panel.lines(np.array(witnesses), FAINT, 0.3)
    panel.lines(np.array([[at(stations[0], line), at(stations[-1], line)], *ticks]), INK, 0.5)
    # Figures stand on the line. One that would touch the last hangs below it; a third is left out.
    reached = {2.0: -np.inf, -_FIGURE_SIZE: -np.inf}
    for start, end in pairwise(stations.tolist()):
        text, middle = format_number((end - start) / unit, 5), (start + end) / 2
        half = 0.35 * _FIGURE_SIZE * len(text) * panel.point
        if (rise := next((rise for rise, taken in reached.items() if middle - half > taken), None)) is not None:
            reached[rise] = middle + half
            place = at(middle, line + rise * panel.point * (-1 if axis else 1))
            panel.text(*place, text, size=_FIGURE_SIZE, rotation=90 * axis)


def spaced(panel: Panel, points: Floats) -> Ints:
    """Which of the points to mark, so that the marks do not crowd.

    Each is the furthest from those before it, so both ends of a face are marked, and an even load looks even.
    """
    kept, gaps = np.lexsort(points.T)[:1].tolist(), np.full(len(points), np.inf)
    while kept:
        gaps = np.minimum(gaps, np.linalg.norm(points - points[kept[-1]], axis=1))
        if not gaps.max() > SPACING * panel.point:
            break
        kept.append(int(gaps.argmax()))
    return np.array(kept, dtype=np.int64)


def heads(panel: Panel, tips: Floats, ways: Floats, size: tuple[float, float], edge: str, face: str) -> None:
    """Triangles of a length and a half-width that point along unit vectors."""
    back, side = tips - size[0] * panel.point * ways, size[1] * panel.point * ways[:, ::-1] * [-1, 1]
    panel.fill(np.stack([tips, back + side, back - side], axis=1), face, edge, zorder=3, width=0.5)


def is_fixed(directions: Floats) -> bool:
    return bool(abs(np.sin(directions - directions[0])).max() > 1e-6)


def support(panel: Panel, points: Floats, directions: Floats, middle: Floats) -> None:
    """Solid triangles hold both ways. Open ones hold only the way they point."""
    fixed = is_fixed(directions)
    across, up = np.ptp(points, axis=0)
    angle = (0.0 if up > across else np.pi / 2) if fixed else directions[0]
    points, way = points[spaced(panel, points)], np.array([np.cos(angle), np.sin(angle)])
    ways = np.where((points - middle) @ way > 1e-9, -1, 1)[:, None] * way
    heads(panel, points, ways, (TRIANGLE, 0.55 * TRIANGLE), INK, INK if fixed else "white")


LINK_MARKS: dict[str, dict[str, Any]] = {
    "hinge": {"marker": "o", "markersize": 4.5, "markerfacecolor": "white", "markeredgewidth": 0.7},
    "mass": {"marker": "o", "markersize": 4.5},
    "tie": {"marker": "s", "markersize": 3.5},
    "spring": {"marker": Path(_ZIGZAG), "markersize": 14, "markerfacecolor": "none", "markeredgewidth": 0.7},
    "bedding": {"marker": "|", "markersize": 6, "markeredgewidth": 0.4},
    "footing": {"marker": "|", "markersize": 6, "markeredgewidth": 1.2},
}
"""As each kind of link stands in a key."""


def links(panel: Panel, kind: str, points: Floats, ways: Floats) -> None:
    """`ways` are unit vectors: along a spring, or out of a bedded face."""
    if kind in ("bedding", "footing"):
        strokes = np.stack([points, points + TRIANGLE * panel.point * ways], axis=1)
        panel.lines(strokes, INK, LINK_MARKS[kind]["markeredgewidth"])
    elif kind == "spring":
        axes = 7 * panel.point * np.stack([ways, ways[:, ::-1] * [-1, 1]], axis=1)
        panel.lines(points[:, None] + _ZIGZAG @ axes, INK, 0.7, zorder=3)
    else:
        panel.lines(points[:, None], INK, 0, zorder=4, **LINK_MARKS[kind])


def arrows(panel: Panel, points: Floats, vectors: Floats, pulling: Floats, colour: str, reverses: bool) -> None:
    """An arrow starts at its point where it is `pulling` (1), and otherwise (0) ends there."""
    kept = spaced(panel, points)
    sizes = np.linalg.norm(vectors[kept], axis=1, keepdims=True)
    ways = vectors[kept] / sizes
    shafts = ways * np.maximum(sizes, 0.3) * ARROW * panel.point
    tips = points[kept] + pulling[kept, None] * shafts
    panel.lines(np.stack([tips - shafts, tips - 2 * panel.point * ways], axis=1), colour, 1.0, zorder=3)
    heads(panel, tips, ways, (5, 2), colour, colour)
    if reverses:
        heads(panel, tips - shafts, -ways, (5, 2), colour, colour)


def axes(panel: Panel, matrix: Floats, height: float = 17) -> None:
    """In the bottom left corner of a view in space, which `matrix` takes to the sheet."""
    origin = np.array([panel.left, panel.bottom]) + np.array([22, height]) * panel.point
    ways = matrix / np.linalg.norm(matrix, axis=1, keepdims=True)
    tips = origin + 13 * panel.point * ways
    panel.lines(np.stack([np.broadcast_to(origin, tips.shape), tips], axis=1), INK, 0.5)
    heads(panel, tips, ways, (3, 1.2), INK, INK)
    for name, (x, y) in zip("xyz", tips + 4.5 * panel.point * ways, strict=True):
        panel.text(x, y, name, va="center", size=FONT_SIZE - 1, style="italic")
