"""Reads a plane model at each step: its probes, its fields, and whether it has collapsed."""

from ... import ir
from ...results import Arrays, Floats
from .. import notes
from ..collapse import Collapse, plane_members
from ..record import Seen
from ..snapshots import Snapshots
from ..stepping import Step
from .fields import Fields
from .loading import Loading, StageLoading
from .probes import Readers


class PlaneObserver:
    def __init__(self, analysis: ir.Analysis, history: Loading) -> None:
        self._analysis, self._history, self._parts = analysis, history, history.parts
        self._subject, self._fields = notes.subject_nodes(self._parts.mesh), Fields(analysis, self._parts)
        self._snapshots = Snapshots(self._fields.state, self._fields.glimpse)
        self._readers = Readers(self._parts, history.corrosion, analysis.probes)
        self._deformation = self._leap = 0.0
        self._moved = 0 * self._parts.mesh.nodes
        self.has_bars = bool(self._parts.reinforcement)

    def begin(self, stage: ir.Stage, loading: StageLoading, last: dict[str, float]) -> None:
        self._shake, self._settled = stage.shake, last["settlement"]
        self._readers.begin(loading.constraints)
        if stage.shake:
            self._collapse = Collapse(plane_members(self._parts.mesh, self._history.absent))
        self._snapshots.begin(last["time"], stage.shake)

    def see(self, step: Step, loading: StageLoading, time: float) -> Seen:
        mesh = self._parts.mesh
        moved = mesh.at_nodes(step.balance.displacement)
        acceleration = mesh.at_nodes(step.moving.acceleration) if step.moving else 0 * moved
        values = self._readers.read(moved, mesh.at_nodes(step.reaction(loading)), acceleration)
        values["settlement"] = self._settled + step.progress * loading.settlement
        deformation = notes.meaningful_deformation(mesh.nodes[self._subject], moved[self._subject])
        self._deformation = max(self._deformation, deformation)
        if step.relaxed and self.has_bars:
            leap = notes.deformation(mesh.nodes[self._subject], (moved - self._moved)[self._subject])
            self._leap = max(self._leap, leap)
        self._moved = moved
        instant = self._fields.keep(moved, float(step.balance.scales[0]))
        if not self._shake:
            return Seen(values)
        self._snapshots.offer(time, instant, deformation)
        return Seen(values, self._collapse.of(moved))

    def gives_way(self, jump: Floats) -> str | None:
        mesh = self._parts.mesh
        return Collapse(plane_members(mesh, self._history.absent)).in_jump(mesh.at_nodes(jump), bool(mesh.model.ground))

    def _beyond_range(self) -> list[str]:
        return [*notes.on_deformation(self._analysis.model, self._deformation), *notes.on_leap(self._leap)]

    def arrays(self) -> Arrays:
        beyond = notes.beyond_range(self._beyond_range())
        return self._fields.arrays() | self._snapshots.arrays() | self._history.corrosion.arrays() | beyond

    def notes(self, fields: Arrays) -> list[str]:
        return [
            *notes.on_model(self._analysis.model),
            *self._beyond_range(),
            *notes.on_weightless_ground(self._analysis),
            *notes.on_anchorage(self._parts.reinforcement),
            *notes.on_lost_bond(self._parts.reinforcement),
            *notes.on_arching_cover(self._parts.mesh, self._parts.reinforcement),
            *self._history.corrosion.notes(),
            *notes.on_sliding(fields),
        ]
