"""The evaluation voxels of a wall or a slab (Miyagawa 5.2), and what the movement of its faces says of its damage.

Analyses and surveys both come here. stdlib/damage.rcm states the two retentions for verdicts, with their ranges of
validity. They are repeated here for the curves, which need them at every step, and a test holds the two together.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .results import Floats, Ints

SWOLLEN, CRUSHED = 0.00375, 0.01
"""The thickness strain and the compressive strain at which strength starts to be lost."""
AROUND = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


@dataclass(frozen=True)
class Voxels:
    """`axes` are unit vectors: level along the member; up it, or along z in a slab; and through it.

    Along those, `faces` are the coordinates of its faces and `lines` those of a grid. `cells` (voxel, 2) index that.
    """

    axes: Floats
    faces: tuple[float, float]
    lines: tuple[Floats, Floats]
    cells: Ints

    @property
    def thickness(self) -> float:
        return self.faces[1] - self.faces[0]

    @property
    def ways(self) -> tuple[int, ...]:
        """The axes along which it is averaged. A slab may span either way, and the worse counts."""
        return (0, 1) if abs(self.axes[2, 1]) > np.sqrt(0.5) else (0,)

    @cached_property
    def _nodes(self) -> tuple[Ints, Ints]:
        """The place in the grid of each node, and the nodes of each voxel."""
        nodes, corners = np.unique((self.cells[:, None] + AROUND).reshape(-1, 2), axis=0, return_inverse=True)
        return nodes, corners.reshape(-1, 4)

    @property
    def corners(self) -> Ints:
        return self._nodes[1]

    @cached_property
    def spots(self) -> Floats:
        """The coordinates (node, 2) at which both faces are read."""
        return np.stack([line[at] for line, at in zip(self.lines, self._nodes[0].T, strict=True)], axis=1)

    @cached_property
    def sizes(self) -> Floats:
        return np.asarray(self.spots[self.corners[:, 2]] - self.spots[self.corners[:, 0]])

    def spans(self, points: Floats) -> Floats:
        """The directions (way, point, 3) whose compression counts as axial."""
        return np.asarray(self.axes[[1 - way for way in self.ways], None].repeat(len(points), axis=1))

    def _sides(self, values: Floats) -> tuple[Floats, Floats]:
        """How the mean of both faces changes along each voxel, and up it."""
        first, second, third, fourth = values.mean(axis=0)[self.corners.T]
        return (second + third - first - fourth) / 2, (third + fourth - first - second) / 2

    def _local(self, moved: Floats) -> tuple[Floats, Floats, Floats]:
        """In its own axes: the movement of the front from the back, and the slopes of their mean along and up."""
        along, up = self._sides(moved := moved @ self.axes.T)
        return moved[1] - moved[0], along / self.sizes[:, :1], up / self.sizes[:, 1:]

    def strains(self, moved: Floats, large: bool) -> tuple[Floats, Floats]:
        """From displacements (face, node, 3): each node's growth, and each voxel's compressive strain in its plane."""
        apart, along, up = self._local(moved)
        xx, yy, shear = along[:, 0], up[:, 1], along[:, 1] + up[:, 0]
        if not large:
            return apart[:, 2], (np.hypot(xx - yy, shear) - xx - yy) / 2  # eq. 5-4
        xx, yy, shear = xx + (along**2).sum(axis=1) / 2, yy + (up**2).sum(axis=1) / 2, shear + (along * up).sum(axis=1)
        shortest = np.sqrt(np.maximum(1 + xx + yy - np.hypot(xx - yy, shear), 0))
        return np.linalg.norm(
            apart + np.array([0, 0, self.thickness]), axis=1
        ) - self.thickness, 1 - shortest  # eq. 5-3

    def scan(self, growth: Floats) -> tuple[float, Floats]:
        """Eq. 5-2, and its lines across the span as rows of position, width and greatest growth."""
        found = []
        for way in self.ways:
            line = self.lines[way]
            gaps = np.pad(np.diff(line) * (np.bincount(self.cells[:, way], minlength=len(line) - 1) > 0), 1)
            widths, worst = (gaps[1:] + gaps[:-1]) / 2, np.full(len(line), -np.inf)
            np.maximum.at(worst, self._nodes[0][:, way], growth)
            rows = np.stack([line, widths, worst], axis=1)[widths > 0]
            strain = rows[:, 2] / self.thickness
            lost = np.where(strain > SWOLLEN, 1 - np.maximum(0.7 - 8 * strain, 0), 0)  # eq. 5-1
            found.append((1 - float(np.average(lost, weights=rows[:, 1])), rows))
        return min(found, key=lambda each: each[0])

    def crushing(self, strain: Floats) -> tuple[float, float]:
        """The crushed width and the whole width of the row of voxels that has the greatest share crushed."""
        rows = []
        for way in self.ways:
            row, widths = self.cells[:, 1 - way], self.sizes[:, way]
            rows.append(np.stack([np.bincount(row, widths * (strain >= CRUSHED)), np.bincount(row, widths)], axis=1))
        crushed, whole = np.concatenate(rows).T
        worst = np.where(whole > 0, crushed / np.maximum(whole, 1e-300), -1).round(9).argmax()
        return float(crushed[worst]), float(whole[worst])

    def damage(self, growth: Floats, strain: Floats, axial_ratio: float) -> dict[str, float]:
        """Each of `ir.IN_VOXELS`, and the `width` of the crushed row."""
        crushed, width = self.crushing(strain)
        return {
            "out_of_plane_retention": self.scan(growth)[0],
            "in_plane_retention": max(1 - (0.604 + 3.96 * axial_ratio) * crushed / width, 0.0),  # eq. 5-5
            "thickness_growth": float(growth.max()),
            "compressive_strain": float(strain.max()),
            "crushed_width": crushed,
            "axial_ratio": axial_ratio,
            "width": width,
        }


@dataclass(frozen=True)
class RingVoxels(Voxels):
    """A wall bent round z. Its grid runs along z and round the middle of the ring, and `axes` hold where x is greatest.

    `rest` (face, node, 3) are the places that are read, in the mesh. Strains are measured between those very places, so
    that a ring of flat facets can turn as a whole without any.
    """

    rest: Floats

    def spans(self, points: Floats) -> Floats:
        return _unit(np.cross([0, 0, 1], points))[None]

    def _local(self, moved: Floats) -> tuple[Floats, Floats, Floats]:
        def in_axes(change: Floats, first: Floats, second: Floats, length: Floats) -> Floats:
            axes = np.stack([_unit(first), _unit(second), _unit(np.cross(first, second))], axis=1)
            return np.asarray((axes @ change[..., None])[..., 0] / np.linalg.norm(length, axis=1, keepdims=True))

        through, sides = self.rest[1] - self.rest[0], self._sides(self.rest)
        lengthwise = np.broadcast_to(self.axes[0], through.shape)
        apart = self.thickness * in_axes(moved[1] - moved[0], lengthwise, np.cross(through, lengthwise), through)
        along, up = (in_axes(change, *sides, side) for change, side in zip(self._sides(moved), sides, strict=True))
        return apart, along, up


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
