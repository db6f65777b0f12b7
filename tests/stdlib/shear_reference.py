"""The three shear methods as Yamaya et al. describe them, written apart from the library, for loads given in closed
form. The interval method is the plain double sum, over far more sections than the library takes."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

SECTIONS = 600


@dataclass(frozen=True)
class Beam:
    """Downward loads on a span with end moments, in N and m. `points` are pairs of position and force."""

    length: float
    left_moment: float = 0.0
    right_moment: float = 0.0
    left_load: float = 0.0
    right_load: float = 0.0
    points: tuple = ()

    def load(self, x):
        return self.left_load + (self.right_load - self.left_load) * x / self.length

    def _moment_of_loads(self, x):
        slope = (self.right_load - self.left_load) / self.length
        return self.left_load * x**2 / 2 + slope * x**3 / 6 + sum(p * np.maximum(x - at, 0) for at, p in self.points)

    @property
    def reaction(self):
        return (self.right_moment - self.left_moment + self._moment_of_loads(self.length)) / self.length

    def moment(self, x):
        return self.left_moment + self.reaction * x - self._moment_of_loads(x)

    def shear(self, x):
        return self.reaction - (self.left_load + self.load(x)) / 2 * x - sum(p * (x > at) for at, p in self.points)

    def rows(self, intervals=24):
        """Position, shear force and moment, with two rows at each point load."""
        places = [*np.linspace(0, self.length, intervals + 1), *(at for at, _ in self.points)]
        rows = []
        for x in sorted({round(float(x), 9) for x in places}):
            rows.append((x, self.shear(x), self.moment(x)))
            rows += [(x, self.shear(x) - p, self.moment(x)) for at, p in self.points if at == x]
        return np.array(rows)

    def zones(self):
        """Start, end, sign of the moment, and the place of its peak."""
        x = np.linspace(0, self.length, 20001)
        moment = self.moment(x)
        breaks = [0, *(np.flatnonzero(np.diff(moment[1:-1] > 0)) + 1), len(x) - 1]
        for i, j in pairwise(breaks):
            peak = i + np.argmax(abs(moment[i : j + 1]))
            yield x[i], x[j], np.sign(moment[peak]), x[peak]


def factor(x, a, d):
    """Eq. 1."""
    return 0.958 / np.tanh(x / d) ** 1.360 / np.tanh((a - x) / d) ** 1.484


def _sums(x, a, forces, d):
    """Shear force and effective shear force at sections `x` from the loads beyond them, both from the support."""
    beyond = a[None, :] > x[:, None]
    with np.errstate(all="ignore"):
        effective = np.where(beyond, forces / factor(x[:, None], a[None, :], d), 0)
    return (beyond * forces).sum(axis=1), effective.sum(axis=1)


def _loads(beam, start, end, model_start, model_end):
    edges = np.linspace(model_start, model_end, SECTIONS + 1)
    at = (edges[1:] + edges[:-1]) / 2
    spread = np.where((start < at) & (at < end), beam.load(at), beam.load((start + end) / 2)) * np.diff(edges)
    points = np.array([each for each in beam.points if start < each[0] < end]).reshape(-1, 2)
    return edges[(start < edges) & (edges < end)], np.append(at, points[:, 0]), np.append(spread, points[:, 1])


def interval(beam, faces, variant="I-A", most=np.inf):
    """The least safety factor and its place. `faces` gives the effective depth and V0 for each sign of moment.
    No section is stronger than `most` times V0, which is the library's bound and not the paper's."""
    found = []
    for start, end, sign, peak in beam.zones():
        d, basic = faces[sign]
        indirect = [np.clip(1 + 0.5 * (min(x, beam.length - x) / d - 1), 1, 1.5) for x in (start, end)]
        if peak in (start, end):
            x, at, forces = _loads(beam, start, end, start, end)
            tip, side = (end, 1) if peak == start else (start, -1)
            at, forces = np.append(at, tip), np.append(forces, side * beam.shear(tip))
            shear, effective = _sums(abs(x - peak), abs(at - peak), forces, d)
            reduction = 1
        else:
            left, right = start, end
            if variant == "I-A" and start == 0 and beam.left_moment:
                left = end - 2 * (end - peak)
            if variant == "I-A" and end == beam.length and beam.right_moment:
                right = start + 2 * (peak - start)
            x, at, forces = _loads(beam, start, end, left, right)
            to_left = _sums(x - left, at - left, forces * (right - at) / (right - left), d)
            to_right = _sums(right - x, right - at, forces * (at - left) / (right - left), d)
            shear, effective = np.subtract(to_left, to_right)
            reduction = np.where(x < peak, *indirect)
        with np.errstate(all="ignore"):
            safety = basic * np.minimum(abs(shear / effective) / reduction, most) / abs(beam.shear(x))
        # Where the shear force passes through zero, eq. 3 and 4 divide nothing by nothing.
        safety[np.minimum(abs(shear), abs(beam.shear(x))) < 0.05 * abs(shear).max()] = np.inf
        found.append((safety.min(), x[safety.argmin()]))
    return min(found)


def standard(beam, faces, depth):
    places = np.linspace(depth / 2, beam.length - depth / 2, 2000)
    return min((faces[np.sign(beam.moment(x))][1] / abs(beam.shear(x)), x) for x in places)


def equivalent_span(beam, faces, depth, deep_over_basic):
    """`deep_over_basic` is the deep-beam strength at a = 2 d, over V0."""
    found = []
    for start, end, sign, peak in beam.zones():
        d, basic = faces[sign]
        for left, right in ((start, peak), (peak, end)):
            if (a := right - left) > 0:
                from_left = abs(beam.shear(left + a / 1000)) >= abs(beam.shear(right - a / 1000))
                origin, other = (left, right) if from_left else (right, left)
                x = np.clip(origin + np.sign(other - origin) * min(a / 2, 1.5 * d), depth / 2, beam.length - depth / 2)
                deep = deep_over_basic * 5 / (1 + (a / d) ** 2) * (origin in (0, beam.length))
                found.append((basic * max(0.75 + 1.4 * d / a, deep) / abs(beam.shear(x)), x))
    return min(found)
