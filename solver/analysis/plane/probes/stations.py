"""Section forces along a member, from the nodal forces of the elements that each section cuts, and its strains.

Points and directions are complex numbers here.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .... import ir
from ....elements.block import QUAD, Block
from ....ir import sizing
from ....ir.validate import SLACK
from ....mesh.mesh import Mesh
from ....mesh.places import face_edges
from ....results import Floats, Ints
from ..parts import Parts
from .births import since_built

Complexes = NDArray[np.complex128]
GAUGE = 0.5
"""Edge strain is the mean over this many times the member's depth, so that it does not grow as elements shrink."""


@dataclass(frozen=True)
class _Axis:
    """A member's centre line. A ring's is followed by angle, but runs clockwise, so that its inside is on the right."""

    region: ir.Ring | ir.Rectangle
    upright: bool

    @property
    def period(self) -> float | None:
        return 2 * np.pi if isinstance(self.region, ir.Ring) else None

    @property
    def sides(self) -> tuple[ir.Side, ir.Side]:
        """The left hand, then the right."""
        return ("outer", "inner") if self.period else ("left", "right") if self.upright else ("top", "bottom")

    @property
    def depth(self) -> float:
        if isinstance(self.region, ir.Ring):
            return self.region.thickness
        return self.region.width if self.upright else self.region.height

    def position(self, spots: Complexes) -> Floats:
        return np.angle(spots) % self.period if self.period else spots.imag if self.upright else spots.real

    def frame(self, at: Floats) -> tuple[Complexes, Complexes]:
        """The points of the centre line, and its direction."""
        if isinstance(self.region, ir.Ring):
            outward = np.exp(1j * at).astype(np.complex128)
            return (self.region.outer_diameter - self.depth) / 2 * outward, -1j * outward
        x, y = sizing.region_box(self.region).middle
        start, way = (complex(x, 0), 1j) if self.upright else (complex(0, y), 1 + 0j)
        return np.asarray(start + way * at), np.full(len(at), way)


def _with_haunches(mesh: Mesh, axis: _Axis) -> Ints:
    """The member's elements. A haunch that stands on one of its faces is part of its section."""
    box, along = sizing.region_box(axis.region), int(axis.upright)
    names = [axis.region.name]
    for haunch in (region for region in mesh.regions if isinstance(region, ir.Haunch)):
        (start, end), level = sizing.region_box(haunch).span(along), (haunch.y, haunch.x)[along]
        beside = box.span(along)[0] - SLACK <= start < end <= box.span(along)[1] + SLACK
        names += [haunch.name] * (beside and min(abs(level - face) for face in box.span(1 - along)) < SLACK)
    return np.concatenate([mesh.elements_of(name) for name in names])


def along(known: Floats, values: Floats, wanted: Floats, period: float | None) -> Floats:
    """On straight lines between the values, and on past the ends."""
    if period or len(known) == 1:
        return np.asarray(np.interp(wanted, known, values, period=period))
    i = known[1:-1].searchsorted(wanted)
    return np.asarray(values[i] + (values[i + 1] - values[i]) * (wanted - known[i]) / (known[i + 1] - known[i]))


def _interpolation(known: Floats, wanted: Floats, period: float | None) -> Floats:
    """The matrix that does what `along` does."""
    return np.transpose([along(known, unit, wanted, period) for unit in np.eye(len(known))])


def stretch(span: Complexes, change: Complexes, turns: bool) -> Floats:
    """The strain of a line whose end moves by `change` against its start."""
    return np.asarray(abs(1 + change / span) - 1 if turns else (change / span).real)


def nodal_forces(blocks: list[tuple[Block, Ints]]) -> Complexes:
    """At each corner of the given elements of each block."""
    forces = [block.corner_forces(rows) for block, rows in blocks if len(rows)]
    return np.concatenate(forces).view(np.complex128).ravel()


@lru_cache(256)
def _names(probe: str, quantity: str, count: int) -> list[str]:
    return [ir.station_series(probe, quantity, index) for index in range(count)]


def by_station(probe: ir.Stations, found: dict[str, Floats]) -> dict[str, float]:
    values: dict[str, float] = {}
    for quantity, at_stations in found.items():
        values.update(zip(_names(probe.name, quantity, len(at_stations)), at_stations.tolist(), strict=True))
    return values


class StationReader:
    """Each row of elements gives N and V at its middle and M at its ends, in equilibrium whatever the stresses."""

    def __init__(self, parts: Parts, probe: ir.Stations) -> None:
        mesh = parts.mesh
        self._probe, self._at, self._own = probe, np.array(probe.positions), since_built(parts, probe.region)
        region = mesh.region(probe.region)
        assert isinstance(region, ir.Ring | ir.Rectangle)
        self._axis = axis = _Axis(region, probe.upright)
        self._spots = mesh.nodes @ np.array([1, 1j])
        self._faces = []
        for side in axis.sides:
            nodes = np.unique(face_edges(mesh, ir.Face(region=probe.region, side=side)))
            self._faces.append(nodes[np.argsort(axis.position(self._spots[nodes]))])
        lines = axis.position(self._spots[self._faces[0]])
        if axis.period:
            lines = np.append(lines, lines[0] + axis.period)
        else:
            rows = np.flatnonzero((lines[1:] > self._at[0] + SLACK) & (lines[:-1] < self._at[-1] - SLACK))
            # A row that sticks out of the range shares in the force of a support there, so whole rows are preferred.
            whole = lines[(lines > self._at[0] - SLACK) & (lines < self._at[-1] + SLACK)]
            lines = whole if len(whole) > 2 else lines[rows[0] : rows[-1] + 2]
        self._lines, self._middles = lines, (lines[1:] + lines[:-1]) / 2

        elements = _with_haunches(mesh, axis)
        self._blocks = [(block, np.flatnonzero(np.isin(own, elements))) for block, own in parts.in_elements()]
        self._turns = mesh.model.large_displacements
        self._nodes = np.concatenate([block.dofs[rows, :QUAD:2] // 2 for block, rows in self._blocks])
        cuts = [self._cut(*each) for each in zip(*axis.frame(self._middles), strict=True)]
        starts = np.cumsum([0, *map(len, cuts)])
        self._beyond = sparse.csr_array(
            (np.ones(starts[-1]), np.concatenate(cuts), starts), (len(cuts), self._nodes.size)
        )
        self._frame = axis.frame(self._lines)[0], axis.frame(self._middles)[1]
        self._from_middles = _interpolation(self._middles, self._at, axis.period)
        self._from_lines = _interpolation(self._lines, self._at, axis.period)
        self._centre_line = (self._on(0, self._lines) + self._on(1, self._lines)) / 2
        gauges = [self._gauge(side) for side in (0, 1)]
        self._changes = sparse.vstack([self._on(0, self._at) - self._on(1, self._at), *gauges]).tocsr().astype(complex)
        """Of the lines that are measured at each station: across the member, and along each face."""
        self._spans = np.array([1j * axis.depth * axis.frame(self._at)[1], *(each @ self._spots for each in gauges)])

    def _on(self, side: int, at: Floats) -> sparse.csr_array:
        """Takes values at the nodes to these positions on a face."""
        face = self._faces[side]
        known = self._axis.position(self._spots[face])
        shares = np.transpose([np.interp(at, known, unit, period=self._axis.period) for unit in np.eye(len(face))])
        rows, columns = np.nonzero(shares)
        return sparse.csr_array((shares[rows, columns], (rows, face[columns])), shape=(len(at), len(self._spots)))

    def _gauge(self, side: int) -> sparse.csr_array:
        """Gives the difference between the ends of each length over which a face's strain is taken."""
        radius = abs(self._spots[self._faces[side][0]]) if self._axis.period else 1
        reach = GAUGE * self._axis.depth / 2 / radius
        return self._on(side, self._at + reach) - self._on(side, self._at - reach)

    def _cut(self, centre: complex, way: complex) -> Ints:
        """The corners that lie beyond a section, of the elements that it cuts."""
        local = (self._spots[self._nodes] - centre) / way
        beyond = local.real > 0
        cut = beyond.any(axis=1) & ~beyond.all(axis=1)
        if self._axis.period:
            cut &= abs(local.imag).max(axis=1) < self._axis.depth
        return np.flatnonzero(beyond & cut[:, None])

    def read(self, displacement: Floats) -> dict[str, float]:
        return by_station(self._probe, self.forces(displacement) | self.strains(displacement))

    def forces(self, displacement: Floats) -> dict[str, Floats]:
        forces = nodal_forces(self._blocks)
        spots, centres, ways = self._spots, *self._frame
        if self._turns:
            moved = self._own(displacement) @ np.array([1, 1j])
            shift = self._centre_line @ moved
            ways = ways * np.exp(1j * np.angle(1 + np.diff(shift) / np.diff(centres)))
            spots, centres = spots + moved, centres + shift
        total, about_origin = self._beyond @ forces, self._beyond @ (spots[self._nodes].ravel().conj() * forces).imag
        local, centres = -total / ways, centres.conj()
        starts, ends = (about_origin - (points * total).imag for points in (centres[:-1], centres[1:]))
        moments = np.concatenate([starts[:1], (starts[1:] + ends[:-1]) / 2, ends[-1:]])
        return {
            "axial_force": self._from_middles @ local.real,
            "shear_force": self._from_middles @ local.imag,
            "moment": self._from_lines @ moments,
        }

    def strains(self, displacement: Floats) -> dict[str, Floats]:
        moved = np.ascontiguousarray(self._own(displacement)).view(np.complex128).ravel()
        across, left, right = stretch(self._spans, (self._changes @ moved).reshape(3, -1), self._turns)
        return {"thickness_growth": self._axis.depth * across, "edge_strain": np.maximum(-left, -right)}
