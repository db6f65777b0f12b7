import numpy as np
import pytest
from pytest import approx

from rcm.solver.analysis.plane.parts import build_parts
from rcm.solver.materials import concrete
from rcm.solver.mesh.mesh import build_mesh

from ..models import CONCRETE, bar_layer, face, haunch, model, rectangle

ZONE = 0.06


@pytest.mark.parametrize("upright", [False, True])
@pytest.mark.parametrize("shear", [0.0, 2e-4])
def test_a_compression_zone_crushes_over_two_and_a_half_depths_unless_it_carries_shear(upright, shear):
    sizes, side = ((0.3, 0.6), "left") if upright else ((0.6, 0.3), "bottom")
    bars = bar_layer("bar", face("member", side), 0.05, 700e-6)
    mesh = build_mesh(model([rectangle("member", 0, 0, *sizes, CONCRETE)], bars=[bars], size=0.05), [])
    [solid] = build_parts(mesh, [], set()).solids
    lengths, order = solid.block.constants[concrete.CRUSHING_LENGTH], slice(None, None, -1 if upright else 1)
    usual, (along, across), curvature = lengths.max(), mesh.nodes.T[order], 0.0018 / ZONE
    bent = [curvature * along * (0.3 - ZONE - across), curvature * along**2 / 2 + shear * along]
    solid.block.trial(np.stack(bent[order], axis=1).ravel(), False)
    solid.block.commit()
    if shear:
        assert lengths == approx(usual)
    else:
        assert usual > 3 * ZONE and lengths.min() == approx(2.5 * ZONE, rel=0.01)


def test_a_haunch_does_not_take_the_rule_from_the_members_beside_it():
    regions = [rectangle("member", 0, 0, 1.2, 0.3, CONCRETE), rectangle("wall", 0, 0.3, 0.2, 0.6, CONCRETE)]
    corner, bars = (
        haunch("corner", 0.2, 0.3, 0.1, 0.1, CONCRETE),
        bar_layer("bar", face("member", "bottom"), 0.05, 7e-4),
    )
    mesh = build_mesh(model([corner, *regions], bars=[bars], size=0.05), [])
    [solid] = build_parts(mesh, [], set()).solids
    (x, y), curvature = mesh.nodes.T, 0.0018 / ZONE
    solid.block.trial(np.stack([curvature * x * (0.3 - ZONE - y), curvature * x**2 / 2], axis=1).ravel(), False)
    solid.block.commit()
    lengths = solid.block.constants[concrete.CRUSHING_LENGTH, solid.points[:, 0] > 0.5]
    assert lengths.min() == approx(2.5 * ZONE, rel=0.01)
