"""Graded bricks of ground about a structure whose own bricks lie on a grid."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ... import ir
from ...elements import brick
from ...ir import burial, sizing
from ...ir.validate import SLACK
from ...on_demand import label
from ...results import Floats, Ints
from .. import spacing
from .mesh import GroundMesh, SolidMesh

Cells = NDArray[np.bool_]


def levels_of(model: ir.Model) -> list[float]:
    return spacing.levels(model.ground, burial.side_view(model).structure) if model.ground else []


def faces_on(nodes: Floats, bricks: Ints, height: float) -> Ints:
    """The bricks' faces that lie in a level plane."""
    faces = bricks[:, brick.FACES].reshape(-1, 4)
    return np.asarray(faces[(abs(nodes[faces, 1] - height) < 2 * SLACK).all(axis=1)])


def with_ground(mesh: SolidMesh, model: ir.Model, bricks: Ints, contact: Ints, behind: Ints) -> SolidMesh:
    """Of a mesh that already has the ground's nodes."""
    levels = levels_of(model)
    layer = np.searchsorted(-np.array(levels), -mesh.nodes[bricks, 1].mean(axis=1)) - 1
    faces = mesh.faces | {(ir.GROUND, "top"): faces_on(mesh.nodes, bricks, levels[0])}
    return replace(mesh, faces=faces, ground=GroundMesh(bricks, layer, contact, behind))


def _middles(lines: Sequence[Floats]) -> list[Floats]:
    return [(each[1:] + each[:-1]) / 2 for each in lines]


def _cells_at(lines: Sequence[Floats], points: Floats) -> tuple[Ints, ...]:
    return tuple(np.searchsorted(line, at) - 1 for line, at in zip(lines, points.T, strict=True))


def _reached(empty: Cells, axes: tuple[int, ...], sides: tuple[int, ...]) -> Cells:
    """The cells that can be reached from the ground's sides on the axes `sides`, by steps along `axes`."""
    steps = np.zeros((3, 3, 3), dtype=bool)
    for axis in axes:
        np.moveaxis(steps, axis, 0)[:, 1, 1] = True
    patches, _ = label(empty, steps)
    return np.asarray(empty & np.isin(patches, np.concatenate([patches.take([0, -1], it).ravel() for it in sides])))


def _soil(model: ir.Model, lines: Sequence[Floats], built: Cells) -> Cells:
    """It comes from the sides, so cells and open-topped pits stay empty. None may get into what a section encloses."""
    middles, sides = _middles(lines), (0,) if burial.runs_through(model) else (0, 2)
    empty = ~built & (middles[1] < levels_of(model)[0])[:, None]
    soil = _reached(empty, (0, 1, 2), sides)
    for side in sides:
        if len(inside := np.argwhere(soil & ~_reached(empty, (side, 1), (side,)))):
            assert model.ground is not None
            where = ", ".join(f"{at[index]:.3g} m" for at, index in zip(middles, inside[0], strict=True))
            fix = "close its openings below the surface or, if its ends are open, give the ground the same `breadth`"
            message = f"the ground would run into the structure, near ({where})"
            raise ir.ModelError(ir.Problem(model.ground.burial, "structure", message, fix))
    return soil


def _graded(model: ir.Model, axis: int, fine: Floats, required: list[float]) -> Floats:
    """Beside the structure the planes are some of its own, so that each of its faces meets one of the ground's."""
    assert model.solid is not None and model.ground is not None
    low, high = burial.span_of(model.solid, axis)
    size, growth = burial.grading(model)
    size_at = spacing.graded(low, high, size, growth, sizing.largest_element(model, int(axis == 1)))
    lines = spacing.fill(spacing.breaks(required, [], 0.0), size_at)
    beside = (low - SLACK < lines) & (lines < high + SLACK)
    return np.unique(np.where(beside, fine[abs(lines[:, None] - fine).argmin(axis=1)], lines))


def _planes(mesh: SolidMesh, model: ir.Model) -> list[Floats]:
    """Those of the structure, and the ground's faces and layers."""
    assert model.ground is not None
    box, corners = burial.ground_cuboid(model), mesh.nodes[mesh.bricks]
    own = [np.array(spacing.breaks(np.unique(at), [], 0.0)) for at in mesh.nodes.T]
    cells = np.stack(_cells_at(own, corners.mean(axis=1)), axis=-1)[:, None] + (brick.CORNERS > 0)
    inside = [it for it in levels_of(model) if own[1][0] < it < own[1][-1]]
    on_grid = all(abs(own[axis][cells[..., axis]] - corners[..., axis]).max() < 2 * SLACK for axis in range(3))
    if not on_grid or any(abs(own[1] - level).min() > SLACK for level in inside):
        message = "the ground can be meshed only about walls and slabs that run along x and z"
        raise ir.ModelError(ir.Problem(model.ground.burial, "structure", message))
    more = [box.low[0], box.high[0]], levels_of(model), [box.low[2], box.high[2]]
    return [
        np.union1d(it, [at for at in ends if abs(it - at).min() > SLACK]) for it, ends in zip(own, more, strict=True)
    ]


def bury(mesh: SolidMesh, model: ir.Model, settling: Sequence[float]) -> SolidMesh:
    """`settling` are the values of x where a settlement of the base starts, and is whole."""
    assert model.ground is not None and model.ground.burial is not None
    fine, bonded = _planes(mesh, model), model.ground.burial.bonded
    own = _cells_at(fine, mesh.nodes[mesh.bricks].mean(axis=1))
    built = np.zeros([len(each) - 1 for each in fine], dtype=bool)
    built[own] = True
    soil, lines = _soil(model, fine, built), []
    for axis, planes in enumerate(fine):
        turns = np.moveaxis(np.diff(soil, axis=axis), axis, 0).any(axis=(1, 2)) | bonded
        required = [planes[0], planes[-1], *planes[1:-1][turns], *(settling, levels_of(model), ())[axis]]
        lines.append(_graded(model, axis, planes, required))
    filled = soil[np.ix_(*(it.searchsorted(at) - 1 for it, at in zip(fine, _middles(lines), strict=True)))]
    corners = np.argwhere(filled)[:, None] + (brick.CORNERS > 0)
    number = np.full([len(each) for each in lines], -1)
    if bonded:
        number[_cells_at(lines, mesh.nodes + 2 * SLACK)] = np.arange(len(mesh.nodes))
    new = np.zeros(number.shape, dtype=bool)
    new[tuple(corners.T)] = True
    new &= number < 0
    number[new] = len(mesh.nodes) + np.arange(new.sum())
    nodes = np.stack([line[at] for line, at in zip(lines, np.nonzero(new), strict=True)], axis=1)
    bricks = number[tuple(corners.T)].T
    # A last row of no elements, on each axis, stands for all that is outside.
    element = np.pad(filled.cumsum().reshape(filled.shape) * filled, (0, 1)) - 1
    contact, behind = [np.empty((0, 8), dtype=np.int64)], [np.empty(0, dtype=np.int64)]
    for side in () if bonded else range(6):
        faces = mesh.bricks[:, brick.FACES[side]]
        beyond = mesh.nodes[faces].mean(axis=1) + 4 * SLACK * (2 * (side % 2) - 1) * np.eye(3)[side // 2]
        facing = element[_cells_at(lines, beyond)]
        behind.append(facing[facing >= 0])
        contact.append(np.hstack([faces[facing >= 0], bricks[behind[-1]][:, brick.FACES[side ^ 1]]]))
    whole = replace(mesh, nodes=np.concatenate([mesh.nodes, nodes]))
    return with_ground(whole, model, bricks, np.concatenate(contact), np.concatenate(behind))
