"""Reads solids at each step: their probes, their fields, and whether they have collapsed."""

import numpy as np

from ... import ir
from ...ir.voxels import Voxels
from ...results import Arrays, Floats
from .. import notes
from ..collapse import Collapse, Core
from ..loads import StageLoads
from ..readings import Now
from ..record import Seen
from ..snapshots import Snapshots
from ..stepping import Step
from .ageing import SolidCorrosion
from .damage import PlateDamage
from .fields import SolidFields
from .parts import SolidParts
from .probes import reaction, reaction_probes, reader

LOCKING = (
    "plain bricks lock in bending and in plastic flow, so the structure comes out too stiff and too strong. "
    "To assess it, leave out `bricks`"
)


def _distortion(nodes: Floats, moved: Floats) -> float:
    """The deformation that is left once any turn as a whole is taken off. A buried structure rocks with its ground."""
    arms = nodes - nodes.mean(axis=0)
    turn = np.linalg.solve((arms**2).sum() * np.eye(3) - arms.T @ arms, np.cross(arms, moved).sum(axis=0))
    return notes.deformation(nodes, moved - np.cross(turn, arms))


class SolidObserver:
    def __init__(self, analysis: ir.Analysis, parts: SolidParts, corrosion: SolidCorrosion) -> None:
        self._model, self._mesh, self._fields = analysis.model, parts.mesh, SolidFields(analysis, parts)
        self._parts, self._reactions = parts, reaction_probes(analysis)
        others = (probe for probe in analysis.probes if not isinstance(probe, Voxels) and probe not in self._reactions)
        self._readers = {probe.name: reader(parts, probe, corrosion) for probe in others}
        self._damage, self._corrosion = PlateDamage(analysis, parts), corrosion
        self._snapshots = Snapshots(self._fields.state, self._fields.glimpse)
        concrete = [part for part in parts.mesh.parts if isinstance(part.material, ir.Concrete)]
        members = [part for part in concrete if part.thickness] or concrete
        self._collapse = Collapse({it.name: Core(parts.mesh.nodes, parts.mesh.bricks, it.elements) for it in members})
        self._analysis, self._own = analysis, np.unique(parts.mesh.bricks)
        self._extent = np.asfortranarray(parts.mesh.nodes[self._own])
        self._deformation, self.has_bars = 0.0, bool(parts.bars)

    def begin(self, stage: ir.Stage, loading: StageLoads, last: dict[str, float]) -> None:
        self._readers |= {probe.name: reaction(self._parts, probe, loading.constraints) for probe in self._reactions}
        self._snapshots.begin(last["time"], stage.shake)
        self._settled = last["settlement"]
        self._settling = sum(it.by for it in stage.actions if isinstance(it, ir.Settle))

    def see(self, step: Step, loading: StageLoads, time: float) -> Seen:
        nodes, moved = self._mesh.nodes, step.balance.displacement[self._mesh.translations]
        # The extremes along each axis are found far sooner in an array that is stored by axis.
        deformation = notes.meaningful_deformation(self._extent, np.asfortranarray(moved[self._own]))
        self._deformation, now = max(self._deformation, deformation), Now.of(step, loading)
        values, instant = {name: read(now) for name, read in self._readers.items()}, self._fields.keep(moved)
        values |= self._damage.see(moved)
        values["settlement"] = self._settled + step.progress * self._settling
        if not step.moving:
            return Seen(values)
        self._snapshots.offer(time, instant, _distortion(nodes[self._own], moved[self._own]))
        return Seen(values, self._collapse.of(moved))

    def gives_way(self, jump: Floats) -> str | None:
        return self._collapse.in_jump(jump[self._mesh.translations], bool(self._model.ground))

    def arrays(self) -> Arrays:
        found = self._fields.arrays() | self._damage.arrays() | self._snapshots.arrays() | self._corrosion.arrays()
        return found | notes.beyond_range(notes.on_deformation(self._model, self._deformation))

    def notes(self, fields: Arrays) -> list[str]:
        on_ground = [
            *notes.on_model(self._model),
            *notes.on_weightless_ground(self._analysis),
            *notes.on_sliding(fields),
        ]
        own = [*[LOCKING] * self._model.plain_bricks, *self._damage.notes(), *self._corrosion.notes()]
        return [*on_ground, *notes.on_deformation(self._model, self._deformation), *own]
