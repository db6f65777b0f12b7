"""Ways in which a case that failed, or gave no answer, might pass for a safe one."""

import pytest

RULES = """
rule low(x) { grade x { < 5 pass ""; < 7 inconclusive "ask"; else fail "" } }
rule any(x) { grade x / abs(x) { < 2 pass ""; else fail "" } }
"""


def grades(run):
    return [each.grade for each in run.assessment.verdicts]


@pytest.mark.parametrize(
    ("span", "grade", "words"),
    [
        ("from = 1; to = 4", "pass", ""),
        ("from = 1; to = 6", "inconclusive", "1 of the 3 cases of `s` are inconclusive"),
        ("from = 8; to = 9", "inconclusive", "the grade is fail from 8 to 9"),
        ("from = 8; to = 9; reaches = act", "inconclusive", "the grade is fail from 8 to 9"),
    ],
)
def test_a_search_that_finds_no_change_is_safe_only_if_every_case_was(studied, span, grade, words):
    text = f'search s {{ of = low; vary = "x"; {span} }}\nassess any(or_else(s.value, 100))'
    (verdict,) = studied(RULES + text).assessment.verdicts
    assert verdict.grade == grade and words in verdict.message


@pytest.mark.parametrize(
    "text",
    [
        "template t(row) { let verdict = low(row.x) }\nstudy s { of = t; over = [{ x = 9; grade = pass }] }",
        'template t(row) { assess low(row.x) }\nstudy s { of = t; over = [{ x = 9; grade = "SD345" }] }',
        "template t(x) { let grade = 2 %; assess low(x) }\nstudy s { of = t; over = [{ x = 9 }] }",
    ],
)
def test_no_other_column_passes_for_the_grade_of_a_case(faults, text):
    assert "its own column `grade`" in faults(RULES + text)[0].cause


@pytest.mark.parametrize("order", ["[1, 9]", "[9, 1]"])
def test_what_only_some_cases_assess_counts_in_any_order(studied, order):
    text = f"""template t(x) {{ let verdict = any(x); if x > 3 {{ assess low(x) }} }}
    output risk = failure_probability(study(t, [{{ x = x }} for x in {order}]))"""
    assert studied(RULES + text)["risk"]["failed"] == 1


def test_the_count_of_failures_is_in_doubt_while_a_case_is_undecided(studied, bar):
    text = """let risk = failure_probability(study(prism, [{ force = 1 kN }, { force = 2 kN }]))
    let unclear = failure_probability([low(1), low(6)])
    let clear = failure_probability([low(1), low(2)])
    assess [low(it) for it in [risk.failed, risk.collapsed, unclear.failed, clear.failed, risk.undecided]]"""
    assert grades(studied(bar + RULES + text, spoilt=["[2]"])) == ["inconclusive"] * 3 + ["pass"] * 2


FIT = """
back_analysis fit { of = model; vary = { x = [0.1, 4] }; measured = [{ y = 2 mm }, { y = 2.02 mm }]; error = { y = 0.1 mm } }
assess [any(it) for it in [fit.estimates.x.value, fit.estimates.x.high, fit.forecast.z.value, fit.forecast.z.high]]
output summary = fit.summary
"""  # noqa: E501


@pytest.mark.parametrize(("limit", "passes"), [(3, 4), (2.05, 2), (1, 0)])
def test_a_fit_from_outside_a_range_of_validity_puts_its_forecasts_in_doubt(studied, limit, passes):
    model = f"fn sag(x) {{ valid x < {limit}; x * 1 mm }}\nfn model(x) = {{ y = sag(x); z = 2 * x }}"
    found = grades(studied(RULES + model + FIT))
    assert found.count("pass") == passes and (found[0] == found[2] == "pass") == (passes > 0)


def test_a_fit_to_a_model_that_collapsed_passes_no_rule(studied, bar):
    run = studied(bar + RULES + "fn model(x) = { y = prism(x * 1 MN).shortening; z = 2 * x }" + FIT, fallen=["fit"])
    assert grades(run) == ["inconclusive"] * 4 and "collapsed" in run["summary"]


def test_a_fault_in_the_module_of_a_studied_program_is_not_passed_over(faults, tmp_path):
    (tmp_path / "mine.rcm").write_text("let factor = 2\nlet factor = 3\n")
    (tmp_path / "one.rcm").write_text('use "mine.rcm"\nparam a = 1\noutput b = mine.factor * a\n')
    assert "already defined" in faults('output s = study("one.rcm", [{ a = 1 }, { a = 2 }])')[0].cause


def test_a_collapse_short_of_the_limit_is_a_failure_in_a_fragility_curve(studied, bar):
    text = """study runs { of = prism; over = [{ force = n * 0.6 MN } for n in range(1, 5)] }
    let table = [{ intensity = it.force; failed = it.shortening > 2 mm } for it in runs]
    output failures = fit_fragility(table, dispersion = 0.4).failures"""
    assert (studied(bar + text)["failures"], studied(bar + text, fallen=["[2]"])["failures"]) == (2, 3)


def test_a_record_whose_strongest_runs_are_inconclusive_is_not_one_that_never_fails(studied):
    text = """fn felt(motion: Motion) = low(motion.pga / 1 g)
    let pulse = motion([0, 1, -1, 0] * 1 m/s^2, 0.1 s)
    incremental ida { of = felt; records = [pulse]; intensity = "pga"; from = 3 g; to = 6 g; reaches = fail }
    assess any(or_else(first(ida.capacities).failed_at, 10 g))"""
    assert grades(studied(RULES + text)) == ["inconclusive"]


ERRING = """
fn part(x) = { root = sqrt(x); more = { deep = [x]; verdict = low(x) } }
study s { of = part; over = [{ x = 1 }, { x = -1 }] }
"""


def test_nothing_within_a_case_with_an_error_passes_or_keeps_the_grade_of_the_example(studied):
    text = """let more = last(s).more
    assess [more.verdict, low(count(more.deep)), low(more.verdict.x), low(or_else(last(s).root, 1)), low(max(s.root))]
    assess first(s).more.verdict"""
    *doubtful, sound = studied(RULES + ERRING + text).assessment.verdicts
    assert {(each.grade, each.message) for each in doubtful} == {("inconclusive", "`s[2]` ended in an error")}
    assert len(doubtful) == 5 and sound.grade == "pass"


def test_an_error_in_a_study_within_a_case_is_an_error_of_that_case(studied):
    text = """fn root(x) = sqrt(x)
    fn worst(x) = max(study(root, [{ x = 1 }, { x = x }]).root)
    output ends = study(worst, [{ x = 1 }, { x = -1 }]).outcome"""
    assert studied(text)["ends"] == ["finished", "error"]


def test_an_error_and_an_unfinished_analysis_are_told_apart(studied, bar):
    text = """let both = max(s.root) + max(study(prism, [{ force = 1 kN }]).shortening) / 1 m
    assess low(both)"""
    (verdict,) = studied(bar + RULES + ERRING + text, spoilt=["[1]"]).assessment.verdicts
    assert verdict.message.endswith("did not finish; `s[2]` ended in an error")
    assert verdict.why_partial == "an analysis that did not finish and a case with an error"
