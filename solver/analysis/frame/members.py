"""The blocks of a frame's members: their sections, their twist, and their thrust as they lean."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ...elements import force_based
from ...elements.bundle import Bundle, Fibres, padded
from ...elements.force_based import Station
from ...ir import frames
from ...materials import linear
from ...results import Floats, Ints
from .layout import FORCES, MOMENTS, Layout, difference, each_of
from .sections import sections_of
from .series import in_series
from .thrusts import Thrusts, lean

ARM = 1 / 3
"""Curvatures are scaled by this share of the depth, so that all three of a section's strains and forces are alike."""


@dataclass(frozen=True)
class _Shape:
    """What members of one section and length share. Its `stations` are scaled by `scale`."""

    stations: list[Station]
    scale: Floats
    outer: Floats
    inner: list[Floats]


@dataclass(frozen=True)
class Placed:
    """A member between the faces `ends`. `carried` (12, 12) gives how those move from the first twelve of `dofs`."""

    member: frames.Member
    index: int
    ends: Floats
    dofs: Ints
    carried: Floats
    shape: _Shape

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))

    @cached_property
    def basic(self) -> Floats:
        """The matrix (6, 12) of its basic deformations and twist."""
        return force_based.basic(np.array(self.member.axes), self.length) @ self.carried

    @cached_property
    def matrix(self) -> Floats:
        return np.concatenate([self.shape.outer @ self.basic[:5], *self.shape.inner], axis=2)


def _shape(member: frames.Member, length: float, planar: bool) -> _Shape:
    scale = 1 / np.array([1, ARM * member.section.depth, ARM * member.section.width])
    stations = [
        station._replace(
            forces=scale[:, None] * station.forces, fibres=[it._replace(rows=it.rows * scale) for it in station.fibres]
        )
        for station in (*sections_of(member, length, planar), *in_series(member, length, planar))
    ]
    alone = Bundle.alone([station.fibres for station in stations])
    rigidities = np.einsum("ccp->pc", alone.elastic).copy()
    rigidities[:, 2] = 1.0 if planar else rigidities[:, 2]
    outer, inner = force_based.deformations(stations, rigidities, length)
    return _Shape(stations, scale, outer, inner[: 3 - planar])


class _Leaning(Bundle):
    """Each member's twist, and its two leans, on which its thrust acts. That is read from the sections' trial."""

    sections: Bundle
    thrusts: Thrusts

    def trial(self, displacement: Floats, wants_stiffness: bool) -> None:
        lean(self.thrusts, self.sections.stress[0])
        super().trial(displacement, wants_stiffness)


class Members:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._shapes = layout, dict[object, _Shape]()
        self.placed = [self._place(index, member) for index, member in enumerate(layout.frame.members)]
        self.named = {each.member.name: each for each in self.placed}
        dofs, matrix = padded([each.dofs for each in self.placed], [each.matrix for each in self.placed])
        self.points = matrix.shape[1]
        gaps = [(each.shape.stations, self.points - len(each.shape.stations)) for each in self.placed]
        self.sections = Bundle(
            dofs=dofs,
            matrix=matrix,
            weights=np.array([[it.length for it in own] + [0.0] * gap for own, gap in gaps]),
            fibres=[fibres for own, gap in gaps for fibres in [it.fibres for it in own] + [[]] * gap],
        )
        # Only the ends' movement is damped. Damping within a hinge would grow as points are added.
        self.sections.damped = matrix * (np.arange(matrix.shape[3]) < 12)
        self.yielded = np.zeros(len(self.placed), dtype=bool)
        self._bars = [(it, it.reader(np.arange(len(it.point)))) for it in self.sections.strands if it.yields]
        self.sections.sound = self._sound
        self.leaning = self._leaning()

    def _sound(self) -> NDArray[np.bool_]:
        for strand, strains in self._bars:
            yielded = strand.yielding_at(strains(self.sections.strain[None])[0]) > 1
            self.yielded[strand.point[yielded] // self.points] = True
        return ~self.yielded.repeat(self.points)

    def yield_rows(self) -> tuple[sparse.csr_array, Ints]:
        """Rows over the sections' flat strains, and the member of each, which has yielded once its row passes 1."""
        rows, owners = [sparse.csr_array((0, self.sections.strain.size))], [np.zeros(0, dtype=np.int64)]
        for strand, _ in self._bars:
            forward, back, _ = strand.per_yield
            places = strand.point[:, None] + self.sections.weights.size * np.arange(3)
            for per_yield, counts in ((forward, forward > 0), (back, back < 0)):
                own = np.flatnonzero(counts & (strand.stretch < np.inf))
                entries = (strand.rows * per_yield).T[own].ravel(), places[own].ravel(), 3 * np.arange(len(own) + 1)
                rows.append(sparse.csr_array(entries, shape=(len(own), self.sections.strain.size)))
                owners.append(strand.point[own] // self.points)
        return sparse.csr_array(sparse.vstack(rows)), np.concatenate(owners)

    def _place(self, index: int, member: frames.Member) -> Placed:
        layout, along = self._layout, np.array(member.axes[0])
        (first, start), (second, end) = layout.end_of(member.start, along), layout.end_of(member.end, -along)
        length, carried = float(np.linalg.norm(end - start)), np.zeros((12, 12))
        carried[:6, :6], carried[6:, 6:] = first.carrying(start), second.carrying(end)
        key = replace(member, name="", start=member.axes[0], end=(round(length, 9), 0, 0))
        if key not in self._shapes:
            self._shapes[key] = _shape(member, length, layout.planar)
        shape = self._shapes[key]
        inner = [layout.new(each.shape[2], MOMENTS if kind else FORCES) for kind, each in enumerate(shape.inner)]
        dofs = np.concatenate([first.dofs, second.dofs, *inner])
        return Placed(member, index, np.array([start, end]), dofs, carried, shape)

    def _leaning(self) -> _Leaning:
        """A member leans between the middles of its joints, so that the thrust through a joint counts too."""
        layout, dofs, matrices, weights = self._layout, [], [], []
        for each in self.placed:
            member = each.member
            start, end = each_of(frames.Nodes(at=(member.start, member.end), weights=(1.0, 1.0)))
            span = float(np.linalg.norm(np.subtract(member.end, member.start)))
            rows = [dict(zip(each.dofs[:12].tolist(), each.basic[5], strict=True))]
            rows += [
                difference(layout.along(end, way), layout.along(start, way)) for way in np.array(member.axes[1:]) / span
            ]
            dofs.append(np.unique([dof for row in rows for dof in row]))
            matrices.append(np.array([[[row.get(dof, 0.0) for dof in dofs[-1].tolist()]] for row in rows]))
            weights.append([1 / each.length, span, span])
        moduli = np.array([[each.member.torsion, 0.0, 0.0] for each in self.placed]).ravel()
        all_dofs, matrix = padded(dofs, matrices)
        unit = Fibres(linear.LAW, linear.constants(np.zeros(1)), np.ones((1, 1)), np.ones(1))
        fibres = [[unit._replace(constants=each)] for each in linear.constants(moduli).T[..., None]]
        block = _Leaning(dofs=all_dofs, matrix=matrix, weights=np.array(weights), fibres=fibres)
        leaning = [each for each in self.placed if each.member.p_delta]
        own = np.array([3 * each.index + way for each in leaning for way in (1, 2)], dtype=np.int64)
        middles = np.repeat([each.index * self.points + each.member.points // 2 for each in leaning], 2)
        constants, block.sections = block.strands[0].constants[linear.MODULUS], self.sections
        block.thrusts = Thrusts(constants, own, middles.astype(np.int64), np.ones(len(own)))
        sound = np.ones(len(moduli), dtype=bool)
        block.sound = lambda: sound
        return block

    def spread(self, placed: Placed, force: Floats) -> Floats:
        """The forces on the unknowns that stand for a force spread evenly along a member."""
        along, *across = np.array(placed.member.axes) @ force
        found = np.zeros(len(placed.dofs))
        found[:12] = np.tile([*force / 2, 0, 0, 0], 2) @ placed.carried
        for station, matrix in zip(placed.shape.stations, placed.matrix, strict=True):
            if (at := station.at) is not None:
                simple = np.array([along * (0.5 - at), *(-each * placed.length * at * (1 - at) / 2 for each in across)])
                found += station.length * (placed.shape.scale * simple) @ matrix
        return np.asarray(np.bincount(placed.dofs, found, self._layout.dofs))

    def at_sections(self, placed: Placed, values: Floats) -> Floats:
        """A member's share (step, 3, Lobatto point) of the sections' strains or stresses."""
        start = placed.index * self.points
        return values[..., start : start + placed.member.points]
