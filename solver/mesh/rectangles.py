"""Rectangles, and any ground around them, on one grid."""

import numpy as np

from .. import ir
from ..ir import sizing
from ..ir.validate import SLACK
from ..results import Floats, Ints
from . import spacing, zones
from .joined import lowest_joined
from .own_grid import coarser


def _lines(model: ir.Model, axis: int, windows: list[ir.Window]) -> Floats:
    size, structure = sizing.element_size(model), model.structure
    spans = [sizing.region_box(region).span(axis) for region in structure.regions] if structure else []
    spans += [sizing.region_box(hull).span(axis)] if (hull := sizing.hull(structure)) else []
    required = [position for span in spans for position in span]
    if model.ground is not None:
        outer = sizing.ground_box(model.ground, structure)
        required += spacing.levels(model.ground, structure) if axis else [outer.left, outer.right]
    low, high = (sizing.structure_box(structure) if structure else outer).span(axis)
    members = [box.span(axis) for box in sizing.member_boxes(structure)] if structure else []
    finer = [(start, end, sizing.size_across(model, end - start)) for start, end in members]
    nearest = 0.2 * min([size, *(across for _, _, across in finer)])
    wished = [(window.bottom, window.top) if axis else (window.left, window.right) for window in windows]
    if structure is not None:
        for layer in zones.layers(structure):
            wished.append(strip := zones.straight_strip(layer, structure).span(axis))
            if zones.is_upright(layer) != bool(axis):
                start, end = sizing.region_box(zones.region_of(structure, layer.along.region)).span(axis)
                nearest = min(nearest, zones.leeway(strip, end - start))

    def size_at(at: Floats) -> Floats:
        sizes = spacing.graded(low, high, size, sizing.growth(model), sizing.largest_element(model, axis))(at)
        for start, end, across in finer:
            sizes = np.where((start < at) & (at < end), np.minimum(sizes, across), sizes)
        return sizes

    positions = [position for span in wished for position in span if position is not None]
    return spacing.fill(spacing.breaks(required, positions, nearest), size_at)


def _outside(empty: np.typing.NDArray[np.bool_]) -> np.typing.NDArray[np.bool_]:
    """The empty cells that can be reached from the sides. A box and an open channel stay empty."""
    cells = np.arange(empty.size).reshape(empty.shape)
    beside = [np.stack([each[:-1].ravel(), each[1:].ravel()], axis=1) for each in (cells, cells.T)]
    pairs = np.concatenate(beside)
    patches = lowest_joined(pairs[empty.ravel()[pairs].all(axis=1)], empty.size)[cells]
    return np.asarray(empty & np.isin(patches, patches[[0, -1]]))


def _haunch(haunch: ir.Haunch, xs: Floats, ys: Floats) -> Floats:
    """The grid's cells over the haunch's box, drawn in until their far corner lies on the slope."""
    box = sizing.region_box(haunch)
    xs, ys = (at[(low - SLACK <= at) & (at <= high + SLACK)] for at, (low, high) in ((xs, box[:2]), (ys, box[2:])))
    grid = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)
    legs = np.array([haunch.width, haunch.height])
    shares = (grid - [haunch.x, haunch.y]) / legs
    shares[abs(shares * legs) <= SLACK] = 0
    counts = np.array([len(ys), len(xs)]) - 1
    return spacing.cells(grid - shares.prod(axis=-1, keepdims=True) * legs * counts / counts.sum()).reshape(-1, 4, 2)


def rectangles(model: ir.Model, windows: list[ir.Window]) -> tuple[Floats, Ints, Floats]:
    """The corners of the structure's elements, their regions, and the corners of the ground's."""
    xs, ys = _lines(model, 0, windows), _lines(model, 1, windows)
    corners, regions = spacing.grid_cells(xs, ys), model.structure.regions if model.structure else ()
    haunches = {index: region for index, region in enumerate(regions) if isinstance(region, ir.Haunch)}
    x, y = np.moveaxis(corners.mean(axis=2), -1, 0)
    owner = np.full(x.shape, -1)
    for index, region in enumerate(regions):
        box = sizing.region_box(region)
        owner[(box.left < x) & (x < box.right) & (box.bottom < y) & (y < box.top)] = index
    soil = np.zeros(x.shape, dtype=bool)
    if model.ground is not None:
        empty = (owner < 0) | np.isin(owner, list(haunches))
        if hull := sizing.hull(model.structure):
            box = sizing.region_box(hull)
            empty &= ~((box.left < x) & (x < box.right) & (box.bottom < y) & (y < box.top))
        soil = _outside(empty & (y < sizing.ground_box(model.ground, model.structure).top))
    for index, haunch in haunches.items():
        if soil[owner == index].any():
            raise ir.ModelError(ir.Problem(haunch, None, "a haunch cannot face the ground", "use a rectangle there"))
        corners[owner == index] = _haunch(haunch, xs, ys)
    of_ground = coarser(model, xs, ys, soil) if sizing.has_own_grid(model) else corners[soil]
    return corners[owner >= 0], owner[owner >= 0], of_ground
