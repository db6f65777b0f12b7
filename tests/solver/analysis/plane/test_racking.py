"""Ground that is sheared, and a hole in it. tests/stdlib/test_racking_forms.py has linings and boxes."""

from pytest import approx

from rcm.solver import ir

from ...models import (
    ELASTIC_SOIL,
    RIGHT,
    SAND,
    UP,
    at_end,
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
