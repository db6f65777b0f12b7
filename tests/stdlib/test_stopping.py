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
