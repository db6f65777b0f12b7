"""The arrays from which a model is drawn."""

from math import pi, radians

import numpy as np
from pytest import approx

from rcm.solver import ir
from rcm.solver.picture import picture

from .models import (
    CLAY,
    CONCRETE,
    DOWN,
    ELASTIC_SOIL,
    RIGHT,
    UP,
    analysis,
    bar_layer,
    box,
    face,
    finish,
    ground,
    load,
    model,
    move,
    rectangle,
    ring,
    stage,
    support,
)


def lengths(ends):
    return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)


def test_a_buried_ring_with_its_bars_rust_and_settlement():
    bars = [bar_layer(side, face("ring", side), 0.05, 1e-3) for side in ("inner", "outer")]
    site = model([ring(4.0, 0.25, CONCRETE)], bars=bars, ground=ground([(CLAY, 6), (CLAY, 9)], 20, cover=5), size=0.1)
    rust = ir.Corrode(bars=("inner",), mass_loss=0.2, expansion=2, within=(ir.Arc(centre=DOWN, span=radians(60)),))
    drawn = picture(analysis(site, [stage(ir.Gravity()), stage(rust, ir.Settle(by=0.1))]))
    assert drawn["dimension_x"] == approx([-2, -1.75, 1.75, 2])
    assert drawn["part_name"].tolist() == ["ring", "layer 1", "layer 2"]
    ends, sets = drawn["bar_ends"], drawn["bar_set_name"][drawn["bar_set"]]
    for name, radius in (("inner", 1.8), ("outer", 1.95)):
        assert np.linalg.norm(ends[sets == name], axis=2) == approx(radius, abs=1e-3)
        assert lengths(ends[sets == name]).sum() == approx(2 * pi * radius, rel=0.01)
    rusty = drawn["bar_planned_loss"] == 0.2
    assert set(sets[rusty]) == {"inner"} and (ends[rusty][..., 1] < -1.45).all()
    assert lengths(ends[rusty]).sum() == approx(1.8 * pi / 3, abs=0.2)
    # The strip under the tunnel is held, and the settlement is whole from twice its half-width.
    x = abs(drawn["arrow_point"][:, 0])
    assert x.min() > 2 and drawn["arrow_vector"][:, 1] == approx(-np.minimum((x - 2) / 2, 1), abs=1e-4)


def test_anchored_bars_run_on_as_far_as_there_is_concrete():
    bars = [bar_layer("wall", face("west", "left"), 0.06, 1e-3, anchorage=1.0)]
    culvert = model(box(4, 3, 0.4, CONCRETE), [support(face("floor", "bottom"))], bars)
    ends = picture(analysis(culvert, [stage(ir.Gravity())]))["bar_ends"]
    assert ends[..., 0] == approx(-1.94)
    assert (ends[..., 1].min(), ends[..., 1].max(), lengths(ends).sum()) == approx((0, 3, 3))


def test_arrows_point_the_way_that_each_action_goes():
    top, side = face("wall", "top"), face("wall", "left")
    wall = model([rectangle("wall", 0, 0, 2, 1)], [support(face("wall", "bottom"), UP, pivots=True)], size=0.5)
    actions = load(top, UP, -5e3), ir.Pressure(on=side, pressure=2e3), move(top, RIGHT, 0.01, -0.02, pivots=True)
    drawn = picture(analysis(wall, [stage(action) for action in actions]))
    assert drawn["action_size"] == approx([5e3, 2e3, 0.02])
    assert drawn["action_reverses"].tolist() == [False, False, True]
    for index, way in enumerate([(0, -1), (1, 0), (-1, 0)]):
        assert drawn["arrow_vector"][drawn["arrow_action"] == index] - way == approx(0, abs=1e-9)
    assert drawn["arrow_point"][-1] == approx([1, 1])
    assert drawn["support_point"].ravel() == approx([1, 0])


def test_a_result_holds_the_same_picture_and_no_objects():
    site, stages = model(ground=ground([(ELASTIC_SOIL, 2)], 4), size=1), [stage(ir.Gravity())]
    fields = finish(site, stages).fields
    assert all(np.array_equal(fields[name], values) for name, values in picture(analysis(site, stages)).items())
    assert all(values.dtype.kind in "fibU" for values in fields.values())


def test_the_pressures_of_a_stage_on_one_face_are_shown_as_their_sum():
    wall = face("wall", "left")
    earth = ir.Pressure(on=wall, pressure=10e3, gradient=9e3, level=2.0)
    buoyancy = ir.Pressure(on=wall, pressure=0.0, gradient=-5e3, level=1.0)
    standing = model([rectangle("wall", 0, 0, 0.3, 2)], [support(face("wall", "bottom"))])
    shown = picture(analysis(standing, [stage(earth, buoyancy)]))
    assert shown["action_size"] == approx([10e3 + 2 * 9e3 - 5e3])
    assert shown["arrow_vector"][shown["arrow_point"][:, 1].argmax()] == approx([10 / 23, 0])
