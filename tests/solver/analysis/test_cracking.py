"""Concrete members through cracking and past their peak."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.analysis import solve
from rcm.solver.analysis.equilibrium import TOLERANCE

from ..models import (
    CONCRETE,
    DOWN,
    ELASTIC,
    FC,
    FT,
    LEFT,
    RIGHT,
    STEEL,
    UP,
    E,
    analysis,
    bar_layer,
    displacement,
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
)  # fmt: skip

LENGTH, ARM = 0.05, 0.2
BARS = [bar_layer("main", face("slice", "bottom"), 0.05, 1500e-6, 0.025, replace(STEEL, tensile_strength=400e6))]


def bent_slice(tension, bend, bars=(), size=LENGTH / 2, material=CONCRETE):
    """A 300 x 500 mm slice on rollers, turned by a couple on a stiff plate that is free to move along the axis."""
    cut, end = face("slice", "left"), face("plate", "right")
    plate = rectangle("plate", LENGTH, -0.25, ARM, 0.5, replace(ELASTIC, modulus=1e3 * E), 0.3)
    regions = [rectangle("slice", 0, -0.25, LENGTH, 0.5, replace(material, poisson=0.0), 0.3), plate]
    held, pin = support(cut, RIGHT), support(face("plate", "left"), UP, pivots=True)
    probes = [reaction("axial", cut, LEFT), reaction("couple", pin.at, DOWN)]
    return finish(model(regions, [held, pin], bars, size=size), [stage(load(end, RIGHT, tension)), stage(bend)], probes)


@pytest.mark.parametrize(("tension", "moment"), [(0, 37.5e3), (-300e3, 62.5e3), (300e3, 12.5e3)])
def test_axial_force_shifts_the_cracking_moment(tension, moment):
    """(ft - N / A) b h² / 6, within 1 %."""

    def is_cracked(share):
        fields = bent_slice(tension, load(face("plate", "right"), UP, share * moment / ARM), size=0.01).fields
        inside = fields["nodes"][fields["quads"]][..., 0].mean(axis=1) < LENGTH
        return (E * fields["strain"][inside, 0] - fields["stress"][inside, 0]).max() > 1e-5 * FT

    assert not is_cracked(0.99)
    assert is_cracked(1.01)


def test_a_reinforced_section_reaches_the_stress_blocks_moment_with_no_axial_force_anywhere():
    """Whitney's block, which counts on no tension in the concrete."""
    bend, brittle = (
        move(face("plate", "right"), UP, 1.0 * LENGTH * ARM, pivots=True),
        replace(CONCRETE, fracture_energy=20.0),
    )
    series = bent_slice(0.0, bend, BARS, LENGTH, brittle).series
    force, moment = 1500e-6 * 400e6, series["couple"] * ARM
    assert moment.max() == approx(force * (0.45 - force / (0.85 * FC * 0.3) / 2), rel=0.03)
    assert moment[-1] < 0.9 * moment.max()
    assert series["residual"].max() <= TOLERANCE
    assert abs(series["axial"]).max() < 1e-6 * FC * 0.3 * 0.5


def softening_bar(elements):
    size, weak = 0.2 / elements, elements // 2
    sound, flawed = replace(CONCRETE, tensile_strength=1.05 * FT, poisson=0.0), replace(CONCRETE, poisson=0.0)
    regions = [rectangle(f"{i}", i * size, 0, size, 0.1, flawed if i == weak else sound, 0.1) for i in range(elements)]
    end = face(f"{elements - 1}", "right")
    held = [support(face("0", "left")), support(end, UP)]
    probes = [displacement("x", end, RIGHT), reaction("force", end, RIGHT)]
    result = finish(model(regions, held, size=0.2), [stage(move(end, RIGHT, 2e-4))], probes)
    assert len(result.fields["quads"]) == elements
    return result.series["x"], result.series["force"]


@pytest.mark.parametrize("elements", [1, 5, 25])
def test_softening_does_not_depend_on_the_mesh(elements):
    """Petersson's bilinear curve: a quarter of ft at an opening of 0.75 Gf / ft, and nothing at 5 Gf / ft."""
    x, force = softening_bar(elements)
    assert force.max() == approx(30e3, rel=0.01)
    assert np.trapezoid(force, x) == approx(1.0, rel=0.01)
    exact = np.interp(x, [0, 2e-5, 2.5e-5 + 0.5e-5, 5e-4 / 3], [0, 30e3, 7.5e3, 0])
    assert force == approx(exact, abs=300)


def test_a_plain_member_pulled_past_its_strength_ends_unfinished_with_its_steps():
    root, end = face("tie", "bottom"), face("tie", "top")
    tie = model(
        [rectangle("tie", 0, 0, 0.1, 0.4, CONCRETE, 0.1)], [support(root, UP), support(point(0, 0), RIGHT)], size=0.1
    )
    result = solve(analysis(tie, [stage(load(end, UP, 60e3), name="pull")], [reaction("force", root, DOWN)]))
    assert not result.finished and not result.interrupted
    assert f"through stage `pull`, after step {result.steps}: the model cannot carry" in result.stopped
    assert result.series["force"][-1] == approx(30e3, rel=0.02)
    arrays = (*result.series.values(), *result.fields.values())
    assert all(np.isfinite(values).all() for values in arrays if values.dtype.kind == "f")


def test_a_column_loaded_past_its_strength_ends_unfinished():
    root, end = face("post", "bottom"), face("post", "top")
    held = [support(root, UP), support(point(0, 0), RIGHT)]
    post = model([rectangle("post", 0, 0, 0.1, 0.2, CONCRETE, 0.1)], held, size=0.1)
    result = solve(analysis(post, [stage(load(end, DOWN, 600e3))], [reaction("force", root, UP)]))
    assert not result.finished
    assert result.series["force"][-1] == approx(FC * 0.01, rel=0.02)


def cantilever(side=1, order=1):
    """Reaching to the right or to the left, and declared forwards or backwards."""
    root, tip = (
        (face("root", "left"), face("tip", "right")) if side > 0 else (face("root", "right"), face("tip", "left"))
    )
    regions = [
        rectangle(name, min(side * start, side * (start + 0.6)), 0, 0.6, 0.3, CONCRETE, 0.2)
        for name, start in (("root", 0.0), ("tip", 0.6))
    ]
    bars = [
        bar_layer("top", face("root", "top"), 0.05, 600e-6, anchorage=0.6),
        bar_layer("bottom", face("root", "bottom"), 0.05, 200e-6, anchorage=0.6),
        *(ir.SmearedBars(name=f"{name} ties", region=name, direction=UP, ratio=0.005, diameter=0.01, steel=STEEL)
          for name in ("root", "tip")),
    ]  # fmt: skip
    held = [support(root, RIGHT), support(root, UP)]
    actions = [move(tip, DOWN, 0.012, pivots=True), load(tip, LEFT if side > 0 else RIGHT, 20e3)]
    probes = [reaction("force", tip, DOWN), displacement("x", tip, DOWN)]
    beam = model(regions[::order], held[::order], bars[::order], size=0.1)
    return finish(beam, [stage(*actions[::order])], probes[::order]).series


def test_the_order_of_declarations_changes_nothing():
    forwards, backwards = cantilever(), cantilever(order=-1)
    assert np.array_equal(forwards["force"], backwards["force"])


def test_a_mirrored_member_gives_the_same_curve():
    right, left = cantilever(), cantilever(side=-1)
    assert np.interp(right["x"], left["x"], left["force"]) == approx(right["force"], abs=0.01 * right["force"].max())


def test_a_stage_ends_when_the_load_falls_past_its_peak():
    end = face("post", "top")
    held = [support(face("post", "bottom"), UP), support(point(0, 0), RIGHT)]
    post = model([rectangle("post", 0, 0, 0.2, 0.2, CONCRETE, 0.1)], held, size=0.2)
    squash = stage(move(end, DOWN, 0.005), until=[ir.Falls(probe="force", fraction=0.8)])
    force = finish(post, [squash], [reaction("force", end, DOWN)]).series["force"]
    assert force[-1] < 0.8 * force.max() <= force[-2]


def test_a_stage_can_stop_at_a_multiple_of_the_displacement_at_its_peak():
    """A bar of 200 mm cracks at ft L / E."""
    bar = rectangle("bar", 0, 0, 0.2, 0.1, replace(CONCRETE, poisson=0.0), 0.1)
    end = face("bar", "right")
    pull = replace(stage(move(end, RIGHT, 1e-4)), until=(ir.PastPeak(probe="force", times=3),))
    probes = [displacement("x", end, RIGHT), reaction("force", end, RIGHT)]
    series = finish(model([bar], [support(face("bar", "left")), support(end, UP)], size=0.2), [pull], probes).series
    at_peak = series["x"][series["force"].argmax()]
    assert at_peak == approx(FT * 0.2 / E, rel=0.02)
    assert series["x"][-2] < 3 * at_peak <= series["x"][-1]
