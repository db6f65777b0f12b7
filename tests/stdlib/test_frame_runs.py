"""A frame's kernels against the general iteration, and their runs of steps against steps taken one at a time."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from rcm.solver.analysis import solve
from rcm.solver.analysis.equilibrium import TOLERANCE, Equilibrium
from rcm.solver.analysis.frame import stages
from rcm.solver.analysis.frame.compiled import equilibrium, runs

from .solved import loaded

PORTAL = """
use std.member (all_round)
use std.rebar (D22, SD345)
section plain { width = 400 mm; depth = 400 mm; concrete = concrete(30 MPa) }
let square = all_round(plain, bars(D22, SD345, count = 3, cover = 50 mm))
let west = point(0 m, 3 m)
let east = point(4 m, 3 m)
let top = points([west, east])
structure portal {
  member first = member(point(0 m, 0 m), west, square, fibres(steel_law = "menegotto_pinto"))
  member second = member(point(4 m, 0 m), east, square, fibres(divisions = 7), 4)
  member girder = member(west, east, square, takeda())
  support base { at = points([first.start, second.start]) }
  mass(top, 60000 kg)
  probe shear = reaction(base, left)
  probe sway = displacement(west, right)
  probe felt = acceleration(east, right)
  probe moment = in_member(first, "moment", 0)
  probe edge = in_member(first, "edge_strain", 0)
  probe yielding = in_member(second, "bar_yield")
}
let wave = motion([5 m/s^2 * sin(540 deg * t / 1 s) for t in range(0 s, 0.8 s, step = 0.01 s)], 0.01 s)
history it { stage { load(top, down, 600 kN) }; STAGES }
analysis test { model = portal; history = it }
"""
CYCLED = "stage { duration = 9 s; cycles(west, right, [45 mm]); load(east, down, 90 kN) }"
SHAKEN = """
stage { shake(wave, sideways = wave, snapshots_every = 0.25 s) }
stage { shake(wave, heading = 180 deg) }
"""
LISTED = "stage { move(west, right, path = [40 mm - abs(n - 40) * 1 mm for n in range(1, 80)]) }"


def portal(folder, stages):
    return loaded(folder, PORTAL.replace("STAGES", stages)).analyses["test"]


def counted(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given, **named: calls.append(1) or original(*given, **named))
    return calls


@pytest.mark.parametrize("history", [CYCLED, SHAKEN], ids=["cycled", "shaken"])
def test_runs_store_what_single_steps_do(tmp_path, monkeypatch, history):
    analysis, told = portal(tmp_path, history), []
    monkeypatch.setattr(runs, "LONGEST_RUN", 16)
    together = solve(analysis, told.append)
    monkeypatch.setattr(stages, "_is_watched", lambda stage, loading: True)
    singly = solve(analysis)
    assert together.finished and together.series["yielding"].max() > 2
    assert sum(not each.compiling for each in told) < together.steps / 2
    assert together.stage.tolist() == singly.stage.tolist() and together.fields.keys() == singly.fields.keys()
    found = together.series | together.fields
    for name, values in (singly.series | singly.fields).items():
        if values.dtype.kind == "f":
            noise = 1e-7 if name in ("residual", "energy_error") else 1e-6 * abs(values).max(initial=0.0) + 1e-9
            assert_allclose(found[name], values, rtol=0, atol=noise, err_msg=name)


@pytest.mark.parametrize("history", [LISTED, SHAKEN], ids=["listed", "shaken"])
def test_the_kernels_agree_with_the_general_iteration(tmp_path, monkeypatch, history):
    analysis, calls = portal(tmp_path, history), counted(monkeypatch, Equilibrium, "find")
    compiled = solve(analysis)
    assert not calls and compiled.worst_residual <= TOLERANCE
    monkeypatch.setattr(equilibrium, "MOST_WORK", -1)
    general = solve(analysis)
    assert len(calls) >= general.steps
    for name in ("shear", "sway", "moment"):
        ours, theirs = compiled.series[name], general.series[name]
        assert [ours.max(), ours.min(), ours[-1]] == approx(
            [theirs.max(), theirs.min(), theirs[-1]], abs=0.003 * abs(theirs).max()
        )


@pytest.mark.parametrize("history", [LISTED, SHAKEN], ids=["listed", "shaken"])
def test_a_step_that_the_kernels_give_up_goes_to_the_general_iteration(tmp_path, monkeypatch, history):
    analysis = portal(tmp_path, history)
    expected, calls = solve(analysis), counted(monkeypatch, Equilibrium, "find")
    monkeypatch.setattr(equilibrium, "ITERATIONS", 2)
    found = solve(analysis)
    assert found.finished and found.worst_residual <= TOLERANCE and 0 < len(calls) < found.steps
    assert found.series["shear"][-1] == approx(expected.series["shear"][-1], abs=0.003 * expected.series["shear"].max())


def test_a_path_that_lists_its_steps_has_one_at_each_point_and_few_more(tmp_path):
    result = solve(portal(tmp_path, LISTED))
    sways = result.series["sway"][result.stage == 1] - result.series["sway"][result.stage == 0][-1]
    whole = sways[abs(sways * 1000 - np.round(sways * 1000)) < 1e-6]
    assert whole == approx(np.r_[1:41, 39:-1:-1] / 1000, abs=1e-9)
    assert len(sways) < 2 * len(whole)


def test_a_stop_ends_a_listed_path_at_the_first_step_that_meets_it(tmp_path):
    result = solve(portal(tmp_path, LISTED.replace("stage {", "stage { until = reaches(portal.sway, 30.5 mm);")))
    assert result.finished and result.series["sway"][-2] < 0.0305 <= result.series["sway"][-1]


def test_an_interrupt_between_runs_keeps_their_steps(tmp_path, monkeypatch):
    def interrupt(progress):
        if progress.steps > 50:
            raise KeyboardInterrupt

    analysis = portal(tmp_path, SHAKEN)
    monkeypatch.setattr(runs, "LONGEST_RUN", 16)
    whole, part = solve(analysis), solve(analysis, interrupt)
    assert part.interrupted and 50 < part.steps <= 66
    assert part.series["sway"].tolist() == whole.series["sway"][: part.steps + 1].tolist()
