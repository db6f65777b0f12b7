"""Expected values are those of the lines and ellipses from which the points are made."""

import random
from math import cos, hypot, radians, sin, sqrt

import pytest

from rcm.lang.functions.ellipse import fit_ellipse


def section(a, b, tilt, centre=(0, 0), degrees=range(0, 360, 3), offset=lambda degree: 0):
    """Points at an offset along the ellipse's outward normal. Their `degrees` count from the right."""
    points = []
    for degree in degrees:
        u, t = radians(degree - tilt), radians(tilt)
        out = offset(degree) / hypot(b * cos(u), a * sin(u))
        x, y = (a + out * b) * cos(u), (b + out * a) * sin(u)
        points.append((centre[0] + x * cos(t) - y * sin(t), centre[1] + x * sin(t) + y * cos(t)))
    return points


def fit(points, tolerance=0.0):
    return fit_ellipse(*zip(*points, strict=True), tolerance)


@pytest.mark.parametrize("tilt", [0, 17, 45, 89, -60])
@pytest.mark.parametrize(("a", "b", "centre"), [(1.85, 1.84, (0, 0)), (3, 1, (-35_000.5, 4_000_000.25))])
def test_exact_points_give_their_ellipse(a, b, tilt, centre):
    found = fit(section(a, b, tilt, centre))
    assert found[:5] == pytest.approx((*centre, a, b, radians(tilt)), abs=1e-8)
    assert all(found.kept)


@pytest.mark.parametrize("seed", range(8))
def test_noise_cables_a_floor_and_no_invert(seed):
    chance = random.Random(seed)
    tilt, centre = chance.uniform(-80, 80), (chance.uniform(-1, 1), chance.uniform(-1, 1))
    lining = section(1.87, 1.83, tilt, centre, range(-45, 226), lambda _: chance.gauss(0, 0.002))
    cables = section(1.87, 1.83, tilt, centre, range(40), lambda _: -chance.uniform(0.03, 0.3))
    tray = [(centre[0] - 1.7 + step / 100, centre[1] + 0.4) for step in range(40)]
    floor = [(centre[0] + step / 40, centre[1] - 1.3) for step in range(-45, 46)]
    found = fit(lining + cables + tray + floor)
    assert not any(found.kept[len(lining) :]) and sum(found.kept) >= len(lining) - 2
    assert found[:4] == pytest.approx((*centre, 1.87, 1.83), abs=0.0015)
    assert found.tilt == pytest.approx(radians(tilt), abs=radians(1.5))
    assert found.scatter == pytest.approx(0.002, rel=0.15)
    assert found.coverage == pytest.approx(radians(270), abs=radians(3))


def test_offsets_are_true_distances_and_order_and_repeats_do_not_matter():
    points = section(3, 2, 30, offset=lambda degree: {30: -0.4, 120: 0.7}.get(degree, 0))
    found = fit(points)
    assert (found.offsets[10], found.offsets[40]) == pytest.approx((-0.4, 0.7), abs=1e-9)
    assert fit(points[::-1] + [points[10]] * 200)[:8] == found[:8]


def test_the_error_of_the_axes_is_that_of_a_second_harmonic():
    """On a whole circle, half the difference of the semi-axes is a Fourier coefficient, of variance 2 s²/n."""
    found = fit(section(2, 2, 0, offset=lambda degree: 0.001 * (-1) ** degree))
    assert found.axes_error == pytest.approx(2 * found.scatter * sqrt(2 / 120), rel=1e-3)
    assert found.scatter == pytest.approx(0.001 * sqrt(120 / 115), rel=1e-3)


def test_nothing_within_the_tolerance_is_set_aside():
    points = section(2, 1.9, 0, offset=lambda degree: -0.004 * (degree == 90))
    assert (sum(fit(points).kept), sum(fit(points, 0.005).kept)) == (119, 120)


def test_a_line(value):
    """By hand: Sxx = 5, Sxy = 4, and the residuals are -0.3, 0.9, -0.9 and 0.3."""
    fields = value("fit_line([1 m, 2 m, 3 m, 4 m], [1 N, 3 N, 2 N, 4 N])")["fields"]
    assert [each["value"] for each in fields.values()] == pytest.approx([0.8, 0.5, sqrt(0.9), sqrt(0.9 / 5)])
    assert [each["unit"] for each in fields.values()] == ["N/m", "N", "N", "N/m"]
    assert value("fit_line([1, 2], [1, 3]).scatter") is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fit_line([1, 1], [1, 2])", "two or more different"),
        ("fit_line([1, 2], [1])", "`x` has 2 values and `y` has 1"),
        ("fit_line([1, 2] * 1e90 * 1e90, [1, 2])", "too large"),
        ("fit_ellipse([1, 2, 3], [1, 5, 2])", "at least 8"),
        ("fit_ellipse(range(1, 20), 2 * range(1, 20))", "no ellipse"),
        ("fit_ellipse(range(1, 20), 1 / range(1, 20))", "no ellipse"),
        ("fit_ellipse([1e300, 4, 3, 0, -3, -4, -5, 0, 1], [0, 3, 4, 5, 4, 3, 0, -5, 1])", "no ellipse"),
        ("fit_ellipse(range(1, 20) * 1 m, range(1, 20))", "must be alike"),
    ],
)
def test_points_that_support_no_fit(faults, text, cause):
    assert cause in faults(f"output x = {text}")[0].cause
