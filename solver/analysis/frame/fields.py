"""The picture of a frame and its last committed state, as named arrays. docs/results.md lists them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from ... import ir
from ...elements.force_based import lobatto
from ...picture import picture
from ...results import Arrays, Floats
from ..equilibrium import TOLERANCE
from .damage import Damage, Peaks
from .parts import FrameParts
from .rusting import FrameRusting
from .shapes import ALONG, Shapes
from .states import States


class Instant(NamedTuple):
    """`forces` are the sections' scaled ones."""

    displacement: Floats
    forces: Floats
    peaks: Peaks


class FrameFields:
    """Each step is only copied, since the next may fail after changing the blocks. The last is worked up."""

    def __init__(self, analysis: ir.Analysis, parts: FrameParts, rusting: FrameRusting | None) -> None:
        self._members, self._shapes, self._picture = parts.members, Shapes(parts), picture(analysis)
        placed, points = parts.members.placed, parts.members.points
        self._scales = np.array([each.shape.scale for each in placed])
        self._twists = np.array([each.basic[5] * each.member.torsion / each.length for each in placed])
        self._ends = np.array([each.dofs[:12] for each in placed])
        # Forces are exactly quadratic along a member.
        self._values, self._slopes = np.zeros((2, len(placed), len(ALONG), points))
        for each in placed:
            fit = np.linalg.pinv(polynomial.polyvander(lobatto(each.member.points)[0], 2))
            own = each.index, slice(None), slice(each.member.points)
            self._values[own] = polynomial.polyval(ALONG, fit).T
            self._slopes[own] = polynomial.polyval(ALONG, polynomial.polyder(fit)).T / each.length
        stations = np.concatenate([each.index * points + np.arange(each.member.points) for each in placed])
        self._picture |= {
            "station_member": stations // points,
            "station_share": np.concatenate([lobatto(each.member.points)[0] for each in placed]),
        }
        self._damage = Damage(parts, stations, rusting)
        self._flat = parts.flat
        self._last: Instant | None = None

    def keep(self, now: States) -> Callable[[int], Instant]:
        """Gives the instant of any of these steps. Only the last is worked out unless it is asked for."""
        before = self._last.peaks if self._last else self._damage.none

        def instant(step: int) -> Instant:
            forces = self._flat.of(self._members.sections, now.stress)[step].copy()
            return Instant(now.displacement[step].copy(), forces, self._damage.after(before, now.strain[: step + 1]))

        self._last = last = instant(len(now.strain) - 1)
        return lambda step: last if step == len(now.strain) - 1 else instant(step)

    def state(self, instant: Instant) -> Arrays:
        forces = instant.forces.T.reshape(len(self._scales), -1, 3) / self._scales[:, None]
        values = self._values @ forces
        return self._shapes.of(instant.displacement) | {
            "member_axial_force": -values[..., 0],
            "member_shear_force": self._slopes @ forces[..., 1:],
            "member_moment": values[..., 1:],
            "member_torque": (self._twists * instant.displacement[self._ends]).sum(axis=1),
            **self._damage.arrays(instant.peaks),
        }

    def arrays(self) -> Arrays:
        """Before the first step there is only the picture."""
        return self._picture | {"tolerance": np.array(TOLERANCE)} | (self.state(self._last) if self._last else {})
