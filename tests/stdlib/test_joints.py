"""The joint macro-element: its kinematics, its stiffness by hand, its symmetries, and what it refuses."""

import numpy as np
import pytest
from pytest import approx

from rcm.lang import ProgramError
from rcm.solver.analysis.frame.joints import BEAM_BARS, BOND, COLUMN_BARS
from rcm.solver.analysis.frame.layout import BOTTOM, FRONT, LEFT, RIGHT, TOP
from rcm.solver.analysis.frame.parts import FrameParts
from rcm.solver.analysis.frame.rusting import rusting_of

from .solved import loaded, outputs

COMMON = """
use std.joint
concrete mix { strength = 30 MPa; modulus = 25 GPa }
steel grade { yield_strength = 400 MPa; modulus = 200 GPa }
let layer = bars(bar(20 mm, 300 mm^2), grade, count = 3, depth = 50 mm)
section beam { width = 300 mm; depth = 500 mm; concrete = mix; top = layer; bottom = layer }
section column = beam with { width = 400 mm; depth = 600 mm }
let ties = smeared_bars(10 mm, grade, ratio = 0.5 %)
let mesh = bars(10 mm, grade, area = 400 mm^2, depth = 40 mm)
let middle = point(0 m, 0 m)
"""
SHAPES = {
    "interior": "",
    "exterior": 'form = "exterior", hoops = ties',
    "roof": 'form = "roof", cross_beam = beam',
    "knee": 'form = "knee", model = "elastic"',
    "corner": 'form = "corner", hoops = ties',
    "shallower cross beam": "cross_beam = t_section(beam with { depth = 400 mm }, 1 m, 120 mm, mesh)",
    "thinner upper column": "cross_beam = beam, upper_column = beam with { top = layer with { count = 2 } }",
}


def parts_of(tmp_path, structure, in_space=True):
    push = f"load(middle, right, 1 kN, heading = {30 * in_space} deg)"
    text = f"{COMMON}structure it {structure}\nhistory life {{ stage {{ {push} }} }}\n"
    text += "analysis test { model = it; history = life }"
    return FrameParts(loaded(tmp_path, text).analyses["test"])


def stiffness(parts):
    found = np.zeros((parts.layout.dofs,) * 2)
    for block in parts.joints.blocks:
        own = np.einsum("eci,cde,edj->eij", block.matrix[:, 0], block.elastic, block.matrix[:, 0])
        np.add.at(found, (block.dofs[:, :, None], block.dofs[:, None]), own)
    return found


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_only_rigid_motions_are_free(tmp_path, shape):
    parts = parts_of(tmp_path, f"= joint.subassemblage(column, beam, 5 m, 3 m, {shape})")
    shift, turn = np.random.default_rng(0).normal(size=(2, 3))
    moved = np.zeros(parts.layout.dofs)
    for body in parts.layout.bodies:
        moved[body.dofs] = *(shift + np.cross(turn, body.at)), *turn
    assert max(abs(block.strains(moved)).max() for block in parts.joints.blocks) < 1e-12
    matrix = stiffness(parts)
    own = np.flatnonzero(matrix.diagonal())
    values = np.linalg.eigvalsh((matrix / np.sqrt(np.outer(*[matrix.diagonal().clip(1)] * 2)))[np.ix_(own, own)])
    assert abs(values[5]) < 1e-12 and values[6] > 1e-3


@pytest.mark.parametrize("model", ["yielding", "elastic"])
def test_the_stiffness_of_a_face_by_hand(tmp_path, model):
    """Kim eq. 3.5, 3.6, 3.13, 3.14, 3.45, 3.53, 3.63 and 3.69, with all else held."""
    tee = "t_section(beam, 1 m, 120 mm, mesh)"
    parts = parts_of(tmp_path, f'= joint.subassemblage(column, {tee}, 5 m, 3 m, hoops = ties, model = "{model}")')
    x, y, z, harmonic = 0.6, 0.5, 0.4, sum(1 / (m - 0.5) for m in range(1, 11))
    concrete = 25e9 * (y * z / x + sum(2 * x * y * z * x**2 / (x**2 + side**2) ** 2 * harmonic for side in (y, z)))
    steel = 200e9 * (6 * 300e-6 / (x / 2 + y / 2) + 0.005 * z * 0.4 / (x - 0.1) + 400e-6 / x)
    matrix, face = stiffness(parts), parts.layout.at[0, 0, 0][RIGHT].dofs[0]
    assert matrix[face, face] == approx(concrete + steel, rel=1e-9)
    (slip,) = next(each.terms for each in parts.joints.springs if each.group == BOND)
    bond = 2.5e6 * 30**0.5 * 0.02**0.4 / 0.02e-3 * (4 * 300e-6 / 0.02) * x
    assert matrix[slip, slip] == approx(bond + 2 * 200e9 * 300e-6 / (x / 2 + y / 2))


def test_bond_bears_on_the_nearest_face_in_a_plane_of_beams(tmp_path):
    def bearings(parts, group):
        faces = parts.layout.at[0, 0, 0]
        springs = [each for each in parts.joints.springs if each.group == group]
        return {tuple(round(abs(it.terms.get(face.dofs[it.axis], 0)), 3) for face in faces) for it in springs}

    one_way = parts_of(tmp_path, "= joint.subassemblage(column, beam, 5 m, 3 m)")
    assert all(each[BOTTOM] + each[TOP] == 1 for each in bearings(one_way, BEAM_BARS))
    assert {each[LEFT] + each[RIGHT] for each in bearings(one_way, COLUMN_BARS)} == {1}
    two_way = parts_of(tmp_path, "= joint.subassemblage(column, beam, 5 m, 3 m, cross_beam = beam)")
    assert {(each[RIGHT], each[FRONT]) for each in bearings(two_way, COLUMN_BARS)} == {
        (0, 0), (1, 0), (0.5, 0), (0, 0.5), (0.5, 0.5),
    }  # fmt: skip


def cross(right="beam", post="column", joint=""):
    return f"""{{
  member(point(0 m, -1.5 m), middle, {post}); member(middle, point(0 m, 1.5 m), {post})
  member(point(-2.5 m, 0 m), middle, beam); member(middle, point(2.5 m, 0 m), {right})
  joint(middle{joint}); support(point(0 m, -1.5 m))
}}"""


def test_bars_that_differ_are_spliced_and_those_that_meet_none_are_anchored(tmp_path):
    other = "beam with { top = [layer with { count = 4 }, layer with { count = 2; depth = 250 mm }] }"
    parts = parts_of(tmp_path, cross(other))
    faces, springs = parts.layout.at[0, 0, 0], [each for each in parts.joints.springs if each.group == BEAM_BARS]
    areas = [
        sum((it.fibres.sizes * it.fibres.rows).item() for it in springs if faces[face].dofs[0] in it.terms)
        for face in (LEFT, RIGHT)
    ]
    assert areas == approx([(6 + 2) * 300e-6, 9 * 300e-6])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"right": "beam with { depth = 450 mm }"}, "must be equally deep"),
        ({"right": "beam with { width = 600 mm }"}, "must pass within the column"),
        ({"right": "section(300 mm, 500 mm, mix)"}, "needs the bars of its members"),
        ({"post": "round_section(600 mm, mix, layer with { count = 8 })"}, "is round"),
    ],
)
def test_what_the_springs_cannot_stand_for_is_refused_unless_rigid(tmp_path, changes, cause):
    with pytest.raises(ProgramError, match=cause):
        parts_of(tmp_path, cross(**changes))
    assert not parts_of(tmp_path, cross(**changes, joint=', model = "rigid"')).joints.blocks


def test_a_square_joint_answers_alike_each_way(tmp_path):
    found = outputs(tmp_path, COMMON + """
let corners = layer with { count = 2; size = 28 mm }
section square = beam with { width = 500 mm; top = corners; bottom = corners }
structure it = joint.subassemblage(square, beam, 5 m, 3 m, hoops = ties, cross_beam = beam)
template pushed(heading) {
  history life { stage { move(it.loaded, right, by = 45 mm, pivots = true, heading = heading) } }
  analysis test { model = it; history = life }
  let storey = joint.response(test, sideways = heading == 90 deg)
}
let runs = [pushed(heading) for heading in [0, 90, 180] * 1 deg]
output found = [
  { shear = abs(last(it.shear)), swelling = last(it.horizontal_swelling), joint = abs(last(it.joint_drift)) }
  for it in runs.storey
]
""")["found"]  # fmt: skip
    for first, *others in found.values():
        assert first > 0 and others == approx([first] * 2, rel=0.01)


@pytest.mark.parametrize("form", ["interior", "knee"])
def test_a_plane_frame_is_the_same_solved_in_space(tmp_path, form):
    found = outputs(tmp_path, COMMON + f"""
structure it = joint.subassemblage(column, beam, 5 m, 3 m, "{form}", hoops = ties, behaviour = uncracked())
structure held {{ it; support(it.loaded, right, heading = 90 deg, pivots = true) }}
let push = move(it.loaded, right, by = 1.5 % * it.drift_height, pivots = true)
history flat {{ stage {{ push }} }}
history deep {{ stage {{ push; load(middle, right, 1 N, heading = 90 deg) }} }}
analysis plane {{ model = held; history = flat; probe base = reaction(it.base, left) }}
analysis space {{ model = held; history = deep; probe base = reaction(it.base, left) }}
output shears = [last(plane.base), last(space.base)]
""")["shears"]  # fmt: skip
    assert found[0] == approx(found[1], rel=0.01)


@pytest.mark.parametrize(("form", "beams", "columns"), [("interior", 2, 2), ("corner", 1, 2), ("roof", 2, 1)])
def test_the_shares_of_drift_are_those_of_elastic_cantilevers(tmp_path, form, beams, columns):
    found = outputs(tmp_path, COMMON + f"""
structure it = joint.subassemblage(column, beam, 5 m, 3 m, "{form}", model = "rigid", behaviour = uncracked())
history life {{ stage {{ load(it.loaded, right, 10 kN) }} }}
analysis test {{ model = it; history = life }}
let storey = joint.response(test)
output parts = [last(storey.beam_drift), last(storey.column_drift), last(storey.joint_drift)]
""")["parts"]  # fmt: skip
    on_beam = 1e4 * columns * 1.5 / (beams * 2.5)
    expected = on_beam * 2.2**3 / (25e9 * 0.3 * 0.5**3 / 4) / 2.5, 1e4 * 1.25**3 / (25e9 * 0.4 * 0.6**3 / 4) / 1.5, 0
    # What is left includes the stretch of the column under a single beam's shear.
    assert found == approx(expected, abs=0.01 * expected[0])


def test_an_elastic_joint_never_yields_and_bar_strain_reads_within_a_joint(tmp_path):
    found = outputs(tmp_path, COMMON + """
template pushed(model) {
  structure it = joint.subassemblage(column, beam, 5 m, 3 m, model = model, behaviour = uncracked())
  history life { stage { move(it.loaded, right, by = 60 mm, pivots = true) } }
  analysis test { model = it; history = life; probe strain = bar_strain(layer) }
}
let runs = [pushed(model).test for model in ["elastic", "yielding"]]
output secants = [last(it.shear[1]) / 2 / at_crossing(it.shear[1], of = it.sway[1], level = 30 mm) for it in runs]
output strains = [last(runs[2].strain), 0.002 * max(last(runs[2].beam_bar_yield[1]), last(runs[2].column_bar_yield))]
""")  # fmt: skip
    assert found["secants"][0] == approx(1, rel=0.01) and found["secants"][1] < 0.6
    assert found["strains"][0] == approx(found["strains"][1]) and found["strains"][0] > 0.002


def bond_strengths(parts):
    """Along each axis, the set of them over that of sound bond."""
    block, moved = parts.joints.blocks[1], np.zeros(parts.layout.dofs)
    bonds = [(index, each) for index, each in enumerate(parts.joints.springs) if each.group == BOND]
    moved[[dof for _, each in bonds for dof in each.terms]] = 2e-3
    block.trial(moved, wants_stiffness=False)
    shares = [(each.axis, block.stress[0, index] / each.fibres.sizes[0] / 2.5e6 / 30**0.5) for index, each in bonds]
    return [sorted({round(share, 6) for own, share in shares if own == axis}) for axis in (0, 1)]


def test_rust_weakens_the_bond_of_the_bars_that_it_is_on(tmp_path):
    (analysis,) = loaded(tmp_path, COMMON + """
let rusty = bars(20 mm, grade, count = 3, depth = 50 mm)
structure it = joint.subassemblage(column, beam with { top = rusty }, 5 m, 3 m)
history life { stage { corrode(corrosion(rusty, 21 %, expansion = 2)) } }
analysis test { model = it; history = life }
""").analyses.values()  # fmt: skip
    rusting = rusting_of(analysis, parts := FrameParts(analysis))
    rusting.begin(analysis.stages[0])
    rusting.advance(1.0)
    # The diameter swells by √1.21 - 1, and lifts the concrete by half of that.
    assert bond_strengths(parts) == [approx([np.exp(-0.05 / 0.06), 1], rel=1e-5), [1]]


def test_thrust_from_above_strengthens_the_bond_of_beam_bars_alone(tmp_path):
    parts = parts_of(tmp_path, cross(), in_space=False)
    parts.members.sections.stress[0] = -0.2 * 30e6 * 0.4 * 0.6
    parts.joints.blocks[1].commit()
    assert bond_strengths(parts) == [[1.2], [1]]
