"""Actions, stops and probes, mostly on a bar whose stiffness is 10 kN/mm."""

from dataclasses import replace
from functools import partial
from math import pi

import numpy as np
import pytest

from rcm.solver import ir
from rcm.solver.analysis import solve

from ..models import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    analysis,
    at_end,
    displacement,
    face,
    finish,
    load,
    model,
    move,
    point,
    reaction,
    rectangle,
    ring,
    stage,
    support,
)  # fmt: skip

approx = partial(pytest.approx, rel=1e-3)  # each step is balanced to 1e-4 of the forces in the elements

SPRING = ir.Elastic(modulus=1e8, poisson=0.0, unit_weight=20e3)
ROOT, TIP = face("bar", "left"), face("bar", "right")
PROBES = [displacement("x", TIP, RIGHT), reaction("root", ROOT, LEFT)]
JACK = reaction("jack", TIP, RIGHT)


def bar(*more_supports):
    return model([rectangle("bar", 0, 0, 1, 0.1, SPRING)], [support(ROOT), *more_supports], size=0.1)


def test_loads_add_up_stay_and_are_balanced_at_every_step():
    stages = [stage(load(TIP, RIGHT, 30e3), load(TIP, RIGHT, 20e3)), stage(), stage(ir.Pressure(on=TIP, pressure=1e5))]
    result = finish(bar(), stages, PROBES)
    assert [at_end(result, "x", i) for i in range(3)] == approx([0.005, 0.005, 0.004])
    assert result.series["root"] == approx(1e7 * result.series["x"], abs=5)
    assert result.worst_residual <= 1e-4


def test_time_runs_on_through_the_stages():
    result = finish(bar(), [stage(duration=10), stage(load(TIP, RIGHT, 0)), stage(move(TIP, RIGHT, 0), duration=5)])
    assert [at_end(result, "time", i) for i in range(3)] == approx([10, 10, 15])


@pytest.mark.parametrize("action", [move(TIP, RIGHT, 1e-3, 1e-3, -2e-3, 5e-4), load(TIP, RIGHT, 1e4, (1, 1, -2, 0.5))])
def test_a_path_touches_each_of_its_turning_points(action):
    x = finish(bar(), [stage(action)], PROBES).series["x"]
    assert (x.max(), x.min(), x[-1]) == approx((1e-3, -2e-3, 5e-4))


def test_a_move_starts_from_where_the_place_is_and_holds_it_until_released():
    stages = [stage(load(TIP, RIGHT, 10e3)), stage(move(TIP, RIGHT, 0.002)), stage(load(TIP, RIGHT, 5e3))]
    result = finish(bar(), [*stages, stage(ir.Release(at=TIP))], [*PROBES, JACK])
    assert [at_end(result, "x", i) for i in range(4)] == approx([0.001, 0.003, 0.003, 0.0015])
    assert [at_end(result, "jack", i) for i in range(4)] == approx([0, 20e3, 15e3, 0], abs=20)
    assert (np.diff(result.series["x"][result.stage == 3]) < 0).all()


def test_a_support_can_be_moved():
    result = finish(bar(support(TIP)), [stage(move(TIP, RIGHT, 0.002))], [JACK])
    assert result.series["jack"][-1] == approx(20e3)


def test_a_move_and_a_roller_may_be_inclined():
    result = finish(bar(support(TIP, UP)), [stage(move(TIP, pi / 3, 0.001))], [*PROBES, JACK])
    assert (result.series["x"][-1], result.series["jack"][-1]) == approx((0.002, 20e3))


def test_a_release_that_is_stopped_early_goes_on_gradually_in_the_next_stage():
    release = stage(ir.Release(at=TIP), until=[ir.Falls(probe="jack", fraction=0.5)])
    result = finish(bar(), [stage(move(TIP, RIGHT, 0.01)), release, stage()], [*PROBES, JACK])
    assert 0.004 < at_end(result, "x", 1) < 0.005
    assert abs(np.diff(result.series["x"])).max() < 0.0006
    assert result.series["x"][-1] == approx(0, abs=1e-5)
    assert result.series["jack"] == approx(1e7 * result.series["x"], abs=100)


@pytest.mark.parametrize("value", [0.0003, 0.0037])
def test_a_stage_ends_where_a_probe_reaches_its_value_and_the_load_stays(value):
    pull = stage(load(TIP, LEFT, 300e3), until=[ir.Reaches(probe="x", value=value)])
    result = finish(bar(), [pull, stage()], PROBES)
    assert value <= -at_end(result, "x", 0) <= value + 0.05 * 0.03
    assert result.series["x"][-1] == approx(at_end(result, "x", 0))


def test_unloading_in_a_cycle_is_not_a_fall():
    cycles = stage(move(TIP, RIGHT, 1e-3, -1e-3, 2e-3, -2e-3, 0), until=[ir.Falls(probe="jack", fraction=0.8)])
    x = finish(bar(), [cycles], [*PROBES, JACK]).series["x"]
    assert (x.min(), x[-1]) == approx((-2e-3, 0), abs=1e-9)


def test_a_lesser_force_the_other_way_is_not_a_fall():
    """With a standing load, the jack pulls with 14 kN and pushes with 6 kN."""
    cycles = stage(move(TIP, RIGHT, 1e-3, -1e-3, 2e-3), until=[ir.Falls(probe="jack", fraction=0.8)])
    result = finish(bar(support(TIP, RIGHT)), [stage(load(TIP, LEFT, 4e3)), cycles], [*PROBES, JACK])
    assert result.series["x"][-1] == approx(2e-3)


def test_a_fall_with_no_peak_before_it_is_pointed_out():
    push = stage(move(TIP, RIGHT, 0.01), until=[ir.Falls(probe="jack", fraction=0.8)])
    result = finish(bar(support(TIP, RIGHT)), [stage(load(TIP, RIGHT, 4e3)), push], [*PROBES, JACK])
    assert "`jack` fell from the value that it began with" in result.notes[-1]


def test_what_an_earlier_cycle_leaves_is_no_peak():
    out_and_nearly_back = stage(move(TIP, RIGHT, 1e-3, -2e-5))
    push = stage(move(TIP, RIGHT, 2e-3), until=[ir.Falls(probe="jack", fraction=0.8)])
    assert finish(bar(), [out_and_nearly_back, push], [*PROBES, JACK]).series["x"][-1] == approx(1.98e-3)


def test_a_fall_to_nearly_nothing_is_not_stepped_over():
    unload = stage(move(TIP, LEFT, 0.0037), until=[ir.Falls(probe="jack", fraction=0.001)])
    result = finish(bar(), [stage(move(TIP, RIGHT, 0.001)), unload], [*PROBES, JACK])
    assert -0.05 * 0.0037 < result.series["x"][-1] < 1e-6


@pytest.mark.parametrize("probe", [reaction("noise", ROOT, UP), displacement("noise", TIP, UP)])
def test_round_off_is_not_a_fall(probe):
    pull = stage(load(TIP, RIGHT, 10e3), until=[ir.Falls(probe="noise", fraction=0.99)])
    assert finish(bar(), [pull], [*PROBES, probe]).series["x"][-1] == approx(0.001)


def test_a_pivoting_move_lets_the_face_turn_and_a_plain_one_does_not():
    plate = face("bar", "top", ir.Window(left=0.6, right=1.0))

    def ends(pivots):
        probes = [displacement(name, point(x, 0.1), DOWN) for name, x in (("near", 0.6), ("far", 1.0))]
        probes += [displacement("mean", plate, DOWN), reaction("jack", plate, DOWN), reaction("shear", ROOT, UP)]
        series = finish(bar(), [stage(move(plate, DOWN, 0.001, pivots=pivots))], probes).series
        assert series["mean"][-1] == approx(0.001)
        assert series["jack"][-1] == approx(series["shear"][-1], rel=1e-4)
        return series["near"][-1], series["far"][-1]

    assert ends(pivots=False) == approx((0.001, 0.001))
    near, far = ends(pivots=True)
    assert far > 2 * near


def test_every_stretch_of_a_place_is_driven_however_few_nodes_it_has():
    wide, narrow = ir.Arc(centre=UP, span=0.8), ir.Arc(centre=0.1, span=0.02)
    hoop = model([ring(2, 0.2, SPRING)], [support(face("ring", "outer", ir.Arc(centre=DOWN, span=0.8)))], size=0.3)
    probes = [displacement("narrow", face("ring", "outer", narrow), DOWN)]
    result = finish(hoop, [stage(move(face("ring", "outer", wide, narrow), DOWN, 0.001))], probes)
    assert result.series["narrow"][-1] == approx(0.001)


def test_bearings_within_one_element_each_report_their_own_reaction():
    west, east = point(0.2, 0), point(0.8, 0)
    block = model([rectangle("bar", 0, 0, 1, 1, SPRING)], [support(west), support(east, UP)], size=1.0)
    probes = [reaction("west", west, UP), reaction("east", east, UP)]
    series = finish(block, [stage(load(point(0.35, 1), DOWN, 1e3))], probes).series
    assert (series["west"][-1], series["east"][-1]) == approx((750, 250))


def test_supports_that_share_a_corner_do_not_both_count_its_force():
    under = face("bar", "bottom")
    probes = [reaction("root", ROOT, UP), reaction("under", under, UP)]
    series = finish(bar(support(under)), [stage(ir.Gravity())], probes).series
    assert series["root"][-1] + series["under"][-1] == approx(20e3 * 0.1)


def test_regions_of_different_breadth_act_in_series():
    regions = [rectangle("bar", 0, 0, 1, 0.1, SPRING), rectangle("thin", 1, 0, 1, 0.1, SPRING, breadth=0.25)]
    end = face("thin", "right")
    stages = [stage(ir.Pressure(on=end, pressure=4e5))]
    series = finish(
        model(regions, [support(ROOT)], size=0.2), stages, [*PROBES, displacement("end", end, RIGHT)]
    ).series
    assert (series["root"][-1], series["end"][-1]) == approx((-10e3, -0.005))


def test_pressure_acts_only_where_a_face_is_bare():
    base = face("bar", "bottom")
    regions = [rectangle("bar", 0, 0, 1, 0.1, SPRING), rectangle("wall", 0, 0.1, 0.25, 1, SPRING)]
    stages = [stage(ir.Pressure(on=face("bar", "top"), pressure=1e3))]
    series = finish(model(regions, [support(base)], size=0.2), stages, [reaction("base", base, UP)]).series
    assert series["base"][-1] == approx(750)


TWINS = [rectangle("bar", 0, 0, 1, 0.1, SPRING), rectangle("twin", 1, 0, 1, 0.1, SPRING)]


def test_a_later_part_is_born_free_of_stress():
    far = face("twin", "right")
    stages = [stage(load(TIP, RIGHT, 100e3)), stage(ir.Add(region="twin")), stage(load(TIP, RIGHT, 100e3))]
    twins = model(TWINS, [support(ROOT), support(far)], size=0.1)
    result = finish(twins, stages, [*PROBES, reaction("twin", far, LEFT)])
    assert [at_end(result, "x", i) for i in range(3)] == approx([0.010, 0.010, 0.015])
    assert (result.series["root"][-1], result.series["twin"][-1]) == approx((150e3, 50e3))


@pytest.mark.parametrize("place", [face("twin", "bottom"), point(1.02, 0.05)])
def test_the_support_of_a_later_part_holds_nothing_until_it_is_built(place):
    stages = [stage(load(TIP, RIGHT, 100e3)), stage(ir.Add(region="twin"))]
    result = finish(model(TWINS, [support(ROOT), support(place)], size=0.1), stages, PROBES)
    assert result.series["x"][-1] == approx(0.010)


def test_a_later_part_brings_its_weight():
    stages = [stage(ir.Gravity()), stage(ir.Add(region="twin"))]
    stiff = [replace(each, material=replace(SPRING, modulus=1e10)) for each in TWINS]
    result = finish(model(stiff, [support(ROOT)], size=0.1), stages, [reaction("root", ROOT, UP)])
    assert [at_end(result, "root", i) for i in range(2)] == approx([2e3, 4e3], rel=1e-4)


def test_ctrl_c_keeps_the_steps_done():
    def interrupt(progress):
        if progress.steps == 7:
            raise KeyboardInterrupt

    job = analysis(bar(), [stage(load(TIP, RIGHT, 10e3), name="pull")], PROBES)
    cut, whole = solve(job, interrupt), solve(job)
    assert cut.interrupted and not cut.finished
    assert "stage `pull`, after step 7: interrupted" in cut.stopped
    assert np.array_equal(cut.series["x"], whole.series["x"][:8])


def test_progress_rises_to_one():
    seen = []
    solve(analysis(bar(), [stage(load(TIP, RIGHT, 10e3)), stage()]), seen.append)
    fractions = [progress.fraction for progress in seen if not progress.compiling]
    assert fractions == sorted(fractions) and fractions[-1] == 1
