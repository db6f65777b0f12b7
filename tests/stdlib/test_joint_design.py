"""The checks of a joint, against Kim's table 4.1 and by hand."""

import pytest
from pytest import approx

GIVEN = """
use std.cyclic; use std.interaction; use std.joint_design as design; use std.rebar (D13, D16)
fn cross(size, fy, number, fc, depth = 240 mm) {
  let layer = bars(size, steel(fy), count = number, depth = 24 mm)
  section(240 mm, depth, concrete(fc), top = layer, bottom = layer)
}
let plain = cross(D13, 378 MPa, 4, 29 MPa)
"""


@pytest.mark.parametrize(
    ("beam", "column", "printed"),
    [
        ("plain", "plain", 1.29),
        ("cross(D13, 378 MPa, 5, 29 MPa)", "plain", 1.03),
        ("cross(D16, 425 MPa, 5, 29 MPa)", "plain", 0.57),
        ("cross(D13, 378 MPa, 4, 61.4 MPa)", "plain", 2.20),
        ("cross(D13, 378 MPa, 7, 32.4 MPa, 170 mm)", "plain with { depth = 340 mm }", 1.06),
    ],
    ids=["B01", "B02", "B03", "E01", "D04"],
)
def test_shear_margins(formula, beam, column, printed):
    demand = f"design.shear_demand({column}, {beam}, 1.4 m, 1.4 m, upper_bound = false)"
    strength = f'design.shear_strength({column}, {beam}, "interior")'
    margin = formula(f"design.ultimate_shear({strength}, {demand}).safety_factor", GIVEN)
    assert margin == approx(printed, rel=0.04)


@pytest.mark.parametrize(("depth", "fc", "printed"), [(240, 29, 0.65), (340, 32.4, 0.98), (240, 61.4, 1.06)])
def test_bond_margins(formula, depth, fc, printed):
    check = f"design.through_bond(12.7 mm, steel(378 MPa), {depth} mm, concrete({fc} MPa), upper_bound = false)"
    assert formula(f"{check}.safety_factor", GIVEN) == approx(printed, rel=0.04)


def test_an_exterior_joint_with_a_slab_by_hand(formula):
    tee = "t_section(plain, 640 mm, 60 mm, bars(10 mm, steel(295 MPa), area = 200 mm^2, depth = 24 mm))"
    pull = 1.25 * 378e6 * 4 * 126.7e-6 + 1.3 * 295e6 * 200e-6
    demand = pull * (1 - 0.9 * 0.216 * 1.4 / 1.16 / 1.4)
    both = '[design.shear_demand(plain, tee, 1.4 m, 1.4 m, "exterior"), design.shear_strength(plain, tee, "exterior")]'
    assert formula(both, f"{GIVEN}let tee = {tee}") == approx([demand, 0.7 * 0.85 * 0.8e6 * 29**0.7 * 0.24 * 0.18])


def test_the_allowable_shear_by_hand(formula):
    check = 'design.allowable_shear(plain, plain, 1.4 m, 1.4 m, "roof", column_shear = 50 kN)'
    share = 0.9 * 0.216 / (0.7 * (1 - 0.24 / 1.4))
    expected = [7 * (1.5 * 0.78e6 - 0.5e6) * 0.24**2, 50e3 * (1 - share) / share]
    assert formula(f"[{check}.allowable, {check}.demand]", GIVEN) == approx(expected)


def test_flexural_strength_under_thrust_and_with_a_slab(formula):
    given = GIVEN + """
let layer = bars(20 mm, steel(300 MPa), area = 1000 mm^2, depth = 40 mm)
section post { width = 400 mm; depth = 600 mm; concrete = concrete(25 MPa); top = layer; bottom = layer }
t_section tee { web = post with { top = none }; width = 1.2 m; thickness = 150 mm }
"""  # fmt: skip
    # Both layers yield, so the concrete carries just the thrust.
    block = 1.7e6 / (0.85 * 25e6 * 0.4)
    expected = [300e3 * 0.52 + 1.7e6 * (0.6 - block) / 2, 300e3 * (0.56 - 300e3 / (1.7 * 25e6 * 1.2))]
    found = formula("[interaction.strength(post, 1700 kN), interaction.strength(tee)]", given)
    assert found == approx(expected, rel=2e-3)


def test_the_strength_ratio_is_taken_at_the_middle_of_the_joint(formula):
    ratios = '[design.strength_ratio(plain, plain, 2.2 m, 1 m, form = it) for it in ["interior", "roof", "knee"]]'
    at_node = (1000 / 760) / (2200 / 1960)
    assert formula(ratios, GIVEN) == approx([at_node, at_node / 2, at_node])


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("interaction.strength(plain, 9000 kN)", "cannot carry"),
        ('design.shear_strength(plain, plain, "tee")', "a form is"),
        ("design.effective_width(round_section(1 m, concrete(24 MPa)), plain)", "round section"),
        ("design.strength_ratio(plain, plain, 0.2 m, 3 m)", "span must be longer"),
    ],
)
def test_refusals(refusal, expression, cause):
    assert cause in refusal(expression, GIVEN)


def test_the_energy_of_each_plastic_cycle(formula):
    """It yields at 1 kN and 1 mm, so a loop that has settled encloses 4 (amplitude - 1 mm) kN."""
    load, sway = "[0, 1, 1, -1, -1, -1, 1, 1, 1, -1, -1, -1, 1, 1]", "[0, 1, 3, 1, 0, -3, -1, 0, 3, 1, 0, -3, -1, 0]"
    for sign in (1, -1):
        loops = formula(f"cyclic.energy_by_cycle({load} * {sign} kN, {sway} * {sign} mm)", GIVEN)
        assert loops["energy"] == approx([7.5, 8]) and loops["damping"][1] == approx(8 / (6 * 3.14159))
