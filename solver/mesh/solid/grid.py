"""Walls, slabs and blocks on one grid, so that they match wherever they meet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ... import ir
from ...elements import brick
from ...ir import solids
from ...ir.solid_grid import plate_sizes
from ...ir.solids import SIDES, Cuboid, Extent
from ...ir.splays import Warp, straightened
from ...ir.validate import SLACK
from ...results import Floats, Ints
from .. import spacing
from .junctions import parted
from .laying import mat_points, spread_bars
from .mesh import MeshPart, SolidMesh

Cells = NDArray[np.bool_]
Planes = tuple[Sequence[float], Sequence[float], Sequence[float]]


def lines_of(
    solid: solids.Solid, axis: int, size: float, windows: Sequence[Extent], planes: Sequence[float] = ()
) -> Floats:
    """The grid's planes along one axis. They follow the edges of `windows` where that leaves no sliver."""
    plates = plate_sizes(solid, axis, size)

    def size_at(at: Floats) -> Floats:
        sizes = np.full_like(at, np.inf)
        for low, high, across in plates:
            sizes = np.where((low < at) & (at < high), np.minimum(sizes, across), sizes)
        return np.where(np.isinf(sizes), size, sizes)

    wished = [edge for window in windows for edge in window.span(axis)]
    required = [at for part in solid.parts for at in part.breaks(axis)]
    required += [at for at in planes if min(required) < at < max(required)]
    return spacing.fill(spacing.breaks(required, wished, 0.2 * min([size, *(it[2] for it in plates)])), size_at)


class Grid:
    def __init__(self, lines: Sequence[Floats]) -> None:
        self.lines, self.middles = lines, [(each[1:] + each[:-1]) / 2 for each in lines]

    def within(self, spans: Sequence[tuple[float, float]]) -> Cells:
        x, y, z = ((low < at) & (at < high) for at, (low, high) in zip(self.middles, spans, strict=True))
        return np.asarray(x[:, None, None] & y[:, None] & z)

    def of(self, part: Cuboid) -> Cells:
        cells = self.within(list(zip(part.low, part.high, strict=True)))
        for opening in part.openings:
            cells &= ~self.within([opening.span(axis) for axis in range(3)])
        return cells

    def bricks(self, cells: Ints) -> tuple[Floats, Ints]:
        """The nodes and the elements of the cells with these indices (cell, 3)."""
        shape = [len(each) for each in self.lines]
        corners = cells[:, None] + (brick.CORNERS > 0)
        used, bricks = np.unique(np.ravel_multi_index(tuple(corners.reshape(-1, 3).T), shape), return_inverse=True)
        nodes = np.stack([line[at] for line, at in zip(self.lines, np.unravel_index(used, shape), strict=True)], axis=1)
        return nodes, bricks.reshape(-1, 8)


def _warped(nodes: Floats, warp: Warp) -> Floats:
    across, along = nodes[:, warp.axis], nodes[:, 2 - warp.axis]
    moved = nodes.copy()
    for station in np.unique(along):
        positions = [np.interp(station, warp.stations, plane) for plane in np.transpose(warp.positions)]
        moved[along == station, warp.axis] = np.interp(across[along == station], warp.planes, positions)
    return moved


def grid_mesh(
    solid: solids.Solid,
    size: float,
    windows: Sequence[Extent],
    planes: Planes = ((), (), ()),
    along: float | None = None,
) -> SolidMesh:
    """The grid has all the `planes` across each axis that cut the structure. `along` is any other size along z."""
    (straight, warp), sizes = straightened(solid), (size, size, along or size)
    followed = [() if warp and warp.axis == axis else windows for axis in range(3)]
    grid = Grid([lines_of(straight, axis, sizes[axis], followed[axis], planes[axis]) for axis in range(3)])
    owner = np.full([len(each) for each in grid.middles], -1, dtype=np.int32)
    for index, part in reversed(list(enumerate(straight.parts))):
        owner[grid.of(part)] = index
    built = owner >= 0
    nodes, bricks = grid.bricks(np.argwhere(built))
    parts, on_sides = {}, dict[tuple[str, int], Ints]()
    low, high = nodes[bricks[:, 0]], nodes[bricks[:, 6]]
    for real, part in zip(solid.parts, straight.parts, strict=True):
        if not len(own := np.flatnonzero(grid.of(part)[built])):
            raise ir.ModelError(ir.Problem(real, "openings", f"the openings leave nothing of `{part.name}`"))
        parts[part.name] = MeshPart(
            part.name, part.material, own, None if part.across is None else real.size[part.across]
        )
        for index in range(len(SIDES)):
            axis, upper = divmod(index, 2)
            on = abs((low, high)[upper][own, axis] - (part.low, part.high)[upper][axis]) <= SLACK
            on_sides[part.name, index] = own[on]
    concrete = np.array([isinstance(part.material, ir.Concrete) for part in solid.parts])[owner[built]]
    nodes = _warped(nodes, warp) if warp else nodes
    hosts = np.flatnonzero(concrete)
    corners = nodes[bricks[hosts]]
    bars = [
        mat_points(each, solid.part(each.along.region), hosts, corners, warp.axis if warp else 0)
        if isinstance(each, solids.Mat)
        else spread_bars(each, own := parts[each.region].elements, nodes[bricks[own]])
        for each in solid.bars
    ]
    whole = SolidMesh(nodes, bricks, owner[built].astype(np.int64), tuple(parts.values()), {}, tuple(bars), size)
    mesh = parted(whole, solid.junctions)
    faces = {(name, SIDES[side]): mesh.bricks[own][:, brick.FACES[side]] for (name, side), own in on_sides.items()}
    return replace(mesh, faces=faces)
