"""Finds the clear extent of each wall and slab in a mesh, and lays evaluation voxels over it.

A member is clear where both of its faces are bare of other parts. The voxels depend only on the outline of that.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ... import ir
from ...ir.solids import Cuboid, SpreadBars
from ...ir.voxels import MOST_VOXELS, fault_in_ring
from ...results import Floats, Ints
from ...voxels import AROUND, Voxels
from .faces import Face, reading_of
from .mesh import MeshPart, SolidMesh
from .rings import ring_voxels
from .skin import areas_of, outer_faces, welded

_NEAR = 1e-3
"""In thicknesses. The coordinates of an imported mesh have been rounded."""
_PARALLEL = 1 - 1e-5


class NoVoxelsError(Exception):
    """Says why a part has none."""


@dataclass(frozen=True)
class Plate:
    """`reading` takes values at the mesh's nodes to the voxels' (face × node). `elements` lie in the clear extent."""

    part: int
    voxels: Voxels
    reading: sparse.csr_array
    elements: Ints
    stirrup_ratio: float


def _axes(normal: Floats) -> Floats:
    level = abs(normal[1]) > _PARALLEL
    along = np.cross([0, 0, 1] if level else [0, 1, 0], normal)
    along *= np.sign(along[abs(along).argmax()]) / np.linalg.norm(along)
    up = np.cross(normal, along)
    up *= np.sign(up[2 if level else 1])
    return np.array([along, up, np.cross(along, up)]).round(12) + 0.0


def _plane(corners: Floats, thickness: float, across: int | None) -> tuple[Floats, tuple[float, float]]:
    """The axes and the faces of a part, from the corners of its outer quadrilaterals.

    `across` is the axis nearest to its normal. Its shape does not tell that if it is as tall as it is thick.
    """
    areas, middles = areas_of(corners), corners.mean(axis=1)
    sizes, volume = np.linalg.norm(areas, axis=1), float((areas * (middles - middles.mean(axis=0))).sum() / 3)
    normals, left, found = areas / sizes[:, None], sizes.copy(), []
    while left.sum() > volume / thickness:
        cosines = normals @ normals[left.argmax()]
        left[own := abs(cosines) > _PARALLEL] = 0
        normal = np.sign(cosines[own]) @ areas[own]
        axes, faces, area = _axes(normal / np.linalg.norm(normal)), [], 0.0
        for sign in (-1, 1):
            side = own & (sign * normals @ axes[2] > 0)
            offsets, order = middles[side] @ axes[2], np.argsort(middles[side] @ axes[2])
            if len(offsets):
                total = sizes[side][order].cumsum()
                faces.append(float(offsets[order[total.searchsorted(total[-1] / 2)]]))
                area += sizes[side][abs(offsets - faces[-1]) < _NEAR * thickness].sum() / 2
        fits = len(faces) == 2 and abs(faces[1] - faces[0] - thickness) < 0.02 * thickness
        if fits and area * thickness > volume / 2 and (across is None or abs(axes[2, across]) > 0.7):
            found.append((axes, (faces[0], faces[1])))
    if len(found) != 1:
        raise NoVoxelsError(
            "it has that thickness in two directions" if found else "it is not flat and of one thickness"
        )
    return found[0]


def _lines(edges: Floats, thickness: float) -> Floats:
    edges = np.sort(edges)
    spans = pairwise(edges[np.diff(edges, prepend=-np.inf) > _NEAR * thickness / 2].tolist())
    lines = [np.linspace(low, high, ceil((high - low) / thickness - _NEAR) or 1, endpoint=False) for low, high in spans]
    return np.concatenate([*lines, edges[-1:]])


class Plates:
    def __init__(self, mesh: SolidMesh, declared: Sequence[Cuboid]) -> None:
        self._mesh, self._across = mesh, {each.name: each.across for each in declared}
        self._slices = {each.name for each in declared if each.is_slice}

    @cached_property
    def _bare(self) -> tuple[Ints, Ints]:
        """Each outer face's element and nodes. Parts that meet through a joint have nodes of their own there."""
        bricks = self._mesh.bricks
        element, corners = outer_faces(welded(self._mesh.nodes)[bricks])
        return element, bricks[element[:, None], corners]

    def _face(self, part: MeshPart, axes: Floats, level: float, near: float) -> Face:
        mesh, (element, quads) = self._mesh, self._bare
        alike = np.array([each.material == part.material for each in mesh.parts])[mesh.part[element]]
        quads = quads[np.isin(element, part.elements) & alike]
        corners = mesh.nodes[quads] @ axes.T
        if not (on := (abs(corners[..., 2] - level) < near).all(axis=1)).any():
            raise NoVoxelsError("other parts cover a face of it")
        return Face(quads[on], corners[on, :, :2], near)

    def _stirrups(self, part: MeshPart, through: Floats) -> float:
        spread = [it.bars for it in self._mesh.bars if isinstance(it.bars, SpreadBars) and it.bars.region == part.name]
        return round(sum(each.ratio * float(through @ each.direction) ** 2 for each in spread), 9)

    def _of_ring(self, index: int, ring: ir.Ring) -> Plate:
        if fault := fault_in_ring(ring):
            raise NoVoxelsError(fault)
        part, along = self._mesh.parts[index], _lines(np.array([-0.5, 0.5]) * ring.breadth, ring.thickness)
        # The direction of its spread bars is measured from the hoop, so y stands for the radius.
        return Plate(index, *ring_voxels(self._mesh, ring, along), part.elements, self._stirrups(part, np.eye(3)[1]))

    def of(self, index: int) -> Plate:
        """It may raise `NoVoxelsError`."""
        mesh, part = self._mesh, self._mesh.parts[index]
        region = next(it for it in mesh.swept.plane.regions if it.name == part.name) if mesh.swept else None
        if isinstance(region, ir.Ring):
            return self._of_ring(index, region)
        if not part.thickness or isinstance(region, ir.Band) or part.name in self._slices:
            raise NoVoxelsError("it is not a wall or a slab")
        bricks = mesh.bricks[part.elements]
        row, corners = outer_faces(bricks)
        axes, levels = _plane(mesh.nodes[bricks[row[:, None], corners]], part.thickness, self._across.get(part.name))
        faces = [self._face(part, axes, level, _NEAR * part.thickness) for level in levels]
        x, y = (_lines(np.concatenate([it.edges_at(axis) for it in faces]), levels[1] - levels[0]) for axis in (0, 1))
        if (len(x) - 1) * (len(y) - 1) > MOST_VOXELS:
            raise NoVoxelsError(f"it is so thin that it would need over {MOST_VOXELS:,}")

        def clear(spots: Floats) -> NDArray[np.bool_]:
            back, front = (face.find(spots.reshape(-1, 2))[0] for face in faces)
            return (back & front).reshape(spots.shape[:-1])

        grid = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)
        cells = np.argwhere(clear((grid[1:, 1:] + grid[:-1, :-1]) / 2))
        if not len(cells := cells[clear(grid)[*(cells[:, None] + AROUND).T].all(axis=0)]):
            raise NoVoxelsError("other parts leave none of it clear")
        voxels = Voxels(axes, levels, (x, y), cells)
        reading = reading_of(faces, voxels.spots, len(mesh.nodes))
        inside = part.elements[clear(mesh.nodes[bricks].mean(axis=1) @ axes[:2].T)]
        return Plate(index, voxels, reading, inside, self._stirrups(part, axes[2]))

    def of_concrete(self) -> tuple[dict[str, Plate], dict[str, str]]:
        """Those that have voxels, and why each of the others has none."""
        found, lacking = {}, {}
        for index, part in enumerate(self._mesh.parts):
            try:
                if isinstance(part.material, ir.Concrete):
                    found[part.name] = self.of(index)
            except NoVoxelsError as cause:
                lacking[part.name] = f"no voxels can be laid on `{part.name}`: {cause}"
        return found, lacking
