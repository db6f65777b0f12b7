"""Anions in concrete, which diffuse and migrate (Nernst-Planck)."""

from functools import cache

import numpy as np
from scipy import sparse

from ..factorise import Solve
from ..on_demand import bicgstab, exprel, splu
from ..results import Floats
from ..stall import StallError
from .bar_sites import Mask
from .network import Network

THERMAL_VOLTAGE = 0.02526
"""RT/F at 20 °C."""
UNFELT = 0.1 * THERMAL_VOLTAGE
"""A field that changes by less than this, over the whole of the concrete, is not worth a new matrix."""


def _factorised(matrix: sparse.csr_array) -> Solve:
    solve: Solve = splu(
        matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    ).solve
    return solve


def _iterating(matrix: sparse.csr_array) -> Solve:
    """In one step chloride crosses few slices, so few iterations are needed. Where they fail, it is factorised."""
    scale = 1 / matrix.diagonal()
    scaled, direct = (sparse.diags_array(scale) @ matrix).tocsr(), cache(lambda: _factorised(matrix))

    def solve(amount: Floats) -> Floats:
        if not direct.cache_info().currsize:
            found, failed = bicgstab(scaled, scale * amount, amount, rtol=1e-8, maxiter=200)
            if not failed and np.linalg.norm(scaled @ found - scale * amount) <= 1e-7 * np.linalg.norm(amount):
                return np.asarray(np.clip(found, 0, amount.max()))
        return direct()(amount)

    return solve


class Transport:
    """One ion of unit negative charge, in the given cells.

    Scharfetter and Gummel's fluxes, lumped storage and implicit steps keep it within the bounds of its data, whatever
    the field and the step. `speed` is the fastest migration.
    """

    def __init__(self, grid: Network, cells: Mask, diffusivity: Floats, iterates: bool = False) -> None:
        volume, self._iterates = grid.volumes(cells), iterates
        self.nodes = np.flatnonzero(volume)
        self._volume = volume[self.nodes]
        start, end, weight = grid.pores(cells, diffusivity)
        # Only skewed cells, as in a haunch, have negative weights.
        self._start, self._end, self._weight = start[weight > 0], end[weight > 0], weight[weight > 0]
        self._length = np.linalg.norm(grid.nodes[self._start] - grid.nodes[self._end], axis=1)
        self.diffusivity, self.speed = float(diffusivity[cells].max()), 0.0
        self._factorised: tuple[float, bytes] | None = None
        self._potential: Floats | None = None
        self._solve: Solve

    def drive(self, potential: Floats) -> None:
        """Sets the field. Call it before the first step."""
        if self._potential is not None and np.ptp(potential[self.nodes] - self._potential) < UNFELT:
            return
        self._potential = potential[self.nodes]
        rise = (potential[self._end] - potential[self._start]) / THERMAL_VOLTAGE
        start, end = np.searchsorted(self.nodes, [self._start, self._end])
        rates = np.concatenate([self._weight / exprel(-rise), self._weight / exprel(rise)])
        gains = sparse.csr_array((rates, (np.append(end, start), np.append(start, end))), shape=(len(self.nodes),) * 2)
        # Ions that the field brings to where the current ends go with it: into the ground, an electrode or the rust.
        self._matrix = (sparse.diags_array(np.maximum(gains.sum(axis=0), gains.sum(axis=1))) - gains).tocsr()
        self.speed, self._factorised = self.diffusivity * float((abs(rise) / self._length).max()), None

    def _implicit(self, amount: Floats, interval: float, held: Mask, values: Floats | float) -> Floats:
        if self._factorised != (key := (interval, held.tobytes())):
            flows = sparse.diags_array(interval * ~held / self._volume) @ self._matrix
            matrix = (sparse.eye_array(len(held)) + flows).tocsr()
            self._factorised, self._solve = key, (_iterating if self._iterates else _factorised)(matrix)
        return self._solve(np.where(held, values, amount))

    def _everywhere(self, before: Floats, found: Floats) -> Floats:
        after = before.copy()
        after[self.nodes] = found
        return after

    def step(self, content: Floats, interval: float, surface: Floats) -> Floats:
        """`surface` is the content at which each node is held, or NaN."""
        held = surface[self.nodes]
        return self._everywhere(content, self._implicit(content[self.nodes], interval, ~np.isnan(held), held))

    def buffered_step(self, content: Floats, interval: float, made: Floats, floor: float) -> Floats:
        """With what is `made` at each node in a second. A solid dissolves wherever it would fall below `floor`."""
        amount = content[self.nodes] + interval * made[self.nodes] / self._volume
        held = content[self.nodes] <= floor
        for _ in self.nodes:
            found = self._implicit(amount, interval, held, floor)
            dissolved = found - amount + interval * (self._matrix @ found) / self._volume
            wanted = np.where(held, dissolved > -1e-3 * floor, found < (1 - 1e-3) * floor)
            if (wanted == held).all():
                return self._everywhere(content, np.where(held, floor, np.maximum(found, floor)))
            held = wanted
        raise StallError("the corrosion solver found no balance of hydroxide")
