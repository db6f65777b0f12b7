"""The three methods for a whole member, against closed cases, an independent program and Yamaya's tables."""

import numpy as np
import pytest

from . import shear_reference as reference
from .shear_reference import Beam

TF = 9806.65
DEPTH = 0.5
METHODS = ("standard", "equivalent_span", "interval")
GIVEN = """
fn layer(area, depth) = bars(19 mm, steel(345 MPa), area = area, depth = depth)
section even { width = 1 m; depth = 50 cm; concrete = concrete(240 kgf/cm^2); top = layer(20 cm^2, 10 cm); bottom = layer(20 cm^2, 10 cm) }
section uneven = even with { top = layer(45 cm^2, 5 cm) }
section turned = even with { bottom = layer(45 cm^2, 5 cm) }
fn table(x, v, moments, n) = [
  { position = x[i] * 1 m, axial_force = n[i] * 1 N, shear_force = v[i] * 1 N, moment = moments[i] * 1 Nm }
  for i in range(1, count(x))
]
"""  # noqa: E501


def basic(d, percent):
    """Yamaya's V0, in kgf and cm."""
    return 0.94 * (240 * percent) ** (1 / 3) * (1 / d) ** 0.25 * 100 * (100 * d) * 9.80665


V0 = basic(0.4, 0.5)
DEEP = 0.95 * 23.536 ** (1 / 6)
"""The deep-beam strength at a = 2 d, over V0."""
UNEVEN = {1: (0.4, V0), -1: (0.45, basic(0.45, 1.0))}


def member(rows, section="even", axial_force=0, support_width="0 m"):
    rows = rows.rows() if isinstance(rows, Beam) else np.asarray(rows, dtype=float)
    columns = ", ".join(str(column.tolist()) for column in (*rows.T, np.zeros(len(rows)) + axial_force))
    width = f", support_width = {support_width}" if support_width else ""
    return f'{{ id = "it", section = {section}, diagram = table({columns}){width} }}'


@pytest.fixture
def check(formula):
    return lambda method, *words, **options: formula(
        f"member_shear.{method}_method({member(*words, **options)})", GIVEN
    )


@pytest.fixture
def factors(formula):
    return lambda *members: formula(f"member_shear.safety_factors([{', '.join(members)}])", GIVEN)


def uniform(length, inflection, to_peak, load):
    def moment(x):
        return load * (to_peak**2 - (x - inflection - to_peak) ** 2) / 2

    return Beam(length, moment(0), moment(length), load, load)


@pytest.mark.parametrize(("ratio", "least"), [(2, 2.077), (3, 1.272), (4, 1.063)])
def test_least_factor_under_one_load(formula, check, ratio, least):
    along = (
        f"min([member_shear.strength_factor(x, {ratio} m, 1 m) for x in range(0.9 m, {ratio - 0.9} m, step = 5 mm)])"
    )
    assert formula(along) == pytest.approx(least, abs=0.0005)
    a = round(0.4 * ratio, 6)
    for beam in (Beam(2 * a, points=((a, 2e5),)), Beam(2 * a, -1e5 * a, 1e5 * a), Beam(a, left_moment=-1e5 * a)):
        found = check("interval", beam)
        assert (found["shear_force"], found["strength"]) == pytest.approx((1e5, least * V0), rel=0.005)


def test_two_loads_add_their_damage_and_the_level_moment_between_them_does_none(factors):
    x = np.linspace(0.01, 0.79, 200)
    damage = 2 / 3 / reference.factor(x, 0.8, 0.4) + 1 / 3 / reference.factor(x, 1.6, 0.4)
    found = factors(member(Beam(2.4, points=((0.8, 1e5), (1.6, 1e5)))))
    deep = 0.19e6 * 23.536**0.5 * 2.5**0.25 * 0.5 ** (1 / 3) * 0.4
    assert [found[method][0] * 1e5 for method in METHODS] == pytest.approx([V0, deep, V0 / damage.max()], rel=0.005)


BEAMS = {
    "simple": Beam(4, left_load=8e4, right_load=8e4),
    "triangular": Beam(4, right_load=2e5),
    "two inflections": Beam(4, -1.2e5, -0.8e5, 1e5, 1e5),
    "one inflection": uniform(4, 1.0, 2.2, 9e4),
    "near a support": uniform(4, 0.6, 2.2, 9e4),
    "deep": uniform(2, 0.6, 1.0, 3e5),
    "upward": Beam(4, 1.5e5, 0.5e5, -1.2e5, -0.8e5),
    "no load": Beam(3, -2e5, 1e5),
    "point load": Beam(4, -2e5, -2e5, points=((1.53, 5e5),)),
    "mixed": Beam(5, -2e5, -2.5e5, 3e4, 6e4, points=((2.1, 1e5),)),
    "cantilever": Beam(2, -2e5, 0, 5e4, 5e4),
}


@pytest.mark.parametrize("name", BEAMS)
def test_each_method_agrees_with_an_independent_program(formula, name):
    beam = BEAMS[name]
    found = formula(
        '[member_shear.interval_method(m), member_shear.interval_method(m, "I-B"), member_shear.equivalent_span_method(m), member_shear.standard_method(m)]',  # noqa: E501
        f"{GIVEN}let m = {member(beam, 'uneven')}",
    )
    expected = [
        reference.interval(beam, UNEVEN, most=2.5 * DEEP),
        reference.interval(beam, UNEVEN, "I-B", most=2.5 * DEEP),
        reference.equivalent_span(beam, UNEVEN, DEPTH, DEEP),
        reference.standard(beam, UNEVEN, DEPTH),
    ]
    assert found["safety_factor"] == pytest.approx([factor for factor, _ in expected], rel=0.01)
    # In these three, several sections are equally weak.
    if name not in ("simple", "no load", "point load"):
        assert found["position"] == pytest.approx([place for _, place in expected], abs=0.05)


@pytest.mark.parametrize(("left", "right"), [(2e4, 2e5), (2e5, 2e4)])
def test_an_overhang_from_statics_is_near_the_papers_under_a_very_uneven_load(check, left, right):
    beam = Beam(4, -2e5, 1e5, left, right)
    expected, _ = reference.interval(beam, {1: (0.4, V0), -1: (0.4, V0)})
    assert check("interval", beam)["safety_factor"] == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize(
    ("beam", "zone", "strength", "printed", "within"),
    [
        (Beam(4, -22.6 * TF, 22.6 * TF), 1, 28.6, (2.54, 2.54), 0.03),
        (Beam(2, -8.14 * TF, 8.14 * TF), 1, 26.0, (4.87, 4.87), 0.03),
        (uniform(4, 1.59, 0.88, 10.6 * TF), 1, 26.3, (1.85, 1.85), 0.03),
        (uniform(4, 1.25, 1.74, 7.9 * TF), 2, 24.9, (2.49, 2.67), 0.03),
        (uniform(2, 0.6, 0.934, 8.95 * TF), 2, 24.1, (7.68, 10.2), 0.15),
    ],
    ids=["slender inner wall", "deep inner wall", "slender wall, II", "slender roof, I", "deep roof, I"],
)
def test_safety_factors_of_yamayas_tables(formula, copies, beam, zone, strength, printed, within):
    """The loads were in a figure. These are uniform ones that give the shear forces and spans of the other two methods'
    columns, with the standard strength as V0. The deep roof's printed shear forces fit no uniform load well."""
    opened = copies / "opened.rcm"
    opened.write_text((copies / "member_shear.rcm").read_text("utf-8").replace("_zone_check", "zone_check"), "utf-8")
    uses = f'use "{opened.as_posix()}"; use "{(copies / "_spans.rcm").as_posix()}" as spans'
    found = formula(
        f'[opened.zone_check(even, f, spans.zones(f, [0 m, 9 m], 0.1 m)[{zone}], v).safety_factor for v in ["I-A", "I-B"]]',  # noqa: E501
        f"{GIVEN}{uses}\nlet f = spans.forces({member(beam)}.diagram, even)",
    )
    assert np.array(found) * strength * TF / V0 == pytest.approx(printed, rel=within)


def test_the_standard_check_is_far_the_lowest_for_a_deep_member(factors):
    """Yamaya's least factors stand as 1.14 : 1.69 : 1.61 when slender, and as 2.36 : 4.96 : 4.87 when deep.
    At a corner, the equivalent span gives from 0.96 to 1.28 times the interval method."""
    clear = [uniform(3.5, 1.2, 1.6, 1e5), uniform(1.5, 0.6, 0.7, 1e5)]
    found = factors(*(member(beam, support_width=None) for beam in clear))
    standard, equivalent_span, interval = (np.array(found[method]) for method in METHODS)
    assert all((equivalent_span > 0.96 * interval) & (equivalent_span < 1.28 * interval))
    assert 1.2 < interval[0] / standard[0] < 1.6 < interval[1] / standard[1]


def test_spans_run_to_the_centres_of_the_supports(check):
    centres = check("interval", Beam(2, -1e5, 1e5))
    assert check("interval", Beam(1.5, -0.75e5, 0.75e5), support_width=None)["strength"] == pytest.approx(
        centres["strength"]
    )


def test_axial_force_and_stirrups_act_at_the_section(check):
    """Mu is 265 kN·m, so a tension of 318 kN makes M0 a tenth of it. The stirrups carry 240 kN."""
    rows = Beam(8, -4e5, 4e5).rows()
    tied = "even with { stirrups = smeared_bars(13 mm, steel(345 MPa), 0.2 %) }"
    pulled = np.where(rows[:, 0] > 5, -317952, 317952)
    for method, factor in (("standard", 1), ("equivalent_span", 0.89), ("interval", 0.958)):
        found = check(method, rows, tied, pulled)
        assert found["strength"] == pytest.approx(0.6 * factor * V0 + 240e3, rel=0.005)
        assert found["position"] > 4


def test_a_moment_of_one_sign_with_a_valley_is_two_cantilevers(check):
    found = check("interval", Beam(4, -3e5, -3e5, 1e5, 1e5))
    expected, _ = reference.interval(Beam(2, -2e5, 0, 1e5, 1e5), {-1: (0.4, V0)})
    assert (found["safety_factor"], found["face"]) == (pytest.approx(expected, rel=0.01), "top")


def test_a_moment_at_a_cantilevers_tip_lengthens_it_in_variant_a_only(formula):
    given = f"{GIVEN}let m = {member(Beam(0.8, 0.8e5, 1.6e5))}"
    found = formula('[member_shear.interval_method(m, v).strength for v in ["I-A", "I-B"]]', given)
    assert found == pytest.approx([reference.factor(0.78, 1.6, 0.4) * V0, 2.077 * V0], rel=0.01)


def test_little_changes_as_the_peak_leaves_the_span(check):
    inside, outside = (check("interval", uniform(4, 0.9, to_peak, 8e4))["safety_factor"] for to_peak in (3.08, 3.12))
    assert outside == pytest.approx(inside, rel=0.05)


def test_a_point_load_near_a_support_is_not_missed(factors):
    """Beyond the load, where the manual's own section lies, there is little shear force."""
    found = factors(member(Beam(6, left_load=4e4, right_load=4e4, points=((0.5, 6e5),))))
    assert max(found["standard"][0], found["equivalent_span"][0]) < 1
    assert found["interval_at"][0] < 0.5


@pytest.mark.parametrize("shear_span", [0.2, 0.4])
def test_the_interval_method_gives_a_short_span_no_more_than_a_deep_beam(check, shear_span):
    deep = 0.19e6 * 23.536**0.5 * 2.5**0.25 * 0.5 ** (1 / 3) * 2.5 * 0.4
    assert check("interval", Beam(4, points=((shear_span, 5e5),)))["strength"] == pytest.approx(deep, rel=1e-4)


def random_rows(random):
    length = random.uniform(1.5, 5)
    points = tuple(
        (round(random.uniform(0.1, 0.9) * length, 3), random.normal(0, 2e5)) for _ in range(random.integers(3))
    )
    loads = random.normal(0, 1e5, 2) * random.integers(2)
    rows = Beam(length, *random.normal(0, 1.5e5, 2), *loads, points).rows(random.choice([6, 24]))
    return rows, rows + random.normal(0, 0.015, rows.shape) * abs(rows).max(axis=0) * [0, 1, 1]


@pytest.mark.parametrize("seed", range(8))
def test_noisy_diagrams_mirror_and_negate_and_stay_near_the_clean_ones(factors, seed):
    clean, rows = random_rows(np.random.default_rng(seed))
    length = rows[-1, 0]
    mirrored = rows * [-1, -1, 1] + [length, 0, 0]
    cases = [(rows, "uneven"), (mirrored, "uneven"), (rows * [1, -1, -1], "turned"), (clean, "uneven")]
    found = factors(*(member(*case, axial_force=1e5, support_width=None) for case in cases))
    for method in METHODS:
        first, mirror, negated, without_noise = found[method]
        assert (mirror, negated) == pytest.approx((first, first), rel=1e-6)
        assert first == pytest.approx(without_noise, rel=0.15)
        here, there, same, _ = found[f"{method}_at"]
        assert (length - there, same) == pytest.approx((here, here), abs=1e-6)
        assert first >= 0.958 / 1.5 * V0 / abs(rows[:, 1]).max()


def test_two_rows_are_enough_for_a_uniform_load(factors):
    beam = BEAMS["two inflections"]
    found = factors(member(beam.rows(1)), member(beam.rows(100)))
    assert [found[method][0] for method in METHODS] == pytest.approx(
        [found[method][1] for method in METHODS], rel=0.005
    )


def test_a_member_without_shear_force_passes(worked, factors):
    noise = Beam(4).rows() + np.random.default_rng(0).normal(0, 10, (25, 3)) * [0, 1, 1]
    members = [member(Beam(4)), member(Beam(4, 1e5, 1e5)), member(noise)]
    found = factors(*members)
    assert [found[method] for method in METHODS] == [[1000] * 3] * 3
    assert not worked(f"member_shear.safety_factors([{', '.join(members)}])", GIVEN).outside


def test_noise_at_a_pinned_end_needs_no_top_bars(factors):
    rows = BEAMS["simple"].rows()
    noisy = rows - [0, 0, 3e3]
    found = factors(*(member(each, "even with { top = none }", support_width=None) for each in (rows, noisy)))
    assert [found[method][1] for method in METHODS] == pytest.approx([found[method][0] for method in METHODS], rel=0.02)


@pytest.mark.parametrize("scales", [[1, 1, 0], [1, 0, 1], [1, 1, 9.8], [1, 1, 0.001]])
def test_a_diagram_out_of_equilibrium_cannot_pass(formula, scales):
    scaled = member(Beam(4, left_load=5e4, right_load=5e4).rows() * scales)
    given = f"{GIVEN}let row = member_shear.safety_factors([{scaled}])[1]"
    grades = formula("[member_shear.safety(x).grade for x in [row.standard, row.equivalent_span, row.interval]]", given)
    assert grades == ["inconclusive"] * 3


def test_friction_on_a_face_is_in_equilibrium(worked):
    rows = Beam(4, -0.5e5, 0.5e5).rows() * [1, 0, 1]
    assert not worked(f"member_shear.safety_factors([{member(rows, axial_force=1e5 * rows[:, 0])}])", GIVEN).outside


ROWS = BEAMS["two inflections"].rows()


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (member(ROWS * [1, -1, 1]), "minus the slope of the moment"),
        (member(ROWS[:1]), "a row at each end"),
        (member(np.vstack([ROWS, ROWS])), "from one end of the member to the other"),
        (member(ROWS * [1000, 1, 1]), "from 1 to 200 times"),
        (member(ROWS * [0.1, 1, 0.1]), "from 1 to 200 times"),
        (member(ROWS, "even with { top = none }"), "the top is in tension, but has no bars"),
        (member(ROWS, support_width="-1 m"), "a support is from"),
        (member(ROWS) + " with { diagram = [{ position = x } for x in [0 m, 3 m]] }", "has no `moment`"),
    ],
    ids=["sign", "one row", "two members", "mm as m", "stub", "no bars", "support", "column"],
)
def test_refusals(refusal, case, cause):
    assert cause in refusal(f"member_shear.safety_factors([{case}])", GIVEN)


def test_an_unknown_variant_is_refused(refusal):
    assert '"I-A" or "I-B"' in refusal('member_shear.interval_method(member_shear.example_member(), "A")')


def test_ten_members_fit_within_the_limit_on_steps(formula):
    given = f"{GIVEN}let m = {member(Beam(5, -1.2e5, -0.8e5, 7e4, 7e4), axial_force=1e5, support_width=None)}"
    assert len(formula("member_shear.safety_factors([m for n in range(1, 10)])", given)["id"]) == 10
