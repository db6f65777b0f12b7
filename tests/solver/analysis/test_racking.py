"""Ground that is sheared, and what is buried in it."""

import pytest
from pytest import approx

from rcm.solver import ir

from ..models import (
    ELASTIC_SOIL,
    RIGHT,
    SAND,
    UP,
    at_end,
    box,
    displacement,
    face,
    finish,
    ground,
    model,
    point,
    ring,
    stage,
)


def test_level_ground_shears_evenly_and_stays_so():
    lean = ir.Racking(name="lean", start=point(1, -7), end=point(3, -2))
    probes = [lean, displacement("across", point(2, -4), RIGHT), displacement("up", point(9, -1), UP)]
    stages = [stage(ir.Gravity()), stage(ir.Rack(path=(-0.001, 0.002))), stage()]
    result = finish(model(ground=ground([(ELASTIC_SOIL, 10)], 20), size=2), stages, probes)
    assert result.series["lean"].min() == approx(-0.001)
    for index in (1, 2):
        assert [at_end(result, probe.name, index) for probe in probes] == approx([0.002, 0.012, 0], abs=1e-7)


@pytest.mark.parametrize("flexibility", [0.2, 1, 5])
def test_a_buried_box_racks_by_its_flexibility(flexibility):
    """F is the ground's stiffness over the frame's. Two published curves give the drift over the ground's strain:
    4 (1 - ν) F / (3 - 4 ν + F) by Penzien (2000), and 2 F / (1 + F) in NCHRP report 611. Neither is exact for a frame.
    """
    modulus = 50e6 / 2.6 / flexibility * 3.9**3 / 0.1**3
    frame = box(4, 4, 0.1, ir.Elastic(modulus=modulus, poisson=0.0, unit_weight=0.0))
    site = model(frame, ground=ground([(ELASTIC_SOIL, 44)], 800, cover=20), size=0.2, plane="strain")
    drift = ir.Racking(name="drift", start=point(-1.95, 0.05), end=point(1.95, 3.95))
    result = finish(site, [stage(ir.Rack(path=(0.001,)))], [drift])
    low, high = sorted([2.8 * flexibility / (1.8 + flexibility), 2 * flexibility / (1 + flexibility)])
    assert 0.9 * low < result.series["drift"][-1] / 0.001 < 1.1 * high


def test_the_strain_reaches_the_middle_of_a_wide_sand():
    lean = ir.Racking(name="lean", start=point(-2, -4), end=point(2, -2))
    stages = [stage(ir.Gravity()), stage(ir.Rack(path=(0.005,)))]
    result = finish(model(ground=ground([(SAND, 8)], 40), size=2), stages, [lean])
    assert result.series["lean"][-1] == approx(0.005, rel=0.02)


def test_a_buried_ring_ovals():
    """A lining with no stiffness of its own ovals as a hole does: by 4 (1 - ν) times the ground's strain."""
    lining = ring(2, 0.05, ir.Elastic(modulus=1e4, poisson=0.0, unit_weight=0.0))
    site = model([lining], ground=ground([(ELASTIC_SOIL, 40)], 400, cover=19), size=0.1, plane="strain")
    result = finish(site, [stage(ir.Rack(path=(0.001,)))], [ir.Ellipticity(name="oval", of=face("ring", "outer"))])
    assert result.series["oval"][-1] == approx(2.8 * 0.001, rel=0.02)
