"""Solids as they are built, held and loaded."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure

from ...lang.units import LENGTH, format_number, format_quantity, parse_unit
from ...solver.results import Floats
from .. import actions, symbols
from ..drawing import part_colours
from ..legends import Entry, keyed, stroke
from ..panels import DENSE, Fields, Margins, Panel, Row, View, is_buried
from ..style import FAINT, FONT_SIZE, INK
from .scene import ABOVE_SCALE, SHEET, TOWARD, Scene, ground, scenes

MARGINS = Margins(left=38, right=10, bottom=22)
_ROOM = symbols.ARROW + 6
_MOST_NAMED, _SHADES = 30, 6
_BARS = "#17324d", "#c2410c", "#15803d", "#7e22ce", "#0e7490", "#a16207"
_SUPPORTS: dict[str, dict[str, Any]] = {
    "fixed": {"marker": "^", "markersize": 6},
    "held the way it points": {"marker": "^", "markersize": 6, "markerfacecolor": "white", "markeredgewidth": 0.5},
    "held from turning": {"marker": "s", "markersize": 4, "markerfacecolor": "none", "markeredgewidth": 0.6},
}


def model(fields: Fields) -> Figure:
    views = [
        model_view(scene, "Ground" if fields["in_ground"].all() else f"Structure{how}") for scene, how in scenes(fields)
    ]
    buried = [Row([model_view(ground(fields), "Ground, cut open", named=False)], 230)] if is_buried(fields) else []
    bars = [Row([_bars_view(fields)], 230)] if len(fields.get("bar_set", ())) else []
    return keyed([*buried, Row(views, 260), *bars], [*_parts_key(fields), *_bars_key(fields), *marks_key(fields)])


def _bar_sizes(fields: Fields) -> list[tuple[float, str]]:
    """Each diameter, from the thickest, with its colour."""
    return list(zip(np.unique(fields.get("bar_set_diameter", ()))[::-1].tolist(), cycle(_BARS)))


def _bars_view(fields: Fields) -> View:
    """Those that are further away are paler."""
    scene, ends = Scene(fields, ~fields["in_ground"]), fields["bar_ends"]
    depth = ends.mean(axis=1) @ TOWARD
    nearness = (_SHADES * (depth - depth.min()) / (np.ptp(depth) + 1e-6 * scene.size)).astype(int)

    def paint(panel: Panel) -> None:
        scene.ghost(panel)
        for shade, (diameter, colour) in product(range(_SHADES), _bar_sizes(fields)):
            own = (nearness == shade) & (fields["bar_set_diameter"][fields["bar_set"]] == diameter)
            tint = 1 - (1 - np.array(to_rgb(colour))) * (0.4 + 0.6 * shade / (_SHADES - 1))
            panel.lines(
                ends[own] @ SHEET,
                to_hex(tuple(tint)),
                0.9 if len(ends) < 1000 else 0.5 if len(ends) < 5000 else 0.25,
                zorder=DENSE,
            )
        symbols.axes(panel, SHEET, ABOVE_SCALE)

    title = "Bars, seen through the concrete\na line stands for all of a set in one element"
    return View(title, scene.points(), paint, MARGINS)


def _bars_key(fields: Fields) -> Iterator[Entry]:
    for diameter, colour in _bar_sizes(fields):
        yield Entry(stroke(colour, 0.9), f"bars of {format_quantity(diameter, LENGTH)}")


def colours_of(scene: Scene) -> Any:
    return part_colours(scene.fields)[scene.fields["part"][scene.element]]


def model_view(scene: Scene, title: str, named: bool = True) -> View:
    sizes = " × ".join(format_number(each, 4) for each in (scene.high - scene.low).tolist())
    cut = title.endswith("open") and named
    facts = "without what hides its inside" if cut else f"{sizes} m along x, y and z"
    margins = Margins(left=_ROOM + 10, right=_ROOM, bottom=_ROOM + 6, top=_ROOM)
    return View(f"{title}\n{facts}", scene.points(), partial(_paint, scene, named, not cut), margins)


def _paint(scene: Scene, named: bool, marked: bool, panel: Panel) -> None:
    scene.paint(panel, scene.nodes, colours_of(scene))
    if marked:
        _supports(scene, panel)
        _actions(scene, panel)
    _links(scene.fields, panel)
    if named:
        _labels(scene, panel)


def _links(fields: Fields, panel: Panel) -> None:
    """They show through whatever is in front."""
    for index, kind in enumerate(fields.get("link_kind", ())):
        spots = fields["link_point"][fields["link"] == index] @ SHEET
        panel.lines(spots[None], INK, 0.9, zorder=3)
        way = spots[-1] - spots[0] if np.ptp(spots, axis=0).any() else np.array([1.0, 0.0])
        symbols.links(panel, kind, spots.mean(axis=0)[None], way[None] / np.linalg.norm(way))


def _labels(scene: Scene, panel: Panel) -> None:
    """Each part's number stands in the middle of what is seen of it."""
    parts = scene.fields["part"][scene.element]
    box = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": FAINT, "linewidth": 0.3}
    for part in np.unique(parts[parts < _MOST_NAMED]).tolist():
        faces = scene.facing(80, parts == part)
        middles = scene.nodes[scene.quads[faces]].mean(axis=1)
        if (seen := scene.sees(middles)).any():
            spots, areas = middles[seen] @ SHEET, np.linalg.norm(scene.areas[faces[seen]], axis=1)
            x, y = spots[np.linalg.norm(spots - areas @ spots / areas.sum(), axis=1).argmin()]
            panel.text(x, y, str(part + 1), va="center_baseline", size=FONT_SIZE - 1.5, bbox=box, zorder=5)


def _within(scene: Scene, points: Floats) -> Any:
    slack = 1e-6 * scene.size
    return ((scene.low - slack <= points) & (points <= scene.high + slack)).all(axis=1)


def _held(fields: Fields) -> Iterator[tuple[str, Floats, Floats]]:
    """For each support: what its marks mean, their places, and the ways that they point."""
    for index in np.unique(fields["support"]):
        own = fields["support"] == index
        points = np.unique(fields["support_point"][own], axis=0)
        ways = np.unique(fields["support_vector"][own & ~fields["support_turning"]], axis=0)
        if not len(ways):
            yield "held from turning", points, ways
        elif np.linalg.matrix_rank(ways) == 3:
            yield "fixed", points, np.eye(3)[[1, 0, 2]][[np.ptp(points, axis=0)[[1, 0, 2]].argmin()]]
        else:
            yield "held the way it points", points, ways


def _on_sheet(vectors: Floats) -> Floats:
    """As long as they are in space."""
    ways = vectors @ SHEET
    return np.asarray(
        ways * (np.linalg.norm(vectors, axis=1) / np.maximum(np.linalg.norm(ways, axis=1), 1e-12))[:, None]
    )


def _supports(scene: Scene, panel: Panel) -> None:
    """Those that are hidden are left out, unless all are."""
    for meaning, places, ways in _held(scene.fields):
        if not len(points := places[_within(scene, places)]):
            continue
        points = points[seen] if (seen := scene.sees(points)).any() else points
        spots = (points @ SHEET)[symbols.spaced(panel, points @ SHEET)]
        if not len(ways):
            panel.lines(spots[:, None], INK, 0, zorder=2.5, **_SUPPORTS[meaning])
        for way in ways:
            inward = -way if way @ (points.mean(axis=0) - (scene.low + scene.high) / 2) > 0 else way
            size, face = (symbols.TRIANGLE, 0.55 * symbols.TRIANGLE), INK if meaning == "fixed" else "white"
            symbols.heads(panel, spots, _on_sheet(inward[None]), size, INK, face)


def _actions(scene: Scene, panel: Panel) -> None:
    """An arrow that would lie within the structure starts at its point. Hidden ones are left out, unless all are."""
    fields = scene.fields
    for index, (_, colour) in enumerate(actions.in_words(fields)):
        own = (
            (fields["arrow_action"] == index)
            & fields["arrow_vector"].any(axis=1)
            & _within(scene, fields["arrow_point"])
        )
        if len(own := np.flatnonzero(own)):
            own = own[:: -(-len(own) // 400)]
            own = own[seen] if (seen := scene.sees(fields["arrow_point"][own])).any() else own
            points, vectors = fields["arrow_point"][own], fields["arrow_vector"][own]
            step = 1e-3 * scene.size * vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
            pulling = np.full(len(own), float(scene.sees(points + step).sum() > 1.5 * scene.sees(points - step).sum()))
            # Arrows that cover a face stand twice as far apart as those along an edge.
            kept = symbols.spaced(panel, points @ SHEET / 2)
            reverses = bool(fields["action_reverses"][index])
            symbols.arrows(panel, points[kept] @ SHEET, _on_sheet(vectors[kept]), pulling[kept], colour, reverses)


def _parts_key(fields: Fields) -> Iterator[Entry]:
    columns = (fields[f"part_{name}"][:_MOST_NAMED].tolist() for name in ("name", "material", "thickness"))
    for index, (name, material, thickness) in enumerate(zip(*columns, strict=True)):
        size = f", {format_quantity(thickness, LENGTH)}" if thickness else ""
        text = f"{index + 1}  {name}{size}" + f", {material}" * (material != "concrete")
        yield Entry(stroke(part_colours(fields)[index], marker="s", markersize=7), text)
    if (more := len(fields["part_name"]) - _MOST_NAMED) > 0:
        yield Entry(stroke("none"), f"{more} more parts are not numbered")


def marks_key(fields: Fields) -> Iterator[Entry]:
    meanings = {meaning for meaning, _, _ in _held(fields)}
    yield from (Entry(stroke(INK, **style), meaning) for meaning, style in _SUPPORTS.items() if meaning in meanings)
    if "spring" in (kinds := list(fields.get("link_kind", ()))):
        yield Entry(stroke(INK, **symbols.LINK_MARKS["spring"]), "spring")
    if "mass" in kinds:
        total = format_quantity(float(fields["link_mass"].sum()), parse_unit("kg").dimension)
        yield Entry(stroke(INK, **symbols.LINK_MARKS["mass"]), f"mass, {total} in all")
    yield from actions.key(fields)
