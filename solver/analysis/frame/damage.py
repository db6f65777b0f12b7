"""How far the bars and the concrete of a frame have ever been strained, and what steel rust has taken."""

from typing import NamedTuple

import numpy as np

from ...elements.bundle import Strand
from ...ir import behaviours
from ...results import Arrays, Floats, Ints
from .members import Members
from .parts import FrameParts
from .rusting import FrameRusting

LONG = 0.5
"""A joint's concrete is read in springs at least this share of its shortest side. Short ones strain wildly."""


class Peaks(NamedTuple):
    """The greatest and least strain so far of each fibre that is watched, and the greatest of each section's edge."""

    extremes: list[Floats]
    edges: Floats
    loss: Floats | None = None


class _Edges:
    """The compression at the edge of each section. Only a section of fibres has one."""

    def __init__(self, members: Members) -> None:
        own = [each.member for each in members.placed]
        reach = [
            each.shape.scale[1:] * (it.section.depth, it.section.width) / 2
            for each, it in zip(members.placed, own, strict=True)
        ]
        self._reach = np.transpose(reach).repeat(members.points, axis=1)
        self._round = np.flatnonzero(np.repeat([each.section.round for each in own], members.points))
        self.real = np.repeat([isinstance(each.behaviour, behaviours.Fibres) for each in own], members.points)

    def greatest(self, strain: Floats) -> Floats:
        """Over the steps of the sections' strains (step, component, point)."""
        bent = abs(strain[:, 1:]) * self._reach
        edge = bent[:, 0] + bent[:, 1]
        if len(self._round):
            edge[:, self._round] = np.hypot(bent[:, 0, self._round], bent[:, 1, self._round])
        return np.asarray((edge - strain[:, 0]).max(axis=0))


class Damage:
    """A step costs only running extremes. They are worked up when they are wanted."""

    def __init__(self, parts: FrameParts, stations: Ints, rusting: FrameRusting | None) -> None:
        self._rusting, self._flat, self._sections = rusting, parts.flat, parts.members.sections
        self._block = {strand: block for block in parts.blocks for strand in block.strands}
        self._stations, self._edges, joints = stations, _Edges(parts.members), parts.frame.joints
        self._bars = [each for each in parts.members.sections.strands if each.yields]
        self._joint_bars: list[tuple[Strand, Ints]] = []
        self._joint_concrete: list[tuple[Strand, Ints]] = []
        owner = {int(body.dofs[0]): index for index, it in enumerate(joints) for body in parts.layout.at[it.at]}
        for block in parts.joints.blocks[:1]:
            of_points = np.array([owner[dof] for dof in block.dofs[:, 0].tolist()])
            self._joint_concrete = [(each, of_points[each.point]) for each in block.strands]
        for block in parts.joints.blocks[1:]:
            number = {joint.name: index for index, joint in enumerate(joints)}
            of_points = np.array([number[spring.joint] for spring in parts.joints.springs])
            self._joint_bars = [(each, of_points[each.point]) for each in block.strands if each.yields]
        self._yielding = np.array([joint.model == "yielding" for joint in joints], dtype=bool)
        self._shortest = LONG * np.array([min(joint.size) for joint in joints])
        self._watched = [*self._bars, *(strand for strand, _ in (*self._joint_bars, *self._joint_concrete))]
        self.none = Peaks([np.zeros((2, len(each.point))) for each in self._watched], np.zeros(len(self._edges.real)))

    def after(self, last: Peaks, strain: Floats) -> Peaks:
        """It takes the flat strains of committed steps."""
        flat = self._flat
        watched = zip(self._watched, last.extremes, strict=True)
        return Peaks(
            [strand.widened(extremes, flat.of(self._block[strand], strain)) for strand, extremes in watched],
            np.maximum(last.edges, self._edges.greatest(flat.of(self._sections, strain))),
            self._rusting.loss if self._rusting else None,
        )

    def _losses(self, loss: Floats | None) -> Arrays:
        if self._rusting is None or loss is None:
            return {}
        lost = self._rusting.sites.by_strand(loss)
        sections, joints = np.zeros(len(self._edges.real)), np.zeros(len(self._yielding))
        for strand in self._bars:
            np.maximum.at(sections, strand.point, lost[strand])
        for strand, joint in self._joint_bars:
            np.maximum.at(joints, joint, lost[strand])
        return {"station_mass_loss": sections[self._stations], "joint_mass_loss": joints}

    def arrays(self, peaks: Peaks) -> Arrays:
        extremes = dict(zip(self._watched, peaks.extremes, strict=True))
        sections, (bars, concrete) = np.zeros(len(peaks.edges)), np.zeros((2, len(self._yielding)))
        for strand in self._bars:
            np.maximum.at(sections, strand.point, np.maximum(*map(strand.yielding_at, extremes[strand])))
        for strand, joint in self._joint_bars:
            np.maximum.at(bars, joint, strand.yielding_at(extremes[strand][0]))
        for strand, joint in self._joint_concrete:
            long = np.linalg.norm(strand.rows[:3], axis=0) * self._shortest[joint] <= 1
            np.maximum.at(concrete, joint[long], -extremes[strand][1][long])
        return {
            "station_bar_yield": sections[self._stations],
            "station_edge_strain": (peaks.edges * self._edges.real)[self._stations],
            "joint_bar_yield": bars * self._yielding,
            "joint_concrete_strain": concrete * self._yielding,
            **self._losses(peaks.loss),
        }
