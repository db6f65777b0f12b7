"""Beams, columns and walls against the textbook, while they are still elastic."""

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.analysis import solve

from .solved import loaded, outputs

SECTION = """
use std.member; use std.rebar (D10, D16, SD345)
concrete mix { strength = 30 MPa; modulus = 30 GPa; poisson = 0 }
section plain { width = 300 mm; depth = 200 mm; concrete = mix }
"""
STIFFNESS = 30e9 * 0.3 * 0.2**3 / 12


def pushed(folder, specimen, more="", before="", by="0.2 mm"):
    return outputs(
        folder,
        f"""{SECTION}
        structure it = {specimen}
        history life {{ {before}; stage push {{ member.push(it, by = {by}) }} }}
        analysis test {{ model = it; history = life; element_size = 100 mm }}
        output load = last(test.load)
        output names = member.diagrams(test).id
        output spans = member.diagrams(test).diagram
        output whole = at_instant(test.stations)
        {more}""",
    )


@pytest.mark.parametrize(
    ("held", "flexibility", "moments"),
    [
        ("", 1 / 48, [0.025 / 8, 1 / 4, 0.025 / 8]),
        ('left_end = "fixed", right_end = "fixed"', 1 / 192, [-1 / 8, 1 / 8, -1 / 8]),
        ('left_end = "fixed", right_end = "fixed", restrained = true', 1 / 192, [-1 / 8, 1 / 8, -1 / 8]),
        ('right_end = "fixed"', 7 / 768, [0.002, 5 / 32, -3 / 16]),
        ('left_end = "fixed", right_end = "free", loads = [4 m]', 1 / 3, [-1, -1 / 2, 0]),
        ("loads = [1 m, 3 m]", 1 / 96, [0.025 / 8, 1 / 8, 0.025 / 8]),
    ],
)
def test_beams_on_each_kind_of_support(tmp_path, held, flexibility, moments):
    found = pushed(tmp_path, f"member.beam(plain, span = 4 m, {held})", "output sag = last(test.deflection)")
    assert found["sag"] == approx(2e-4)
    assert found["load"] == approx(2e-4 * STIFFNESS / (flexibility * 4**3), rel=0.03)
    assert np.array(found["whole"]["moment"][::12]) / (4 * found["load"]) == approx(moments, abs=0.005)
    assert found["names"] == ["beam"]


def test_a_beam_takes_a_force_and_its_own_weight(tmp_path):
    found = outputs(
        tmp_path,
        f"""{SECTION}
        structure it = member.beam(plain, span = 2 m, left_end = "fixed", overhang = 500 mm)
        history life {{ stage {{ gravity(); load(it.loaded, down, 1 kN) }} }}
        analysis test {{ model = it; history = life; element_size = 100 mm }}
        output load = last(test.load)""",
    )
    assert found["load"] == approx(1e3 + 24.5e3 * 0.06 * 2.5)


def test_a_beam_over_two_spans(tmp_path):
    found = pushed(tmp_path, "member.beam(plain, span = 8 m, props = [4 m], loads = [2 m, 6 m])")
    assert found["names"] == ["span 1", "span 2"]
    assert [span["position"][-1] for span in found["spans"]] == approx([3.95, 3.95])
    shears = [span["shear_force"][index] / found["load"] for span in found["spans"] for index in (0, 24)]
    assert shears == approx(np.array([5, -11, 11, -5]) / 32, rel=0.01)


@pytest.mark.parametrize(("restrained", "thrust"), [("false", False), ("true", True)])
def test_only_a_restrained_beam_arches_once_it_cracks(tmp_path, restrained, thrust):
    layer = "bars(D10, SD345, count = 2, cover = 25 mm)"
    section = f"plain with {{ top = {layer}; bottom = {layer} }}"
    ends = f'left_end = "fixed", right_end = "fixed", restrained = {restrained}'
    found = pushed(tmp_path, f"member.beam({section}, span = 2 m, {ends})", by="3 mm")
    assert (
        found["whole"]["axial_force"][6] > found["load"] / 4 if thrust else abs(found["whole"]["axial_force"][6]) < 100
    )
    assert found["whole"]["moment"][0] == approx(found["whole"]["moment"][-1], rel=0.05)


@pytest.mark.parametrize(("top", "stiffness", "base"), [("free", 3, 1), ("fixed", 12, 0.5)])
def test_columns(tmp_path, top, stiffness, base):
    found = pushed(
        tmp_path,
        f'member.column(plain, height = 3 m, top = "{top}")',
        "output sway = last(test.sway); output rise = last(test.rise)",
        "stage { load(it.cap.top, down, 18 kN) }",
    )
    assert (found["sway"], found["rise"]) == approx((2e-4, -18e3 * 3 / (30e9 * 0.06)), rel=0.01)
    assert found["load"] == approx(2e-4 * stiffness * STIFFNESS / 27, rel=0.02)
    assert found["whole"]["moment"][::24] == approx([-3 * base * found["load"], 3 * (1 - base) * found["load"]], abs=2)
    assert found["whole"]["axial_force"] == approx([18e3] * 25, rel=1e-3)


def test_a_section_that_collapses_passes_no_rule(tmp_path):
    program = loaded(
        tmp_path,
        f"""{SECTION} use std.flexure
        analysis bent = moment_curvature(plain, 0.2 m^-1, axial_force = 1500 kN)
        assess flexure.allowable_edge_strain(last(during(bent.edge_strain, "bending")))
        output strain = last(during(bent.edge_strain, "bending"))""",
    )
    outcome = program.judge({"bent": solve(program.analyses["bent"])})
    assert 0.002 < outcome.outputs["strain"].value.value < 0.01
    assert [verdict.grade for verdict in outcome.verdicts] == ["inconclusive"]


def test_a_wall_has_its_bars_each_way_and_cycles_along_its_length(tmp_path):
    text = f"""{SECTION}
        section plan {{
          width = 150 mm; depth = 2 m; concrete = mix; stirrups = member.stirrups(D10, SD345, 200 mm, 150 mm)
          top = bars(D16, SD345, count = 4, depth = 100 mm); bottom = bars(D16, SD345, count = 2, depth = 80 mm)
        }}
        structure it = member.wall(plan, height = 1.5 m, vertical_bars = smeared_bars(D10, SD345, 0.3 %))
        history life {{ stage {{ member.push_cycles(it, [0.01 mm]) }} }}
        analysis test {{ model = it; history = life; element_size = 500 mm }}
        output sway = [min(test.sway), max(test.sway)]; output crushed = last(test.crushed_width)
        output names = member.diagrams(test).id
    """
    bars = loaded(tmp_path, text).analyses["test"].model.structure.bars
    layers = {each.along.side: (each.area, each.depth) for each in bars if isinstance(each, ir.BarLayer)}
    assert layers == {"left": approx((4 * 198.6e-6, 0.1)), "right": approx((2 * 198.6e-6, 0.08))}
    spread = {each.direction: each.ratio for each in bars if isinstance(each, ir.SmearedBars)}
    assert spread == approx({0: 2 * 71.33 / (200 * 150), np.pi / 2: 0.003})
    assert outputs(tmp_path, text) == {"sway": approx([-1e-5, 1e-5]), "crushed": 0, "names": ["wall"]}
