"""Bars as short straight pieces, each of which stands for the elements that it is smeared over."""

from typing import NamedTuple

import numpy as np

from .. import ir
from ..mesh.mesh import Mesh
from ..mesh.places import face_edges, in_zones
from ..mesh.smearing import Smear, smear
from ..on_demand import KDTree
from ..results import Arrays, Floats, Ints

_SAMPLES = (np.arange(16)[:, None] + 0.5) / 16


class Pieces(NamedTuple):
    """One set of bars. `ends` is (piece, end, [x, y]), and `piece` is that of each of `elements`, which ascend."""

    bars: ir.Bars
    ends: Floats
    elements: Ints
    piece: Ints


def pieces_of(mesh: Mesh) -> list[Pieces]:
    structure = mesh.model.structure
    return [_pieces(mesh, each, smear(mesh, structure, each)) for each in structure.bars] if structure else []


def _pieces(mesh: Mesh, bars: ir.Bars, spread: Smear) -> Pieces:
    corners = mesh.nodes[mesh.quads[spread.elements]]
    middle, piece = corners.mean(axis=1), np.arange(len(corners))
    along = np.stack([np.cos(spread.angle), np.sin(spread.angle)], axis=1)
    if isinstance(bars, ir.BarLayer):
        # The elements across a layer's strip all fall on one spot of its line, and so make one piece.
        edges = mesh.nodes[face_edges(mesh, bars.along)]
        nearest = KDTree(edges.mean(axis=1)).query(middle)[1]
        start, span = edges[nearest, 0], edges[nearest, 1] - edges[nearest, 0]
        along = span / np.linalg.norm(span, axis=1, keepdims=True)
        distance = ((middle - start) * along).sum(axis=1)
        middle = start + distance[:, None] * along + bars.depth * along[:, ::-1] * [-1, 1]
        share = distance / np.linalg.norm(span, axis=1)
        beyond = np.where((share > 0) & (share < 1), 0.5, share.round(4))
        piece = np.unique(nearest + 1j * beyond, return_inverse=True)[1]
    reach = np.sort(np.einsum("ecx,ex->ec", corners, along), axis=1) @ np.array([-1, -1, 1, 1]) / 4
    ends = np.zeros((piece.max(initial=-1) + 1, 2, 2))
    np.add.at(ends, piece, middle[:, None] + np.array([[-1], [1]]) * (reach[:, None] * along)[:, None])
    return Pieces(bars, ends / np.bincount(piece)[:, None, None], spread.elements, piece)


def _planned_loss(model: ir.Model, pieces: Pieces, corrosions: list[ir.Corrode]) -> Floats:
    """The loss at the end of the history, of each piece that any part of a zone touches."""
    loss = np.zeros(len(pieces.ends))
    points = pieces.ends[:, :1] * (1 - _SAMPLES) + pieces.ends[:, 1:] * _SAMPLES
    for action in corrosions:
        if pieces.bars.name in action.bars:
            loss = np.maximum(loss, action.mass_loss * in_zones(model, action.within, points).any(axis=1))
    return loss


def bars(mesh: Mesh, analysis: ir.Analysis) -> Arrays:
    sets = pieces_of(mesh)
    corrosions = [action for action in analysis.actions if isinstance(action, ir.Corrode)]
    return {
        "bar_ends": np.concatenate([np.empty((0, 2, 2)), *(each.ends for each in sets)]),
        "bar_set": np.repeat(np.arange(len(sets)), np.array([len(each.ends) for each in sets], dtype=int)),
        "bar_planned_loss": np.concatenate([[], *(_planned_loss(mesh.model, each, corrosions) for each in sets)]),
        "bar_set_name": np.array([each.bars.name for each in sets], dtype=str),
        "bar_set_diameter": np.array([each.bars.diameter for each in sets]),
        "bar_set_depth": np.array([each.bars.depth if isinstance(each.bars, ir.BarLayer) else 0.0 for each in sets]),
        "bar_set_area": np.array([each.bars.area if isinstance(each.bars, ir.BarLayer) else 0.0 for each in sets]),
        "bar_set_ratio": np.array([each.bars.ratio if isinstance(each.bars, ir.SmearedBars) else 0.0 for each in sets]),
    }
