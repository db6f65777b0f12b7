"""The picture of solids and their last committed state, as named arrays. docs/results.md lists them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import ir
from ...materials import solid_concrete
from ...picture.solids import piece_keys, solid_picture
from ...results import Arrays, Floats
from ..equilibrium import TOLERANCE
from .crack_state import read_cracks
from .parts import SolidParts


class Instant(NamedTuple):
    """Each block's strain and stress, as (2, component, point). `slots` are the state of the concrete."""

    displacement: Floats
    bricks: list[Floats]
    bars: list[Floats]
    mass_loss: list[Floats]
    slots: NDArray[Any] | None


class SolidFields:
    """Each step is only copied, since the next may fail after changing the blocks. The last is worked up."""

    def __init__(self, analysis: ir.Analysis, parts: SolidParts) -> None:
        self._parts, self._picture = parts, solid_picture(analysis, parts.mesh)
        self._bricks = [(each.block, each.elements) for each in parts.bricks]
        if parts.ground:
            layers = np.unique(self._picture["part"][self._picture["in_ground"]])
            self._bricks += zip(
                parts.ground.soil, (np.flatnonzero(self._picture["part"] == it) for it in layers), strict=True
            )
        self._concrete = next((it.block for it in parts.bricks if it.block.law is solid_concrete.LAW), None)
        self._last: Instant | None = None

    def keep(self, displacement: Floats) -> Instant:
        bricks, bars = (
            [np.array([each.strain, each.committed_stress]) for each in blocks]
            for blocks in ([block for block, _ in self._bricks], [each.block for each in self._parts.bars])
        )
        slots = self._concrete.old.astype(np.float32) if self._concrete else None
        self._last = Instant(displacement, bricks, bars, [it.mass_loss for it in self._parts.reinforcement], slots)
        return self._last

    def glimpse(self, instant: Instant) -> Arrays:
        """Means over each element. `stress` is that of the concrete or soil alone."""
        means = np.zeros((2, len(self._picture["bricks"]), 6))
        for (block, elements), state in zip(self._bricks, instant.bricks, strict=True):
            shares = block.weights / block.weights.sum(axis=1, keepdims=True)
            means[:, elements] = np.einsum("scep,ep->sec", state.reshape(2, 6, *shares.shape), shares)
        return {"displacement": instant.displacement, "strain": means[0], "stress": means[1]}

    def state(self, instant: Instant) -> Arrays:
        found, at_points = self.glimpse(instant), np.zeros((*self._picture["bricks"].shape, 6), dtype=np.float32)
        for (block, elements), (strain, stress) in zip(self._bricks, instant.bricks, strict=True):
            at_points[elements] = strain.T.reshape(*block.weights.shape, 6)
            if block is self._concrete and instant.slots is not None:
                cracks = read_cracks(block.constants, strain, stress, instant.slots.astype(float))
                row, corner = np.divmod(cracks.point, block.weights.shape[1])
                found |= {"crack_element": elements[row], "crack_corner": corner}
                found |= {
                    f"crack_{it}": getattr(cracks, it).astype(np.float32) for it in ("normal", "strain", "opening")
                }
        return found | {"point_strain": at_points} | self._bars(instant)

    def _bars(self, instant: Instant) -> Arrays:
        """Means over the steel that each piece of the picture stands for. Stress is over the steel that is left."""
        mesh = self._parts.mesh
        keys = piece_keys(mesh, self._picture["bar_set"], self._picture["bar_element"])
        sums = np.zeros((4, len(keys)))
        for each, state, loss in zip(self._parts.bars, instant.bars, instant.mass_loss, strict=True):
            real, volumes = each.sets >= 0, each.block.weights
            piece = keys.searchsorted(piece_keys(mesh, each.sets, each.elements.repeat(volumes.shape[1]))[real])
            for total, values in zip(sums, (1.0, loss, *state[:, 0]), strict=True):
                total += np.bincount(piece, (values * volumes.ravel())[real], len(keys))
        loss, strain, stress = sums[1:] / np.maximum(sums[0], 1e-300)
        return {"bar_mass_loss": loss, "bar_strain": strain, "bar_stress": stress / np.maximum(1 - loss, 1e-9)}

    def arrays(self) -> Arrays:
        """Before the first step there is only the picture."""
        return self._picture | {"tolerance": np.array(TOLERANCE)} | (self.state(self._last) if self._last else {})
