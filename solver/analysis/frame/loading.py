"""Turns each stage's actions on a frame into constraints and forces."""

import numpy as np

from ... import ir
from ...ir import frames
from ...ir.frames import AXES, NodeMove
from ...results import Floats
from ..constraints import Constraint
from ..loads import StageLoads
from ..space_loading import SpaceLoading
from .layout import difference, each_of
from .parts import FrameParts
from .rusting import FrameRusting, RustingLoads
from .storeys import diaphragm_constraints


class FrameLoading(SpaceLoading):
    def __init__(self, parts: FrameParts, rusting: FrameRusting | None = None) -> None:
        super().__init__([*parts.blocks], parts.layout.dofs, parts.frame.supports)
        self.parts, self._rusting = parts, rusting

    def _force(self, load: frames.NodeLoad) -> Floats:
        return self.parts.force(load.at, load.force * np.array(load.direction))

    def _inertia(self, acceleration: Floats) -> Floats:
        return self.parts.inertia(acceleration)

    def begin(self, stage: ir.Stage, displacement: Floats) -> StageLoads:
        loading = super().begin(stage, displacement)
        if self._rusting is None:
            return loading
        self._rusting.begin(stage)
        return RustingLoads(**vars(loading), rusting=self._rusting)

    def _constraints(self, driving: list[NodeMove]) -> list[Constraint]:
        layout = self.parts.layout
        found = [Constraint({dof: 1.0}, None) for dof in layout.flat]
        found += [Constraint(terms, None) for terms in layout.mirrored]
        for held in self._held:
            if isinstance(held, NodeMove):
                drive = next((index for index, move in enumerate(driving) if move is held), None)
                places = [held.at] if held.pivots else each_of(held.at)
                found += [Constraint(layout.along(at, held.direction), held, drive) for at in places]
            else:
                ways = [*((way, False) for way in held.directions), *((way, True) for way in held.rotations)]
                found += [Constraint(layout.along(at, *way), held) for at in each_of(held.at) for way in ways]
        for tie in self.parts.frame.ties:
            ways = [*((way, False) for way in tie.directions), *((way, True) for way in AXES if not tie.pivots)]
            found += [
                Constraint(difference(layout.along(tie.at, *way), layout.along(tie.to, *way)), tie) for way in ways
            ]
        return found + [it for floor in self.parts.frame.diaphragms for it in diaphragm_constraints(layout, floor)]
