"""Reads a frame at each step: its probes, its fields, and whether it has collapsed."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ... import ir
from ...corrosion.notes import on_corrosion
from ...results import Arrays, Floats
from ...stall import StallError
from ..collapse import COLLAPSE
from ..loads import StageLoads
from ..notes import MEANINGLESS
from ..record import Seen
from ..snapshots import Snapshots
from ..stepping import Step
from .fields import FrameFields, Instant
from .parts import FrameParts
from .probes import reaction, reader
from .rusting import FrameRusting
from .states import States

JOINTS_CRACK = 0.0075
"""Until a member leans by this much, a joint of full size may shed two fifths of its load as it cracks, and recover."""


class FrameObserver:
    def __init__(self, analysis: ir.Analysis, parts: FrameParts, rusting: FrameRusting | None = None) -> None:
        self._analysis, self._rusting = analysis, rusting
        self._members, self._fields = parts.members, FrameFields(analysis, parts, rusting)
        self._parts, at_nodes = parts, [probe for probe in analysis.probes if isinstance(probe, ir.frames.AtNodes)]
        self._reactions = [probe for probe in at_nodes if probe.quantity == "reaction"]
        self._readers = {it.name: reader(parts, it, rusting) for it in analysis.probes if it not in self._reactions}
        self._flat, self._none = parts.flat, np.zeros((1, parts.layout.dofs))
        self._snapshots = Snapshots(self._state, self._state)
        self._has_joints = any(joint.model == "yielding" for joint in parts.frame.joints)
        self.has_bars = any(member.section.bars for member in parts.frame.members)

    def _state(self, instant: Callable[[], Instant]) -> Arrays:
        return self._fields.state(instant())

    def begin(self, stage: ir.Stage, loading: StageLoads, last: dict[str, float]) -> None:
        self._readers |= {probe.name: reaction(self._parts, probe, loading.constraints) for probe in self._reactions}
        self._snapshots.begin(last["time"], stage.shake)
        self._began, self._duration = last["time"], stage.duration

    def _states(self, step: Step, loading: StageLoads) -> States:
        if run := step.run:
            return States(run.displacement, run.acceleration, run.reaction, run.strain, run.stress)
        acceleration = step.moving.acceleration[None] if step.moving else self._none
        reaction, values = step.reaction(loading)[None] if self._reactions else self._none, self._flat.values
        return States(step.balance.displacement[None], acceleration, reaction, values[:1], values[2:])

    def see(self, step: Step, loading: StageLoads, time: float) -> Seen:
        now = self._states(step, loading)
        leaning = self._flat.of(self._members.leaning, now.strain)[:, 0]
        leans = np.sqrt(leaning[:, 1::3] ** 2 + leaning[:, 2::3] ** 2)
        lean, name = float(leans[-1, worst := leans[-1].argmax()]), self._members.placed[worst].member.name
        if lean > MEANINGLESS:
            raise StallError(f"`{name}` leans by over half its length, where small-displacement theory means nothing")
        readings, instant = {probe: read(now) for probe, read in self._readers.items()}, self._fields.keep(now)
        values = {probe: float(each[-1]) for probe, each in readings.items()}
        if not step.moving:
            return Seen(values, of_run=readings, cracking=self._has_joints and lean < JOINTS_CRACK)
        times = (self._began + step.run.progress * self._duration).tolist() if step.run else [time]
        for index, (when, greatest) in enumerate(zip(times, leans.max(axis=1).tolist(), strict=True)):
            self._snapshots.offer(when, partial(instant, index), greatest)
        return Seen(values, f"`{name}` leans by a tenth of its length" if lean >= COLLAPSE else None, readings)

    def gives_way(self, jump: Floats) -> str | None:
        size = np.ptp(np.array(self._parts.frame.nodes), axis=0).max()
        fell = abs(jump[self._parts.layout.translations]).max() >= COLLAPSE * size
        return "the frame gives way by over a tenth of its size" if fell else None

    def arrays(self) -> Arrays:
        return self._fields.arrays() | self._snapshots.arrays()

    def notes(self, fields: Arrays) -> list[str]:
        return list(on_corrosion(self._analysis, self._rusting.time)) if self._rusting else []
