"""What rust does to the strength and ductility of a member."""

from dataclasses import replace
from math import exp

import pytest
from pytest import approx

from rcm.solver import ir

from ..models import (
    CONCRETE,
    DOWN,
    FC,
    RIGHT,
    STEEL,
    UP,
    bar_layer,
    displacement,
    face,
    finish,
    model,
    move,
    point,
    reaction,
    rectangle,
    stage,
    support,
)


@pytest.mark.parametrize(("loss", "breaking"), [(0.0, 0.1), (0.25, 0.1 * exp(-5.5 * 0.25)), (0.7, 3 * 0.002)])
def test_a_rusted_bar_breaks_sooner(loss, breaking):
    end = face("tie", "right")
    tie = model(
        [rectangle("tie", 0, 0, 0.1, 0.1, CONCRETE, 0.1)],
        [support(face("tie", "left"), RIGHT), support(point(0, 0), UP)],
        [bar_layer("bar", face("tie", "bottom"), 0.05, 400e-6, 0.022)],
        size=0.1,
    )
    rusting = stage(ir.Corrode(bars=("bar",), mass_loss=loss, expansion=1.0))
    probes = [reaction("force", end, RIGHT), displacement("stretch", end, RIGHT)]
    series = finish(tie, [rusting, stage(move(end, RIGHT, 0.2 * breaking))], probes).series
    whole = series["force"] > 0.9 * series["force"].max()
    assert series["stretch"][whole].max() / 0.1 == approx(1.05 * breaking, rel=0.06)
    assert series["force"][-1] < 0.01 * series["force"].max()


@pytest.mark.parametrize("size", [0.125, 0.0625])
def test_a_slab_whose_bars_have_lost_their_bond_is_as_strong_as_the_steel_that_is_left(size):
    """Half of a span of 3 m, with a load in the middle. Its steel does not harden."""
    middle, flat_topped = face("slab", "right"), replace(STEEL, tensile_strength=STEEL.yield_strength)
    slab = model(
        [rectangle("slab", -0.25, 0, 1.75, 0.25, CONCRETE)],
        [support(face("slab", "bottom", ir.Window(left=-0.06, right=0.06)), UP, pivots=True), support(middle, RIGHT)],
        [bar_layer("bar", face("slab", "bottom"), 0.05, 1000e-6, 0.013, flat_topped)],
        size=size,
    )
    plate = face("slab", "top", ir.Window(left=1.375))
    rusting = stage(ir.Corrode(bars=("bar",), mass_loss=0.3, expansion=2.0, within=(ir.Window(left=0.3),)))
    result = finish(slab, [rusting, stage(move(plate, DOWN, 0.02, pivots=True))], [reaction("load", plate, DOWN)])
    pull = 0.7 * 1000e-6 * STEEL.yield_strength
    assert result.series["load"].max() == approx(pull * (0.2 - pull / (1.7 * FC)) / 1.4375, rel=0.06)


@pytest.mark.parametrize(("breadth", "count", "splits"), [(1.0, 2, False), (0.2, 2, True), (1.0, 6, True)])
def test_side_bars_do_not_split_a_broad_core(breadth, count, splits):
    left = face("core", "left")
    layers = [bar_layer("outer", left, 0.05, 1e-3), bar_layer("inner", left, 0.3, count * 201e-6)]
    column = model(
        [rectangle("core", 0, 0, 0.6, 0.2, CONCRETE, breadth)],
        [support(face("core", "bottom"), UP), support(left, RIGHT)],
        layers,
        size=0.1,
    )
    rusting = stage(ir.Corrode(bars=("inner",), mass_loss=0.2, expansion=2.0))
    series = finish(column, [rusting], [displacement("swelling", face("core", "right"), RIGHT)]).series
    assert (series["swelling"][-1] > 1e-4) if splits else (abs(series["swelling"][-1]) < 1e-9)
