"""A robust ellipse. It is imported only when a program fits one, since it needs numpy.

Ellipses through five points at a time are ranked by the median distance of all the points (least median of squares),
which holds while under half are strays. The best few are refined by least squares on the true distances of the points
near them. The points are first put in order and the samples are seeded, so the same points give the same fit.

A shape is (x, y, r, p, q): the unit circle under the matrix [[r + p, q], [q, r - p]], moved to (x, y). Its semi-axes
are r ± hypot(p, q). Unlike axes and a tilt, these stay well defined for a circle, which a tunnel very nearly is.
"""

from collections.abc import Sequence
from math import atan2, hypot, pi, sqrt
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..values.core import Fault

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

FEWEST_POINTS = 8
_SAMPLES = 600
"""With half of the points astray, one sample in 32 is clean."""
_JUDGES = 400
_FINALISTS = 4
_FLATTEST = 0.1
"""The least ratio of the axes. Anything flatter is a pair of lines."""
_STRAY = 3.5
"""Standard deviations. A sound point lies further out once in 2,000."""
_MEDIAN_TO_DEVIATION = 1.4826
_ROUNDING = 1e-7


class Ellipse(NamedTuple):
    centre_x: float
    centre_y: float
    semi_major: float
    semi_minor: float
    tilt: float
    scatter: float
    axes_error: float
    coverage: float
    offsets: list[float]
    kept: list[bool]


def fit_ellipse(xs: Sequence[float], ys: Sequence[float], tolerance: float) -> Ellipse:
    # A point that is repeated is one point: it must not outvote the others.
    points, places = np.unique(np.column_stack([xs, ys]), axis=0, return_inverse=True)
    if len(points) < FEWEST_POINTS:
        raise Fault(f"an ellipse needs at least {FEWEST_POINTS} different points, not {len(points)}", content=True)
    with np.errstate(all="ignore"):
        origin = np.median(points, axis=0)
        scale = float(np.median(np.hypot(*(points - origin).T)))
        points, floor = (points - origin) / scale, max(tolerance / scale, _ROUNDING)
        try:
            shape, kept = _robust(points, floor)
            offsets, slopes = _offsets(shape, points)
            scatter = sqrt(float(offsets[kept] @ offsets[kept]) / (kept.sum() - 5))
            covariance = np.linalg.inv(slopes[kept].T @ slopes[kept])
            error = 2 * scatter * sqrt(np.linalg.eigvalsh(covariance[3:, 3:])[-1])
        except ValueError:  # numpy's LinAlgError is one too.
            raise Fault("the points lie on no ellipse", "check the columns and their units", content=True) from None
    x, y, r, p, q = (shape * scale).tolist()
    bearings = np.sort(np.arctan2(*(points[kept] - shape[:2]).T))
    return Ellipse(
        centre_x=x + float(origin[0]),
        centre_y=y + float(origin[1]),
        semi_major=r + hypot(p, q),
        semi_minor=r - hypot(p, q),
        tilt=atan2(q, p) / 2,
        scatter=scatter * scale,
        axes_error=error * scale,
        coverage=2 * pi - float(np.diff(bearings, append=bearings[0] + 2 * pi).max()),
        offsets=(offsets[places.ravel()] * scale).tolist(),
        kept=kept[places.ravel()].tolist(),
    )


def _robust(points: Array, floor: float) -> tuple[Array, Mask]:
    chance = Random(0)
    judges = points[chance.sample(range(len(points)), min(len(points), _JUDGES))]
    finalists = []
    for shape in _candidates(judges, chance):
        for _ in range(3):
            nearest = np.argsort(np.abs(_offsets(shape, judges)[0]))[: _majority(judges)]
            shape = _refined(shape, judges[nearest])
        if _is_ellipse(shape):
            finalists.append((_median(np.abs(_offsets(shape, judges)[0])), shape))
    median, shape = min(finalists, key=lambda pair: pair[0])
    # The best of many samples lies closer to a few points than the true ellipse does.
    deviation = _MEDIAN_TO_DEVIATION * median * (1 + 5 / (len(points) - 5))
    kept = np.zeros(len(points), dtype=bool)
    distances = np.abs(_offsets(shape, points)[0])
    for _ in range(20):
        near = distances <= max(_STRAY * deviation, floor, _median(distances))
        if (near == kept).all():
            break
        kept, shape = near, _refined(shape, points[near])
        distances = np.abs(_offsets(shape, points)[0])
        deviation = _MEDIAN_TO_DEVIATION * float(np.median(distances[kept])) * (1 + 5 / (kept.sum() - 5))
    if not _is_ellipse(shape):
        raise ValueError
    return shape, kept


def _majority(points: Array) -> int:
    """Half of the points beyond the five that any ellipse can meet."""
    return (len(points) + 6) // 2


def _median(distances: Array) -> float:
    return float(np.sort(distances)[_majority(distances) - 1])


def _is_ellipse(shape: Array) -> bool:
    r, squat = shape[2], hypot(*shape[3:])
    return bool(r - squat > _FLATTEST * (r + squat))


def _candidates(points: Array, chance: Random) -> list[Array]:
    """The best of the ellipses through five points, judged by a first-order distance."""
    x, y = points.T
    terms = np.column_stack([x * x, x * y, y * y, x, y, np.ones_like(x)])
    # LAPACK never returns from an infinite entry.
    np.asarray_chkfinite(terms)
    samples = [chance.sample(range(len(points)), 5) for _ in range(_SAMPLES)]
    conics = np.linalg.svd(terms[samples])[2][:, -1]
    a, b, c, d, e, _ = conics.T[:, :, None]
    distances = np.abs(conics @ terms.T) / np.hypot(2 * a * x + b * y + d, b * x + 2 * c * y + e)
    shapes: list[Array] = []
    for conic in conics[np.argsort(np.sort(distances)[:, _majority(points) - 1], kind="stable")]:
        if 4 * conic[0] * conic[2] - conic[1] ** 2 > 1e-9 and _is_ellipse(shape := _shape_of(conic)):
            shapes.append(shape)
        if len(shapes) == _FINALISTS:
            break
    return shapes


def _shape_of(conic: Array) -> Array:
    a, b, c, d, e, f = conic
    form = np.array([[a, b / 2], [b / 2, c]])
    centre = np.linalg.solve(form, [-d / 2, -e / 2])
    values, vectors = np.linalg.eigh(form)
    (xx, xy), (_, yy) = vectors * np.sqrt((centre @ form @ centre - f) / values) @ vectors.T
    return np.array([*centre, (xx + yy) / 2, (xx - yy) / 2, xy])


def _offsets(shape: Array, points: Array) -> tuple[Array, Array]:
    """How far outside each point lies, and how fast the ellipse there moves out with each number of its shape."""
    r, p, q = shape[2:]
    x, y = (points - shape[:2]).T
    angle = np.arctan2((r + p) * y - q * x, (r - p) * x - q * y)
    for _ in range(30):
        cos, sin = np.cos(angle), np.sin(angle)
        foot_x, foot_y = (r + p) * cos + q * sin, q * cos + (r - p) * sin
        along_x, along_y = q * cos - (r + p) * sin, (r - p) * cos - q * sin
        gap_x, gap_y, speed = x - foot_x, y - foot_y, np.hypot(along_x, along_y)
        # Newton's method for the foot of the normal, held back for points near the centre, where it is flat.
        bend = np.maximum(speed**2 + gap_x * foot_x + gap_y * foot_y, speed**2 / 10)
        step = np.clip((gap_x * along_x + gap_y * along_y) / bend, -0.5, 0.5)
        if not np.abs(step).max() > 1e-8:
            break
        angle += step
    out_x, out_y = along_y / speed, -along_x / speed
    slopes = [out_x, out_y, out_x * cos + out_y * sin, out_x * cos - out_y * sin, out_x * sin + out_y * cos]
    return gap_x * out_x + gap_y * out_y, np.column_stack(slopes)


def _refined(shape: Array, points: Array) -> Array:
    for _ in range(12):
        offsets, slopes = _offsets(shape, points)
        if not (_is_ellipse(shape) and np.isfinite(slopes).all() and np.isfinite(offsets).all()):
            break
        step = np.linalg.lstsq(np.asarray_chkfinite(slopes), offsets, rcond=None)[0]
        shape = shape + step
        if np.abs(step).max() < 1e-10:
            break
    return shape
