"""The course of given corrosion through the stages of a frame."""

from typing import Generic, Protocol, TypeVar

import numpy as np

from .. import ir
from ..ir import corrosion
from ..results import Floats
from .given import NEAREST, Sites, Source, Span, source, turns_of, worsened


class Corrodible(Sites, Protocol):
    def corrode(self, loss: Floats, swelling: Floats) -> None: ...


Corroded = TypeVar("Corroded", bound=Corrodible)


class Rusting(Generic[Corroded]):
    """`time` and `loss` are those of the last committed step. Where causes overlap, the greatest loss holds."""

    def __init__(self, sites: Corroded) -> None:
        self.sites = sites
        self.time, self.loss = 0.0, np.zeros(len(self.sites.owner))
        self._swelling = self._trial_swelling = np.zeros(len(self.loss))
        self._sources: list[Source] = []

    def begin(self, stage: ir.Stage) -> None:
        self._span = span = Span(self.time, stage.duration)
        given = [action for action in stage.actions if isinstance(action, corrosion.Prescribed)]
        self._sources, self._trial = [source(action, self.sites, self.loss, span) for action in given], self.loss
        self._turns = turns_of(self._sources, span)

    def advance(self, progress: float) -> None:
        if self._sources:
            causes = [(each.loss(progress), each.expansion) for each in self._sources]
            self._trial, self._trial_swelling = worsened(self.loss, self._swelling, causes)
            self.sites.corrode(self._trial, self._trial_swelling)

    def commit(self, progress: float) -> None:
        self.time, self.loss, self._swelling = self._span.time(progress), self._trial, self._trial_swelling

    def next_landmark(self, progress: float) -> float:
        return min((turn for turn in self._turns if progress + NEAREST < turn < 1 - NEAREST), default=1.0)
