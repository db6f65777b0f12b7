"""Strains of bars and concrete, in fields that are known."""

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir

from ...models import (
    CONCRETE,
    DOWN,
    FC,
    LEFT,
    RIGHT,
    STEEL,
    UP,
    E,
    along,
    bar_layer,
    face,
    finish,
    load,
    model,
    move,
    point,
    rectangle,
    ring,
    stage,
    stations,
    support,
)

BLOCK = rectangle("block", 0, 0, 0.4, 0.2, CONCRETE, 0.1)
ROLLERS = [support(face("block", "bottom"), UP), support(point(0, 0), RIGHT)]


def index(measure, radius=0.15):
    return ir.DamageIndex(name=measure, regions=("block",), measure=measure, radius=radius)


@pytest.mark.parametrize("radius", [0.001, 0.15, 5])
def test_the_indices_in_uniform_strain(radius):
    top = face("block", "top")
    probes = [
        index("strain", radius), index("energy", radius), ir.Reaction(name="load", at=top, direction=DOWN),
        ir.Displacement(name="down", at=top, direction=DOWN),
        ir.Displacement(name="out", at=face("block", "right"), direction=RIGHT),
    ]  # fmt: skip
    series = finish(model([BLOCK], ROLLERS, size=0.1), [stage(move(top, DOWN, 0.0003, 0.0002))], probes).series
    strain, stress = series["down"] / 0.2, series["load"] / 0.04
    assert series["strain"] == approx((strain + series["out"] / 0.4) / 2, rel=1e-4)
    work = ((stress[1:] + stress[:-1]) / 2 * (strain[1:] - strain[:-1])).cumsum()
    assert series["energy"][1:] == approx(work / FC, rel=1e-3)


def test_the_strain_index_in_simple_shear_is_half_of_the_angle():
    faces = {"top": RIGHT, "bottom": LEFT, "left": DOWN, "right": UP}
    actions = [
        load(face("block", side), way, 1e5 * (0.02 if way in (UP, DOWN) else 0.04)) for side, way in faces.items()
    ]
    supports = [support(point(0, 0)), support(point(0.4, 0), UP)]
    probes = [index("strain"), ir.Racking(name="angle", start=point(0.33, 0.02), end=point(0.1, 0.2))]
    series = finish(model([BLOCK], supports, size=0.1), [stage(*actions)], probes).series
    assert (series["angle"][-1], 2 * series["strain"][-1]) == approx([1e5 * 2.4 / E] * 2, rel=0.01)


@pytest.mark.parametrize("size", [0.05, 0.3])
def test_bar_strain_is_that_at_the_bars_centres(size):
    beam = rectangle("beam", 0, 0, 2, 0.4, CONCRETE)
    bars = [bar_layer(side, face("beam", side), 0.06, 1e-3) for side in ("top", "bottom")]
    middle = ir.Window(left=0.99, right=1.01)
    probes = [
        ir.BarStrain(name="all", bars=("bottom", "top")),
        ir.BarStrain(name="middle", bars=("top",), within=(middle,)),
        ir.BarStrain(name="squeezed", bars=("bottom",), within=(middle,)),
    ]
    end = [face("beam", "right", ir.Window(bottom=0.2)), face("beam", "right", ir.Window(top=0.2))]
    couple = stage(load(end[0], RIGHT, 50e3), load(end[1], LEFT, 50e3))
    series = finish(model([beam], [support(face("beam", "left"))], bars, size=size), [couple], probes).series
    expected = 10e3 * 0.14 / (E * 0.4**3 / 12 + 200e9 * 2e-3 * 0.14**2)
    assert (series["middle"][-1], series["squeezed"][-1]) == approx((expected, -expected), rel=0.02)
    assert series["all"][-1] >= series["middle"][-1]


def test_bar_strain_round_a_ring_and_in_smeared_bars():
    hoops = ir.SmearedBars(name="hoops", region="ring", direction=0.0, ratio=0.01, diameter=0.01, steel=STEEL)
    bars = [bar_layer("layer", face("ring", "inner"), 0.05, 1e-3), hoops]
    supports = [support(point(0, -2)), support(point(0, 2), RIGHT)]
    probes = [ir.BarStrain(name=each.name, bars=(each.name,)) for each in bars]
    burst = stage(ir.Pressure(on=face("ring", "inner"), pressure=1e4))
    series = finish(model([ring(4.1, 0.1, CONCRETE)], supports, bars, size=0.2), [burst], probes).series
    mean = 1.95e4 / (E * 0.1 + 200e9 * 2e-3)
    # The smeared bars are strained most in the innermost of four elements, where the radius is 2 % less.
    assert (series["layer"][-1], series["hoops"][-1]) == approx([mean, 1.02 * mean], rel=0.01)


@pytest.mark.parametrize("side", ["bottom", "top", "left", "right"])
def test_crushed_width_counts_the_squares_that_have_ever_reached_the_strain(side):
    """In plain bending, compression grows evenly from the middle of the face to 0.002 at its end."""
    upright, elastic = side in ("bottom", "top"), ir.Elastic(modulus=E, poisson=0.0, unit_weight=0.0)
    way, near = (UP, face("wall", "bottom")) if upright else (RIGHT, face("wall", "left"))
    spots = [point(*(at, 2)[:: 1 if upright else -1]) for at in (i / 10 for i in range(21))]
    bending = [move(spot, way, 0.004 * (i / 10 - 1), 0.0) for i, spot in enumerate(spots)]
    probes = [
        ir.CrushedWidth(name=str(strain), along=face("wall", side), strain=strain, gauge=0.2)
        for strain in (0.0008, 0.0012, 0.003)
    ]
    supports = [support(near, way), support(point(0, 0), UP - way)]
    wall = model([rectangle("wall", 0, 0, 2, 2, elastic)], supports, size=0.1)
    series = finish(wall, [stage(*bending)], probes).series
    assert [series[probe.name][-1] for probe in probes] == approx([0.6, 0.4, 0.0])


def test_a_region_that_is_added_later_is_strained_only_from_then_on():
    prism, cap = rectangle("prism", 0, 0, 1, 1), rectangle("cap", 0, 1, 1, 0.2)
    held, side = [support(face("prism", "bottom"), UP), support(face("prism", "left"), RIGHT)], face("prism", "right")
    sections = stations("cap", "cap", [0.25, 0.75])
    crushed = ir.CrushedWidth(name="crushed", along=face("cap", "bottom"), strain=5e-4, gauge=0.2)
    history = [
        stage(move(side, LEFT, 2e-3), move(face("prism", "top"), DOWN, 1e-3)),
        stage(ir.Add(region="cap")),
        stage(move(side, LEFT, 1e-4)),
    ]
    result = finish(model([prism, cap], held, size=0.25), history, [sections, crushed])
    for step in np.flatnonzero(result.stage < 2):
        assert along(result, sections, "thickness_growth", step) == approx([0, 0], abs=1e-9)
        assert along(result, sections, "edge_strain", step) == approx([0, 0], abs=1e-9)
    assert along(result, sections, "edge_strain") == approx([1e-4, 1e-4], rel=0.25)
    assert not result.series["crushed"].any()
