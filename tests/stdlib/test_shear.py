"""The strengths of a section. The methods for a whole member are in test_shear_methods.py."""

import numpy as np
import pytest

from .specimens import TABLE_2_5, column, culvert_wall

SLAB = "let slab = shear.example_section()\n"
TF = 9806.65


@pytest.mark.parametrize("name", TABLE_2_5)
def test_miyagawa_table_2_5(formula, name):
    basic, stirrups, total, margin = formula(
        "[shear.basic_strength(s) / 1 kN, shear.stirrup_strength(s) / 1 kN,"
        " shear.slender_beam_strength(s, 0.4 m, 200 kN) / 1 kN, shear.margin(s, 0.4 m, 200 kN)]",
        f"let s = {culvert_wall(name)}",
    )
    printed = TABLE_2_5[name]
    assert (basic, stirrups) == pytest.approx((printed.basic, printed.from_stirrups), rel=0.005)
    assert (total, margin) == pytest.approx((printed.shear, printed.margin), rel=0.04)


@pytest.mark.parametrize(
    ("depth", "concrete", "ratio", "bar", "deep"),
    [
        (800, 56.1, 0.57, 609.7, 917.0),
        (800, 56.2, 0.57, 610.0, 917.8),
        (800, 28.7, 0.57, 487.6, 655.9),
        (800, 28.2, 0.57, 484.8, 650.2),
        (800, 31.6, 1.13, 632.5, 864.6),
        (400, 27.3, 0.57, 285.1, 380.4),
        (400, 32.1, 1.13, 378.1, 518.1),
    ],
    ids=["I-1", "I-2", "I-3", "I-4", "I-5", "I-7", "I-8"],
)
def test_cantilevers_of_miyagawa_table_3_1(formula, depth, concrete, ratio, bar, deep):
    given = f"let s = {column(depth, concrete, ratio)}; let a = {1.5 * depth} mm"
    found = formula(
        "[shear.slender_beam_strength(s, a), shear.deep_beam_strength(s, a), shear.strength(s, a)] / 1 kN", given
    )
    assert found == pytest.approx([bar, deep, deep], rel=0.005)


@pytest.mark.parametrize(
    ("concrete", "ratio", "axial_force", "bar"),
    [
        (29.9, 0.57, 0, 293.9),
        (30.4, 1.13, 0, 371.3),
        (55.8, 0.57, 0, 361.9),
        (30.6, 0.57, 500, 383.6),
        (30.0, 1.13, 500, 428.8),
        (31.4, 0.57, -500, 122.9),
        (29.4, 1.13, -500, 249.4),
        (34.5, 0.57, 500, 397.9),
    ],
    ids=["I-9", "I-10", "I-11", "I-12", "I-13", "I-14", "I-15", "II-1"],
)
def test_antisymmetric_columns_of_miyagawa_table_3_1(formula, concrete, ratio, axial_force, bar):
    """The pure moment here is a fibre analysis', as in its rows with no axial force. Eq. 2-2 gives less."""
    rows = {0.57: ([29.9, 55.8], [375.2, 410.2]), 1.13: ([30.4, 32.1], [694.8, 698.2])}
    pure_moment = np.interp(concrete, *rows[ratio]) * 0.6
    as_printed, by_default = formula(
        f"[shear.slender_beam_strength(s, 0.6 m) * shear.axial_factor(n, 400 mm, {pure_moment} kNm),"
        " shear.slender_beam_strength(s, 0.6 m, n)] / 1 kN",
        f"let s = {column(400, concrete, ratio)}; let n = {axial_force} kN",
    )
    assert as_printed == pytest.approx(bar, rel=0.005)
    assert by_default == pytest.approx(bar, rel=0.04) if axial_force >= 0 else by_default < bar


def test_the_one_antisymmetric_column_whose_deep_beam_strength_is_printed(formula):
    """I-14, for which the thesis leaves the tension out. The other rows repeat the bar formula."""
    assert formula(f"shear.deep_beam_strength({column(400, 31.4, 0.57)}, 1.2 m)") == pytest.approx(126.0e3, rel=0.005)


def yamaya(effective_depth):
    layer = f"bars(19 mm, steel(345 MPa), area = {effective_depth / 2} cm^2, depth = {50 - effective_depth} cm)"
    return f"section(100 cm, 50 cm, concrete(240 kgf/cm^2), {layer}, {layer})"


def test_yamayas_basic_strength(formula):
    assert formula(f"shear.basic_strength({yamaya(42)})") / TF == pytest.approx(24.2, abs=0.05)


@pytest.mark.parametrize(("position", "printed"), [(57.2, 51.6), (62.0, 41.8), (64.4, 37.9)])
def test_deep_beams_of_yamaya_table_2(formula, position, printed):
    """Each is checked at mid-span, measured from 25 cm behind the face. Its 0.6 in kgf and cm is 0.188, not 0.19."""
    found = formula(f"shear.strength({yamaya(40)}, {2 * (position - 25)} cm)")
    assert found / TF * 0.188 / 0.19 == pytest.approx(printed, rel=0.005)


def test_the_standard_deep_beam_differs_only_in_its_steel_factor(formula):
    """Aoki eq. 2-2 by hand: b = 150, d = 200, a = 170 mm, 0.49 % of steel, 19.9 MPa."""
    given = "let s = section(150 mm, 250 mm, concrete(19.9 MPa), bottom = bars(10 mm, steel(345 MPa), area = 147 mm^2, depth = 50 mm))"  # noqa: E501
    by_hand = 0.19 * 19.9**0.5 * 5**0.25 * 0.85 * 5 / (1 + 0.85**2) * 150 * 200
    assert formula("shear.standard_deep_beam_strength(s, 170 mm)", given) == pytest.approx(by_hand)


def test_axial_force_is_bounded_both_ways_and_only_tension_moves_a_deep_beam(formula):
    """Mu is 3036 kN·m, so 1656 kN makes M0 a tenth of it."""
    forces = "for n in [-9000, -1656, 0, 1656, 9000] * 1 kN"
    assert formula(f"[shear.slender_beam_strength(slab, 4 m, n) / 660 kN {forces}]", SLAB) == pytest.approx(
        [0, 0.6, 1, 1.2, 2]
    )
    deep = formula(f"[shear.deep_beam_strength(slab, 1 m, n) / shear.deep_beam_strength(slab, 1 m) {forces}]", SLAB)
    assert deep == pytest.approx([0, 0.6, 1, 1, 1])


def test_stirrups_count_in_part_in_a_deep_beam_and_never_beyond_crushing(formula):
    given = SLAB + "fn tied(ratio) = slab with { stirrups = smeared_bars(13 mm, steel(345 MPa), ratio) }"
    gains = "[shear.deep_beam_strength(tied(p), 1 m) - shear.deep_beam_strength(slab, 1 m) for p in [0.2 %, 1 %]]"
    assert formula(gains, given) == pytest.approx([600e3, 0.46 * 3000e3])
    assert formula("shear.strength(tied(5 %), 3 m)", given) == pytest.approx(1.25e6 * 27**0.5)


def test_the_required_margin_passes_through_specimen_r01(formula):
    """Figure 2-10(b) draws the line as an envelope. R01 kept its strength for three cycles at 30 mm in 1300 mm."""
    given = f"let verdict = shear.margin_for_drift({culvert_wall('R01')}, 0.4 m, 30 / 1300, 200 kN)"
    assert formula("verdict.margin / verdict.required", given) == pytest.approx(1, rel=0.015)


@pytest.mark.parametrize(
    ("name", "drift", "axial_force", "grade"),
    [
        ("R01", "1 %", 200, "pass"),
        ("R01", "-2.4 %", 200, "fail"),
        ("R05", "0", 200, "fail"),
        ("R01", "0.1 %", 600, "inconclusive"),
    ],
)
def test_margin_for_a_drift(formula, name, drift, axial_force, grade):
    assert formula(f"shear.margin_for_drift({culvert_wall(name)}, 0.4 m, {drift}, {axial_force} kN).grade") == grade


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("shear.slender_beam_strength(slab, 0)", "shear span must be above zero"),
        ("shear.deep_beam_strength(slab, -1 m)", "shear span must be above zero"),
        ("shear.strength(slab with { bottom = none }, 1 m)", "has no bars"),
        ("shear.margin(slab, 1 m, -9000 kN)", "tension alone"),
        ("member_shear.safety(-1)", "cannot be negative"),
    ],
)
def test_refusals(refusal, expression, cause):
    assert cause in refusal(expression, SLAB)


def test_concrete_beyond_the_formulas_cannot_pass(formula):
    given = "let m = member_shear.example_member(); let strong = m with { section = m.section with { concrete = concrete(120 MPa) } }"  # noqa: E501
    assert formula(
        "[member_shear.safety(member_shear.interval_method(x).safety_factor).grade for x in [m, strong]]", given
    ) == [
        "pass",
        "inconclusive",
    ]
