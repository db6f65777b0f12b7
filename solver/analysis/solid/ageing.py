"""What changes the laws of solids as a stage goes on: creep and corrosion."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import ir
from ...corrosion.bar_sites import Mask
from ...corrosion.brick_cover import cover_of, current_grid
from ...corrosion.brick_grid import Body
from ...corrosion.course import Course
from ...corrosion.given import Span
from ...corrosion.maps import bar_maps
from ...corrosion.network import Cover, Network
from ...materials import solid_concrete
from ...results import Arrays
from ..creep import let_time_pass
from ..loads import StageLoads
from .parts import SolidParts
from .sites import SolidSites


class SolidCorrosion(Course[SolidSites]):
    def __init__(self, parts: SolidParts) -> None:
        self._parts, self._sites = parts, SolidSites(parts) if parts.bars else None
        super().__init__(parts.analysis, len(self._sites or ()))

    @property
    def sites(self) -> SolidSites:
        if self._sites is None:
            raise ir.ModelError(ir.Problem(self._parts.solid, None, "no bars lie in the concrete, so none can rust"))
        return self._sites

    @cached_property
    def _grids(self) -> tuple[Network, Cover, Mask]:
        body = Body(self._analysis.model, self._parts.mesh)
        currents = current_grid(body, self.sites.layers)
        return currents, cover_of(currents, self.sites.layers, self._salting), np.ones(len(body.bricks), dtype=bool)

    def _setting(self, absent: set[str]) -> tuple[Network, Cover, Mask]:
        return self._grids

    def arrays(self) -> Arrays:
        return bar_maps(self.sites, *self.solved) if self.solved else {}


class Ageing:
    """The clock and the rust of one history."""

    def __init__(self, parts: SolidParts) -> None:
        self._parts, self._span, self.corrosion = parts, Span(0.0, 0.0), SolidCorrosion(parts)

    def begin(self, stage: ir.Stage) -> None:
        self._span = Span(self.corrosion.time, stage.duration)
        for block in (each for each in self._parts.blocks if each.law is solid_concrete.LAW):
            block.constants[solid_concrete.REPETITIONS] = stage.repetitions
        self.corrosion.begin(stage, set())

    def advance(self, progress: float, target: float) -> None:
        self.corrosion.advance(target)
        let_time_pass(self._parts.blocks, self._span.time(progress), (target - progress) * self._span.duration)


@dataclass
class AgeingLoads(StageLoads):
    ageing: Ageing
    jacks: Callable[[float], None]

    def age(self, progress: float, target: float) -> None:
        self.ageing.advance(progress, target)
        self.jacks(target)

    def commit(self, progress: float) -> None:
        self.ageing.corrosion.commit(progress)

    def next_landmark(self, progress: float) -> float:
        return self.ageing.corrosion.next_landmark(progress)
