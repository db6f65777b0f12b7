"""How much of a member's thickness still stands between the water and the inside."""

import numpy as np

from .... import ir
from ....materials import concrete
from ....mesh.mesh import Mesh
from ....results import Floats, Ints
from ..parts import Parts
from .places import Reader

LAYERS = 16
"""Strain is linear through an element. It is read at this many depths, since a compressed zone can be very thin."""
_ACROSS = (np.sqrt(3) * (2 * (np.arange(LAYERS) + 0.5) / LAYERS - 1) + 1) / 2


def _rows(mesh: Mesh, probe: ir.SealedDepth, elements: Ints, corners: Floats) -> Ints:
    """The row of elements across the member that each one is in."""
    if probe.region in mesh.strips:
        return np.asarray((elements - elements.min()) // mesh.strips[probe.region].elements.shape[1])
    x, y = corners.mean(axis=1).T
    position = np.arctan2(y, x) if isinstance(mesh.regions[0], ir.Ring) else y if probe.upright else x
    return np.unique(position.round(6), return_inverse=True)[1]


def sealed_depth(parts: Parts, probe: ir.SealedDepth) -> Reader:
    """A layer lets water through if it has been stretched past cracking along the member, and is not compressed."""
    mesh, elements = parts.mesh, parts.mesh.elements_of(probe.region)
    solid = next(each for each in parts.solids if elements[0] in each.elements)
    order = np.argsort(solid.elements)
    own = order[np.searchsorted(solid.elements, elements, sorter=order)]
    level = isinstance(mesh.regions[mesh.part[elements[0]]], ir.Rectangle) and not probe.upright
    # Corners and points are put in the order of a strip's: across the member, then back across it further on.
    turn = [3, 0, 1, 2] if level else [0, 1, 2, 3]
    corners, points = mesh.nodes[mesh.quads[elements][:, turn]], (4 * own[:, None] + turn)[:, [[0, 1], [3, 2]]]
    spots, row = corners @ np.array([1, 1j]), _rows(mesh, probe, elements, corners)
    way = (spots[:, 2:] - spots[:, :2]).sum(axis=1)
    way /= abs(way)
    depths = abs(((spots[:, 1] + spots[:, 2] - spots[:, 0] - spots[:, 3]) / 2 / way).imag)
    resolve = np.array([way.real**2, way.imag**2, way.real * way.imag])[..., None, None]
    block, cracked = solid.block, np.zeros((len(elements), 2, LAYERS), dtype=bool)
    cracking = (block.constants[concrete.TENSILE] / block.constants[concrete.MODULUS])[points[..., :1]]

    def read(_: Floats) -> float:
        recoverable = block.strain - block.old[concrete.PLASTIC : concrete.PLASTIC + 3]
        strain = (recoverable[:, points] * resolve).sum(axis=0) @ np.array([1 - _ACROSS, _ACROSS])
        # An element too long for its fracture energy cracks early, and the law knows when.
        formed = (block.old[concrete.FRAMES][points] > 0).all(axis=2, keepdims=True)
        cracked[(strain > cracking) | (formed & (strain > cracking / 2))] = True
        sealed = 1 - (cracked & (strain > 0)).mean(axis=2)
        return float(min(np.bincount(row, depths * sealed[:, section]).min() for section in (0, 1)))

    return read
