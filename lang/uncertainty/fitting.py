"""The best fit, and the least and the greatest that each parameter and forecast can be while the readings still fit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .asking import Asking, remembered, with_noise
from .descent import IMPLAUSIBLE, chance_of, freedom_of, minima, polish
from .patches import Array, Patch, Point
from .region import Region


class Fit(NamedTuple):
    """`ends` are the least and the greatest of each target, and `fitting` the cases at which the readings fit.

    `leeway` is the standard errors that an interval spans each way. `lost` are the targets whose ends were not reached,
    and `rivals` the places of other minima that fit too.
    """

    best: Patch
    freedom: int
    chance: float
    leeway: float
    ends: list[tuple[Point, Point]]
    fitting: list[Point]
    lost: set[int]
    rivals: list[Array]

    @property
    def plausible(self) -> bool:
        return self.chance >= IMPLAUSIBLE


def _apart(patch: Patch, other: Patch, leeway: float) -> bool:
    return bool(np.linalg.norm(patch.slopes @ (other.point.place - patch.point.place)) > 2 * leeway)


def _fit(
    size: int, points: int, confidence: float, leading: Sequence[int], known: dict[bytes, Point | None]
) -> Asking[Fit | None]:
    if not (found := (yield from minima(size, points))):
        return None
    for last in (False, True):
        found[0] = yield from with_noise((yield from polish(found[0])))
        region = Region(found, confidence)
        rivals = [each.point.place for each in region.patches[1:] if _apart(found[0], each, region.leeway)]
        ends = yield from region.ends(leading)
        lowest = min(filter(None, known.values()), key=lambda point: point.chi_square)
        if last or found[0].steady or lowest.chi_square > found[0].point.chi_square - region.margin:
            break
        found[0] = found[0]._replace(point=lowest)
    best, fitting = found[0], [point for point in known.values() if point and point.chi_square <= region.most]
    fitting += [patch.point for patch in region.patches]
    for target, (low, high) in enumerate(ends):
        if seen := [point for point in (*fitting, low, high) if not np.isnan(point.targets[target])]:
            heights = [point.targets[target] for point in seen]
            ends[target] = seen[int(np.argmin(heights))], seen[int(np.argmax(heights))]
    return Fit(best, freedom_of(best), chance_of(best), region.leeway, ends, fitting, region.lost, rivals)


def fit(size: int, points: int, confidence: float, leading: Sequence[int]) -> Asking[Fit | None]:
    """Of `size` parameters, starting with a scan of so many `points`. None if no case of the scan gave anything.

    The ends of the `leading` targets are sought by cases of their own. That list is not read until the scan is over.
    """
    known: dict[bytes, Point | None] = {}
    return remembered(_fit(size, points, confidence, leading, known), known)
