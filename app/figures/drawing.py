"""A model as it is built, held and loaded."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..lang.units import AREA, LENGTH, format_quantity
from . import actions, symbols
from .legends import Entry, keyed, named, stroke
from .panels import DENSE, Chosen, Fields, Margins, Panel, View, in_rows, is_buried, points_of, subject
from .style import COLOURS, FAINT, INK

_CONCRETE, _OTHER = "#e2e4e6", "#c5d2de"
_SOILS = ("#f0e4c8", "#dccaa4", "#e6e6c3", "#d9c3b0")
_RUST, _BAR, _SMEARED = "#f08c28", "#17324d", "#6b8199"
_SALT, _POSITIVE, _NEGATIVE = "#1fb5ad", "#d81b60", "#3949ab"
_SHAKEN = {
    "absorbing": ("base absorbs waves, as elastic bedrock", COLOURS[0], "-"),
    "tied": ("sides are tied, and move as one", COLOURS[2], (0, (3, 1.5))),
    "free_field": ("sides pass waves to the free field", COLOURS[0], (0, (1, 1))),
}
"""How the edges of the ground are drawn if it is shaken."""
_CHAIN, _OVERALL = symbols.ARROW + 14, symbols.ARROW + 32
_MARGINS = Margins(left=symbols.ARROW + 4, right=_OVERALL + 8, bottom=_OVERALL + 8, top=symbols.ARROW + 4)
_GROUND_MARGINS = _MARGINS._replace(right=28, bottom=_CHAIN + 8)


def model(fields: Fields) -> Figure:
    return with_key(fields, model_views(fields), columns=2, tallest=300)


def with_key(fields: Fields, views: list[View], columns: int, tallest: float) -> Figure:
    entries = [*_parts_key(fields), *_bars_key(fields), *_supports_key(fields), *_links_key(fields)]
    entries += [*_sources_key(fields), *_shaken_key(fields), *actions.key(fields)]
    return keyed(in_rows(views, columns, tallest), entries)


def model_views(fields: Fields) -> list[View]:
    """The ground, if there is any, and then the structure."""
    in_ground, views = fields["in_ground"], []
    if in_ground.any():
        views.append(View("Ground\ndimensions in m", fields["nodes"], partial(_ground, fields), _GROUND_MARGINS))
    if not in_ground.all():
        points = points_of(fields, ~in_ground)
        views.append(View("Structure\ndimensions in mm", points, partial(_structure, fields), _MARGINS))
    return views


def part_colours(fields: Fields) -> Any:
    """By part."""
    first_layer = fields["part"][fields["in_ground"]].min(initial=len(fields["part_name"]))
    return np.array([
        _SOILS[(part - first_layer) % len(_SOILS)] if part >= first_layer else _CONCRETE if it == "concrete" else _OTHER
        for part, it in enumerate(fields["part_material"])
    ])  # fmt: skip


def _mesh(fields: Fields, panel: Panel, chosen: Chosen) -> None:
    for part, colour in enumerate(part_colours(fields)):
        if len(quads := fields["quads"][chosen & (fields["part"] == part)]):
            panel.fill(fields["nodes"][quads], colour, "#b4b4b0")
            panel.outline(fields["nodes"], quads)


def _ground(fields: Fields, panel: Panel) -> None:
    _mesh(fields, panel, np.ones_like(fields["in_ground"]))
    soil = points_of(fields, fields["in_ground"])
    (left, bottom), (right, top) = soil.min(axis=0), soil.max(axis=0)
    layers = np.unique(fields["part"][fields["in_ground"]])
    # Near a band, the boundary between layers is ragged. At the side it is as it was declared.
    strata = (points_of(fields, fields["part"] == layer) for layer in layers)
    levels = [bottom, *(each[each[:, 0] > each[:, 0].max() - 1e-6, 1].max() for each in strata)]
    symbols.dimensions(panel, np.array([left, right]), 0, bottom, -_CHAIN, 1.0)
    symbols.dimensions(panel, np.unique(np.round(levels, 6)), 1, right, 22, 1.0)
    if is_buried(fields):
        depths = np.unique(np.round([*fields["dimension_y"][[0, -1]], bottom, top], 6))
        symbols.dimensions(panel, depths, 1, left, -13, 1.0)
    edges = {
        "shaken_base": [[(left, bottom), (right, bottom)]],
        "shaken_sides": [[(x, bottom), (x, top)] for x in (left, right)],
    }
    for name, ends in edges.items():
        if edge := _SHAKEN.get(str(fields.get(name))):
            panel.lines(np.array(ends), edge[1], 2, linestyle=edge[2], solid_capstyle="butt")
    _marks(fields, panel, soil, on_structure=False)


def _structure(fields: Fields, panel: Panel) -> None:
    _mesh(fields, panel, subject(fields))
    ends, smeared = fields["bar_ends"], fields["bar_set_area"][fields["bar_set"]] == 0
    rusty = fields["bar_planned_loss"] > 0
    panel.lines(ends[rusty], _RUST, 4, zorder=DENSE - 0.5, solid_capstyle="butt")
    panel.lines(ends[smeared], _SMEARED, 0.35, zorder=DENSE)
    panel.lines(ends[~smeared], _BAR, 0.9)
    x, y = fields["dimension_x"], fields["dimension_y"]
    for axis, stations, edge, side in ((0, x, y[0], -1), (1, y, x[-1], 1)):
        symbols.dimensions(panel, stations, axis, edge, side * _CHAIN, 1e-3)
        if len(stations) > 2:
            symbols.dimensions(panel, stations[[0, -1]], axis, edge, side * _OVERALL, 1e-3)
    for kind in np.unique(fields.get("link_kind", [])).tolist():
        own = fields["link_kind"][fields["link"]] == kind
        symbols.links(panel, kind, fields["link_point"][own], fields["link_vector"][own])
    _marks(fields, panel, points_of(fields, subject(fields)), on_structure=True)


def _marks(fields: Fields, panel: Panel, body: Any, on_structure: bool) -> None:
    """Supports and arrows. The view of the ground has them all, and that of the structure those within its box."""
    low, high = body.min(axis=0), body.max(axis=0)
    middle, slack = (low + high) / 2, 0.01 * (high - low).max()

    def within(points: Any) -> Any:
        return ((points > low - slack) & (points < high + slack)).all(axis=1) | (not on_structure)

    for _, colour, ends in _sources(fields):
        ends = ends[within(ends[:, 0])]
        rods = (ends[:, 0] == ends[:, 1]).all(axis=1)
        panel.lines(ends[~rods], colour, 2.5, zorder=2)
        panel.lines(ends[rods], colour, 0, marker="o", markersize=6, zorder=4)
    for index in _supports(fields):
        if (own := (fields["support"] == index) & within(fields["support_point"])).any():
            symbols.support(panel, fields["support_point"][own], fields["support_direction"][own], middle)
    for index, (_, colour) in enumerate(actions.in_words(fields)):
        own = (fields["arrow_action"] == index) & within(fields["arrow_point"]) & fields["arrow_vector"].any(axis=1)
        if own.any():
            points, vectors = fields["arrow_point"][own], fields["arrow_vector"][own]
            pulling = np.full(len(points), ((points - middle) * vectors).sum() > slack * len(points), dtype=float)
            if fields["action_kind"][index] == "pressure":
                pulling[:] = fields["action_size"][index] < 0
                vectors = vectors * actions.share_of_greatest(fields, index)
            symbols.arrows(panel, points, vectors, pulling, colour, bool(fields["action_reverses"][index]))


def _supports(fields: Fields) -> Any:
    """A ground that is shaken is drawn as it is held then."""
    return np.unique(fields["support"][fields.get("support_while_shaken", slice(None))])


def _sources(fields: Fields) -> Iterator[tuple[str, str, Any]]:
    """Each sort of source of corrosion that the model has, with its colour and its strokes."""
    if "source_kind" not in fields:
        return
    salt, positive = fields["source_kind"] == "chloride", fields["source_size"] > 0
    for text, colour, own in (
        ("exposed to chloride", _SALT, salt),
        ("electrode above zero", _POSITIVE, ~salt & positive),
        ("electrode at or below zero", _NEGATIVE, ~salt & ~positive),
    ):
        if own.any():
            yield text, colour, fields["source_ends"][own]


def _parts_key(fields: Fields) -> Iterator[Entry]:
    alike: dict[tuple[str, str, str], list[str]] = {}
    for part, colour in enumerate(part_colours(fields)):
        breadth = format_quantity(fields["part_breadth"][part], LENGTH)
        alike.setdefault((colour, fields["part_material"][part], breadth), []).append(fields["part_name"][part])
    for (colour, material, breadth), names in alike.items():
        text = f"{named(names, 'regions')}: {material}"
        swatch = stroke(colour, marker="s", markersize=7, markeredgecolor=FAINT, markeredgewidth=0.4)
        yield Entry(swatch, text if colour in _SOILS or material == "steel" else f"{text}, {breadth} broad")


def _bars_key(fields: Fields) -> Iterator[Entry]:
    columns = (fields[f"bar_set_{name}"].tolist() for name in ("name", "diameter", "area", "depth", "ratio"))
    alike: dict[tuple[bool, str], list[str]] = {}
    for name, diameter, area, depth, ratio in zip(*columns, strict=True):
        layer = f"{format_quantity(area, AREA)} at {format_quantity(depth, LENGTH)} deep"
        amount = layer if area else f"{actions.percent(ratio)}, smeared"
        alike.setdefault((area > 0, f"⌀ {format_quantity(diameter, LENGTH)}, {amount}"), []).append(name)
    for (is_layer, text), names in alike.items():
        yield Entry(stroke(_BAR, 0.9) if is_layer else stroke(_SMEARED, 0.5), f"{named(names, 'sets')}: {text}")
    if worst := fields["bar_planned_loss"].max(initial=0):
        yield Entry(stroke(_RUST, 4), f"corroded bars: mass loss up to {actions.percent(worst)}")


def _supports_key(fields: Fields) -> Iterator[Entry]:
    kinds = {symbols.is_fixed(fields["support_direction"][fields["support"] == each]) for each in _supports(fields)}
    for fixed in sorted(kinds, reverse=True):
        mark = stroke(INK, marker="^", markerfacecolor=INK if fixed else "white", markeredgewidth=0.5)
        yield Entry(mark, "held both ways" if fixed else "held the way it points")


def _links_key(fields: Fields) -> Iterator[Entry]:
    for kind in np.unique(fields.get("link_kind", [])).tolist():
        names = fields["link_name"][fields["link_kind"] == kind].tolist()
        yield Entry(stroke(INK, **symbols.LINK_MARKS[kind]), f"{named(names, 'links')}: {kind}")


def _sources_key(fields: Fields) -> Iterator[Entry]:
    return (Entry(stroke(colour, 2.5), text) for text, colour, _ in _sources(fields))


def _shaken_key(fields: Fields) -> Iterator[Entry]:
    for name in ("shaken_base", "shaken_sides"):
        if edge := _SHAKEN.get(str(fields.get(name))):
            yield Entry(stroke(edge[1], 2, linestyle=edge[2]), f"while shaken: {edge[0]}")
