"""What the stepping needs to know of solids, and the search for a mechanism in them."""

import numpy as np

from ... import ir
from ...elements.block import Block
from ...results import Floats
from ..bend import Bend
from ..constraints import Elimination
from ..dynamic.damping import Rayleigh
from ..dynamic.earthquake import Earthquake, Shaken
from ..equilibrium import Equilibrium
from ..loads import StageLoads
from ..mechanism import free_motion, may_be_loose, mechanism_error
from ..stages import Stages
from ..system import System
from .bearing import BearingEquilibrium
from .free_field import free_field
from .loading import SolidLoading
from .parts import SolidParts
from .probes import reaction_probes
from .rigidity import is_one_held_body


class SolidStages(Stages[StageLoads]):
    def __init__(self, history: SolidLoading) -> None:
        self._parts = parts = history.parts
        mesh, own, groups = parts.mesh, np.unique(parts.mesh.bricks), np.zeros(parts.dofs, dtype=np.int64)
        if mesh.ground:
            groups[mesh.translations[np.setdiff1d(mesh.ground.bricks, own)]] = 1
        bend = Bend([*(each.block for each in parts.bricks), *(parts.ground.soil if parts.ground else ())])
        super().__init__(history, groups, mesh.translations, float(np.ptp(mesh.nodes[own], axis=0).max()), bend)
        self._positions = np.full((parts.dofs, 3), np.nan)
        self._positions[mesh.translations] = mesh.nodes[:, None]

    def _equilibrium_of(self, system: System) -> Equilibrium:
        if contacts := [each.contact for each in self._parts.junctions.values()]:
            return BearingEquilibrium(system, self._groups, self._scales, self._reach, contacts)
        return super()._equilibrium_of(system)

    def _shaken(self, loading: StageLoads, damping: Rayleigh, before: Earthquake | None) -> Shaken:
        body, ground = super()._shaken(loading, damping, before), self._parts.ground
        dashpots = self._parts.on_dofs(ground.dashpots()) if ground else body.dashpots
        if not (site := self._parts.analysis.model.ground) or site.far_field == "tied":
            return body._replace(dashpots=dashpots)
        far = (before and before.far) or free_field(self._parts, damping, self.displacement)
        return body._replace(dashpots=dashpots + far.dashpots, far=far)

    def _masses(self, blocks: list[Block]) -> Floats:
        return self._parts.on_dofs(self._parts.masses().repeat(3))


def _describe(parts: SolidParts, motion: Floats) -> str:
    mesh, found = parts.mesh, []
    for part in mesh.parts:
        moved = motion[mesh.translations[nodes := np.unique(mesh.bricks[part.elements])]]
        if abs(moved).max() > 1e-4 * abs(motion).max():
            turn = np.cross(mesh.nodes[nodes] - mesh.nodes[nodes].mean(axis=0), moved).sum(axis=0)
            slides = np.ptp(moved, axis=0).max() < 1e-4 * abs(moved).max()
            axis = "xyz"[abs(moved[0] if slides else turn).argmax()]
            found.append(f"`{part.name}` can {'slide along' if slides else 'turn about'} {axis}")
    return "; ".join(found[:4])


def _refuse_mechanism(parts: SolidParts, stage: ir.Stage, blocks: list[Block], elimination: Elimination) -> None:
    if is_one_held_body(parts.mesh, elimination):
        return
    # Bars join nothing that the bricks do not.
    blocks = [block for block in blocks if all(block is not each.block for each in parts.bars)]
    if (motion := free_motion(System(blocks, elimination), parts.mesh.translations)) is not None:
        raise mechanism_error(parts.solid, stage, _describe(parts, motion))


def rehearse(analysis: ir.Analysis, history: SolidLoading) -> None:
    """Sets up every stage without solving it, so that a fault in the last does not wait for all before it."""
    parts, held = history.parts, set[int]()
    for index, stage in enumerate(analysis.stages):
        loading = history.begin(stage, np.zeros(parts.dofs))
        held |= {dof // 3 for constraint in loading.constraints for dof in constraint.terms}
        if may_be_loose(analysis, index):
            # Ground that is shaken may rest on dashpots alone.
            _refuse_mechanism(
                parts, stage, *(history.vibrating() if stage.shake else (loading.blocks, loading.elimination))
            )
    for probe in reaction_probes(analysis):
        if any(held.isdisjoint(parts.places.patch(at, probe).nodes.tolist()) for at in (probe.at, *probe.also_at)):
            message = f"no support or move ever holds the place of `{probe.name}`, so it would always be zero"
            raise ir.ModelError(ir.Problem(probe, "at", message, "measure the reaction at a support"))
