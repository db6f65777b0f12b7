import re
from math import exp, hypot, inf, log, sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from rcm.lang.functions.lognormal import fit
from rcm.lang.studies.hunting import Hunt, Ladder

STRIPES = "pga [g],fell,runs\n0.2,0,20\n0.4,3,20\n0.6,9,20\n0.9,15,20\n1.3,19,20\n"
G = 9.80665


def capacities(values):
    return "[" + ", ".join(f"{{ safe_at = {low}, failed_at = {high} }}" for low, high in values) + "]"


def test_exact_capacities_give_the_sample_moments_and_students_interval():
    values = [0.7, 0.9, 1.0, 1.4, 2.1]
    found, logs = fit(tuple((each, each, 1.0) for each in values), 0.9, None), np.log(values)
    assert (found.median, found.dispersion) == approx((exp(logs.mean()), logs.std()), rel=1e-4)
    assert found.median_bounds == approx(np.exp(stats.t.interval(0.9, 4, logs.mean(), stats.sem(logs))), rel=1e-4)
    known = fit(tuple((each, each, 1.0) for each in values), 0.9, 0.4)
    assert known.median_bounds == approx(np.exp(stats.norm.interval(0.9, logs.mean(), 0.4 / sqrt(5))), rel=1e-4)


def test_censored_capacities_agree_with_scipy():
    data = stats.CensoredData(left=[0.5], right=[2.0, 2.0], interval=[[0.6, 0.8], [0.9, 1.0], [1.0, 1.5], [1.7, 1.8]])
    shape, _, scale = stats.lognorm.fit(data, floc=0)
    brackets = (0, 0.5, 1), (2, inf, 2), (0.6, 0.8, 1), (0.9, 1, 1), (1, 1.5, 1), (1.7, 1.8, 1)
    assert fit(brackets, 0.9, None)[:2] == approx((scale, shape), rel=1e-3)


def test_stripes_give_the_binomial_fit_and_its_profile_bounds(studied, tmp_path):
    (tmp_path / "stripes.csv").write_text(STRIPES)
    run = studied("""output fit = fit_fragility(read_table("stripes.csv"), "pga", failed = "fell", out_of = "runs")
    output chance = fragility_at(fit, 0.3 g)""")
    at, fell = np.log([0.2, 0.4, 0.6, 0.9, 1.3]), [0, 3, 9, 15, 19]

    def misfit(z, spread):
        return -stats.binom.logpmf(fell, 20, stats.norm.cdf(z + (at - log(0.3)) / spread)).sum()

    best = optimize.minimize(lambda it: misfit(*it), [-1, 0.5], method="Nelder-Mead", tol=1e-7)
    assert run["fit"]["median"] == approx(0.3 * G * exp(-best.x.prod()), rel=1e-5)
    assert run["fit"]["dispersion"] == approx(best.x[1], rel=1e-5)
    for end in ("low", "high"):
        z = stats.norm.ppf(run["chance"][end])
        profile = optimize.minimize_scalar(lambda spread, z=z: misfit(z, spread), bounds=(0.2, 2)).fun
        assert 2 * (profile - best.fun) == approx(stats.chi2.ppf(0.95, 1), rel=0.02)
    assert run["fit"]["observed"]["share"] == approx([0, 0.15, 0.45, 0.75, 0.95])
    assert (run["fit"]["count"], run["fit"]["failures"]) == (100, 46)


def test_a_known_curve_is_recovered_through_a_study(studied):
    strengths = stats.lognorm.ppf((np.arange(40) + 0.5) / 40, 0.4, scale=1.2).tolist()
    run = studied(f"""
    fn brittle(motion, capacity) = {{ collapsed = motion.pga > capacity * 1 g }}
    let suite = [{{ motion = motion([0 g, 1 g], 1 s), capacity = each }} for each in {strengths}]
    incremental ida {{ of = brittle; records = suite; intensity = "pga"; from = 0.8 g; to = 1.8 g; beyond = 0 }}
    output fit = fit_fragility(ida)
    output again = fit_fragility(ida.capacities).median""")
    assert (run["fit"]["median"], run["fit"]["dispersion"]) == (approx(1.2 * G, rel=0.01), approx(0.4, rel=0.02))
    assert (run["fit"]["count"], run["fit"]["failures"], run["again"]) == (40, 34, run["fit"]["median"])
    curve = run["fit"]["curve"]
    assert curve["probability"] == approx(stats.lognorm.cdf(curve["intensity"], 0.4, scale=1.2 * G), abs=0.01)
    assert all(
        low <= mid <= high for low, mid, high in zip(curve["low"], curve["probability"], curve["high"], strict=True)
    )


def coverage(records, seeds):
    """Of the 90 % bounds on the median, the dispersion and the probability of 10 %. A sixth of records never fail."""
    ladder, hits = Ladder(0.7, 1.5, 0.05, 1.5), []
    for seed in range(seeds):
        brackets = []
        for capacity in np.random.default_rng(seed).lognormal(0, 0.4, records):
            hunt = Hunt(ladder)
            for rung in hunt.rungs(0, 0):
                hunt.failures[rung] = bool(ladder.intensity(rung) > capacity)
            brackets.append(
                (ladder.intensity(hunt.safe), inf if hunt.failed is None else ladder.intensity(hunt.failed), 1)
            )
        found = fit(tuple(brackets), 0.9, None)
        bounds = found.median_bounds, found.dispersion_bounds, found.probability(exp(-1.28155 * 0.4))[1:]
        hits.append(
            [(low or 0) <= true <= (high or inf) for (low, high), true in zip(bounds, (1, 0.4, 0.1), strict=True)]
        )
    return np.mean(hits, axis=0)


@pytest.mark.parametrize(
    ("records", "seeds"), [(8, 50), *(pytest.param(n, 1000, marks=pytest.mark.slow) for n in (5, 20))]
)
def test_the_bounds_hold_the_truth_as_often_as_they_claim(records, seeds):
    assert coverage(records, seeds) == approx([0.9] * 3, abs=3 * sqrt(0.09 / seeds))


@pytest.mark.parametrize(
    ("data", "remark"),
    [
        (capacities([("1 g", "none"), ("2 g", "none")]), "nothing failed, up to 19.6"),
        (capacities([("none", "1 g"), ("none", "2 g")]), "everything failed"),
        (capacities([("1 g", "1.1 g")]), "one capacity"),
        ("[{ intensity = n * 1 g, failed = n > 2 } for n in range(1, 4)]", "may be the same, between 19.6"),
        ("[{ intensity = n * 1 g, failed = n < 3 } for n in range(1, 4)]", "do not grow"),
    ],
)
def test_data_that_fix_no_curve_say_why_and_pass_nothing(studied, data, remark):
    run = studied(f"""use std.fragility
    output fit = fit_fragility({data})
    assess fragility.acceptable_probability(fragility_at(fit, 0.1 g))
    assess fragility.acceptable_margin(fragility.collapse_margin(fit.median, 0.1 g), 0.5)
    plot {{ x = fit.curve.intensity; y = fit.curve.probability; low = fit.curve.low; high = fit.curve.high }}""")
    assert run["fit"]["median"] is run["fit"]["dispersion"] is None and remark in run["fit"]["remark"]
    assert [each.grade for each in run.assessment.verdicts] == ["inconclusive"] * 2


def test_with_an_assumed_dispersion_records_that_never_fail_bound_the_median(studied):
    found = studied(f"output fit = fit_fragility({capacities([(2, 'none')] * 5)}, dispersion = 0.4)")["fit"]
    assert found["median"] is found["median_high"] is None
    assert -10 * stats.lognorm.logsf(2, 0.4, scale=found["median_low"]) == approx(stats.chi2.ppf(0.95, 1), rel=1e-4)


def test_the_example_in_the_manual_and_an_added_dispersion(studied):
    page = (Path(__file__).parents[3] / "docs" / "studies.md").read_text(encoding="utf-8")
    more = "output fit\noutput wider = fragility_at(fit, 0.4 g, added_dispersion = 0.3).probability"
    run = studied(re.findall(r"```rcm\n(.*?)```", page, re.DOTALL)[-1] + more)
    median, dispersion = run["fit"]["median"], hypot(run["fit"]["dispersion"], 0.3)
    assert run["margin"] == approx(median / (0.4 * G))
    assert run["wider"] == approx(stats.lognorm.cdf(0.4 * G, dispersion, scale=median))


def test_weak_data_leave_bounds_open(studied):
    found = studied("output fit = fit_fragility([{ intensity = n, failed = n in [2, 4] } for n in range(1, 4)])")["fit"]
    assert found["median"] > 0 and found["median_low"] is found["median_high"] is found["dispersion_high"] is None


def test_a_study_of_stripes_keeps_its_unfinished_cases_out_and_is_marked_by_them(studied, bar):
    text = """
    let rows = [{ force = f * 1 MN, height = h * 1 m } for f in [1.5, 2.5] for h in [0.7, 1, 1.5]]
    study stripes { of = prism; over = rows }
    output fit = fit_fragility(stripes, intensity = "force", reaches = fail)"""
    whole, spoilt = studied(bar + text), studied(bar + text, spoilt=["[1]"])
    assert whole["fit"]["median"] == approx(sqrt(1.5e6 * 2.5e6)) and not whole.assessment.outputs["fit"].partial
    assert (spoilt["fit"]["count"], spoilt["fit"]["unfinished"]) == (5, 1) and spoilt.assessment.outputs["fit"].partial


def test_a_blank_outcome_in_a_file_lets_nothing_pass(studied, tmp_path):
    (tmp_path / "runs.csv").write_text("Intensity [g],Failed\n1,no\n2,YES\n3,no\n4,yes\n5,\n")
    run = studied("""use std.fragility
    output fit = fit_fragility(read_table("runs.csv"), dispersion = 0.3)
    assess fragility.acceptable_probability(fragility_at(fit, 0.1 g))""")
    assert run["fit"]["unfinished"] == 1 and run.assessment.verdicts[0].grade == "inconclusive"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("fit_fragility([{ pga = 1 g, failed = true }])", "no column `intensity`"),
        ('fit_fragility([{ pga = 1 g, failed = true }], "pgv")', "no column `pgv`"),
        ("fit_fragility([{ intensity = 1 g }])", "which runs failed"),
        ("fit_fragility([{ intensity = 1 g, failed = 3 }])", "3 failures in 1 run"),
        ('fit_fragility([{ intensity = 1 g, outcome = "fell" }])', "must be"),
        ("fit_fragility([{ intensity = -1 g, failed = true }])", "zero or more"),
        ("fit_fragility([{ intensity = 1 g, failed = true }], reaches = fail)", "no column `grade`"),
        ("fit_fragility([{ safe_at = 2 g, failed_at = 1 g }])", "is above"),
        ("fit_fragility([{ safe_at = 1 m, failed_at = 2 g }])", "must be alike"),
        ("fit_fragility([])", "empty"),
        ("fragility_at(fit_fragility([{ safe_at = 1 g, failed_at = 2 g }]), 50 kine)", "must be an acceleration"),
    ],
)
def test_faults_are_located(program, call, cause):
    with pytest.raises(Exception, match=cause) as caught:
        program(f"output it = {call}")
    assert caught.value.diagnostics[0].location.line
