"""Sections of fibres against hand calculations and Miyagawa's table 2-1."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.analysis import solve
from rcm.solver.ir import defaults

from ..models import CONCRETE, FC, FT, STEEL, E, analysis, stage

PLAIN = ir.Section(width=0.3, depth=0.5, concrete=CONCRETE)
BEAM = replace(PLAIN, bars=(ir.SectionBars(depth=0.45, area=1e-3, steel=STEEL),))
MIYAGAWA = ir.Section(
    width=1.0,
    depth=1.0,
    concrete=replace(CONCRETE, tensile_strength=2.22e6, modulus=defaults.concrete_modulus(FC)),
    bars=tuple(
        ir.SectionBars(
            depth=depth, area=0.005 * 0.9, steel=replace(STEEL, yield_strength=350e6, tensile_strength=490e6)
        )
        for depth in (0.1, 0.9)
    ),
)


def bend(section, axial_force, *path, until=None):
    action = ir.Bend(axial_force=axial_force, path=path, until_edge_strain=until)
    return solve(analysis(ir.Model(section=section), [stage(action)]))


def crossing(values, of, level):
    step = np.flatnonzero(of >= level)[0]
    return np.interp(level, of[step - 1 : step + 1], values[step - 1 : step + 1])


@pytest.mark.parametrize(("axial_force", "moment"), [(0, 37.5e3), (300e3, 62.5e3), (-300e3, 12.5e3)])
def test_cracking_follows_the_axial_force(axial_force, moment):
    series = bend(PLAIN, axial_force, 0.001).series
    stretch = series["axial_strain"] + series["curvature"] * 0.25
    assert crossing(series["moment"], stretch, FT / E) == approx(moment, rel=0.01)


def test_a_beam_yields_and_crushes_as_by_hand_and_is_balanced_past_its_peak():
    series = bend(BEAM, 0, 0.3).series
    share = 200e9 / E * 1e-3 / (0.3 * 0.45)
    neutral = 0.45 * (sqrt(2 * share + share**2) - share)
    at_yield = [crossing(series[name], series["bar_strain"], 0.002) for name in ("curvature", "moment")]
    assert at_yield == approx([0.002 / (0.45 - neutral), 400e3 * (0.45 - neutral / 3)], rel=0.02)
    # The rectangular stress block, with the bars hardened by a tenth at the 2.4 % that they have reached.
    crushed = crossing(series["moment"], series["edge_strain"], 0.0035)
    assert crushed == approx(440e3 * (0.45 - 440e3 / (1.7 * FC * 0.3)), rel=0.02)
    assert series["moment"][-1] < 0.9 * series["moment"].max()
    assert abs(series["axial_force"]).max() < 1e-6 * FC * 0.15


def test_bending_the_other_way_mirrors_the_section():
    over = replace(PLAIN, bars=(replace(BEAM.bars[0], depth=0.05),))
    sagging, hogging = bend(BEAM, 1e5, 0.01, 0.0).series, bend(over, 1e5, -0.01, 0.0).series
    assert hogging["moment"] == approx(-sagging["moment"], abs=1e-3)
    for name in ("axial_strain", "edge_strain", "bar_strain"):
        assert hogging[name] == approx(sagging[name], abs=1e-10)


@pytest.mark.parametrize(
    ("ratio", "cracking", "yielding", "crushing", "limit"),
    [
        (0.0, 0.00016, 0.00238, 0.04040, 0.09702),
        (0.1, 0.00036, 0.00288, 0.02310, 0.04670),
        (0.2, 0.00058, 0.00336, 0.01336, 0.02480),
        (0.3, 0.00080, 0.00388, 0.00898, 0.01710),
        (0.4, 0.00104, 0.00464, 0.00676, 0.01316),
    ],
)
def test_the_curvatures_of_miyagawa_table_2_1(ratio, cracking, yielding, crushing, limit):
    """The thesis gives neither its moduli nor its falling branch, so agreement is closest at a strain of 0.0035."""
    result = bend(MIYAGAWA, ratio * FC, 0.2, until=0.01)
    curvature, axial, edge, bar = (
        result.series[name] for name in ("curvature", "axial_strain", "edge_strain", "bar_strain")
    )
    assert result.finished and edge[-2] < 0.01 <= edge[-1]
    assert crossing(curvature, axial + curvature / 2, 2.22e6 / MIYAGAWA.concrete.modulus) == approx(cracking, rel=0.11)
    assert crossing(curvature, bar, 0.00175) == approx(yielding, rel=0.08)
    assert crossing(curvature, edge, 0.0035) == approx(crushing, rel=0.05)
    assert crossing(curvature, edge, 0.01) == approx(limit, rel=0.18)
    # The section lengthens, and with an axial force it starts to shorten between the last two events.
    turn = axial[1:].argmax() + 1
    assert axial[turn] > axial[1]
    assert 0.0035 < edge[turn] < 0.01 if ratio else turn == result.steps


def test_beyond_the_balanced_force_a_section_only_shortens_and_its_collapse_is_no_finish():
    result = bend(MIYAGAWA, 0.5 * FC, 0.05)
    assert result.series["axial_strain"][1:].argmax() == 0
    assert not result.finished and "can no longer carry its axial force" in result.stopped
    assert all(np.isfinite(values).all() for values in result.series.values())


def test_a_pulled_plain_section_stops_when_it_cracks():
    result = bend(PLAIN, -300e3, 0.01)
    assert f"after step {result.steps}" in result.stopped
    assert result.series["axial_force"][1:] == approx(-300e3)


@pytest.mark.parametrize("axial_force", [-451e3, 4901e3])
def test_a_force_beyond_the_section_is_refused(axial_force):
    with pytest.raises(ir.ModelError, match="from -450 kN to 4900 kN"):
        bend(BEAM, axial_force, 0.01)
