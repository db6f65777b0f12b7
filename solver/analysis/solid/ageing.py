"""What changes the laws of solids as a stage goes on: creep, and corrosion that is given."""

from collections.abc import Callable
from dataclasses import dataclass

from ... import ir
from ...corrosion.given import Span
from ...corrosion.rusting import Rusting
from ...materials import solid_concrete
from ..creep import let_time_pass
from ..loads import StageLoads
from .parts import SolidParts
from .sites import SolidSites


class Ageing:
    """The clock and the rust of one history."""

    def __init__(self, parts: SolidParts) -> None:
        self._parts, self._time, self._span = parts, 0.0, Span(0.0, 0.0)
        self._rusting = Rusting(SolidSites(parts)) if parts.corroding else None

    def begin(self, stage: ir.Stage) -> None:
        self._span = Span(self._time, stage.duration)
        for block in (each for each in self._parts.blocks if each.law is solid_concrete.LAW):
            block.constants[solid_concrete.REPETITIONS] = stage.repetitions
        if self._rusting:
            self._rusting.begin(stage)

    def advance(self, progress: float, target: float) -> None:
        if self._rusting:
            self._rusting.advance(target)
        let_time_pass(self._parts.blocks, self._span.time(progress), (target - progress) * self._span.duration)

    def commit(self, progress: float) -> None:
        self._time = self._span.time(progress)
        if self._rusting:
            self._rusting.commit(progress)

    def next_landmark(self, progress: float) -> float:
        return self._rusting.next_landmark(progress) if self._rusting else 1.0


@dataclass
class AgeingLoads(StageLoads):
    ageing: Ageing
    jacks: Callable[[float], None]

    def age(self, progress: float, target: float) -> None:
        self.ageing.advance(progress, target)
        self.jacks(target)

    def commit(self, progress: float) -> None:
        self.ageing.commit(progress)

    def next_landmark(self, progress: float) -> float:
        return self.ageing.next_landmark(progress)
