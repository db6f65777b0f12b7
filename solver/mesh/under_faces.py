"""Lays a sheet of bars under any face of an imported mesh, of quadrilaterals or of bricks.

The sheet is sampled densely, and the samples in each element give way to four points with the same mean and spread. So
the bars keep their true depth, however the elements lie.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .. import ir
from ..elements import brick, quad
from ..on_demand import KDTree, connected_components
from ..results import Floats, Ints
from .solid.skin import alone, areas_of, edges_of
from .zones import REACH

SMOOTH = np.cos(np.radians(35))
"""Bars follow a face round bends that are gentler than this, and end at sharper ones."""
_ALONG = (np.array([[-2], [0], [2]]) + quad.POINTS[:2, 0]).ravel() / 3
_SAMPLES = {
    2: np.stack([1 - _ALONG, 1 + _ALONG], axis=1) / 2,
    3: quad.shape(np.stack(np.meshgrid(_ALONG, _ALONG), axis=-1).reshape(-1, 2)),
}
"""By dimension, the weights of a facet's corners at each sample."""
_ACROSS = (2 * np.arange(12) + 1) / 12 - 1


class Sheet(NamedTuple):
    """By piece, which is what one element has of one smooth stretch. `local` are its four points there.

    `size` is the sheet's length or area, and `face_size` that of the face over it. The concrete that the bars hold
    reaches `half` to each side, along the outward `normal`.
    """

    element: Ints
    local: Floats
    direction: Floats
    normal: Floats
    size: Floats
    face_size: Floats
    half: Floats


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def _outward(corners: Floats) -> Floats:
    """As long as each facet is large."""
    return areas_of(corners) if corners.shape[2] == 3 else (corners[:, 1] - corners[:, 0])[:, ::-1] * [1, -1]


def _locate(cells: Floats, points: Floats) -> tuple[Ints, Floats]:
    """The cell that each point is in, or -1, and its local coordinates there."""
    element = brick if points.shape[1] == 3 else quad
    low, high, middles = cells.min(axis=1), cells.max(axis=1), cells.mean(axis=1)
    radii = np.linalg.norm(cells - middles[:, None], axis=2).max(axis=1)
    near = KDTree(points).query_ball_point(middles, 1.001 * radii)
    cell, point = np.arange(len(cells)).repeat([len(each) for each in near]), np.concatenate(near).astype(np.int64)
    slack = 1e-7 * radii[cell, None]
    boxed = ((low[cell] - slack <= points[point]) & (points[point] <= high[cell] + slack)).all(axis=1)
    cell, point = cell[boxed], point[boxed]
    local, inside, left = np.zeros((len(cell), points.shape[1])), np.zeros(len(cell), bool), np.arange(len(cell))
    for _ in range(10):
        miss = points[point[left]] - (element.shape(local[left])[:, None] @ cells[cell[left]])[:, 0]
        inside[left] = np.linalg.norm(miss, axis=1) < 1e-7 * radii[cell[left]]
        left, miss = left[~inside[left]], miss[~inside[left]]
        jacobian = np.swapaxes(element.shape_slopes(0.9999 * local[left]) @ cells[cell[left]], 1, 2)
        before = local[left]
        local[left] = np.clip(before + np.linalg.solve(jacobian, miss[..., None])[..., 0], -1, 1)
        left = left[abs(local[left] - before).max(axis=1) > 1e-9]
    found, where = np.full(len(points), -1), np.zeros_like(points)
    found[point[inside]], where[point[inside]] = cell[inside], local[inside]
    return found, where


def _mitres(facets: Ints, normals: Floats) -> tuple[Floats, Ints]:
    """How each corner moves as the face moves out by one; and the smooth stretch that each facet is in."""
    count, width = facets.size, facets.shape[1]
    at_node = sparse.csr_array((np.ones(count), (np.arange(count), facets.ravel())))
    one, other = (at_node @ at_node.T).nonzero()
    smooth = (normals[one // width] * normals[other // width]).sum(axis=1) > SMOOTH
    one, other, mean = one[smooth], other[smooth] // width, np.zeros((count, normals.shape[1]))
    np.add.at(mean, one, normals[other])
    mean = mean.reshape(*facets.shape, -1)
    joined = sparse.csr_array((np.ones(len(one)), (one // width, other)), shape=(len(facets),) * 2)
    return mean / (mean * normals[:, None]).sum(axis=2, keepdims=True), connected_components(joined, directed=False)[1]


def _anchorages(facets: Ints, stretch: Ints, sheet: Floats, ways: Floats, length: float) -> tuple[Ints, Floats]:
    """Facets that carry the bars straight on past the rim of each stretch: the facet that each follows, and corners."""
    own = (stretch[:, None] * (facets.max() + 1) + facets).astype(np.int64)
    is_plane, corners = facets.shape[1] == 2, np.arange(facets.size).reshape(facets.shape)
    rim = corners.reshape(-1, 1)[alone(own.reshape(-1, 1))] if is_plane else edges_of(corners)[alone(edges_of(own))]
    facet, ends = rim[:, 0] // facets.shape[1], sheet.reshape(facets.size, -1)[rim]
    away = ends.mean(axis=1) - sheet[facet].mean(axis=1)
    if not is_plane:
        side = _unit(ends[:, 1] - ends[:, 0])
        away -= side * (away * side).sum(axis=1, keepdims=True)
    steps = np.ceil(length / (2 * np.linalg.norm(away, axis=1))).clip(1, 200).astype(np.int64)
    leaving = (_unit(away) * ways[facet]).sum(axis=1)
    row = np.arange(len(rim)).repeat(steps := steps * (abs(leaving) > 0.05))
    stride = (length * np.sign(leaving[row]) / steps[row])[:, None, None] * ways[facet[row], None]
    start = ends[row] + stride * (np.arange(len(row)) - (steps.cumsum() - steps)[row])[:, None, None]
    return facet[row], np.concatenate([start, (start + stride)[:, ::-1]], axis=1)


def _sizes(corners: Floats) -> Floats:
    """That each sample stands for, of every facet in turn."""
    if corners.shape[2] == 2:
        return np.asarray(np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1).repeat(len(_ALONG)) / len(_ALONG))
    slopes = quad.shape_slopes(_SAMPLES[3] @ quad.CORNERS) @ corners[:, None]
    return np.asarray(
        np.linalg.norm(np.cross(slopes[:, :, 0], slopes[:, :, 1]), axis=-1).ravel() * 4 / len(_ALONG) ** 2
    )


def _condensed(piece: Ints, weights: Floats, local: Floats) -> Floats:
    """Four points for each piece, with the mean of its samples, and their spread along its two chief directions."""
    shares = sparse.csr_array((weights / np.bincount(piece, weights)[piece], (piece, np.arange(len(piece)))))
    arms = local - (mean := shares @ local)[piece]
    spread = shares @ (arms[:, :, None] * arms[:, None]).reshape(len(arms), -1)
    # Where two spreads are equal, this keeps the points to the element's axes.
    squares, axes = np.linalg.eigh(spread.reshape(len(mean), *[local.shape[1]] * 2).round(9))
    return np.asarray(
        mean[:, None] + quad.CORNERS @ np.swapaxes(axes * np.sqrt(squares.clip(0))[:, None], 1, 2)[:, -2:]
    )


def lay(
    bars: ir.BarLayer | ir.solids.Mat, nodes: Floats, cells: Ints, facets: Ints, way: Callable[[Floats], Floats]
) -> Sheet:
    """`cells` are those of concrete, and `way` gives the bars' direction from outward normals.

    In the plane, the bars are spread across their strip of concrete, as all plane bars are.
    """
    corners, dimension = nodes[facets], nodes.shape[1]
    normals = _unit(_outward(corners))
    (mitres, stretch), ways = _mitres(facets, normals), _unit(way(normals))
    # Bars that lie between two elements go to the inner one.
    sheet, facet = corners - bars.depth * (1 + 1e-5) * mitres, np.arange(len(facets))
    if ((_outward(sheet) * normals).sum(axis=1) <= 0).any():
        raise ir.ModelError(ir.Problem(bars, "depth", "the face bends too tightly for bars at this depth to follow it"))
    if bars.anchorage:
        follows, beyond = _anchorages(facets, stretch, sheet, ways, bars.anchorage)
        facet, sheet, corners = np.append(facet, follows), np.vstack([sheet, beyond]), np.vstack([corners, beyond])
    points, facet = (_SAMPLES[dimension] @ sheet).reshape(-1, dimension), facet.repeat(len(_SAMPLES[dimension]))
    element, local = _locate(nodes[cells], points)
    if (kept := element >= 0)[: len(facets) * len(_SAMPLES[dimension])].mean() < 0.5:
        message = "at this depth under the face, most of these bars would not be in concrete"
        raise ir.ModelError(ir.Problem(bars, "depth", message, "reduce the cover"))
    points, facet, element, local = points[kept], facet[kept], element[kept], local[kept]
    sizes = np.stack([_sizes(sheet), _sizes(corners)], axis=1)[kept]
    half = np.full(len(points), min(bars.depth, REACH * bars.diameter))
    if dimension == 2:
        across = points[:, None] + half[0] * _ACROSS[:, None] * normals[facet, None]
        beside, there = _locate(nodes[cells], across.reshape(-1, 2))
        # The strip narrows on both sides where the concrete ends on one, so it stays centred on the bars.
        held = (held := beside.reshape(len(points), -1) >= 0) & held[:, ::-1]
        row, lone = held.nonzero()[0], np.flatnonzero(~held.any(axis=1))
        element, local = np.append(beside[held.ravel()], element[lone]), np.vstack([there[held.ravel()], local[lone]])
        counts, row = held.sum(axis=1).clip(1), np.append(row, lone)
        facet, sizes, half = facet[row], (sizes / counts[:, None])[row], (half * counts / len(_ACROSS))[row]
    _, first, piece = np.unique(element * len(facets) + stretch[facet], return_index=True, return_inverse=True)
    sums = sparse.csr_array((sizes[:, 0], (piece, np.arange(len(piece)))))
    size, face_size = (np.bincount(piece, each).astype(float) for each in sizes.T)
    direction, normal = (_unit(sums @ each[facet]) for each in (ways, normals))
    local = _condensed(piece, sizes[:, 0], local)
    return Sheet(element[first], local, direction, normal, size, face_size, sums @ half / size)
