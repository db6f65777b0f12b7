import math
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from rcm.lang.uncertainty.influence import influence

MARGIN = """
rule margin(resistance: Force, load: Force) {
  valid load < 900 kN
  grade resistance / load {
    > 1.2  pass  "ample"
    > 1    watch "thin"
    else   fail  "none"
  }
}
let drawn = samples({ resistance = normal(300 kN, 30 kN); load = normal(230 kN, 40 kN) }, %d)
"""
FORCES = "study runs { of = %s; over = [{ force = n * 0.3 MN } for n in range(1, 10)] }\n"
JUDGED = """use std.reliability
output risk = failure_probability(%s)
assess reliability.allowable_probability(risk.low, risk.high, limit = 90 %%)
"""


def test_resistance_less_load_has_its_closed_form(studied):
    run = studied(MARGIN % 500 + "output risk = failure_probability(study(margin, drawn))")
    risk, exact = run["risk"], NormalDist().cdf(-70 / 50)
    assert risk["low"] < exact < risk["high"]
    assert risk["value"] == approx(exact, abs=2 * math.sqrt(exact * (1 - exact) / 500))
    assert risk["reliability_index"] == approx(1.4, abs=0.15)
    assert (risk["cases"], risk["failed"] + risk["safe"], risk["undecided"]) == (500, 500, 0)
    # What defines the ends: each leaves 2.5 % to as many failures as were seen, or more, or fewer.
    assert stats.binom.sf(risk["failed"] - 1, 500, risk["low"]) == approx(0.025)
    assert stats.binom.cdf(risk["failed"], 500, risk["high"]) == approx(0.025)


def test_a_formula_needs_no_study(studied):
    text = "output risk = failure_probability([margin(it.resistance, it.load) for it in drawn], reaches = watch)"
    exact = NormalDist().cdf((1.2 * 230 - 300) / math.hypot(30, 1.2 * 40))
    assert studied(MARGIN % 5000 + text)["risk"]["value"] == approx(exact, abs=0.013)


@pytest.mark.parametrize("cases", ["runs", "[it.shortening >= 2 mm for it in runs]"])
def test_unfinished_cases_are_neither_safe_nor_failed(studied, bar, cases):
    run = studied(bar + FORCES % "prism" + JUDGED % cases, spoilt=["[1]", "[9]"])
    risk = run["risk"]
    assert [risk[name] for name in ("failed", "safe", "undecided", "value")] == [3, 5, 2, 3 / 8]
    assert [stats.binom.sf(2, 10, risk["low"]), stats.binom.cdf(5, 10, risk["high"])] == approx([0.025, 0.025])
    assert run.assessment.verdicts[0].grade == "inconclusive" and run.assessment.outputs["risk"].partial


@pytest.mark.parametrize("cases", ["runs", "runs.verdict"])
def test_a_collapse_is_a_failure_that_does_not_fail_the_probability(studied, bar, cases):
    run = studied(bar + FORCES % "prism" + JUDGED % cases, fallen=["[1]"])
    assert [run["risk"][name] for name in ("failed", "collapsed", "safe")] == [5, 1, 5]
    assert run.assessment.verdicts[0].grade == "pass" and not run.assessment.outputs["risk"].collapsed


def test_what_a_case_assesses_is_counted(studied, bar):
    text = "template checked(force: Force) { assess prism(force).verdict }\n" + FORCES % "checked" + JUDGED % "runs"
    assert studied(bar + text)["risk"]["failed"] == 4


def test_no_rule_passes_on_no_failures_or_on_inconclusive_cases(studied):
    rule = 'rule rare(p) { grade p { < 0.4 pass ""; else fail "" } }\n'
    text = """let none_fail = failure_probability([false for n in range(1, 20)])
    assess [rare(none_fail.value), rare(none_fail.high)]
    output risk = failure_probability([margin(2 MN, load) for load in [0.1 MN, 0.2 MN, 0.3 MN, 1 MN, 3 MN]])
    assess rare(risk.value)"""
    run = studied(MARGIN % 1 + rule + text)
    assert [each.grade for each in run.assessment.verdicts] == ["inconclusive", "pass", "inconclusive"]
    assert "below 0.17" in run.assessment.verdicts[0].message
    assert [run["risk"][name] for name in ("failed", "safe", "undecided")] == [1, 3, 1]


def test_percentiles(value):
    assert value("[percentile([4 m, 1 m, 2 m], p) for p in [0, 0.25, 0.75, 1]]") == [1, 1.5, 3, 4]
    assert value("percentile(normal(30 MPa, 3 MPa), 5 %)") == approx(30e6 - 1.6448536 * 3e6)
    assert value("median(lognormal(1 m, variation = 100 %))") == approx(1 / math.sqrt(2))


def ranked(run):
    table = run["found"]["ranking"]
    return {name: {key: column[at] for key, column in table.items()} for at, name in enumerate(table["input"])}


def test_shares_of_a_linear_model(studied):
    run = studied("""
    let unit = normal(0, 1 m)
    let drawn = samples({ idle = unit; small = unit; large = unit; fixed = normal(1, 0) }, 1000)
    output found = sensitivity(drawn.small - 2 * drawn.large, to = drawn)""")
    found = ranked(run)
    assert list(found) == ["large", "small", "idle", "fixed"]
    assert [it["finding"] for it in found.values()] == ["lowers it", "raises it", "within the noise", "does not vary"]
    for name, exact in (("large", 0.8), ("small", 0.2)):
        assert abs(found[name]["share"] - exact) < 2.5 * found[name]["share_error"] < 0.07
    assert found["large"]["rank_effect"] == approx(-math.sqrt(0.8), abs=0.04)
    assert run["found"]["rank_r_squared"] > 0.9 and run["found"]["explained"] == approx(1)


def test_ishigamis_function_is_seen_not_to_be_monotonic(studied):
    run = studied("""
    let turn = uniform(-pi, pi)
    let drawn = samples({ x = turn; y = turn; z = turn; idle = turn }, 2000)
    let f = [sin(it.x * 1 rad) * (1 + 0.1 * it.z^4) + 7 * sin(it.y * 1 rad)^2 for it in drawn]
    output found = sensitivity(f, to = drawn)""")
    of_x, of_y, of_both = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * 8 / 225
    found, total = ranked(run), of_x + of_y + of_both
    assert list(found) == ["y", "x", "z", "idle"]
    assert [it["share"] for it in found.values()] == approx([of_y / total, of_x / total, 0, 0], abs=0.03)
    assert [found[name]["finding"] for name in ("y", "z", "idle")] == [
        "not monotonic", "only with others", "within the noise"
    ]  # fmt: skip
    assert abs(found["y"]["rank_effect"]) < 0.05 and "go by the shares" in run["found"]["summary"]


def test_what_matters_to_a_grade_and_a_category(studied):
    text = """
    let cases = samples({ load = normal(230 kN, 40 kN); site = discrete(["wet", "dry"]); idle = normal(0, 1) }, 200)
    output found = sensitivity([margin(if it.site == "wet" then 260 kN else 300 kN, it.load) for it in cases], cases)"""
    found = ranked(studied(MARGIN % 1 + text))
    assert [(name, it["finding"]) for name, it in found.items()] == [
        ("load", "worsens it"), ("site", "matters"), ("idle", "within the noise")
    ]  # fmt: skip


def test_few_samples_seldom_raise_a_false_alarm():
    chance, alarms = np.random.default_rng(1), 0
    for _ in range(60):
        a, b, c, noise = chance.normal(size=(4, 24))
        found = influence({"a": list(a), "b": list(b), "c": list(c)}, list(np.exp(a + 0.3 * noise)), list(range(24)))
        assert found.ranking[0][:2] == ("a", "rises")
        alarms += any(each.finding != "noise" for each in found.ranking[1:])
    assert alarms <= 5


def test_unfinished_cases_are_left_out_of_a_ranking_and_mark_it(studied, bar):
    text = "let drawn = samples({ force = normal(1 MN, 0.1 MN) }, 9)\nlet runs = study(prism, drawn)\n"
    run = studied(bar + text + "output found = sensitivity(runs.shortening, drawn)", spoilt=["[2]"])
    assert (run["found"]["cases"], run["found"]["left_out"]) == (8, 1) and run.assessment.outputs["found"].partial
    assert ranked(run)["force"]["share"] == approx(1)


def test_a_result_that_never_changes_ranks_nothing(studied):
    run = studied(MARGIN % 20 + "output found = sensitivity([margin(9 MN, it.load) for it in drawn], drawn)")
    assert "the same in every case" in run["found"]["summary"] and not ranked(run)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("failure_probability(runs.load)", "must hold verdicts"),
        ("failure_probability(drawn)", "no column of verdicts"),
        ("failure_probability(runs).value + 1 m", "cannot add"),
        ("sensitivity(runs.verdict, runs)", "results would count as inputs"),
        ("sensitivity(runs.verdict, drawn)", "at least 10 cases, and there are 5"),
        ("percentile(runs.load, 95)", "must be from 0 % to 100 %"),
        ("percentile(normal(0, 1), 100 %)", "no finite value"),
    ],
)
def test_faults_show_before_any_case_is_run(program, text, cause):
    with pytest.raises(Exception, match=cause):
        program(MARGIN % 5 + f"let runs = study(margin, drawn)\noutput it = {text}")
