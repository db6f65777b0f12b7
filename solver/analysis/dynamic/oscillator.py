"""Steps a system through time, relative to its supports, by Bossak's form of Newmark's method."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ...results import Floats
from ..constraints import eliminate
from ..equilibrium import Balance, Demand, Equilibrium, Restraint
from ..products import SymmetricProduct
from ..system import System
from .bossak import BETA, GAMMA, LAG, rates
from .damping import Rayleigh, damping_shares, viscous

ITERATIONS = 150


@dataclass(frozen=True)
class State:
    """`resisting` is the force of inertia and damping that stood beside the elements' own."""

    displacement: Floats
    velocity: Floats
    acceleration: Floats
    resisting: Floats
    damping: Floats


class Oscillator:
    def __init__(
        self, equilibrium: Equilibrium, mass: Floats, dashpots: Floats, rayleigh: Rayleigh, displacement: Floats
    ) -> None:
        """`dashpots` act on each displacement alone."""
        dashpots = dashpots + rayleigh.on_mass * mass
        self.equilibrium, self.mass, self._dashpots, self._rayleigh = equilibrium, mass, dashpots, rayleigh
        self.system = system = equilibrium.system
        self._unheld = System(system.blocks, eliminate([], system.dofs, 0))
        self._lumped = [system.on_diagonal(each) for each in (mass, dashpots)]
        self.state = State(displacement, *np.zeros((4, system.dofs)))
        self.rate, self._step, self._viscous = np.zeros(system.dofs), 0.0, -1
        self._damping: tuple[Floats, sparse.csc_array]
        self._internal: Floats | None = None
        self._internal_rate: Floats | None = None
        """Of the internal force, over the last step."""

    def jolt(self, change: Floats) -> None:
        """The supports' acceleration jumps by this, on each displacement. The masses do not follow at once."""
        lagging = self.system.free @ change[self.system.kept]
        self.state = State(**vars(self.state) | {"acceleration": self.state.acceleration - lagging})

    @cached_property
    def damping(self) -> sparse.csr_array:
        """Over all displacements, as last prepared."""
        return sparse.csr_array(self._damping[1] + self._damping[1].T + sparse.diags_array(self._dashpots))

    def prepare(self, step: float) -> None:
        """Sets the restraint for a step of this length."""
        masks = [viscous(block, self._rayleigh.persists) for block in self.system.blocks]
        if (count := sum(int(mask.sum()) for mask in masks)) != self._viscous:
            slopes = [
                self._rayleigh.on_stiffness * block.elastic * damping_shares(block, mask)
                for block, mask in zip(self.system.blocks, masks, strict=True)
            ]
            half = self._unheld.half(self._unheld.matrix(slopes, damping=True))
            self._damping = self.system.matrix(slopes, damping=True) + self._lumped[1], half
            self._viscous_force = SymmetricProduct(half)
            vars(self).pop("damping", None)
        elif step == self._step:
            return
        on_mass, on_damping = (1 + LAG) / (BETA * step**2), GAMMA / (BETA * step)
        lumped, viscous_force = on_mass * self.mass + on_damping * self._dashpots, self._viscous_force
        restraint = Restraint(
            on_mass * self._lumped[0] + on_damping * self._damping[0],
            lambda moved: on_damping * viscous_force(moved) + lumped * moved,
        )
        self.equilibrium.restrain(restraint, step != self._step)
        self._step, self._viscous = step, count

    def _state_at(self, displacement: Floats) -> State:
        last = self.state
        velocity, acceleration, felt = rates(
            displacement - last.displacement, last.velocity, last.acceleration, self._step
        )
        damping = self._viscous_force(velocity) + self._dashpots * velocity
        return State(displacement, velocity, acceleration, self.mass * felt + damping, damping)

    def attempt(self, step: float, force: Floats) -> tuple[Balance, State]:
        """Leaves the blocks in the trial state. Follow it with `commit` or `revert`."""
        self.prepare(step)
        guess = self.state.displacement + step * self.rate
        internal, its_rate = self._internal, self._internal_rate
        expected = None if internal is None or its_rate is None else internal + step * its_rate
        demand = Demand(force - self._state_at(guess).resisting, guess, expected=expected)
        balance = self.equilibrium.find(demand, ITERATIONS)
        if balance.stands:
            balance = self.equilibrium.polish(balance, demand)
        return balance, self._state_at(balance.displacement)

    def commit(self, balance: Balance, state: State) -> None:
        self.rate = (state.displacement - self.state.displacement) / self._step
        if self._internal is not None:
            self._internal_rate = (balance.internal - self._internal) / self._step
        self.state, self._internal, self.equilibrium.scales = state, balance.internal, balance.scales
        for block in self.system.blocks:
            block.commit()

    def revert(self) -> None:
        for block in self.system.blocks:
            block.revert()
