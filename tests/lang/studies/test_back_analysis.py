import hashlib
import math

import numpy as np
import pytest
from pytest import approx

from rcm.lang.uncertainty.diagnosis import diagnose
from rcm.lang.uncertainty.fitting import fit
from rcm.lang.uncertainty.patches import Point

YEARS = np.arange(1.0, 9)
RULE = 'rule small(x) { grade x { < 2 * abs(x) pass ""; else fail "" } }\n'


def survey(closures, error=0.3, seed=1):
    """In mm. It gives the readings too."""
    seen = (np.array(closures) + np.random.default_rng(seed).normal(0, error, len(closures))).round(4)
    rows = ", ".join(f"{{ age = {age} yr; closure = {it} mm }}" for age, it in zip(YEARS, seen, strict=False))
    return f"{RULE}let readings = [{rows}]\n", seen


def fitting(vary, of="model", more="", error="0.3 mm"):
    fields = f"of = {of}; vary = {{ {vary} }}; measured = readings; error = {{ closure = {error} }}; {more}"
    return f"\nback_analysis fit {{ {fields} }}\noutput fit\n"


def grades(run):
    return [each.grade for each in run.assessment.verdicts]


LINE = """fn model(start: Length, rate: Velocity) = {
  closure = start + rate * readings.age
  later = [start + rate * age for age in [10 yr, 30 yr]]
}"""
BOTH = "start = [-5 mm, 10 mm]; rate = [0, 4 mm/yr]"


def test_a_straight_line_has_the_intervals_of_linear_regression(studied):
    text, seen = survey(2 + 1.5 * YEARS)
    run = studied(text + LINE + fitting(BOTH) + "assess small(fit.forecast.later[2].high)")
    design, found = np.column_stack([YEARS**0, YEARS]), run["fit"]
    best, (squares,), *_ = np.linalg.lstsq(design, seen)
    covariance = 0.3**2 * np.linalg.inv(design.T @ design)

    def band(*weights):
        half = 1.959964 * math.sqrt(weights @ covariance @ weights)
        return approx(best @ weights + half * np.array([0, -1, 1]), abs=0.03 * half)

    assert [1e3 * found["estimates"]["start"][end] for end in ("value", "low", "high")] == band(1, 0)
    assert [1e3 * 31557600 * found["estimates"]["rate"][end] for end in ("value", "low", "high")] == band(0, 1)
    assert [1e3 * found["forecast"]["later"][end][1] for end in ("value", "low", "high")] == band(1, 30)
    assert (found["chi_square"], found["degrees_of_freedom"]) == (approx(squares / 0.3**2, abs=0.01), 6)
    assert 1e3 * np.array(found["residuals"]["closure_residual"]) == approx(seen - design @ best, abs=0.01)
    assert found["plausible"] and grades(run) == ["pass"] and len(found["trials"]["outcome"]) < 20


SINKING = """
template sunk(settlement: Length) {
  structure post {
    rectangle body { width = 100 mm; height = 1 m; material = stone }
    support { at = body.bottom }
    probe closure = closure(point(0, 1 m), point(0, 0.6 m))
  }
  history life { stage { move(post.body.top, down, by = settlement); duration = 8 yr } }
  analysis test { model = post; history = life; element_size = 500 mm }
}
fn model(settlement: Length) {
  let test = sunk(settlement).test
  { closure = resample(test.time, test.closure, at = readings.age); twice = 2 * last(test.closure) }
}"""


def test_a_settlement_is_recovered_from_analyses_in_any_order(studied, bar):
    text = bar + survey(0.4 * 30 * YEARS / 8)[0] + SINKING + fitting("settlement = [1 mm, 100 mm]")
    run = studied(text)
    found = run["fit"]["estimates"]["settlement"]
    assert found["value"] == approx(0.03, rel=0.05) and found["low"] < 0.03 < found["high"]
    assert len(run.solving.names) <= 16 and studied(text, room=3)["fit"] == run["fit"]


def test_a_case_that_does_not_converge_is_stepped_round_and_marks_the_answer(studied, bar):
    text = bar + survey(0.4 * 30 * YEARS / 8)[0] + SINKING + fitting("settlement = [1 mm, 100 mm]")
    text += "assess small(fit.estimates.settlement.value)"
    run = studied(text, spoilt=["[4]", "[6]"])
    assert run["fit"]["estimates"]["settlement"]["value"] == approx(0.03, rel=0.05)
    assert run["fit"]["trials"]["outcome"].count("unfinished") == 2 and grades(run) == ["inconclusive"]
    run = studied(text, spoilt=["fit"])
    assert run["fit"]["estimates"]["settlement"]["value"] is None and grades(run) == ["inconclusive"]


def test_an_inseparable_pair_is_named_and_the_band_follows_its_valley(studied):
    model = """fn model(rate: Velocity, softness, start: Length) = {
      closure = start + rate * softness * readings.age
      sunk = rate * 30 yr
      later = start + rate * softness * 30 yr
    }"""
    checks = "assess [small(it) for it in [fit.estimates.softness.value * 1 m, fit.forecast.sunk.value]]\n"
    checks += "assess [small(it) for it in [fit.forecast.sunk.high, fit.estimates.start.value]]"
    vary = "rate = [0, 10 mm/yr]; softness = [0.5, 1.5]; start = [0 mm, 10 mm]"
    run = studied(survey(4 + 3 * YEARS)[0] + model + fitting(vary) + checks)
    found = run["fit"]
    states = {name: each["state"] for name, each in found["estimates"].items()}
    assert states == {"rate": "inseparable", "softness": "inseparable", "start": "determined"}
    assert "cannot tell `rate` and `softness` apart" in found["summary"]
    assert grades(run) == ["inconclusive", "inconclusive", "pass", "pass"]
    sunk, later = found["forecast"]["sunk"], found["forecast"]["later"]
    assert [sunk["low"], sunk["high"]] == approx([0.09 / 1.5, 0.09 / 0.5], rel=0.06)
    assert 0.089 < later["low"] < 0.094 < later["high"] < 0.099


def test_what_the_readings_do_not_feel_is_open_in_the_forecast(studied):
    model = "fn model(rate: Velocity, rust) = { closure = rate * readings.age; loss = rust * (1 - rust) }"
    found = studied(survey(2 * YEARS)[0] + model + fitting("rate = [0, 5 mm/yr]; rust = [0, 0.8]"))["fit"]
    assert found["estimates"]["rust"]["state"] == "undetermined" and "next to nothing of `rust`" in found["summary"]
    assert [found["forecast"]["loss"][end] for end in ("low", "high")] == approx([0, 0.25], abs=0.01)


@pytest.mark.parametrize("level", ["59.8 mm", "60.8 mm"])
def test_a_limit_that_only_some_fits_reach_marks_the_band(studied, level):
    model = f"""fn model(rate: Velocity) = {{
      closure = rate * readings.age
      year = at_crossing([0 yr, 30 yr], of = rate * [0 yr, 30 yr], level = {level})
    }}"""
    run = studied(
        survey(2.01 * YEARS, 0)[0] + model + fitting("rate = [0, 5 mm/yr]") + "assess small(fit.forecast.year.low)"
    )
    assert run["fit"]["forecast"]["year"]["low"] / 31557600 == approx(float(level[:4]) / 2.0511, rel=1e-3)
    assert grades(run) == ["inconclusive"] and "missing in some cases" in run.assessment.verdicts[0].message


def test_two_solutions_are_both_in_the_interval(studied):
    model = "fn model(x) = { closure = (x - 1)^2 * readings.age * 1 mm/yr }"
    found = studied(survey(YEARS)[0] + model + fitting("x = [-1, 3.3]"))["fit"]["estimates"]["x"]
    assert found["state"] == "ambiguous" and [found["low"], found["high"]] == approx([0, 2], abs=0.05)


@pytest.mark.parametrize(
    ("closures", "vary", "words"),
    [
        (2 + 1.5 * YEARS, BOTH.replace("4 mm", "1.48 mm"), "`rate` sits on its bound of 1.48 mm/yr"),
        (2 + 0.3 * (YEARS - 3) ** 2, BOTH, "does not fit the 8 readings within the stated error"),
    ],
)
def test_no_rule_passes_on_a_bound_or_a_bad_fit(studied, closures, vary, words):
    checks = "assess [small(fit.estimates.rate.value), small(fit.forecast.later[1].high)]"
    run = studied(survey(closures)[0] + LINE + fitting(vary) + checks)
    assert words in run["fit"]["summary"] and grades(run) == ["inconclusive"] * 2
    assert all(words in each.message for each in run.assessment.verdicts)


def test_blank_readings_are_passed_over_and_each_may_have_its_own_error(studied, tmp_path):
    (tmp_path / "seen.csv").write_text("id,Closure [mm],sd [mm]\nA,10,1\nB,,\nC,13,2\n")
    text = 'let readings = read_table("seen.csv")\nfn model(x: Length) = { closure = x }'
    found = studied(text + fitting("x = [0, 50 mm]", error="readings.sd"))["fit"]
    assert found["estimates"]["x"]["value"] == approx((10 + 13 / 4) / 1.25e3, rel=5e-3)
    assert found["residuals"]["closure_residual"] == [approx(-6e-4, abs=5e-5), None, approx(2.4e-3, abs=5e-5)]


def fitted(model, truth, seed, roughness=0.0):
    """The fit itself, over unit ranges and for errors of 1. `roughness` is noise that the model adds to each case."""
    seen = model(*truth)[0] + np.random.default_rng(seed).normal(size=len(YEARS))
    asking, points = fit(len(truth), 2 * len(truth) + 3, 0.9, [len(truth)]), None
    while True:
        try:
            places, points = asking.send(points), []
        except StopIteration as end:
            return end.value
        for place in places:
            closures, forecast = model(*place)
            rough = np.random.default_rng(list(hashlib.sha256(place.tobytes()).digest())).normal(size=len(YEARS))
            points.append(Point(place, closures + roughness * rough - seen, np.append(place, forecast)))


def consolidation(final, time):
    closures = 200 * final * (1 - np.exp(-np.append(YEARS, 30) / (1 + 19 * time)))
    return closures[:-1], closures[-1]


@pytest.mark.parametrize("seed", range(8))
def test_a_band_is_that_of_the_profile_likelihood(seed):
    """For each time constant the model is linear, so the region that fits is known in closed form."""
    seen = consolidation(0.35, 0.3)[0] + np.random.default_rng(seed).normal(size=len(YEARS))
    times = np.linspace(2, 20, 3000)
    shapes = 1 - np.exp(-YEARS / times[:, None])
    sizes = (shapes**2).sum(axis=1)
    gains = (shapes @ seen) ** 2 / sizes
    room = gains - gains.max() + 1.644854**2
    finals = [(shapes @ seen / sizes + sign * np.sqrt(np.abs(room) / sizes)) for sign in (-1, 1)]
    later = (finals * (1 - np.exp(-30 / times)))[:, room > 0]
    band = [end.targets[2] for end in fitted(consolidation, (0.35, 0.3), seed).ends[2]]
    assert band == approx([later.min(), later.max()], abs=0.06 * np.ptp(later))


@pytest.mark.slow
def test_a_band_covers_the_truth_as_often_as_it_says():
    count, later = 1000, consolidation(0.35, 0.3)[1]
    bands = [fitted(consolidation, (0.35, 0.3), seed).ends[2] for seed in range(count)]
    covered = np.mean([low.targets[2] <= later <= high.targets[2] for low, high in bands])
    assert covered == approx(0.9, abs=2.5 * math.sqrt(0.9 * 0.1 / count))


@pytest.mark.parametrize(("size", "roughness"), [(100, 0.3), (10_000, 0)])
def test_neither_noise_nor_precise_readings_make_a_valley_look_like_a_bowl(size, roughness):
    for seed in range(2):
        found = fitted(lambda a, b: (size * np.tanh(a * b * YEARS), a), (0.3, 0.4), seed, roughness)
        assert [each.state for each in diagnose(found)] == ["inseparable"] * 2
        assert [end.targets[2] for end in found.ends[2]] == approx([0.12, 1], abs=0.01)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (fitting("start = [0, 1 mm]; rat = [0, 1]"), "takes no `rat`"),
        (fitting("start = [0, 1 mm]"), "needs `rate`"),
        (fitting(BOTH.replace("[0, 4 mm/yr]", "4 mm/yr")), "its least and its greatest"),
        (fitting(BOTH.replace("-5 mm", "15 mm")), "must run upwards"),
        (fitting(BOTH, error="0 mm"), "must be above zero"),
        (fitting(BOTH, error="5 %"), "measured as a length, but its error is"),
        (fitting(BOTH, error="[1 mm, 2 mm]"), "2 entries, but `measured` has 8 rows"),
        (fitting(BOTH).replace("{ closure", "{ closures"), "no column `closures`"),
        ("\nfn f(x) = { gap = x }" + fitting("x = [0, 1]", "f"), "gives no `closure`"),
        ("\nfn f(x) = { closure = x }" + fitting("x = [0, 1]", "f"), "but its prediction is"),
        ("\nfn f(x) = { closure = [x * 1 m] }" + fitting("x = [0, 1]", "f"), "1 entries, but"),
        (fitting(BOTH) + "output x = fit.forecast.later[1].high + 1 kN", "cannot add"),
        (fitting(BOTH) + "output x = fit.residuals.closure_residual * 1 m + 1 m", "cannot add"),
    ],
)
def test_faults_show_before_any_case_is_run(program, text, cause):
    with pytest.raises(Exception, match=cause) as caught:
        program(survey(YEARS)[0] + LINE + text)
    assert caught.value.diagnostics[0].location.line
