"""Verdicts as hand calculations, their order, and what a program remembers for its report."""

import hashlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from rcm.lang import Session, show
from rcm.lang.calculation import hand_calculation
from rcm.lang.calculation.replay import MOST_OPENED
from rcm.lang.ranking import by_grade_and_rule

GRADED = 'grade x { > 1 pass "fine"; else fail "poor" }'


def worked(text):
    return hand_calculation(Session().feed(text).assessment.verdicts[0])


def test_a_library_call_is_opened_up_to_its_formula_and_source():
    found = worked("use std.tunnel\nassess tunnel.allowable_ellipticity(0.016)")
    (inner,) = found.lines[0].calls
    assert inner.source == "Aoki (2023), eq. 2-6"
    assert (inner.lines[0].formula, inner.lines[0].numbers, inner.lines[0].result) == (
        "limit / max(ellipticity, 1e-6)",
        "0.02 / max(0.016, 1e-6)",
        "1.25",
    )
    assert [(each.name, each.is_default) for each in found.inputs] == [("ellipticity", False), ("limit", True)]
    assert [(each.numbers, each.holds) for each in found.validity] == [("0.02 <= 0.02", True)]
    assert [band.grade for band in found.bands if band.applied] == ["watch"] and len(found.bands) == 4


@settings(max_examples=40, derandomize=True, deadline=None)
@given(*[st.sampled_from([-4000, -3.5, -0.02, 0.0007, 1, 250, 3960.5])] * 3)
def test_the_numbers_put_in_give_the_result(value, a, b, c):
    formulas = ["a^2 / b - -b", "sqrt(a^2 + b^2) * (c / 1 kN/m)^2", "c * a^2 / 8 / (c / b)", "half(a - b)^3 / -a"]
    lets = "\n".join(f"let v{index} = {formula}" for index, formula in enumerate(formulas))
    text = f"fn half(x) = x / 2\nrule r(a, b, c, x = 2) {{\n{lets}\n{GRADED}\n}}\nassess r({a} mm, {b} m, {c} kN/m)"
    for line in worked(text).lines:
        assert value(line.numbers) == approx(value(line.result), rel=1e-4), line


@pytest.mark.parametrize(
    ("formula", "numbers"),
    [
        ("a *  # why\n 2", "3 * 2"),
        ("if a > 5 then 1 / (a - 3) else a", "if 3 > 5 then … else 3"),
        ("a < 5 or 1 / (a - 3) > 0", "3 < 5 or …"),
        ("max([a, row.b]) + sum(range(1, 100))", "max([3, 7]) + 5050"),
    ],
)
def test_only_what_was_computed_is_shown(formula, numbers):
    text = f"let row = {{ b = 7 }}\nrule r(a, x = 2) {{\nlet y = {formula}\n{GRADED}\n}}\nassess r(3)"
    assert worked(text).lines[0].numbers == numbers


def test_a_name_that_is_given_a_new_meaning_keeps_its_old_value_in_that_line():
    assert worked(f"rule r(x) {{\nlet x = x * 2\n{GRADED}\n}}\nassess r(3)").lines[0].numbers == "3 * 2"


def test_a_value_just_past_a_limit_does_not_look_as_if_it_were_on_it():
    found = worked(f"rule r(x) {{\nvalid x <= 1\n{GRADED}\n}}\nassess r(1.00000002)")
    assert (found.bands[0].numbers, found.validity[0].numbers) == ("1.00000002 > 1", "1.00000002 <= 1")
    assert found.validity[0].holds is False
    found = worked(f"rule r(a, x = 2) {{\nvalid a < 1 m\n{GRADED}\n}}\nassess r(999.9999 mm)")
    assert found.validity[0].numbers == "999.9999 mm < 1 m"


def test_a_call_is_opened_up_when_only_a_field_of_its_value_is_taken():
    found = worked(f"fn f(a) = {{ b = a * 2 }}\nrule r(a) {{\nlet x = f(a).b\n{GRADED}\n}}\nassess r(3)")
    assert found.lines[0].calls[0].lines[0].numbers == "{ b = 3 * 2 }"


def test_a_recursion_is_opened_only_so_far():
    def opened(calculation):
        return sum(1 + opened(call) for line in calculation.lines for call in line.calls)

    text = f"fn f(n) = if n < 1 then 1 else n + f(n - 1)\nrule r(n) {{\nlet x = f(n)\n{GRADED}\n}}\nassess r(60)"
    found = worked(text)
    assert (opened(found), found.lines[0].result) == (MOST_OPENED, "1831")


def test_a_rule_may_read_results_itself_and_no_band_applies_to_unfinished_ones(program, tunnel, result):
    loaded = program(f"{tunnel}rule r() {{\nlet x = 0.02 / last(service.ellipticity)\n{GRADED}\n}}\nassess r()")
    for stopped, applied in ((None, [True, False]), ("stalled", [False, False])):
        found = hand_calculation(loaded.judge({"service": result(stopped=stopped)}).verdicts[0])
        assert found.lines[0].numbers == "0.02 / 0.012"
        assert [band.applied for band in found.bands] == applied


@pytest.mark.parametrize(
    ("bands", "order"),
    [
        ('> 2.5 pass ""; else fail ""', [1, 2, 3, 4]),
        ('< 2.5 pass ""; else fail ""', [4, 3, 2, 1]),
        ('> 2.5 fail ""; else pass ""', [4, 3, 2, 1]),
    ],
)
def test_the_worst_value_of_the_worst_grade_comes_first(bands, order):
    verdicts = Session().feed(f"rule r(x) {{ grade x {{ {bands} }} }}\nassess [r(x) for x in [3, 1, 4, 2]]").assessment
    assert [each.measure.value for group in by_grade_and_rule(verdicts.verdicts) for each in group] == order


def test_defaults_of_templates_and_of_the_solver_count_as_assumed(program, tunnel):
    assumed = {(each.owner, each.field): (show(each.value), each.basis) for each in program(tunnel).assumptions}
    assert assumed["template ring", "breadth"] == ("1 m", "")
    assert assumed["settle", "held_width"][0] == "the structure's width"
    assert assumed["concrete segment", "modulus"][1] == "from `strength`"
    assert ("analysis service", "element_size") in assumed and ("template ring", "thickness") not in assumed


def test_a_fingerprint_is_of_the_bytes_that_were_read(program, tmp_path):
    table, content = tmp_path / "a.csv", "id,幅\r\nA,1\r\n".encode("cp932")
    table.write_bytes(content)
    loaded = program('output rows = read_table("a.csv")')
    table.write_text("changed")
    assert dict(loaded.fingerprints)[str(table)] == hashlib.sha256(content).hexdigest()
