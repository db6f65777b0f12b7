"""The non-local polarisation model (Aoki 3.2): the potentials at which the reactions and the currents balance."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..factorise import factoriser
from ..ir.corrosion import Electrochemistry
from ..on_demand import brentq, connected_components
from ..results import Floats, Ints
from ..stall import StallError
from .bar_sites import Mask
from .circuit import Circuit
from .kinetics import ANODIC, CATHODIC, DISSOLVING, SLOPE, react

ITERATIONS = 200
SETTLED, BALANCED = 1e-5, 1e-7
"""The most that the last iteration may move a half-cell potential (V), and the imbalance that it may leave."""
NEAR = 5e-3
"""After a move of less than this (V), the slopes are renewed only now and then."""
LEAST_SLOPE = 1e-3
"""For a volt, as a share of the lesser limiting current. Steel that is at a limit both ways would otherwise float."""


@dataclass(frozen=True)
class Currents:
    """`potential` holds the circuit's unknowns. The rest are by site, in amperes over its `area`."""

    potential: Floats
    half_cell: Floats
    area: Floats
    anodic: Floats
    cathodic: Floats
    dissolving: Floats
    imbalance: float

    @property
    def share(self) -> Floats:
        """Aoki eq. 3-2. It is zero where no bar is left."""
        return np.asarray(self.anodic / np.maximum(self.anodic + self.cathodic, 1e-300))

    @property
    def density(self) -> Floats:
        return np.asarray(self.dissolving / np.maximum(self.area, 1e-300))


class Polarisation:
    """Every reaction's current grows with its potential, so the problem is convex, and has one answer."""

    def __init__(self, circuit: Circuit, given: Electrochemistry) -> None:
        self._circuit, self._given = circuit, given
        self._matrix = circuit.links.matrix(circuit.size)
        self._conductor: Ints = connected_components(self._matrix, directed=False)[1]
        self._reacting: Mask | None = None
        self._last: Floats | None = None

    def _arrange(self, reacting: Mask) -> None:
        """Chooses the unknowns, and the pattern of their matrix. What floats is held at one of its nodes."""
        circuit, self._reacting = self._circuit, reacting
        across = abs(circuit.across[reacting])
        pattern = abs(self._matrix) + across.T @ across
        count, body = connected_components(pattern, directed=False)
        free = np.isnan(circuit.held)
        floating = np.bincount(body, ~free, count) == 0
        if (abs(np.bincount(body, circuit.fed, count))[floating] > 1e-8 * abs(circuit.fed).sum()).any():
            raise StallError("the current that is fed in has no way out: its bars are gone, or nothing joins its ends")
        free[np.unique(body, return_index=True)[1][floating]] = False
        self._free = np.flatnonzero(free)
        lower = sparse.tril(pattern[self._free][:, self._free], format="csc")
        lower.sort_indices()
        self._factorise, self._entries = factoriser(lower), lower.tocoo().coords
        self._ohmic = self._matrix[self._free][:, self._free][self._entries]
        self._across = circuit.across[:, self._free]

    def _residual(self, potential: Floats, net: Floats) -> Floats:
        circuit = self._circuit
        return np.asarray(circuit.links.outflow(potential) + circuit.across.T @ net - circuit.fed)

    def _step(self, residual: Floats, conductance: Floats | None) -> Floats:
        """With no `conductance` of the sites, the last matrix serves again."""
        step = np.zeros_like(residual)
        try:
            if conductance is not None:
                reactions = (self._across.T @ sparse.diags_array(conductance) @ self._across).tocsr()
                self._solve = self._factorise(self._ohmic + reactions[self._entries])
            step[self._free] = -self._solve(residual[self._free])
        except RuntimeError:
            step[:] = np.nan
        if not np.isfinite(step).all():
            raise StallError("the corrosion solver found no potentials: its equations are singular")
        return step

    def _first_guess(self, area: Floats) -> Floats:
        """As if the steel's surface were a plain resistance, about a middling potential."""
        potential, conductance = np.nan_to_num(self._circuit.held), 0.1 * area
        net = conductance * (self._circuit.across @ potential + 0.3)
        return np.asarray(potential + self._step(self._residual(potential, net), conductance))

    def _length(self, potential: Floats, step: Floats, area: Floats, active: Mask) -> float:
        """The share of a step at which the energy is least."""
        circuit = self._circuit
        half_cell, change = circuit.across @ potential, circuit.across @ step
        first, growth = (circuit.links.outflow(potential) - circuit.fed) @ step, circuit.links.outflow(step) @ step

        def slope(length: float) -> float:
            found = react(half_cell + length * change, active, self._given)
            return float(first + length * growth + (area * change) @ (found[ANODIC] - found[CATHODIC]))

        if abs(change[area > 0]).max(initial=0) < 1e-3 or slope(0) >= 0:
            return 1.0
        return 2.0 if slope(2) <= 0 else float(brentq(slope, 0, 2, xtol=1e-14, rtol=1e-3, disp=False))

    def _imbalance(self, residual: Floats, total: float) -> float:
        """Of the worst cage. Summed over one, the currents within it cancel, and those of the reactions are left."""
        cages = self._circuit.in_cage
        unheld = np.where(np.isnan(self._circuit.held), residual, 0)[cages]
        return float(abs(np.bincount(self._conductor[cages], unheld)).max() / total) if total else 0.0

    def solve(self, area: Floats, active: Mask) -> Currents:
        """`area` is the surface that each site has left. Raises `StallError` unless the currents balance."""
        if self._reacting is None or (self._reacting != (area > 0)).any():
            self._arrange(area > 0)
        potential, moved = self._first_guess(area) if self._last is None else self._last, np.inf
        least = LEAST_SLOPE * min(self._given.passive_current, self._given.oxygen_limit)
        for count in range(ITERATIONS):
            half_cell = self._circuit.across @ potential
            found = area * react(half_cell, active, self._given)
            residual = self._residual(potential, found[ANODIC] - found[CATHODIC])
            imbalance = self._imbalance(residual, max(found[ANODIC].sum(), found[CATHODIC].sum()))
            if moved < SETTLED and imbalance < BALANCED:
                self._last = potential
                return Currents(
                    potential, half_cell, area, found[ANODIC], found[CATHODIC], found[DISSOLVING], imbalance
                )
            step = self._step(residual, None if moved < NEAR and count % 5 else found[SLOPE] + least * area)
            moved = float(abs(self._circuit.across @ step)[area > 0].max(initial=0))
            potential = potential + self._length(potential, step, area, active) * step
        raise StallError(f"the corrosion solver found no balance of currents in {ITERATIONS} iterations")
