"""Haunches in all four corners, with legs that differ."""

from math import hypot

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.elements.quad import quads
from rcm.solver.ir.sizing import element_size
from rcm.solver.mesh.mesh import build_mesh
from rcm.solver.mesh.smearing import smear

from ..models import (
    CONCRETE,
    ELASTIC,
    RIGHT,
    UP,
    E,
    bar_layer,
    box,
    displacement,
    face,
    finish,
    haunch,
    model,
    point,
    reaction,
    stage,
    support,
)

LEGS = [(0.3, 0.3), (0.6, 0.2), (0.05, 0.5)]
SIZES = [None, 0.05, 0.6]


def haunched(across, up, material=ELASTIC):
    """A box of 4 m by 3 m, with walls of 0.4 m."""
    corners = [
        haunch(f"corner {x} {y}", 1.6 * x, 1.5 + 1.1 * y, -x * across, -y * up, material, 0.7)
        for x in (-1, 1)
        for y in (-1, 1)
    ]
    return [*box(4, 3, 0.4, material, 0.7), *corners]


@pytest.mark.parametrize("size", [None, 0.6])
@pytest.mark.parametrize("legs", LEGS)
def test_equal_pressure_all_round_strains_evenly_and_the_weight_is_whole(legs, size):
    regions = haunched(*legs)
    faces = [face(each.name, "slope") for each in regions[4:]]
    faces += [face(name, side) for name in ("floor", "roof") for side in ("left", "right", "top", "bottom")]
    faces += [face(name, side) for name in ("west", "east") for side in ("left", "right")]
    spots = [point(each.x + 0.5 * each.width, each.y + 0.5 * each.height) for each in regions[4:]]
    probes = [displacement(f"{i} {way}", spot, way) for i, spot in enumerate(spots) for way in (RIGHT, UP)]
    feet = [point(0, 0), point(0, 3)]
    stages = [stage(*(ir.Pressure(on=each, pressure=1e6) for each in faces)), stage(ir.Gravity())]
    supports = [support(feet[0]), support(feet[1], RIGHT)]
    result = finish(model(regions, supports, size=size), stages, [*probes, reaction("weight", feet[0], UP)])
    squeezed = [result.series[probe.name][result.stage == 0][-1] for probe in probes]
    assert squeezed == approx([-1e6 / E * at for spot in spots for at in (spot.x, spot.y)], rel=1e-6)
    assert result.series["weight"][-1] == approx(24e3 * 0.7 * (12 - 3.2 * 2.2 + 2 * legs[0] * legs[1]))


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("legs", LEGS)
@pytest.mark.parametrize("anchorage", [0.0, 0.25])
def test_sloping_bars_keep_their_volume_line_and_direction(legs, size, anchorage):
    regions = haunched(*legs, CONCRETE)
    bars = [
        bar_layer(each.name, face(each.name, "slope"), 0.04, 1e-3, 0.013, anchorage=anchorage) for each in regions[4:]
    ]
    mesh = build_mesh(model(regions, bars=bars, size=size), [])
    elements = quads(mesh.nodes[mesh.quads], 0.0, False)
    assert elements.areas.min() > 0
    for corner, layer in zip(regions[4:], bars, strict=True):
        spread = smear(mesh, mesh.model.structure, layer)
        volumes = spread.ratio * elements.areas[spread.elements].sum(axis=1) * 0.7
        assert volumes.sum() == approx(1e-3 * (hypot(*legs) + 2 * anchorage), rel=1e-5)
        assert np.tan(spread.angle) == approx(-corner.height / corner.width)
        x, y = np.average(elements.points[spread.elements].mean(axis=1), axis=0, weights=volumes)
        depth = (1 - (x - corner.x) / corner.width - (y - corner.y) / corner.height) * legs[0] * legs[1] / hypot(*legs)
        assert depth == approx(0.04, abs=element_size(mesh.model) / 3)
