"""Cracks, strains and bar stresses in cases whose answer is known."""

from math import pi, radians

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir

from ...models import (
    CONCRETE,
    DOWN,
    FT,
    LEFT,
    RIGHT,
    STEEL,
    UP,
    E,
    bar_layer,
    face,
    finish,
    load,
    model,
    move,
    point,
    reaction,
    rectangle,
    stage,
    support,
)

SIDE, BREADTH = 0.2, 0.1


def smeared(name, direction, ratio=0.02):
    return ir.SmearedBars(name=name, region="body", direction=direction, ratio=ratio, diameter=0.01, steel=STEEL)


def tie(*stages, bars=(), way=RIGHT, material=CONCRETE):
    root = face("body", "left" if way == RIGHT else "bottom")
    held = [support(root, way), support(point(0, 0), pi / 2 - way)]
    body = rectangle("body", 0, 0, SIDE, SIDE, material, BREADTH)
    return finish(model([body], held, bars, size=SIDE), stages, [reaction("force", root, way + pi)])


def angle_between(first, second):
    return abs((first - second + pi / 2) % pi - pi / 2)


@pytest.mark.parametrize(("way", "end"), [(RIGHT, "right"), (UP, "top")])
def test_a_tie_cracks_across_and_opens_by_what_its_concrete_does_not_stretch(way, end):
    result = tie(stage(move(face("body", end), way, 1e-4)), way=way)
    fields, stress = result.fields, result.series["force"][-1] / (SIDE * BREADTH)
    assert 0 < stress < FT / 2
    assert len(fields["crack_point"]) == 4
    assert angle_between(fields["crack_direction"], way + pi / 2) == approx(0, abs=1e-6)
    assert fields["crack_opening"] == approx(1e-4 - stress / E * SIDE, rel=1e-3)


def test_a_tie_below_its_strength_has_no_cracks():
    assert len(tie(stage(load(face("body", "right"), RIGHT, 0.9 * FT * SIDE * BREADTH))).fields["crack_point"]) == 0


def test_a_crack_that_is_pushed_shut_is_kept_as_closed():
    fields = tie(stage(move(face("body", "right"), RIGHT, 1e-4, -2e-5))).fields
    assert fields["crack_strain"] == approx([0] * 4, abs=1e-5)


@pytest.mark.parametrize(("sign", "degrees"), [(1, 135), (-1, 45)])
def test_a_panel_in_pure_shear_cracks_along_its_compressed_diagonal(sign, degrees):
    force = sign * 1.3 * FT * SIDE * BREADTH
    sides = {"top": RIGHT, "right": UP, "bottom": LEFT, "left": DOWN}
    panel = model(
        [rectangle("body", 0, 0, SIDE, SIDE, CONCRETE, BREADTH)],
        [support(point(0, 0)), support(point(SIDE, 0), UP)],
        [smeared("across", RIGHT), smeared("upright", UP)],
        size=SIDE,
    )
    fields = finish(panel, [stage(*(load(face("body", side), way, force) for side, way in sides.items()))]).fields
    assert len(fields["crack_point"]) == 4
    assert angle_between(fields["crack_direction"], radians(degrees)) == approx(0, abs=radians(0.5))
    # Each way, the steel balances the thrust of the concrete.
    assert 0.02 * fields["bar_stress"] == approx(-fields["stress"][0, :2], rel=1e-2)


def test_a_rusted_bar_has_the_stress_of_its_strain_on_the_steel_that_is_left():
    rust = ir.Corrode(bars=("main",), mass_loss=0.3, expansion=1.0)
    fields = tie(stage(rust), stage(move(face("body", "right"), RIGHT, 1e-4)), bars=[smeared("main", RIGHT)]).fields
    assert fields["bar_mass_loss"] == approx([0.3])
    assert fields["bar_stress"] == approx([STEEL.modulus * 1e-4 / SIDE])


def test_bent_bars_and_points_strain_in_proportion_to_their_distance_from_the_axis():
    depth, cover, moment, area = 0.4, 0.06, 4e3, 4e-4
    layers = [bar_layer(side, face("beam", side), cover, area) for side in ("bottom", "top")]
    beam = model(
        [rectangle("beam", 0, 0, 2, depth, CONCRETE, BREADTH)], [support(face("beam", "left"))], layers, size=0.1
    )
    couple = [load(point(2, y), way, moment / depth) for y, way in ((0, RIGHT), (depth, LEFT))]
    fields, arm = finish(beam, [stage(*couple)]).fields, depth / 2 - cover
    curvature = moment / (E * BREADTH * depth**3 / 12 + 2 * STEEL.modulus * area * arm**2)
    x, y = fields["bar_ends"].mean(axis=1).T
    middle = abs(x - 1) < 0.3
    assert fields["bar_stress"][middle] == approx(STEEL.modulus * curvature * (depth / 2 - y[middle]), rel=0.02)

    corners = fields["nodes"][fields["quads"]]
    centres = corners.mean(axis=1, keepdims=True)
    x, y = np.moveaxis(centres + (corners - centres) / np.sqrt(3), -1, 0)
    middle = abs(x - 1) < 0.3
    assert fields["point_strain"][middle, 0] == approx(curvature * (depth / 2 - y[middle]), abs=0.02 * curvature * arm)
