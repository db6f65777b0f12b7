"""Layers of bars under a named surface of an imported solid."""

from collections.abc import Iterator
from math import hypot
from typing import Any

from rcm.solver.ir import solids
from rcm.solver.ir.cells import area_of

from ..kinds.bars import layer_area, layer_depth
from ..values.core import Text
from ..values.groups import MeshGroup
from ..values.items import Item
from .origins import Misfit

_FACING = 0.75
"""A face looks along an axis if its normal has more than this along it."""


def _is_even(spans: list[tuple[float, float]], areas: list[float]) -> bool:
    """Whether each quarter of the face's length has a quarter of its area, given the span of each facet."""
    low, high = min(each[0] for each in spans), max(each[1] for each in spans)
    for share in (0.25, 0.5, 0.75):
        at = low + share * (high - low)
        before = sum(area * min(max((at - a) / (b - a), 0), 1) for (a, b), area in zip(spans, areas, strict=True))
        if abs(before / sum(areas) - share) > 0.005:
            return False
    return True


def face_mats(item: Item, group: MeshGroup, along: solids.Surface, **common: Any) -> Iterator[solids.FaceMat | Misfit]:
    """One way is along the axis to which the face is most nearly parallel, and the other is square to that."""
    facets = [[group.file.nodes[node] for node in face] for face in group.content.faces]
    vectors = [area_of(each) for each in facets]
    areas = [hypot(*each) for each in vectors]
    leans = [[abs(each[axis]) / area for each, area in zip(vectors, areas, strict=True)] for axis in range(3)]
    axis = min((1, 2, 0), key=lambda each: round(max(leans[each]), 3))
    if max(leans[axis]) > _FACING:
        yield Misfit(item.site_of("along"), f"{group.title} looks along every axis", "make a group of each side")
        return
    given = {"xyz".index(each.value or "") for each in item.entries("runs") if isinstance(each, Text)}
    if square := [each for each in given if min(leans[each]) > _FACING]:
        yield Misfit(item.site_of("runs"), f"bars under {group.title} cannot run along {'xyz'[square[0]]}")
        return
    spans = [(min(it[axis] for it in each), max(it[axis] for it in each)) for each in facets]
    length, counted = max(each[1] for each in spans) - min(each[0] for each in spans), "spacing" not in item.fields
    if counted and (max(leans[axis]) > 0.02 or not _is_even(spans, areas)):
        site = item.site_of("count" if "count" in item.fields else "area")
        yield Misfit(site, f"{group.title} is not of one breadth all along", "give the bars' `spacing`")
        return
    for crosswise in sorted({each != axis for each in given} or {False, True}):
        breadth = length if crosswise else sum(areas) / length
        yield solids.FaceMat(
            along=along,
            runs=axis,
            crosswise=crosswise,
            is_counted=counted and not crosswise,
            depth=layer_depth(item),
            thickness=layer_area(item, breadth) / breadth,
            anchorage=item.number("anchorage"),
            **common,
        )
