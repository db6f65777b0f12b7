"""How many elements the mesh of a plane model will have, found without meshing."""

from dataclasses import replace
from itertools import pairwise
from math import asin, log, pi

from . import curves, sizing
from .materials import Elastic
from .model import Band, Haunch, MeshedRegion, Model, Ring, Structure

MAX_ELEMENTS = 200_000


def _graded(model: Model, size: float, *distances: float) -> float:
    """How many elements, growing from `size`, cover each of the distances."""
    return sum(log(1 + sizing.growth(model) * max(each, 0) / size) / sizing.growth(model) for each in distances)


def _ring_elements(model: Model, ring: Ring) -> float:
    radius = ring.outer_diameter / 2
    step = sizing.ring_step(model, radius)
    count = 2 * pi / step * ring.thickness / sizing.size_across(model, ring.thickness)
    if model.ground is None:
        return count
    outer = sizing.ground_box(model.ground, model.structure)
    side, below, above = (min(distance, 1.5 * radius) for distance in (outer.right, -outer.bottom, outer.top))
    buried = pi + 2 * asin(min(outer.top / radius, 1))
    rays = buried / step * _graded(model, 0.7 * radius * step, (side + below) / 2 - 0.85 * radius)
    across, down, size = pi / 2 / step, (buried - pi / 2) / 3 / step, side * step / (pi / 4)
    wider = 2 * _graded(model, size, outer.right - side)
    deeper = _graded(model, size, outer.top - above, -outer.bottom - below)
    return count + rays + (across + wider) * (down + deeper) - across * down


def _divisions(model: Model, boxes: list[sizing.Box], axis: int, low: float, high: float) -> float:
    """How many elements of the rectangles' common grid lie from `low` to `high`."""
    spans = {box.span(axis) for box in boxes}
    sizes = [(start, end, sizing.size_across(model, end - start)) for start, end in spans if start < high and low < end]
    edges = sorted({low, high, *(edge for start, end, _ in sizes for edge in (start, end) if low < edge < high)})
    return sum(
        (b - a)
        / min((size for start, end, size in sizes if start < (a + b) / 2 < end), default=sizing.element_size(model))
        for a, b in pairwise(edges)
    )


def estimated_elements(model: Model) -> float:
    """For a fine mesh it is good to a factor of two."""
    if (ground := model.ground) is None or ground.largest_element is None:
        return _graded_elements(model)
    box = sizing.ground_box(ground, model.structure)
    return _graded_elements(model) + box.width * box.height / (ground.largest_element[0] * ground.largest_element[1])


def _graded_elements(model: Model) -> float:
    structure, ground, size = model.structure, model.ground, sizing.element_size(model)
    if structure is None:
        assert ground is not None
        outer = sizing.ground_box(ground, None)
        return (outer.width / size + 1) * (outer.height / size + len(ground.layers))
    if ground and (loop := sizing.hull(structure)):
        across = sum(map(curves.length_of, loop.along)) / pi
        ring = Ring(
            name="", outer_diameter=across, thickness=loop.depth, breadth=1, material=Elastic(modulus=1, poisson=0)
        )
        return _ring_elements(replace(model, structure=Structure(regions=(ring,)), element_size=size), ring)
    return sizing.beams_length(structure) / size + (_solid_elements(model, structure) if structure.regions else 0)


def _solid_elements(model: Model, structure: Structure) -> float:
    ground, size, first = model.ground, sizing.element_size(model), structure.regions[0]
    if isinstance(first, MeshedRegion):
        return sizing.imported_quads(structure)
    if isinstance(first, Band):
        across = sum(map(curves.length_of, first.outer)) / pi
        first = Ring(
            name="", outer_diameter=across, thickness=sizing.thickness(first), breadth=1, material=first.material
        )
        buried = ground and replace(model, structure=Structure(regions=(first,)), element_size=size)
        return _ring_elements(buried or model, first)
    if isinstance(first, Ring):
        return _ring_elements(model, first)
    members = sizing.member_boxes(structure)
    boxes = [sizing.region_box(region) for region in structure.regions if not isinstance(region, Haunch)]

    def cells(box: sizing.Box) -> tuple[float, float]:
        return _divisions(model, members, 0, *box.span(0)), _divisions(model, members, 1, *box.span(1))

    count = sum(across * down for across, down in map(cells, boxes))
    if ground is None:
        return count
    extent, outer = sizing.structure_box(structure), sizing.ground_box(ground, structure)
    across, down = cells(extent._replace(top=min(extent.top, outer.top)))
    if sizing.has_own_grid(model):
        size = sizing.ground_element(model)
        across, down = extent.width / size, extent.height / size
    wider = 2 * _graded(model, size, outer.right - extent.right)
    deeper = _graded(model, size, outer.top - extent.top, extent.bottom - outer.bottom) + len(ground.layers) - 1
    # No ground gets into a channel that reaches the surface, any more than into a box.
    lid = [extent._replace(bottom=extent.top, top=extent.top + 1)] * (outer.top <= extent.top + 1e-6)
    inside = count if sizing.has_opening(boxes + lid) else max(count, across * down)
    return inside + (across + wider) * (down + deeper) - across * down
