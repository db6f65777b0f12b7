"""Finds the equilibrium of one step: limited-memory BFGS with a line search, on a factorisation that is kept."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..factorise import Solve
from ..results import Floats, Ints
from ..stall import StallError
from ..tolerance import tightening
from .products import Product, add_scaled, dot, norms
from .system import System

TOLERANCE = 1e-4 / tightening()
"""The unbalanced force allowed, as a share of the largest forces that the elements have carried (both as 2-norms).

The structure and the ground must each meet it, so that the weight of a large ground cannot hide an error in a lining.
"""
STRICTNESS = np.array([1.0, 1.0, 50.0])
"""Of the structure, the ground and beams. The forces that bow a strut are a minute share of its thrust."""
SMALL, POLISHED, POLISHING = 200, 1e-7, 60
"""With this few unknowns an iteration costs next to nothing, so this residual is sought for this many more."""
REFACTOR_AFTER, FOR_STEEL = 12, 50
"""Iterations. In a large solid of steel they are so cheap that a factorisation is kept for more."""
LEAP = 0.004
"""The first trial of an iteration moves no node by more than this share of the reach."""
RENEWALS, SETTLED = 2, 2e-3 / tightening()
"""A step renews the laws' estimates up to this many times, until doing so leaves a residual no larger than this."""

Pair = tuple[Floats, Floats, float]
"""A move, the change of force that it made, and their product."""


@dataclass(frozen=True)
class Balance:
    """A trial state. `unbalanced` is over the unknowns, and `residual` is its size as `TOLERANCE` measures it."""

    displacement: Floats
    internal: Floats
    unbalanced: Floats
    residual: float
    scales: Floats

    @property
    def stands(self) -> bool:
        return self.residual <= TOLERANCE


@dataclass(frozen=True)
class Demand:
    """The external force and, while relaxing, a drag: that many times the elastic stiffness, pulling to `anchor`.

    `expected` is a guess at the internal force there.
    """

    force: Floats
    anchor: Floats
    drag: float = 0.0
    expected: Floats | None = None


@dataclass(frozen=True)
class Restraint:
    """Inertia and damping, which pull to a demand's anchor: as `System.matrix` gives it, and over all displacements."""

    values: Floats
    force: Callable[[Floats], Floats]


class Equilibrium:
    def __init__(self, system: System, groups: Ints, scales: Floats, reach: float) -> None:
        """`scales` are the force scales of earlier stages. No node may move further than `reach` in one step."""
        self.system, self.scales, self.reach = system, scales, reach
        self._groups, self._free_groups = groups, groups[system.kept]
        self._gather, self._spread = Product(system.gather), Product(system.free)
        self._solve: Solve | None = None
        self._age = self._iterations_left = 0
        self._has_stiffness = False
        """Whether the blocks' stiffness is that of the last trial."""
        self._restraint: Restraint | None = None
        self._estimating = system.estimating
        self._carried: list[Pair] | None = [] if system.is_large and not self._estimating else None
        """The pairs of a large solid of steel, which serve from step to step until the next factorisation."""
        self._lifetime = REFACTOR_AFTER if self._carried is None else FOR_STEEL

    def restrain(self, restraint: Restraint, refactor: bool) -> None:
        self._restraint, self._solve = restraint, None if refactor else self._solve

    def evaluate(self, displacement: Floats, demand: Demand, wants_stiffness: bool = False) -> Balance:
        # If a factorisation is near, the stiffness costs less now than in a trial of its own.
        self._has_stiffness = wants_stiffness or self._age + 1 >= self._lifetime
        self._external = demand.force
        if self._restraint and displacement is not demand.anchor:
            self._external = demand.force - self._restraint.force(displacement - demand.anchor)
        return self._weigh(displacement, demand, *self.system.trial(displacement, self._has_stiffness))

    def _weigh(self, displacement: Floats, demand: Demand, internal: Floats, traffic: Floats) -> Balance:
        unbalanced = self._gather(self._external - internal)
        if demand.drag:
            unbalanced -= demand.drag * (self.system.elastic_matrix @ (displacement - demand.anchor)[self.system.kept])
        scales = np.maximum(self.scales, norms(traffic, self._groups, len(STRICTNESS)) / 2)
        return Balance(displacement, internal, unbalanced, self.measure(unbalanced, scales), scales)

    def measure(self, force: Floats, scales: Floats) -> float:
        """The size of a force on the unknowns, as `TOLERANCE` has it."""
        sizes = STRICTNESS * norms(force, self._free_groups, len(STRICTNESS))
        return float((sizes / np.maximum(scales, 1.0 + 1e-4 * scales.max())).max())

    def predict(self, start: Floats, shift: Floats, force: Floats) -> Floats:
        """The displacements if the model answered the new force, and the `shift` of its held places, linearly."""
        unbalanced = self.evaluate(start, Demand(force, start), wants_stiffness=True).unbalanced
        unbalanced -= self.system.gather @ self.system.linear_force(shift)
        return np.asarray(start + shift + self.system.free @ self._refactor(0.0)(unbalanced))

    def find(self, demand: Demand, iterations: int, renew: bool = True) -> Balance:
        """Starts from the anchor. Gives the last trial state, standing or not, and leaves the blocks in it."""
        self._iterations_left = iterations
        if demand.drag:
            self._solve = None
        state = self.evaluate(self._foreseen(demand), demand)
        if not renew:
            return self._iterate(state, demand, TOLERANCE, [])
        if not self._estimating:
            state = self._iterate(state, demand, TOLERANCE, [] if self._carried is None else self._carried)
        # Steps of shaking are short, so a renewal changes little: the pairs still serve, and so does a rough residual.
        slight, pairs = self._restraint is not None, list[Pair]()
        for renewal in range(RENEWALS + 1 if self._estimating else 0):
            if slight and renewal == 0 and state.residual > SETTLED:
                for block in self._estimating:
                    block.renew_estimate()
            else:
                state = self._weigh(state.displacement, demand, *self.system.retrial())
            last = renewal == RENEWALS or (renewal > 0 and state.residual < SETTLED)
            tolerance = TOLERANCE if last else max(TOLERANCE, min(state.residual / 5, SETTLED / 2))
            state = self._iterate(state, demand, tolerance, pairs if slight else [])
            if last or not state.residual <= tolerance:
                break
        if self._iterations_left == iterations and state.stands:
            # Left uncorrected, guess after guess would drift to the edge of the tolerance.
            state = self._closer(state, demand, 1)
        return state

    def _foreseen(self, demand: Demand) -> Floats:
        """The anchor, corrected for the internal force that is expected there. That saves a trial."""
        if demand.expected is None or self._solve is None:
            return demand.anchor
        motion = self._spread(self._solve(self._gather(demand.force - demand.expected)))
        return demand.anchor + motion if abs(motion).max() < LEAP * self.reach else demand.anchor

    def polish(self, state: Balance, demand: Demand) -> Balance:
        """Takes a small plane model, which is in the standing `state`, nearer to exact equilibrium if it will go."""
        small = self.system.unknowns <= SMALL and any(block.law.slots for block in self.system.blocks)
        return self._closer(state, demand, POLISHING) if small else state

    def _closer(self, state: Balance, demand: Demand, iterations: int) -> Balance:
        if state.residual <= POLISHED:
            return state
        self._iterations_left = iterations
        closer = self._iterate(state, demand, POLISHED, [])
        return closer if closer.residual < state.residual else self.evaluate(state.displacement, demand)

    def _refactor(self, drag: float) -> Solve:
        values = self.system.matrix([block.stiffness for block in self.system.blocks])
        if self._carried:
            self._carried.clear()
        values += self._restraint.values if self._restraint else 0.0
        # A trace of the elastic stiffness holds a part that contact or cracking has set loose. More would
        # check the overshoot as cracks shut, but such a part would then take hundreds of iterations to settle.
        try:
            self._solve, self._age = self.system.factorise_roughly(values + (drag + 1e-10) * self.system.elastic), 0
        except RuntimeError:
            raise StallError("some part of the model has no stiffness, so the equations have no answer") from None
        return self._solve

    def _iterate(self, state: Balance, demand: Demand, tolerance: float, pairs: list[Pair]) -> Balance:
        """`pairs` are those gathered since the matrix was factorised, and it keeps them up to date."""
        while state.residual > tolerance and self._iterations_left:
            solve = self._solve
            if solve is None or self._age >= self._lifetime:
                if not self._has_stiffness:
                    self.system.trial(state.displacement, wants_stiffness=True)
                solve = self._refactor(demand.drag)
                pairs.clear()
            direction = _bfgs(solve, pairs, state.unbalanced)
            length, found = self._search(state, direction, demand)
            # A short move means that a gap or a crack has closed, which the matrix does not know.
            self._age += 1 if length > 0.2 else 3
            self._iterations_left -= 1
            change = state.unbalanced - found.unbalanced
            # A pair that shows softening would cost the update its positive definiteness.
            if change @ direction > 0.02 * (state.unbalanced @ direction):
                pairs.append((length * direction, change, length * float(change @ direction)))
            state = found
            if not abs(state.displacement - demand.anchor).max() < self.reach:
                self._solve = None
                return replace(state, residual=np.inf)
        return state

    def _search(self, state: Balance, direction: Floats, demand: Demand) -> tuple[float, Balance]:
        """Goes along `direction` until the unbalanced force has lost some of its push that way, and not reversed."""
        motion, first = self._spread(direction), float(state.unbalanced @ direction)
        # A long leap could clear the peak of every law, and land where all is broken and so nothing is unbalanced.
        short, length = (0.0, first), min(1.0, LEAP * self.reach / max(float(abs(motion).max()), 1e-300))
        long: tuple[float, float] | None = None
        for attempt in range(7):
            found = self.evaluate(state.displacement + length * motion, demand)
            push = float(found.unbalanced @ direction)
            if -0.8 * first <= push <= 0.85 * first or attempt == 6 or (push > 0 and long is None and attempt == 2):
                break
            short, long = ((length, push), long) if push > 0 else (short, (length, push))
            if long is None:
                length *= 3
            else:
                share = short[1] / (short[1] - long[1]) if np.isfinite(long[1]) else 0.0
                length = short[0] + (long[0] - short[0]) * min(max(share, 0.15), 0.85)
        return length, found


def _bfgs(solve: Solve, pairs: list[Pair], unbalanced: Floats) -> Floats:
    """The two-loop recursion."""
    rest, shares = unbalanced.copy(), []
    for move, change, curvature in reversed(pairs):
        shares.append(dot(move, rest) / curvature)
        add_scaled(rest, -shares[-1], change)
    direction = solve(rest)
    for (move, change, curvature), share in zip(pairs, reversed(shares), strict=True):
        add_scaled(direction, share - dot(change, direction) / curvature, move)
    return direction
