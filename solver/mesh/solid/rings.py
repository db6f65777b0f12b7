"""Lays evaluation voxels round an extruded ring."""

from math import ceil, pi

import numpy as np
from scipy import sparse

from ... import ir
from ...results import Floats
from ...voxels import RingVoxels, Voxels
from .faces import Face, reading_of
from .mesh import SolidMesh


def _unrolled(mesh: SolidMesh, ring: ir.Ring, side: str, radius: float) -> Face:
    """By z, and by the length round the middle of the ring. It is laid out three times, to cover the seam."""
    quads = mesh.faces[ring.name, side]
    spots = mesh.nodes[quads, :2] @ np.array([1, 1j])
    middles = spots.mean(axis=1, keepdims=True)
    corners = np.stack([mesh.nodes[quads, 2], radius * (np.angle(middles) + np.angle(spots / middles))], axis=2)
    turns = np.concatenate([corners + np.array([0, 2 * pi * radius * turn]) for turn in (-1, 0, 1)])
    return Face(np.tile(quads, (3, 1)), turns, 1e-6 * ring.thickness)


def ring_voxels(mesh: SolidMesh, ring: ir.Ring, along: Floats) -> tuple[RingVoxels, sparse.csr_array]:
    """`along` are their lines in z. Others pass through the crown, the invert and the springlines."""
    outer, radius = ring.outer_diameter / 2, (ring.outer_diameter - ring.thickness) / 2
    around = np.linspace(0, 2 * pi * radius, 4 * ceil(pi / 2 * radius / ring.thickness) + 1)
    cells = np.argwhere(np.ones((len(along) - 1, len(around) - 1)))
    axes, faces = np.array([[0.0, 0, 1], [0, 1, 0], [-1, 0, 0]]), (-outer, ring.thickness - outer)
    spots = Voxels(axes, faces, (along, around), cells).spots
    reading = reading_of([_unrolled(mesh, ring, side, radius) for side in ("outer", "inner")], spots, len(mesh.nodes))
    return RingVoxels(axes, faces, (along, around), cells, (reading @ mesh.nodes).reshape(2, -1, 3)), reading
