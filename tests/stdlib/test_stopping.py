"""A stage that ends early must say so, and a result that has left its range must pass no rule."""

import pytest

from rcm.solver.analysis import solve

from .solved import loaded

JOINT = """
use std.joint
use std.member
use std.rebar (D25, D29, SD345)
concrete mix { strength = 56 MPa }
let layer = bars(D25, SD345, count = 8, cover = 60 mm)
section beam { width = 550 mm; depth = 670 mm; concrete = mix; top = layer; bottom = layer }
section column = member.all_round(section(700 mm, 700 mm, mix), bars(D29, SD345, count = 6, cover = 50 mm))
structure cut = joint.subassemblage(column, beam, 6 m, 4 m, "FORM")
let fallen = falls(cut.shear[1], to = 80 %)
history life { STAGES }
analysis test { model = cut; history = life }
"""
POST = """
use std.flexure
structure post {
  rectangle body { width = 200 mm; height = 2 m; material = elastic(30 GPa, poisson = 0) }
  support(body.bottom)
  probe rise = displacement(body.bottom, up)
}
history life { stage { move(post.body.top, right, by = %s, pivots = true) } }
analysis test { model = post; history = life; element_size = 200 mm; large_displacements = %s }
assess flexure.allowable_drift(peak(test.rise) / 1 m)
"""


def joint(tmp_path, form, stages):
    result = solve(loaded(tmp_path, JOINT.replace("FORM", form).replace("STAGES", stages)).analyses["test"])
    return result, abs(result.series["sway[0 deg]"]).max()


def test_a_stop_at_the_cracking_of_a_joint_says_that_it_may_carry_more(tmp_path):
    push = "stage { move(cut.loaded, right, by = 64 mm, pivots = true); until = fallen }"
    result, sway = joint(tmp_path, "knee", push)
    assert sway < 0.01 and "when a joint cracks" in result.notes[-1]


def test_what_earlier_cycles_left_behind_is_no_peak(tmp_path):
    stages = "stage { joint.push_cycles(cut, [1.5 %]) }; stage { joint.push_cycles(cut, [2 %]); until = fallen }"
    result, sway = joint(tmp_path, "interior", stages)
    assert sway == pytest.approx(0.08) and not any("ended because" in note for note in result.notes)


@pytest.mark.parametrize(
    ("sway", "followed", "grade"),
    [("80 mm", "false", "pass"), ("120 mm", "false", "inconclusive"), ("120 mm", "true", "pass")],
)
def test_no_rule_passes_beyond_small_displacements(tmp_path, sway, followed, grade):
    program = loaded(tmp_path, POST % (sway, followed))
    [verdict] = program.judge({"test": solve(program.analyses["test"])}).verdicts
    assert verdict.grade == grade
    assert ("deforms by 6%" in verdict.message) == (grade != "pass")


PRISM = """
use std.flexure
structure prism {
  rectangle body { width = 200 mm; height = 400 mm; material = concrete(30 MPa, poisson = 0) }
  support(body.bottom)
  probe force = reaction(body.bottom, up)
  probe rise = displacement(body.bottom, up)
}
history life { stage crush { pressure(prism.body.top, 60 MPa)%s }; stage after { gravity() } }
analysis test { model = prism; history = life; element_size = 100 mm }
output fell = test.collapsed
assess flexure.allowable_drift(peak(test.rise) / 1 m)
"""


@pytest.mark.parametrize("stop", ["falls(prism.force, to = 80 %)", "past_peak(prism.force, 2)"])
def test_a_collapse_is_the_failure_that_a_stage_was_to_stop_at(tmp_path, stop):
    program = loaded(tmp_path, PRISM % f"; until = {stop}")
    result = solve(program.analyses["test"])
    judged = program.judge({"test": result})
    assert result.finished and "stage `crush`" in result.collapsed and "`body` gives way" in result.collapsed
    assert result.series["force"].max() == pytest.approx(1.004 * 30e6 * 0.2, rel=0.02)
    assert result.series["residual"].max() <= 1e-4 and result.stage.max() == 0
    assert judged.verdicts[0].grade == "fail" and judged.outputs["fell"].value.value


@pytest.mark.parametrize("stop", ["", "; until = reaches(prism.force, 100 MN)"])
def test_a_load_that_was_meant_to_be_carried_leaves_the_analysis_unfinished(tmp_path, stop):
    program = loaded(tmp_path, PRISM % stop)
    result = solve(program.analyses["test"])
    assert "cannot carry" in result.stopped and not result.collapsed
    assert program.judge({"test": result}).verdicts[0].grade == "inconclusive"


def test_a_member_that_is_pulled_apart_has_collapsed(tmp_path):
    """Four bars of 20 mm, with a tensile strength of 500 MPa."""
    text = """
    let pair = bars(20 mm, steel(400 MPa, tensile_strength = 500 MPa), count = 2, depth = 50 mm)
    structure tie {
      member(point(0 m, 0 m), point(0 m, 2 m), section(300 mm, 300 mm, concrete(30 MPa), top = pair, bottom = pair))
      support foot { at = point(0 m, 0 m) }
      probe force = reaction(foot, down)
    }
    history life { stage { load(point(0 m, 2 m), up, 2 MN); until = past_peak(tie.force, 2) } }
    analysis test { model = tie; history = life }
    """
    result = solve(loaded(tmp_path, text).analyses["test"])
    assert "the frame gives way" in result.collapsed
    assert result.series["force"].max() == pytest.approx(4 * 314.16e-6 * 500e6, rel=0.03)
