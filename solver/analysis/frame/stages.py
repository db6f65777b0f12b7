"""What the stepping needs to know of a frame, and the search for a mechanism in it."""

from collections.abc import Iterator

import numpy as np

from ... import ir
from ...elements.block import Block
from ...ir.validate.frames import written
from ...results import Arrays, Floats
from ...stall import StallError
from ..dynamic.damping import Rayleigh
from ..dynamic.earthquake import Earthquake, Shaken
from ..dynamic.modes import mode_fields
from ..equilibrium import Equilibrium
from ..loads import StageLoads
from ..mechanism import free_motion, may_be_loose, mechanism_error
from ..stages import Stages
from ..stepping import Step, Stepper
from ..system import System
from .compiled.bend import FrameBend
from .compiled.equilibrium import CompiledEquilibrium, plan_for
from .compiled.shaking import RunningEarthquake
from .compiled.stepping import RunningStepper
from .loading import FrameLoading
from .parts import FrameParts
from .rusting import RustingLoads
from .shapes import Shapes


def _is_watched(stage: ir.Stage, loading: StageLoads) -> bool:
    """Stops and corrosion look at each step before the next is taken, so it cannot be one of a run."""
    return bool(stage.until) or isinstance(loading, RustingLoads)


class FrameStages(Stages[StageLoads]):
    def __init__(self, history: FrameLoading) -> None:
        self._parts, layout = history.parts, history.parts.layout
        size = float(np.ptp(np.array(layout.frame.nodes), axis=0).max())
        self._frame_bend = FrameBend(self._parts)
        super().__init__(history, np.array(layout.groups), layout.translations, size, self._frame_bend)

    def _equilibrium_of(self, system: System) -> Equilibrium:
        if plan := plan_for(self._parts, system):
            return CompiledEquilibrium(self._parts, plan, system, self._scales, self._reach)
        return super()._equilibrium_of(system)

    def _stepper_of(self, stage: ir.Stage, loading: StageLoads, equilibrium: Equilibrium) -> Stepper:
        if _is_watched(stage, loading) or not isinstance(equilibrium, CompiledEquilibrium):
            return super()._stepper_of(stage, loading, equilibrium)
        return RunningStepper(self._parts, loading, equilibrium, self._frame_bend, self.displacement)

    def _earthquake_of(
        self, stage: ir.Stage, loading: StageLoads, equilibrium: Equilibrium,
        body: Shaken, damping: Rayleigh, before: Earthquake | None,
    ) -> Earthquake:  # fmt: skip
        if _is_watched(stage, loading) or not isinstance(equilibrium, CompiledEquilibrium):
            return super()._earthquake_of(stage, loading, equilibrium, body, damping, before)
        return RunningEarthquake(
            self._parts, loading, equilibrium, self.displacement, self._energy, body, damping, before
        )

    def steps(self, stage: ir.Stage, loading: StageLoads) -> Iterator[Step]:
        """A stall names the member that the last trial strained most, which is where to look."""
        try:
            yield from super().steps(stage, loading)
        except StallError as stall:
            members = self._parts.members
            strains = np.nan_to_num(abs(members.sections.strain).max(axis=0), nan=np.inf)
            name = members.placed[strains.argmax() // members.points].member.name
            stall.args = (f"{stall}; the member that strains most is `{name}`",)
            raise

    def _masses(self, blocks: list[Block]) -> Floats:
        return self._parts.mass()

    def modes(self, count: int) -> Arrays:
        periods, shapes, mass = self._modes(count)
        return mode_fields(periods, shapes, mass, self._translations) | Shapes(self._parts).of_modes(shapes)

    def _stiffnesses(self, system: System) -> list[Floats]:
        """Thrust softens a member, which the matrix for iterating leaves out."""
        leaning, found = self._parts.members.leaning, super()._stiffnesses(system)
        moduli = leaning.thrusts.constants[None, None]
        return [moduli if block is leaning else it for block, it in zip(system.blocks, found, strict=True)]


def _describe(parts: FrameParts, motion: Floats) -> str:
    nodes = parts.frame.nodes
    moved = np.array([np.mean([motion[body.dofs] for body in parts.layout.middle(node)], axis=0) for node in nodes])
    shifts, turns = abs(moved[:, :3]), abs(moved[:, 3:])
    if np.ptp(moved, axis=0).max() < 1e-4 * shifts.max():
        return f"the frame can slide along {'xyz'[shifts[0].argmax()]}"
    sizes, how = (shifts, "move along") if shifts.max() > 1e-4 * turns.max() else (turns, "turn about")
    node, axis = np.unravel_index(sizes.argmax(), sizes.shape)
    return f"the point {written(nodes[node])} can {how} {'xyz'[axis]}"


def rehearse(analysis: ir.Analysis, history: FrameLoading) -> None:
    """Sets up every stage without solving it, so that a fault in the last does not wait for all before it."""
    parts = history.parts
    for index, stage in enumerate(analysis.stages):
        loading = history.begin(stage, np.zeros(parts.layout.dofs))
        if may_be_loose(analysis, index):
            motion = free_motion(System(loading.blocks, loading.elimination), parts.layout.translations)
            if motion is not None:
                raise mechanism_error(parts.frame, stage, _describe(parts, motion))
