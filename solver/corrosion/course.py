"""The course of corrosion through an analysis. This is all that the structure's stepping sees of it."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

import numpy as np

from .. import ir
from ..ir import corrosion
from ..results import Arrays, Floats
from . import notes
from .bar_sites import BarSites, Mask
from .exposure import Exposure, State
from .given import NEAREST, Source, Span, source, turns_of, worsened
from .network import Cover, Network

CRACKING_LOSSES = 5e-4 * 2 ** np.arange(0, 8, 0.5)
"""Where cover cracks are probed, the structure takes a step as the greatest loss passes each of these."""

SitesOfMesh = TypeVar("SitesOfMesh", bound=BarSites, covariant=True)


def corroding_bars(analysis: ir.Analysis) -> set[str]:
    """The names of the bars that may rust."""
    actions, built = analysis.actions, analysis.model.solid or analysis.model.structure
    if built and any(isinstance(action, corrosion.Exposure) for action in actions):
        return {bars.name for bars in built.bars}
    return {name for action in actions if isinstance(action, corrosion.Prescribed) for name in action.bars}


class Course(ABC, Generic[SitesOfMesh]):
    """Stages are first rehearsed on a twin, which is only begun. So `begin` must find faults, and be quick.

    `time`, `loss`, `onset` and `solved` are those of the last committed step. Where causes overlap, the greatest loss
    holds.
    """

    def __init__(self, analysis: ir.Analysis, count: int) -> None:
        """`count` is that of the sites."""
        self._analysis = analysis
        self._salting = [action for action in analysis.actions if isinstance(action, corrosion.Chloride)]
        self.time, self.loss, self._swelling = 0.0, np.zeros(count), np.zeros(count)
        self.onset = np.full(count, np.inf)
        self.solved: tuple[Exposure, State] | None = None
        self._given = corrosion.Electrochemistry()
        self._exposure: Exposure | None = None
        self._sources: list[Source] = []

    @property
    @abstractmethod
    def sites(self) -> SitesOfMesh: ...

    @abstractmethod
    def _setting(self, absent: set[str]) -> tuple[Network, Cover, Mask]:
        """The grids of the currents and of chloride, and which elements have been built."""

    @abstractmethod
    def arrays(self) -> Arrays:
        """Fields of the last committed step."""

    def begin(self, stage: ir.Stage, absent: set[str]) -> None:
        """Once the solver has been started, it goes on in every stage that takes time."""
        self._span, self._start = Span(self.time, stage.duration), self.loss
        self._landmarks: Floats | None = None
        prescribed = [action for action in stage.actions if isinstance(action, corrosion.Prescribed)]
        self._sources = [source(action, self.sites, self.loss, self._span) for action in prescribed]
        self._given = next((it for it in stage.actions if isinstance(it, corrosion.Electrochemistry)), self._given)
        self._exposure = None
        causes = [action for action in stage.actions if isinstance(action, corrosion.Exposure)]
        if causes or (self.solved and stage.duration):
            grid, cover, built = self._setting(absent)
            self._exposure = Exposure(grid, cover, self.sites, built, causes, self._given)

    def _prescribed(self, progress: float) -> Floats:
        return np.asarray(np.max([self._start, *(each.loss(progress) for each in self._sources)], axis=0))

    def _plan(self) -> Floats:
        """Runs ahead through the stage, for the onset at each site, and gives the landmarks."""
        span, exposure = self._span, self._exposure
        marks = turns_of(self._sources, span)
        samples = np.union1d(np.linspace(0, 1, 101), marks)
        losses = np.array([self._prescribed(each) for each in samples])
        self._onset = np.where(losses[-1] > 0, samples[np.maximum((losses > 0).argmax(axis=0) - 1, 0)], np.inf)
        curves = [(samples, losses)]
        if exposure:
            exposure.march(self.solved and self.solved[1], self._start, span, self._prescribed)
            self._onset = np.minimum(self._onset, exposure.onset)
            marks += [exposure.onset[self.sites.owner == name].min() for name in np.unique(self.sites.owner)]
            if states := exposure.states:
                curves.append((np.array([it.progress for it in states]), np.array([it.loss for it in states])))
        for probe in (each for each in self._analysis.probes if isinstance(each, corrosion.CoverCrack)):
            for progress, loss in curves:
                worst = loss[:, self.sites.probed(probe)].max(axis=1)
                marks += list(np.interp(CRACKING_LOSSES[worst[0] < CRACKING_LOSSES], worst, progress))
        end = exposure.reached if exposure else 1.0
        return np.union1d([mark for mark in marks if mark < end - NEAREST], [end, 1.0])

    def next_landmark(self, progress: float) -> float:
        """The next progress through the stage at which the structure must take a step."""
        if not (self._sources or self._exposure):
            return 1.0
        if self._landmarks is None:
            self._landmarks = self._plan()
        return float(self._landmarks[self._landmarks > progress + NEAREST].min(initial=1.0))

    def advance(self, progress: float) -> None:
        """Rusts the bars for a trial step. If that is refused, the next call may ask for less."""
        if not (self._sources or self._exposure):
            return
        self.next_landmark(progress)
        causes = [(each.loss(progress), each.expansion) for each in self._sources]
        solved = self.solved
        if self._exposure:
            solved = self._exposure, self._exposure.at(progress)
            causes.append((solved[1].loss, self._given.expansion))
        loss, swelling = worsened(self.loss, self._swelling, causes)
        self._trial = loss, swelling, solved
        self.sites.corrode(loss, swelling)

    def commit(self, progress: float) -> None:
        """The last trial stands. A stage may end at any such step."""
        self.time = self._span.time(progress)
        if self._sources or self._exposure:
            self.loss, self._swelling, self.solved = self._trial
            begun = self._onset <= progress
            self.onset[begun] = np.minimum(
                self.onset[begun], self._span.began + self._onset[begun] * self._span.duration
            )

    def notes(self) -> list[str]:
        return list(notes.on_corrosion(self._analysis, self.time))
