"""Marches chloride, hydroxide, currents and the loss of steel through one stage, ahead of the structure."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil, log2

import numpy as np

from .. import ir
from ..ir import corrosion
from ..results import Floats
from ..stall import StallError
from .bar_sites import BarSites, Mask
from .circuit import Circuit
from .given import Span
from .network import Cover, Network
from .polarisation import Currents, Polarisation
from .transport import THERMAL_VOLTAGE, Transport

LONGEST_STEP, OF_ELAPSED, OF_LOSS = 1 / 256, 0.02, 0.02
"""A step is at most these shares of the stage, of the time since it began, and of a bar's steel."""
HYDROXIDE_STEP = 1 / 32
SHRUNK = 0.02
"""The currents are solved again once a bar has lost this share of its first radius."""
HYDROXIDE_SHARE = 0.75
"""Of the current in the pore water, as in a solution of potassium hydroxide."""
LIME_PH = 12.45


def hydroxide_at(ph: float) -> float:
    """In mol/m³ of pore water."""
    return float(10 ** (ph - 11))


@dataclass(frozen=True)
class State:
    """`chloride` is by node of the cover's grid, and `hydroxide` by node of the currents'.

    `active` sites have lost their passivity, for good.
    """

    progress: float
    chloride: Floats
    hydroxide: Floats
    active: Mask
    loss: Floats
    currents: Currents | None = None

    @property
    def ph(self) -> Floats:
        return np.asarray(11 + np.log10(self.hydroxide))


class Exposure:
    """Making one finds its faults; `march` does the work. `onset` is the progress at which each site first rusts."""

    def __init__(
        self,
        grid: Network,
        cover: Cover,
        sites: BarSites,
        built: Mask,
        actions: list[corrosion.Exposure],
        given: corrosion.Electrochemistry,
    ) -> None:
        self.grid, self.given, self._sites, self.there = grid, given, sites, built[sites.element]
        self.circuit, self._cover, fine = Circuit(grid, sites, built, actions, given), cover, cover.grid
        self.concrete, self._porous = self.circuit.cells & grid.in_concrete, built[fine.parent] & fine.in_concrete
        self._at_surface = fine.reading(cover.surface, self._porous)
        self._surface, self._least = np.full(len(fine.nodes), np.nan), np.zeros(len(fine.nodes))
        nodes = np.unique(fine.cells[self._porous])
        for action in actions:
            if isinstance(action, corrosion.Chloride):
                np.fmax.at(self._surface, fine.wetted(action, built), action.content)
            elif isinstance(action, corrosion.InitialChloride):
                if not (inside := fine.inside(action.within, fine.nodes[nodes])).any():
                    message = "no node of the concrete lies in this zone"
                    raise ir.ModelError(ir.Problem(action, "within", message, "widen it, or use smaller elements"))
                np.maximum.at(self._least, nodes[inside], action.content)
        self.onset = np.full(len(sites), np.inf)
        self.states: list[State] = []
        self.failure: StallError | None = None

    def on_bars(self, chloride: Floats) -> Floats:
        """At each site, where its bars are saltiest."""
        return np.asarray((self._at_surface @ chloride).reshape(-1, len(self._sites)).max(axis=0))

    def march(self, before: State | None, loss: Floats, span: Span, others: Callable[[float], Floats]) -> None:
        """`others` gives the loss by other causes. If it fails, the states up to then stand."""
        if before is None:
            hydroxide = np.full(len(self.grid.nodes), hydroxide_at(self.given.ph))
            before = State(0.0, np.zeros(len(self._least)), hydroxide, np.zeros(len(loss), dtype=bool), loss)
        grid, cover, self._others = self.grid, self._cover, others
        self._polarisation = Polarisation(self.circuit, self.given)
        self._chloride = Transport(cover.grid, self._porous, cover.grid.diffusivity, cover.iterates)
        # Nernst and Einstein's relation gives hydroxide the mobility with which it carries its share of the current.
        charge = corrosion.FARADAY * hydroxide_at(self.given.ph) * self.given.porosity
        self._hydroxide = Transport(grid, self.concrete, HYDROXIDE_SHARE * THERMAL_VOLTAGE * grid.conductivity / charge)
        state = State(0.0, np.maximum(before.chloride, self._least), before.hydroxide, before.active, loss)
        try:
            self.states.append(state := self._reacting(state))
            refreshed = 0.0
            while state.progress < 1 and span.duration:
                state = self._reacting(self._step(state, span.duration))
                if state.progress >= min(refreshed + HYDROXIDE_STEP, 1):
                    state = self._alkaline(state, (state.progress - refreshed) * span.duration)
                    refreshed = state.progress
                self.states.append(state)
        except StallError as failure:
            self.failure = failure

    def _reacting(self, state: State) -> State:
        """With passivity and currents brought up to date."""
        salt = np.where(self.there & ~state.active, self.on_bars(state.chloride), 0) / self.given.threshold
        # Sites that differ only by the mesh lose their passivity together.
        active = state.active | ((salt >= 0.999) & (salt.max() >= 1 - 1e-9))
        area = self._sites.area * self.there * np.sqrt(1 - np.maximum(state.loss, self._others(state.progress)))
        currents = state.currents
        if (
            currents is None
            or (active != state.active).any()
            or ((area > 0) != (currents.area > 0)).any()
            or (currents.area - area > SHRUNK * self._sites.area).any()
        ):
            currents = self._polarisation.solve(area, active)
            self._chloride.drive(self._cover.potential @ currents.potential[: len(self.grid.nodes)])
        self.onset[(currents.dissolving > 0) & np.isinf(self.onset)] = state.progress
        return replace(state, active=active, currents=currents)

    def _step(self, state: State, duration: float) -> State:
        assert state.currents is not None
        rate = state.currents.dissolving * corrosion.IRON_PER_CHARGE * duration / self._sites.volume
        size = max(OF_LOSS / max(rate.max(), 1e-300), LONGEST_STEP / 16)
        salted, transport = state.chloride.any() or (self._surface > 0).any(), self._chloride
        if salted:
            cover = self._cover.depth
            arrival = cover / (transport.diffusivity / cover + transport.speed / 4) if cover < np.inf else np.inf
            size = min(size, max(OF_ELAPSED * state.progress, arrival / duration / 400, 1e-7))
        # Steps are halvings of the longest, so that one factorisation serves many.
        size = min(LONGEST_STEP / 2 ** max(ceil(log2(LONGEST_STEP / size)), 0), 1 - state.progress)
        chloride = transport.step(state.chloride, size * duration, self._surface) if salted else state.chloride
        if (part := self._until_onset(state, chloride)) < 1:
            size, chloride = part * size, state.chloride + part * (chloride - state.chloride)
        progress = 1.0 if size >= 1 - state.progress else state.progress + size
        return replace(state, progress=progress, chloride=chloride, loss=np.minimum(state.loss + rate * size, 1))

    def _until_onset(self, state: State, chloride: Floats) -> float:
        """The share of a step after which chloride first reaches the threshold at a set of bars."""
        owner, threshold = self._sites.owner, (1 + 1e-6) * self.given.threshold
        before, after = self.on_bars(state.chloride), self.on_bars(chloride)
        first = self.there & (after > threshold) & ~np.isin(owner, owner[state.active])
        return float(((threshold - before[first]) / (after - before)[first]).min(initial=1))

    def _alkaline(self, state: State, interval: float) -> State:
        """Cathodes make hydroxide. Anodes use what migration brings them, and the rest of their current's worth."""
        assert state.currents is not None
        net = state.currents.cathodic - state.currents.anodic
        made = self.circuit.at_bars.T @ np.where(net > 0, net, (1 - HYDROXIDE_SHARE) * net)
        made /= corrosion.FARADAY * self.given.porosity
        self._hydroxide.drive(state.currents.potential)
        floor = hydroxide_at(min(LIME_PH, self.given.ph))
        return replace(state, hydroxide=self._hydroxide.buffered_step(state.hydroxide, interval, made, floor))

    @property
    def reached(self) -> float:
        """The progress up to which there are states."""
        return 1.0 if self.failure is None else self.states[-1].progress if self.states else 0.0

    def at(self, progress: float) -> State:
        """Between steps, contents and loss are interpolated. Currents are those that the step began with."""
        if self.failure and progress > self.reached:
            raise self.failure
        index = bisect_right(self.states, progress, key=lambda state: state.progress)
        if index == len(self.states):
            return self.states[-1]
        before, after = self.states[index - 1 : index + 1]
        part = (progress - before.progress) / (after.progress - before.progress)
        chloride, loss = (a + part * (b - a) for a, b in ((before.chloride, after.chloride), (before.loss, after.loss)))
        return replace(before, progress=progress, chloride=chloride, loss=loss)
