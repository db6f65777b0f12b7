"""What a given loss does to a tie, whose strength once cracked is that of its bars."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from rcm.solver import ir
from rcm.solver.analysis.plane.parts import build_parts
from rcm.solver.corrosion.plane import PlaneCorrosion
from rcm.solver.materials import bond
from rcm.solver.mesh.mesh import build_mesh

from ..models import (
    CONCRETE,
    DOWN,
    FT,
    RIGHT,
    STEEL,
    UP,
    analysis,
    bar_layer,
    face,
    finish,
    model,
    move,
    point,
    reaction,
    rectangle,
    ring,
    stage,
    support,
)  # fmt: skip

END = face("tie", "right")
FLAT_TOPPED = replace(STEEL, tensile_strength=STEEL.yield_strength)
TIE = model(
    [rectangle("tie", 0, 0, 0.4, 0.1, CONCRETE, 0.1)],
    [support(face("tie", "left"), RIGHT), support(point(0, 0), UP)],
    [bar_layer("bar", face("tie", "bottom"), 0.05, 400e-6, 0.022, FLAT_TOPPED)],
    size=0.1,
)
SLAB = model(
    [rectangle("slab", 0, 0, 2, 0.4, CONCRETE)],
    [support(face("slab", "top"))],
    [bar_layer("bar", face("slab", "bottom"), 0.05, 2000e-6), bar_layer("other", face("slab", "top"), 0.05, 2000e-6)],
)


def corrode(loss, *zones, expansion=1.0):
    return ir.Corrode(bars=("bar",), mass_loss=loss, expansion=expansion, within=zones)


def corroded(structure, *stages):
    """The bars after the stages, and the positions of their points."""
    mesh = build_mesh(structure, [])
    parts = build_parts(mesh, set(), {"bar"})
    course = PlaneCorrosion(analysis(structure, []), mesh, parts.reinforcement)
    for actions in stages:
        course.begin(stage(*actions), set())
        course.advance(1.0)
        course.commit(1.0)
    [bars] = parts.reinforcement
    return bars, parts.solids[0].points[bars.host]


def mean_loss(bars, chosen):
    return np.average(bars.mass_loss[chosen], weights=bars.steel.weights.ravel()[chosen])


@pytest.mark.parametrize("zones", [(), (ir.Window(left=0.11, right=0.13),)], ids=["everywhere", "in a short pit"])
@pytest.mark.parametrize("loss", [0.0, 0.4])
def test_a_tie_is_as_strong_as_the_steel_that_is_left(loss, zones):
    stages = [stage(corrode(loss, *zones)), stage(move(END, RIGHT, 0.004))]
    force = finish(TIE, stages, [reaction("force", END, RIGHT)]).series["force"]
    assert force.max() == approx((1 - loss) * 400e-6 * 400e6, rel=0.02)


def test_with_no_steel_left_a_tie_is_plain_concrete():
    stages = [stage(corrode(1.0)), stage(move(END, RIGHT, 0.001))]
    force = finish(TIE, stages, [reaction("force", END, RIGHT)]).series["force"]
    assert force.max() == approx(FT * 0.01, rel=0.03)
    assert abs(force[-1]) < 30


def test_rust_cracks_the_cover_along_the_bars_and_mere_loss_does_not():
    def opening(expansion):
        fields = finish(replace(SLAB, element_size=0.2), [stage(corrode(0.1, expansion=expansion))]).fields
        return fields["strain"][:, 1].max()

    assert opening(1.0) == approx(0, abs=1e-12)
    assert opening(2.0) > 10 * FT / CONCRETE.modulus


def test_rust_weakens_bond():
    bonds = [
        corroded(TIE, [corrode(loss, expansion=2)])[0].bond.block.constants[bond.REMAINING].mean()
        for loss in (0, 0.1, 0.3)
    ]
    assert bonds[0] == approx(1) and bonds[0] > bonds[1] > bonds[2] > 0


def test_loss_is_never_undone_and_spares_other_bars():
    bars, points = corroded(SLAB, [corrode(0.3, ir.Window(right=1.0))], [corrode(0.1)])
    named = bars.owner == "bar"
    assert bars.mass_loss[named & (points[:, 0] < 0.9)] == approx(0.3)
    assert bars.mass_loss[named & (points[:, 0] > 1.1)] == approx(0.1)
    assert not bars.mass_loss[~named].any()


def test_two_stages_swell_the_bars_as_much_as_one():
    once, _ = corroded(SLAB, [corrode(0.3, expansion=2)])
    twice, _ = corroded(SLAB, [corrode(0.1, expansion=2)], [corrode(0.3, expansion=2)])
    assert twice.swelling == approx(once.swelling)


def test_a_zone_that_holds_the_bars_takes_the_whole_loss_however_they_are_smeared():
    bars, _ = corroded(SLAB, [corrode(0.4, ir.Window(top=0.06))])
    assert mean_loss(bars, bars.owner == "bar") == approx(0.4)


def test_a_zone_that_misses_the_bars_is_refused_however_they_are_smeared():
    with pytest.raises(ir.ModelError, match="none of these bars"):
        corroded(SLAB, [corrode(0.4, ir.Window(bottom=0.08))])


def test_a_narrow_zone_beside_a_wide_one_still_takes_the_whole_loss():
    bars, points = corroded(SLAB, [corrode(0.4, ir.Window(right=0.5), ir.Window(left=1.51, right=1.52))])
    assert bars.mass_loss[points[:, 0] > 1].max() == approx(0.4)


@pytest.mark.parametrize("centre", [DOWN, 0.0, np.pi, 5.0])
def test_an_arc_takes_its_share_of_a_ring(centre):
    hoop = model([ring(4, 0.3, CONCRETE)], bars=[bar_layer("bar", face("ring", "inner"), 0.05, 1e-3)])
    bars, points = corroded(hoop, [corrode(0.4, ir.Arc(centre=centre, span=np.pi / 2))])
    assert mean_loss(bars, slice(None)) == approx(0.1, rel=0.01)
    middle = bars.mass_loss @ points
    assert middle / np.linalg.norm(middle) == approx([np.cos(centre), np.sin(centre)], abs=0.01)
