"""A frame's blocks, and its weight and mass."""

import numpy as np

from ... import ir
from ...elements.bundle import Bundle
from ...ir import frames
from ...ir.frames import AXES, Nodes
from ...ir.sizing import GRAVITY
from ...results import Floats
from .compiled.elements import Flat
from .joints import Joints
from .layout import Layout, is_planar
from .members import Members


class FrameParts:
    def __init__(self, analysis: ir.Analysis) -> None:
        assert analysis.model.frame is not None
        self.frame = analysis.model.frame
        self.layout = Layout(self.frame, is_planar(analysis))
        self.members = Members(self.layout)
        self.joints = Joints(self.layout, self.members)
        self.blocks: list[Bundle] = [self.members.sections, self.members.leaning, *self.joints.blocks]
        self.bending = [self.members.sections, *self.joints.blocks]
        """The blocks whose stresses set the size of a static step."""
        self.flat = Flat(self.blocks, self.layout.dofs)

    def _masses(self) -> list[tuple[Nodes | str, float]]:
        """A joint is as dense as the first of its members."""
        found: list[tuple[Nodes | str, float]] = [(each.at, each.mass) for each in self.frame.masses]
        densities: dict[frames.Vector, float] = {}
        for each in self.members.placed:
            density = each.member.self_weight * each.member.section.concrete.unit_weight / GRAVITY
            found.append((each.member.name, density * each.member.section.area * each.length))
            densities = dict.fromkeys((each.member.start, each.member.end), density) | densities
        for joint in self.frame.joints:
            found.append((Nodes(at=(joint.at,), weights=(1.0,)), densities[joint.at] * float(np.prod(joint.size))))
        return found

    def force(self, at: Nodes | str, force: Floats) -> Floats:
        if isinstance(at, str):
            return self.members.spread(self.members.named[at], force)
        return self.layout.vector(self.layout.along(at, force))

    def inertia(self, acceleration: Floats) -> Floats:
        """The static force of each mass times an acceleration."""
        return sum(
            (self.force(at, mass * acceleration) for at, mass in self._masses() if mass), np.zeros(self.layout.dofs)
        )

    def mass(self) -> Floats:
        """On each unknown. A member's is lumped at its ends."""
        found = np.zeros(self.layout.dofs)
        for at, mass in self._masses():
            if isinstance(at, str):
                member = self.members.named[at].member
                at = Nodes(at=(member.start, member.end), weights=(0.5, 0.5))
            found += mass * self.layout.vector(self.layout.along(at, np.sum(AXES, axis=0)))
        return found
