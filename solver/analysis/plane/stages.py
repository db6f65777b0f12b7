"""What the stepping needs to know of a plane model: its mass, and the ground that waves leave."""

from collections.abc import Iterator

import numpy as np

from ... import ir
from ...elements.block import Block
from ...results import Floats, Ints
from ..bend import Bend
from ..dynamic.damping import Rayleigh, base_dashpots
from ..dynamic.earthquake import Earthquake, Shaken
from ..dynamic.free_field import FreeField
from ..equilibrium import Equilibrium
from ..notes import subject_nodes
from ..stages import Stages
from ..stepping import Step
from ..system import System
from .boundary import edges_of
from .equivalent_linear.earthquake import LinearEarthquake
from .loading import Loading, StageLoading
from .mass import masses
from .parts import Parts


def _groups(parts: Parts) -> Ints:
    mesh, groups = parts.mesh, np.zeros(parts.dofs, dtype=np.int64)
    groups[: mesh.nodes.size] = ~subject_nodes(mesh).repeat(2)
    for beam in parts.beams:
        groups[beam.fibres.dofs] = 2
    return groups


class PlaneStages(Stages[StageLoading]):
    def __init__(self, history: Loading) -> None:
        self._parts = parts = history.parts
        bend = Bend([*(solid.block for solid in parts.solids), *(beam.fibres for beam in parts.beams)])
        size = float(np.ptp(parts.mesh.nodes[subject_nodes(parts.mesh)], axis=0).max())
        super().__init__(history, _groups(parts), np.arange(parts.mesh.nodes.size).reshape(-1, 2), size, bend)

    def _masses(self, blocks: list[Block]) -> Floats:
        return masses(self._parts, {block.region for block in blocks})

    def _shaken(self, loading: StageLoading, damping: Rayleigh, before: Earthquake | None) -> Shaken:
        parts, ground = self._parts, self._parts.mesh.model.ground
        mass, ways, dashpots, far = super()._shaken(loading, damping, before)
        if ground and ground.bedrock:
            dashpots += base_dashpots(parts.mesh, edges_of(parts.mesh, ground).base, ground.bedrock, parts.dofs)
        if ground and ground.far_field == "free_field":
            far = (before and before.far) or FreeField(parts, ground, damping, self.displacement)
            dashpots += far.dashpots
        return Shaken(mass, ways, dashpots, far)

    def _stiffnesses(self, system: System) -> list[Floats]:
        last = self._stepper
        return last.moduli.secants() if isinstance(last, LinearEarthquake) else super()._stiffnesses(system)

    def steps(self, stage: ir.Stage, loading: StageLoading) -> Iterator[Step]:
        if not isinstance(shake := stage.shake, ir.EquivalentLinear):
            return super().steps(stage, loading)
        system = System(loading.blocks, loading.elimination)
        self._equilibrium = Equilibrium(system, self._groups, self._scales, self._reach)
        quake = LinearEarthquake(loading, system, self._groups, self.displacement, self.notes, self.fields)
        self._stepper = quake
        return quake.steps(shake, self._scales)
