"""The region in which the readings fit, and how far each parameter and forecast ranges within it.

These are profile-likelihood intervals. Where the readings pin the parameters down, the slopes at the best fit give
them. Otherwise real cases go out to each end, so that they follow a curved valley of equally good fits. The slopes
cannot be trusted for that: a slight error in them makes a flat valley look like a bowl.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from .asking import Asking, remeasured, together, widths_for
from .descent import IMPLAUSIBLE, chance_of, descend, freedom_of
from .patches import Patch, Point

_REACH = 0.35
"""The longest step, as a share of a range."""
_FAR = 0.1
"""A step after which the slopes may need measuring again."""
_TURNS = 16
_REMAINDER = 0.15
"""The share of the way to an end that may be left to the slopes."""


def _steadied(patch: Patch, leeway: float) -> Patch:
    """Steady if the intervals lie well within the differences, and no parameter is nearly a blend of the others."""
    _, sizes, axes = np.linalg.svd(np.vstack([patch.slopes, np.eye(patch.slopes.shape[1])]), full_matrices=False)
    errors, widths = np.linalg.norm(axes.T / sizes, axis=1), widths_for(patch, patch.point)
    above_noise = widths / errors > 4 * patch.noise * len(patch.point.misfits) ** 0.5
    narrow = (leeway * errors <= widths / 4) & (errors * patch.sensitivities <= 5) & above_noise
    return patch._replace(steady=patch.central and bool(narrow.all()))


class Region:
    """An interval spans `leeway` standard errors each way. A real case fits if its χ² is within `margin` of the least.

    `patches` are at places that fit, and `lost` are the targets whose ends were not reached.
    """

    def __init__(self, found: list[Patch], confidence: float) -> None:
        best, noise = found[0], found[0].noise
        self._best, self._size, least = best.point, len(best.point.place), best.point.chi_square
        variance = least / max(freedom_of(best), 1) if chance_of(best) < IMPLAUSIBLE else 1 + noise**2
        self.leeway = float(special.ndtri((1 + confidence) / 2)) * variance**0.5
        # Twice the standard deviation that the model's roughness gives to a difference of two χ².
        self.margin = self.leeway**2 + 2 * noise * math.sqrt(8 * max(least, len(best.point.misfits)))
        self.most = least + self.margin
        fitting = (patch._replace(noise=noise) for patch in found if patch.point.chi_square <= self.most)
        self.patches = [_steadied(patch, self.leeway) for patch in fitting]
        self.lost: set[int] = set()

    def ends(self, leading: Sequence[int]) -> Asking[list[tuple[Point, Point]]]:
        """The `leading` forecasts get cases of their own. The others go by the slopes from the cases that there are."""
        found, count = {}, len(self._best.targets)
        for target in (*range(self._size), *leading):
            seek = self._profile if target < self._size else self._climb
            low, high = yield from together([seek(target, sign) for sign in (-1, 1)])
            found[target] = low, high
        for target in set(range(count)) - set(found):
            low, high = (self._edge(self._highest(target, sign), target, sign, _FAR) for sign in (-1, 1))
            found[target] = low, high
        if np.isnan(self._best.targets).any():
            # A forecast that the best fit lacks, such as the year of a limit, may be there at an end.
            ends = [end for index in range(self._size) for end in found[index]]
            self.patches += [self.patches[0]._replace(point=it) for it in (yield [end.place for end in ends]) if it]
        return [found[target] for target in range(count)]

    def _way_out(self, point: Point) -> float:
        """0 at the best fit, and 1 at the edge of the region."""
        return math.sqrt(max(point.chi_square - self._best.chi_square, 0) / self.margin)

    def _height(self, point: Point, target: int, sign: int) -> float:
        height = sign * float(point.targets[target] - self._best.targets[target])
        return -math.inf if math.isnan(height) else height

    def _highest(self, target: int, sign: int) -> Patch:
        return max(self.patches, key=lambda each: self._height(each.point, target, sign))

    def _edge(self, patch: Patch, target: int, sign: int, reach: float) -> Point:
        """As the slopes have it."""
        most = self._best.chi_square + self.leeway**2 if patch.steady else self.most
        return patch.predicted(patch.furthest_step(sign * patch.trends[target], most, reach))

    def _misled(self, patch: Patch, expected: Point, trial: Point) -> bool:
        """Whether a long step has shown that the slopes need measuring again."""
        if patch.steady or self._size == 1 or np.abs(trial.place - patch.point.place).max() <= _FAR:
            return False
        allowed = _REMAINDER * np.abs(expected.targets - patch.point.targets) + 1e-9 * np.abs(trial.targets)
        missed = float(np.linalg.norm(trial.misfits - expected.misfits)) - 2 * patch.noise * len(trial.misfits) ** 0.5
        return missed > self.leeway / 2 or bool((np.abs(trial.targets - expected.targets) > allowed).any())

    def _go(self, patch: Patch, expected: Point, held: int, climbing: bool = False) -> Asking[Patch | None]:
        """Runs the case, and with one parameter `held` brings it back towards the valley's floor.

        A climb needs only to be back within the region, and needs no fresh slopes unless it is.
        """
        (trial,) = yield [expected.place]
        if trial is None:
            return None
        if patch.steady:
            return patch._replace(point=trial._replace(misfits=expected.misfits))
        misled, patch = self._misled(patch, expected, trial), patch.moved(trial)
        if misled and not climbing:
            patch = yield from remeasured(patch, self._best)
        enough = self._best.chi_square + self.margin * (1 + _REMAINDER if climbing else 0.5) ** 2
        patch = yield from descend(patch, held=held, enough=enough)
        if misled and climbing and patch.point.chi_square <= enough:
            patch = yield from remeasured(patch, self._best)
        return patch

    def _holding(self, patch: Patch, index: int, place: float) -> Point:
        """The best fit with one parameter at a given place, as the slopes have it."""
        shifted = patch._replace(point=patch.predicted(np.eye(self._size)[index] * (place - patch.point.place[index])))
        return shifted.predicted(shifted.best_step(1, index))

    def _profile(self, index: int, sign: int) -> Asking[Point]:
        """Strides on until the readings no longer fit, and then closes in. Distances are from the best fit."""
        origin = float(self._best.place[index])
        patch = self._highest(index, sign)
        inside, outside, limit = self._height(patch.point, index, sign), math.inf, 1 - origin if sign > 0 else origin
        if patch.steady:
            return self._edge(patch, index, sign, 1)
        for turn in range(_TURNS):
            if inside >= limit - 1e-9:
                return patch.point
            edge, way = self._edge(patch, index, sign, _REACH), self._way_out(patch.point)
            guess, floor = (
                self._height(edge, index, sign),
                self._way_out(self._holding(patch, index, patch.point.place[index])),
            )
            here = self._height(patch.point, index, sign)
            close = turn and abs(guess - here) <= _REMAINDER * here
            at_edge = abs(way - 1) <= _REMAINDER and floor >= 1 - _REMAINDER
            if close and (at_edge or outside - inside <= 0.05 * inside):
                self.patches += [patch] * (way <= 1 + _REMAINDER)
                return edge
            if outside < math.inf:
                gap = outside - inside
                if gap <= 0.02 * inside + 1e-9:
                    return self._holding(patch, index, origin + sign * outside)
                if floor < 0.5 or not inside + gap / 50 < guess < outside - gap / 50:
                    guess = inside + gap / 2
            else:
                guess = min(max(guess, inside / max(floor, 0.25), 1.1 * inside, 1e-8), inside + _REACH, limit)
            reached = yield from self._go(patch, self._holding(patch, index, origin + sign * guess), index)
            patch = reached or patch
            if reached and self._way_out(reached.point) <= 1:
                inside = guess
                self.patches.append(reached)
            else:
                outside = guess
        self.lost.add(index)
        return self._holding(patch, index, origin + sign * min(outside, limit))

    def _climb(self, target: int, sign: int) -> Asking[Point]:
        """From the highest place so far, by steps that shorten when they fail."""
        patch, reach = self._highest(target, sign), _REACH
        if np.isnan(self._best.targets[target]):
            return self._best
        opposite = self._height(self._highest(target, -sign).point, target, -sign)
        for _ in range(_TURNS):
            edge = self._edge(patch, target, sign, reach)
            here, there = (self._height(point, target, sign) for point in (patch.point, edge))
            step = np.abs(edge.place - patch.point.place)
            close = there - here <= _REMAINDER * max(abs(there), (there + opposite) / 2) + 1e-9 * abs(
                edge.targets[target]
            )
            if close and (step.max() < 0.99 * reach or reach < _REACH):
                return edge if abs(there - here) > 1e-6 * abs(there) else patch.point
            reached = yield from self._go(patch, edge, int(np.argmax(step)), climbing=True)
            fits = reached and (patch.steady or self._way_out(reached.point) <= 1 + _REMAINDER)
            if reached and fits and np.isnan(reached.point.targets[target]):
                self.patches.append(reached)
                return patch.point
            gained = self._height(reached.point, target, sign) - here if reached and fits else -1.0
            if reached and gained > 0:
                self.patches.append(patch := reached)
            elif reached:
                patch = patch.taught(reached.point)
            if gained < (there - here) / 2:
                reach = max(float(step.max()) / 3, 1e-9)
        self.lost.add(target)
        return patch.point
