"""The course of given corrosion through the stages of a frame."""

from typing import Generic, Protocol, TypeVar

import numpy as np

from .. import ir
from ..ir import corrosion
from ..materials.rust import swelling
from ..results import Floats
from .given import Sites, Source, Span, source

NEAREST = 1e-6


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
        self.turns = [(time - span.began) / span.duration for each in self._sources for time in each.turns]

    def advance(self, progress: float) -> None:
        if self._sources:
            losses = np.array([each.loss(progress) for each in self._sources])
            expansion = np.array([each.expansion for each in self._sources])[losses.argmax(axis=0)]
            self._trial = np.maximum(self.loss, losses.max(axis=0))
            self._trial_swelling = self._swelling + swelling(self._trial, expansion) - swelling(self.loss, expansion)
            self.sites.corrode(self._trial, self._trial_swelling)

    def commit(self, progress: float) -> None:
        self.time, self.loss, self._swelling = self._span.time(progress), self._trial, self._trial_swelling

    def next_landmark(self, progress: float) -> float:
        return min((turn for turn in self.turns if progress + NEAREST < turn < 1 - NEAREST), default=1.0)
