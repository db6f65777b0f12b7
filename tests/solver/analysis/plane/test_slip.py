"""A bar that crosses a gap between two rigid blocks, against closed forms for its pull-out from each."""

from dataclasses import replace
from math import pi, sqrt, tanh

import pytest

from rcm.solver import ir
from rcm.solver.analysis import solve

from ...models import (
    CONCRETE,
    FC,
    RIGHT,
    STEEL,
    UP,
    bar_layer,
    face,
    finish,
    model,
    move,
    reaction,
    rectangle,
    stage,
    support,
)

DIAMETER, GAP = 0.016, 0.002
AREA, STRENGTH, PEAK_SLIP = pi * DIAMETER**2 / 4, 1.25e6 * sqrt(FC / 1e6), 1.8e-3
RIGID = replace(CONCRETE, modulus=3e13, tensile_strength=FC / 2, fracture_energy=1e4)
AIR = replace(CONCRETE, modulus=1e3)


def pull_out(stress, length, corroded=()):
    blocks = (
        rectangle("west", -length, 0, length, 0.1, RIGID, 0.1),
        rectangle("gap", 0, 0, GAP, 0.1, AIR, 0.1),
        rectangle("east", GAP, 0, length, 0.1, RIGID, 0.1),
    )
    bar = ir.BarLayer(
        name="bar", along=face("gap", "bottom"), depth=0.05, area=AREA, diameter=DIAMETER, steel=STEEL, anchorage=length
    )
    supports = (
        ir.Support(name="fixed", at=face("west", "left"), directions=(RIGHT, UP)),
        ir.Support(name="level", at=face("east", "right"), directions=(UP,), guided=True),
    )
    end = face("east", "right")
    result = solve(
        ir.Analysis(
            model=ir.Model(structure=ir.Structure(regions=blocks, bars=(bar,), supports=supports), element_size=0.02),
            stages=(ir.Stage(name="pull", actions=(ir.Load(at=end, direction=RIGHT, force=stress * AREA), *corroded)),),
            probes=(ir.Displacement(name="stretch", at=end, direction=RIGHT),),
        )
    )
    assert result.finished
    return (result.series["stretch"][-1] - GAP * stress / STEEL.modulus) / 2, result.notes


def test_with_linear_bond_and_an_anchored_end():
    stiffness = STRENGTH * (2e-5 / PEAK_SLIP) ** 0.4 / 2e-5
    decay = sqrt(4 * stiffness / (DIAMETER * STEEL.modulus))
    assert pull_out(20e6, 0.2)[0] == pytest.approx(20e6 / STEEL.modulus * tanh(decay * 0.2) / decay, rel=0.01)


def test_with_the_power_law_and_a_long_bar():
    """The bar's strain energy for each length is the work of the bond."""
    expected = (1.4 * PEAK_SLIP**0.4 * 350e6**2 * DIAMETER / (8 * STRENGTH * STEEL.modulus)) ** (1 / 1.4)
    assert pull_out(350e6, 1.2)[0] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("zones", "noted"), [((), True), ((ir.Window(left=-0.05, right=0.05),), False)])
def test_rust_that_reaches_an_anchorage_is_noted(zones, noted):
    rust = ir.Corrode(bars=("bar",), mass_loss=1e-4, expansion=1.0, within=zones)
    assert any("anchorage" in note for note in pull_out(20e6, 0.2, (rust,))[1]) == noted


@pytest.mark.parametrize(("loss", "expansion", "noted"), [(0.1, 2.0, False), (0.15, 2.0, True), (0.4, 1.0, False)])
def test_bond_that_rust_has_loosened_is_noted(loss, expansion, noted):
    bar = bar_layer("bar", face("tie", "bottom"), 0.05, 100e-6)
    tie = model([rectangle("tie", 0, 0, 0.3, 0.1, CONCRETE, 0.1)], [support(face("tie", "left"))], [bar], size=0.05)
    result = finish(tie, [stage(ir.Corrode(bars=("bar",), mass_loss=loss, expansion=expansion))], [])
    assert any("of the bond of `bar`" in note for note in result.notes) == noted


def test_a_stop_at_the_first_crack_of_a_reinforced_tie_is_noted():
    end, bar = face("tie", "right"), bar_layer("bar", face("tie", "bottom"), 0.05, 100e-6)
    held = [support(face("tie", "left")), support(end, UP)]
    tie = model([rectangle("tie", 0, 0, 0.6, 0.1, CONCRETE, 0.1)], held, [bar], size=0.05)
    pull = stage(move(end, RIGHT, 2e-3), until=[ir.Falls(probe="force", fraction=0.8)])
    result = finish(tie, [pull], [reaction("force", end, RIGHT)])
    assert result.series["force"].max() < 100e-6 * STEEL.yield_strength
    assert any("first crack" in note for note in result.notes)
