"""Walls and slabs unfolded, with the greatest strains that their evaluation voxels have had."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from ...lang.units import format_number
from ...solver.mesh.solid.skin import alone, edges_of, welded
from ...solver.results import Floats
from ...solver.voxels import CRUSHED, SWOLLEN
from ..contours import quarters
from ..legends import Entry, keyed, shortened, stroke
from ..panels import Fields, Margins, Panel, Row, View
from ..style import FAINT, FONT_SIZE, INK, WIDTH

MOST_MEMBERS = 30


class Measure(NamedTuple):
    """Strength is lost from `limit`, which is one of the `levels`."""

    name: str
    retention: str
    symbol: str
    levels: tuple[float, ...]
    limit: float


THICKNESS = Measure("thickness", "out_of_plane", "ψo", (0.0005, 0.001, 0.002, SWOLLEN, 0.01, 0.025), SWOLLEN)
COMPRESSION = Measure("compressive", "in_plane", "ψi", (0.001, 0.002, 0.005, CRUSHED, 0.02, 0.05), CRUSHED)
_COLOURS = np.array(["#f3f6f9", "#d3e2f0", "#9fc2e0", "#5b97c9", "#fb9a4b", "#d7301f", "#62104f"])
"""Cool below the limit, and warm above it."""


def _percent(share: float) -> str:
    return format_number(round(100 * share, 6), 3)


def _paint(fields: Fields, measure: Measure, plate: int, panel: Panel) -> None:
    own, (along, up, through) = fields["voxel_plate"] == plate, fields["plate_axes"][plate]
    corners, values = _on_sheet(fields, plate), fields[f"voxel_{measure.name}_strain"][own]
    cells = quarters(corners).reshape(-1, 4, 2) if values.ndim == 2 else corners
    panel.fill(cells, _COLOURS[np.searchsorted(measure.levels, values.ravel())])
    edges, keys = corners[:, [[0, 1], [1, 2], [2, 3], [3, 0]]].reshape(-1, 2, 2), welded(corners.reshape(-1, 2))
    panel.lines(edges, FAINT, 0.15, zorder=-1)
    panel.lines(edges[alone(edges_of(keys.reshape(-1, 4)))], INK, 0.6)
    (left, bottom), (right, top), gap = corners.min(axis=(0, 1)), corners.max(axis=(0, 1)), 2 * panel.point
    if _is_ring(fields, plate):
        for angle in range(0, 361, 90):
            panel.text(left + (right - left) * angle / 360, bottom - gap, f"{angle}°", va="top", size=FONT_SIZE - 2)
        span = f"z = {format_number(round(-top, 3), 4)} to {format_number(round(-bottom, 3), 4)}"
        panel.text(left - gap, (bottom + top) / 2, span, va="bottom", rotation=90, size=FONT_SIZE - 2)
        return
    way = int(abs(along).argmax())
    # A splayed wall is drawn at its true length, and figured by where its ends stand.
    ends = along[way] * np.array([left, right]) + through[way] * fields["plate_faces"][plate].mean()
    span = f"{'xyz'[way]} = {' to '.join(format_number(round(it, 3) + 0.0, 4) for it in ends.tolist())}"
    panel.text((left + right) / 2, bottom - gap, span, va="top", size=FONT_SIZE - 2)
    first, last = (format_number(round(it, 3) + 0.0, 4) for it in ((bottom, top) if up[1] else (-bottom, -top)))
    span = f"{'y' if up[1] else 'z'} = {first} to {last}"
    panel.text(left - gap, (bottom + top) / 2, span, va="bottom", rotation=90, size=FONT_SIZE - 2)


def _is_ring(fields: Fields, plate: int) -> bool:
    return "plate_is_ring" in fields and bool(fields["plate_is_ring"][plate])


def _on_sheet(fields: Fields, plate: int) -> Floats:
    """A slab is seen from above, and a ring is unrolled across the page. In both, z comes down it."""
    if _is_ring(fields, plate):
        return np.asarray(fields["voxel_corners"][fields["voxel_plate"] == plate][..., ::-1] * [1, -1])
    upright = fields["plate_axes"][plate, 1, 1] != 0
    return np.asarray(fields["voxel_corners"][fields["voxel_plate"] == plate] * [1, 1 if upright else -1])


def unfolded(fields: Fields, measure: Measure) -> Figure:
    """The members that are most strained come first."""
    retention, strains = fields[f"plate_{measure.retention}_retention"], fields[f"voxel_{measure.name}_strain"]
    worst = np.array([strains[fields["voxel_plate"] == plate].max() for plate in range(len(retention))])
    order = np.lexsort([-worst, retention])[:MOST_MEMBERS].tolist()
    columns, views = min(len(order), 3 if len(order) <= 9 else 4 if len(order) <= 20 else 5), []
    for plate in order:
        name = shortened(str(fields["part_name"][fields["plate_part"][plate]]), 0.85 * WIDTH / columns)
        title = f"{name}\n{measure.symbol} {retention[plate]:.2f}; up to {_percent(worst[plate])} %"
        points = _on_sheet(fields, plate).reshape(-1, 2)
        views.append(View(title, points, partial(_paint, fields, measure, plate), Margins(16, 8, 16, 2)))
    views += [View("", np.eye(2) * [1, 1e-3], lambda _: None)] * (-len(views) % columns)
    rows = [Row(views[start : start + columns], min(380 / columns, 150)) for start in range(0, len(views), columns)]
    levels = list(map(_percent, measure.levels))
    texts = [f"under {levels[0]} %", *(f"{low} to {high} %" for low, high in pairwise(levels)), f"over {levels[-1]} %"]
    entries = [Entry(stroke("none"), f"Greatest {measure.name} strain; coordinates in m")]
    entries += [
        Entry(stroke(to_hex(it), marker="s", markersize=7), text) for it, text in zip(_COLOURS, texts, strict=True)
    ]
    more = len(retention) - MOST_MEMBERS
    return keyed(rows, entries + [Entry(stroke("none"), f"{more} members with less are not drawn")] * (more > 0))
