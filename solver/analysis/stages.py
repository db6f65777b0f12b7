"""Chooses how each stage is stepped, and carries what one leaves to the next."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Generic, Protocol, TypeVar

import numpy as np

from .. import ir
from ..elements.block import Block
from ..results import Arrays, Floats, Ints
from .bend import Bend
from .constraints import Elimination
from .dynamic.damping import Rayleigh, rayleigh
from .dynamic.earthquake import Earthquake, Shaken
from .dynamic.energy import Energy
from .dynamic.modes import mode_fields, natural_modes, present_stiffnesses
from .equilibrium import STRICTNESS, Equilibrium
from .loads import StageLoads
from .stepping import Step, Stepper
from .system import System

REACH = 0.25
"""A step that moves a node by this share of the model's size has found a collapse, not an equilibrium."""
OVERTONE = 5.0
"""With no frequencies given, damping is set at the first natural one and at this many times it."""

Loads = TypeVar("Loads", bound=StageLoads)


class History(Protocol[Loads]):
    """Turns stages into loads, one after another."""

    shaking: bool

    def begin(self, stage: ir.Stage, displacement: Floats) -> Loads: ...

    def end(self, loading: Loads, progress: float) -> None: ...

    def resting(self) -> Loads:
        """Lets the inertia and damping with which shaking ended fade."""

    def vibrating(self) -> tuple[list[Block], Elimination]:
        """The model as it stands, held as for its natural modes."""


class Walker(Protocol):
    displacement: Floats
    progress: float


class Stages(ABC, Generic[Loads]):
    def __init__(self, history: History[Loads], groups: Ints, translations: Ints, size: float, bend: Bend) -> None:
        """`groups` says which entry of `STRICTNESS` applies to each displacement. `translations` are (node, axis)."""
        self._history, self._groups, self._translations, self._bend = history, groups, translations, bend
        self.displacement, self._scales = np.zeros(len(groups)), np.zeros(len(STRICTNESS))
        self._reach, self._energy = REACH * size, Energy()
        self._stepper: Walker | None = None
        self._frequencies: tuple[float, float] | None = None
        self.notes: list[str] = []
        self.fields: Arrays = {}
        self._positions: Floats | None = None
        """As `System` takes them."""

    @abstractmethod
    def _masses(self, blocks: list[Block]) -> Floats:
        """On each displacement, with these blocks built."""

    def _shaken(self, loading: Loads, damping: Rayleigh, before: Earthquake | None) -> Shaken:
        ways = np.zeros((3, len(self._groups)))
        np.put_along_axis(ways[: self._translations.shape[1]], self._translations.T, 1.0, axis=1)
        return Shaken(self._masses(loading.blocks), ways, 0 * ways[0])

    def _stiffnesses(self, system: System) -> list[Floats]:
        """For small vibration."""
        return present_stiffnesses(system, self.displacement)

    def _equilibrium_of(self, system: System) -> Equilibrium:
        return Equilibrium(system, self._groups, self._scales, self._reach)

    def _stepper_of(self, stage: ir.Stage, loading: Loads, equilibrium: Equilibrium) -> Stepper:
        return Stepper(loading, equilibrium, self._bend, self.displacement)

    def _earthquake_of(
        self, stage: ir.Stage, loading: Loads, equilibrium: Equilibrium,
        body: Shaken, damping: Rayleigh, before: Earthquake | None,
    ) -> Earthquake:  # fmt: skip
        return Earthquake(loading, equilibrium, self.displacement, self._energy, body, damping, before)

    def begin(self, stage: ir.Stage) -> Loads:
        """Between shaking and a static stage the model comes to rest, in steps that are not recorded."""
        if self._history.shaking and not stage.shake:
            loading = self._history.resting()
            for _ in self.steps(ir.Stage(name="", actions=()), loading):
                pass
            self.end(loading)
        return self._history.begin(stage, self.displacement)

    def steps(self, stage: ir.Stage, loading: Loads) -> Iterator[Step]:
        """Call `end` after the last that is wanted."""
        system = System(loading.blocks, loading.elimination, self._positions)
        equilibrium = self._equilibrium_of(system)
        self._equilibrium, shake = equilibrium, stage.shake
        if not isinstance(shake, ir.Shake):
            self._stepper = stepper = self._stepper_of(stage, loading, equilibrium)
            return stepper.steps()
        damping = rayleigh(shake.damping, shake.damping.frequencies or self._natural(shake.damping))
        before = self._stepper if isinstance(self._stepper, Earthquake) else None
        body = self._shaken(loading, damping, before)
        self._stepper = quake = self._earthquake_of(stage, loading, equilibrium, body, damping, before)
        return quake.steps(shake)

    def end(self, loading: Loads) -> None:
        assert self._stepper is not None
        self._history.end(loading, self._stepper.progress)
        self.displacement, self._scales = self._stepper.displacement, self._equilibrium.scales

    def _modes(self, count: int) -> tuple[Floats, Floats, Floats]:
        blocks, elimination = self._history.vibrating()
        system, mass = System(blocks, elimination), self._masses(blocks)
        return *natural_modes(system, mass, self._stiffnesses(system), count), mass

    def _natural(self, damping: ir.Damping) -> tuple[float, float]:
        """Found before the first earthquake, and kept for later ones."""
        if self._frequencies is None:
            first = 1 / float(max(self._modes(1)[0], default=1.0))
            self._frequencies = first, OVERTONE * first
            if any(damping.ratios):
                self.notes.append(
                    f"damping is set at {first:.3g} Hz, the first natural frequency, and at {OVERTONE * first:.3g} Hz"
                )
        return self._frequencies

    def modes(self, count: int) -> Arrays:
        return mode_fields(*self._modes(count), self._translations)
