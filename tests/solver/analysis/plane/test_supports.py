"""Guides, supports that change between stages, and pressure that grows with depth."""

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir

from ...models import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    E,
    along,
    at_end,
    displacement,
    face,
    finish,
    guide,
    load,
    model,
    move,
    reaction,
    rectangle,
    stage,
    stations,
    support,
)

BEAM = [rectangle("beam", 0, 0, 4, 0.2)]
START, END = face("beam", "left"), face("beam", "right")
MIDDLE = face("beam", "bottom", ir.Window(left=1.95, right=2.05))
UNIFORM = ir.Pressure(on=face("beam", "top"), pressure=1e3)
STIFFNESS = E * 0.2**3 / 12


def hold(at, direction, pivots=True):
    return move(at, direction, 0.0, pivots=pivots)


def test_a_guided_end_slides_and_does_not_turn():
    probes = [displacement("sag", END, DOWN), displacement("slide", END, RIGHT), reaction("held", START, UP)]
    loads = stage(load(END, DOWN, 1e3), load(END, RIGHT, 1e3))
    series = finish(model(BEAM, [support(START), guide(END)]), [loads], probes).series
    assert series["sag"][-1] == approx(1e3 * (4**3 / (12 * STIFFNESS) + 1.2 * 4 / (E / 2 * 0.2)), rel=2e-3)
    assert (series["slide"][-1], series["held"][-1]) == approx((4e3 / (E * 0.2), 1e3))


def test_a_displacement_can_be_relative_to_another_place():
    stretch = ir.Displacement(name="stretch", at=END, direction=RIGHT, relative_to=MIDDLE)
    series = finish(model(BEAM, [support(START)], size=0.2), [stage(load(END, RIGHT, 1e3))], [stretch]).series
    assert series["stretch"][-1] == approx(2e3 / (E * 0.2))


@pytest.mark.parametrize("pivots", [True, False])
def test_a_guided_end_can_be_driven(pivots):
    probes = [reaction("push", END, DOWN)]
    series = finish(
        model(BEAM, [support(START), guide(END)]), [stage(move(END, DOWN, 0.01, pivots=pivots))], probes
    ).series
    assert series["push"][-1] == approx(12 * STIFFNESS * 0.01 / 4**3, rel=0.01)


def test_a_prop_takes_only_what_comes_after_it_and_gives_it_back():
    pins = [support(START, pivots=True), support(END, UP, pivots=True)]
    stages = [stage(UNIFORM), stage(hold(MIDDLE, UP)), stage(UNIFORM), stage(ir.Release(at=MIDDLE))]
    midspan = stations("moment", "beam", [1, 3])
    probes = [reaction("prop", MIDDLE, UP), reaction("end", END, UP), displacement("sag", MIDDLE, DOWN), midspan]
    result = finish(model(BEAM, pins, size=0.1), stages, probes)
    prop, end, sag = ([at_end(result, name, index) for index in range(4)] for name in ("prop", "end", "sag"))
    assert prop == approx([0, 0, 5 / 8 * 4e3, 0], abs=10)
    assert end == approx([2e3, 2e3, 2e3 + 3 / 16 * 4e3, 4e3], abs=5)
    assert sag == approx(5e3 * 4**4 / (384 * STIFFNESS) * np.array([1, 1, 1, 2]), rel=0.01)
    assert along(result, midspan, "moment") == approx([3e3, 3e3], rel=2e-3)


def test_one_stage_can_hand_a_load_from_one_support_to_another():
    stages = [stage(UNIFORM), stage(ir.Release(at=END), hold(MIDDLE, UP))]
    probes = [reaction("end", END, UP), reaction("prop", MIDDLE, UP), reaction("start", START, UP)]
    pins = [support(START, pivots=True), support(END, UP, pivots=True)]
    series = finish(model(BEAM, pins), stages, probes).series
    assert [series[probe.name][-1] for probe in probes] == approx([0, 4e3, 0], abs=0.1)
    assert (series["end"] + series["prop"] + series["start"])[series["prop"] > 1] == approx(4e3)


def test_a_pinned_end_is_fixed_by_a_hold_and_a_guided_one_freed_by_a_release():
    ends = stations("ends", "beam", [0, 4])
    supports = [support(START, pivots=True), support(END, UP, pivots=True)]
    fixed = finish(model(BEAM, supports), [stage(UNIFORM), stage(hold(START, RIGHT, False), UNIFORM)], [ends])
    assert along(fixed, ends, "moment") == approx([-1e3 * 16 / 8, 0], abs=10)
    freed = finish(model(BEAM, [support(START), guide(END)]), [stage(UNIFORM), stage(ir.Release(at=END))], [ends])
    assert along(freed, ends, "moment") == approx([-1e3 * 16 / 2, 0], abs=0.1)


def test_holding_a_guided_end_keeps_the_moment_that_its_guide_had():
    ends = stations("ends", "beam", [0, 4])
    result = finish(model(BEAM, [support(START), guide(END)]), [stage(UNIFORM), stage(hold(END, UP))], [ends])
    assert along(result, ends, "moment") == approx([-1e3 * 16 / 3, 1e3 * 16 / 6], rel=2e-3)


@pytest.mark.parametrize("level", [-1, 1.37, 3, 5])
def test_water_pushes_with_its_depth(level):
    wall, base = rectangle("wall", 0, 0, 0.3, 3, breadth=2), face("wall", "bottom")
    water = [ir.Pressure(on=face("wall", side), pressure=500, gradient=1e4, level=level) for side in ("left", "top")]
    foot = stations("foot", "wall", [0, 3], upright=True)
    probes = [reaction("across", base, LEFT), reaction("up", base, UP), foot]
    result = finish(model([wall], [support(base)], size=0.5), [stage(*water)], probes)
    deep, shallow = max(level, 0), max(level - 3, 0)
    assert result.series["across"][-1] == approx(2 * (1500 + 1e4 * (deep**2 - shallow**2) / 2))
    assert result.series["up"][-1] == approx(2 * 0.3 * (500 + 1e4 * shallow))
    moment = 500 * 4.5 + 1e4 * ((deep**3 - shallow**3) / 6 - 1.5 * shallow**2)
    assert along(result, foot, "moment")[0] == approx(-2 * moment)
