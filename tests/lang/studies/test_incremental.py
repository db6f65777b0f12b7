from math import cosh, exp, pi, sin, sinh

import pytest
from pytest import approx

from rcm.lang.studies.hunting import Hunt, Ladder
from rcm.lang.studies.settling import is_dying

G = 9.80665
BRITTLE = """
let pulse = motion([0, 1, -1, 0] * 1 m/s^2, 0.1 s)
fn brittle(motion: Motion, capacity: Acceleration) = { collapsed = motion.pga > capacity, felt = motion.pga }
let suite = [{ motion = pulse, capacity = each } for each in [0.2 g, 0.9 g, 9 g, 0.001 g]]
"""
STUDY = 'incremental ida { of = %s; records = %s; intensity = "pga"; from = 0.5 g; to = 3 g; %s }\noutput ida\n'
OSCILLATOR = """
rule sway_limit(sway: Length, limit: Length) {
  grade sway {
    < limit  pass "small"
    else     fail "large"
  }
}
template oscillator(motion: Motion, limit: Length = 1 m, strength: Force = none, period: Time = 0.5 s) {
  structure cart {
    rectangle body { width = 1 m; height = 1 m; material = elastic(200 GPa, 0, unit_weight = 0 kN/m^3) }
    support { at = body.bottom; directions = vertical }
    spring { at = body.right; direction = right; stiffness = 1 t * (2 * pi / period)^2; strength = strength }
    mass { at = body.right; mass = 1 t }
    probe sway = displacement(body.right, right)
  }
  history life { stage { shake(motion, damping = damping(0 %)) }; stage rest {} }
  analysis test { model = cart; history = life; element_size = 2 m }
  let sway = peak(test.sway)
  assess sway_limit(sway, limit)
}
let step = motion([1 m/s^2 for n in range(0, 50)], 0.01 s)
"""


def hunted(fails, fill=0, beyond=1):
    hunt = Hunt(Ladder(1.0, 10.0, 0.05, 1.5))
    for rung in hunt.rungs(fill, beyond):
        assert rung not in hunt.failures
        hunt.failures[rung] = fails(rung)
    return hunt


def test_any_capacity_is_bracketed_in_few_runs():
    for capacity in range(-90, 49):
        hunt = hunted(lambda rung, capacity=capacity: rung >= capacity, beyond=0)
        assert (hunt.safe, hunt.failed) == (capacity - 1, capacity)
        assert len(hunt.failures) <= (5 if -8 < capacity <= 8 else 11)


def test_runs_with_no_answer_only_widen_the_bracket():
    hunt = hunted(lambda rung: None if 11 <= rung <= 13 else rung > 13)
    assert (hunt.safe, hunt.failed) == (10, 14)
    hunt = hunted(lambda rung: None)
    assert (hunt.safe, hunt.failed, len(hunt.failures)) == (None, None, 6)


def test_filling_finds_a_failure_that_the_hunt_stepped_over():
    def fails(rung):
        return 10 <= rung <= 13 or rung >= 22

    assert (hunted(fails).failed, hunted(fails).safe_again) == (22, None)
    assert (hunted(fails, fill=3).safe, hunted(fails, fill=3).failed, hunted(fails, fill=3).safe_again) == (9, 10, 16)


def test_capacities_are_bracketed_or_censored(studied):
    found = studied(BRITTLE + STUDY % ("brittle", "suite", ""))["ida"]
    ends = list(zip(found["capacities"]["safe_at"], found["capacities"]["failed_at"], strict=True))
    for (safe, failed), capacity in zip(ends, [0.2 * G, 0.9 * G], strict=False):
        assert safe <= capacity < failed == approx(1.05 * safe)
    assert ends[2] == (approx(3 * G), None) and ends[3][0] is None
    assert found["capacities"]["remark"] == ["", "", "it never failed", "it was never safe"]
    assert found["runs"]["felt"] == approx(found["runs"]["intensity"])
    assert found["runs"]["scale"] == approx(found["runs"]["intensity"])


def test_a_record_that_is_safe_again_is_noticed(studied):
    text = "fn odd(motion) = { collapsed = 0.72 g < motion.pga < 0.75 g or motion.pga > 2 g }\n"
    run = studied(BRITTLE + text + STUDY % ("odd", "pulse", "") + "output fit = fit_fragility(ida).remark")
    found = run["ida"]["capacities"]
    assert found["safe_at"][0] <= 0.72 * G < found["failed_at"][0] < 0.75 * G <= found["safe_again_at"][0]
    assert "safe again" in found["remark"][0] and "safe again" in run["fit"]


@pytest.mark.parametrize(
    ("measure", "unit", "felt"),
    [('"pgv"', "m/s", "motion.pgv"), ('"sa"; period = 0.3 s', "g", "spectral_acceleration(motion, 0.3 s)")],
)
def test_records_are_scaled_to_each_intensity_and_components_alike(studied, measure, unit, felt):
    found = studied(f"""
    let wave = motion([sin(n * 20 deg) - 2 * sin(n * 40 deg) for n in range(0, 54)] * 1 g, 0.01 s)
    fn seen(motion, vertical) = {{ collapsed = false, felt = {felt}, share = vertical.pga / motion.pga }}
    let suite = [{{ id = "A", motion = wave, vertical = scale_motion(wave, 0.4) }}]
    incremental ida {{ of = seen; records = suite; intensity = {measure}; from = 1 {unit}; to = 2 {unit} }}
    output runs = ida.runs""")["runs"]
    assert found["felt"] == approx(found["intensity"], rel=1e-3) and found["share"] == approx([0.4] * 3)


SEQUENCE = """
let other = motion([sin(n * 9 deg) for n in range(0, 40)] * 3 g, 0.2 s)
fn parts(motion) = {
  first = trim_motion(motion, to = 0.3 s).pga, between = trim_motion(motion, 0.4 s, 2.2 s).pga,
  second = trim_motion(motion, 2.2 s).pga, length = motion.duration, collapsed = motion.pga > 1.1 g,
}
"""


def test_an_aftershock_follows_a_quiet_spell_and_grows_with_the_main_shock(studied):
    found = studied(BRITTLE + SEQUENCE + STUDY % ("parts", "pulse", "aftershock = 0.6; quiet = 2 s"))["ida"]["runs"]
    assert found["first"] == approx(found["intensity"]) and set(found["between"]) == {0}
    assert found["second"] == approx([0.6 * each for each in found["first"]]) and found["length"][0] == approx(4.6)


def test_another_record_grows_after_a_main_shock_that_is_held(studied):
    records = "[{ motion = pulse, aftershock = other } for n in [1, 2]]"
    found = studied(BRITTLE + SEQUENCE + STUDY % ("parts", records, "main_shock = [0.8 g, 2 g]; quiet = 2 s"))["ida"]
    runs = found["runs"]
    assert runs["first"][:-1] == approx([0.8 * G] * (len(runs["first"]) - 1))
    assert runs["second"] == approx(runs["intensity"]) and runs["length"][1] == approx(0.3 + 2 + 8 + 2)
    assert found["capacities"]["safe_at"][0] <= 1.1 * G < found["capacities"]["failed_at"][0]
    assert found["capacities"]["remark"][1] == "it fails in the main shock alone"


def test_the_capacity_of_a_mass_that_slides_is_that_of_its_energy(studied):
    # Under a sudden force P, the ductility is 1 / (2 (1 - P / strength)). So it is 2 at P = 3/4 of the strength.
    given = "given = { strength = 10 kN, limit = 2 * 10 kN / (1 t * (4 * pi / 1 s)^2) }"
    run = studied(OSCILLATOR + STUDY % ("oscillator", "step", f"reaches = fail; within = 1 %; quiet = 1 s; {given}"))
    (safe,), (failed,) = (run["ida"]["capacities"][name] for name in ("safe_at", "failed_at"))
    assert safe < 7.5 < failed == approx(1.01 * safe)
    assert run.assessment.studies[0].finished and not run.assessment.verdicts


def test_a_run_that_does_not_converge_is_neither_safe_nor_failed(studied):
    study = STUDY % ("oscillator", "step", "reaches = fail; within = 20 %; quiet = 1 s; given = { limit = 80 mm }")
    text = "use std.fragility\nlet fit = fit_fragility(ida, dispersion = 0.3)\noutput count = fit.unfinished\n"
    run = studied(
        OSCILLATOR + study + text + "assess fragility.acceptable_probability(fragility_at(fit, 0.1 g))",
        spoilt=["5.884"],
    )
    assert run["ida"]["runs"]["failed"][:3] == [False, None, True]
    assert (run["ida"]["capacities"]["safe_at"], run["count"]) == (approx([0.5 * G]), 1)
    assert run["ida"]["capacities"]["failed_at"] == approx([0.72 * G])
    assert [each.grade for each in run.assessment.verdicts] == ["inconclusive"]


def test_a_structure_that_is_still_on_its_way_is_followed_further_and_never_safe(studied):
    # At 0.01 g the blow sends it to 62 mm after 2.25 s, but only to 27 mm by the end of the first spell. It turns
    # back too slowly for any weaker run to be called safe.
    study = (
        'incremental ida { of = oscillator; records = step; intensity = "pga"; from = %s; to = 0.51 g; reaches = fail; '
    )
    study += (
        "quiet = 0.3 s; beyond = 0; growth = 10; within = 100 %%; given = { period = %s, limit = %s } }\noutput ida"
    )
    text = OSCILLATOR.replace("shake(motion,", "shake(motion, time_step = 0.02 s,")
    run = studied(text + study % ("0.01 g", "8 s", "55 mm"))
    assert run["ida"]["runs"]["failed"][-1] is True and run["ida"]["runs"]["intensity"][-1] == approx(0.01 * G)
    assert False not in run["ida"]["runs"]["failed"] and "still be falling" in run.assessment.studies[0].troubles[0].why


@pytest.mark.parametrize(
    ("speed", "dying"),
    [
        (lambda t: exp(-0.1 * t) * sin(2 * pi * t), True),
        (lambda t: exp(-3 * t), True),
        (lambda t: 0.0, True),
        (lambda t: 0.01 * sinh(t), False),
        (lambda t: 0.001 * cosh(t - 2), False),
        (lambda t: 0.01 * cosh(t - 4), False),
        (lambda t: 0.2, False),
        (lambda t: 0.5 * exp(-2 * t) * sin(20 * t) + 0.001 * exp(t), False),
    ],
)
def test_a_swing_is_told_from_a_fall(speed, dying):
    assert is_dying([speed(step / 100) ** 2 for step in range(400)], 1.0) is dying


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"pga"', '"sa"', "needs a `period`"),
        ('"pga"', '"pgv"', "must be a velocity"),
        ('"pga"', '"pga"; period = 1 s', "only for"),
        ("to = 3 g", "to = 0.1 g", "must be above `from`"),
        ("from = 0.5 g", "from = 0", "above zero"),
        ("to = 3 g", "to = 3 g; reaches = fail", "gives none"),
        ("to = 3 g", "to = 3 g; aftershock = 1; main_shock = 1 g", "each say"),
        ("to = 3 g", "to = 3 g; main_shock = [1 g, 2 g]", "2 main shocks for 4 records"),
        ("collapsed =", "fell =", "can never collapse"),
        ("felt =", "scale =", "its own column"),
        ("{ motion = pulse,", "{ shaking = pulse,", "no column `motion`"),
        ("{ motion = pulse,", '{ motion = "a.AT2",', "must hold motions"),
        ("{ motion = pulse,", '{ id = "a", motion = pulse,', "two records"),
        ("{ motion = pulse,", "{ motion = pulse, vertical = pulse,", "takes no `vertical`"),
        ("{ motion = pulse,", "{ motion = pulse, aftershock = pulse,", "how strong"),
        ("[0, 1, -1, 0]", "[0, 0]", "in record 1, the motion is still"),
        ("records = suite", "records = []", "no records"),
    ],
)
def test_faults_show_before_solving(program, old, new, cause):
    with pytest.raises(Exception, match=cause) as caught:
        program((BRITTLE + STUDY % ("brittle", "suite", "")).replace(old, new))
    assert caught.value.diagnostics[0].location.line
