"""The blocks of the joints that deform: one for their concrete, and one for their steel and bond."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...elements.bundle import Bundle, Fibres, Strand, padded
from ...elements.fibres import concrete_fibres, steel_fibres
from ...elements.joint import X, Y, Z, concrete_springs
from ...ir import frames
from ...ir.joints import Joint
from ...materials import bond_loops, linear
from ...results import Floats, Ints
from .joint_bars import Bar, JointBars, Run, Tie
from .layout import BOTTOM, FORCES, FRONT, LEFT, TOP, Body, Layout, Terms, difference
from .members import ARM, Members
from .thrusts import Thrusts, clamp, no_thrusts

BEAM_BARS, COLUMN_BARS, HOOPS, SLAB_BARS, BOND, STAYS = "beam_bar", "column_bar", "hoop", "slab_bar", "bond", "stay"
TRACE = 1e-4


class Spring(NamedTuple):
    """Of steel or bond, along an axis of a joint. `terms` give its stretch, and `unit` is the stretch at yield."""

    joint: str
    group: str
    axis: int
    terms: Terms
    fibres: Fibres
    unit: float = 1.0


class _Pair(NamedTuple):
    dofs: Ints
    matrix: Floats
    fibres: list[Fibres]


def _carried(body: Body, point: Floats, axis: int, share: float = 1.0) -> Terms:
    """How a point that is fixed to a face moves along an axis."""
    row = body.carrying(point)[axis]
    return {dof: share * weight for dof, weight in zip(body.dofs.tolist(), row.tolist(), strict=True) if weight}


def _elastic(fibres: Fibres, modulus: float) -> Fibres:
    return fibres._replace(law=linear.LAW, constants=linear.constants(np.full(len(fibres.sizes), modulus)))


def _concrete(joint: Joint, faces: list[Body], depths: Floats, planar: bool) -> list[_Pair]:
    """Turns are scaled by an arm, so that all six of a pair's movements and forces are alike."""
    middle, size, found = np.array(joint.at), np.array(joint.size), []
    scale = np.repeat([1.0, ARM * size.mean()], 3)
    for springs in concrete_springs(size, depths, joint.divisions, joint.layers, planar):
        fibres = concrete_fibres(
            joint.concrete, springs.rows() / scale, springs.area * springs.lengths, springs.lengths
        )
        first, second = (faces[face] for face in springs.faces)
        matrix = scale[:, None] * np.concatenate([-first.carrying(middle), second.carrying(middle)], axis=1)
        fibres = _elastic(fibres, joint.concrete.modulus) if joint.model == "elastic" else fibres
        found.append(_Pair(np.append(first.dofs, second.dofs), matrix[None], [fibres]))
    return found


def _steel(joint: Joint, group: str, axis: int, terms: Terms, bar: Bar, length: float) -> Spring:
    grade = bar.layer.steel
    fibres = steel_fibres(
        grade, joint.steel_law, np.array([[1 / length]]), np.array([bar.area * length]), bar.layer.name
    )
    fibres = _elastic(fibres, grade.modulus) if joint.model == "elastic" else fibres
    return Spring(joint.name, group, axis, terms, fibres, fibres.yield_strain * length)


def _bond(joint: Joint, axis: int, slip: int, bar: Bar) -> Spring:
    """Over half the joint."""
    surface = 4 * bar.area / bar.layer.diameter * joint.size[axis] / 2
    constants = bond_loops.constants(joint.concrete.strength, 1)
    fibres = Fibres(bond_loops.LAW, constants, np.ones((1, 1)), np.array([surface]), bar.layer.name)
    if joint.model == "elastic":
        fibres = _elastic(fibres, bond_loops.ELASTIC * constants[bond_loops.STRENGTH, 0])
    return Spring(joint.name, BOND, axis, {slip: 1.0}, fibres)


def _of_run(joint: Joint, faces: list[Body], run: Run, slip: int) -> list[Spring]:
    """The inner node's unknown is its slip against the faces that the bond bears on."""
    found, axis = [], run.axis
    for bar, face, length in run.halves:
        point, inner = joint.at + bar.at, {slip: 1.0}
        for other in np.flatnonzero(run.bearing):
            inner |= _carried(faces[other], point, axis, run.bearing[other])
        outer = _carried(faces[face], point, axis)
        terms = difference(outer, inner) if face % 2 else difference(inner, outer)
        found.append(_steel(joint, COLUMN_BARS if axis == Y else BEAM_BARS, axis, terms, bar, length))
        found.append(_bond(joint, axis, slip, bar))
    return found


def _of_tie(joint: Joint, faces: list[Body], group: str, tie: Tie) -> Spring:
    low, high = (_carried(face, joint.at + tie.bar.at, tie.axis) for face in faces[2 * tie.axis : 2 * tie.axis + 2])
    return _steel(joint, group, tie.axis, difference(high, low), tie.bar, tie.length)


def _mean(many: list[Terms]) -> Terms:
    return {dof: sum(terms.get(dof, 0.0) for terms in many) / len(many) for terms in many for dof in terms}


def _stay(joint: Joint, axis: int, terms: Terms, modulus: float) -> Spring:
    """Elastic, on a strain of the whole joint."""
    length, volume = joint.size[axis], float(np.prod(joint.size))
    fibres = Fibres(linear.LAW, linear.constants(np.array([modulus])), np.array([[1 / length]]), np.array([volume]))
    return Spring(joint.name, STAYS, axis, terms, fibres)


def _stays(joint: Joint, faces: list[Body], bars: JointBars, planar: bool) -> Iterator[Spring]:
    """What holds the motions that Kim's springs leave free.

    If all faces turn alike about their own middles, no concrete spring stretches. In a plane of beams, bond resists
    that. In plan, and in an upright plane without beams, one spring in shear does. It carries only what statics asks.
    Two bare faces with no hoop between them would drift apart once cracked, so a trace of stiffness is left there.
    """
    concrete = joint.concrete
    shear_modulus = concrete.modulus / (2 + 2 * concrete.poisson)
    for axis in {X, Z}.difference(bars.beam_axes):
        if joint.hoops is None:
            low, high = (_carried(face, face.at, axis) for face in faces[2 * axis : 2 * axis + 2])
            yield _stay(joint, axis, difference(high, low), TRACE * concrete.modulus)
        if not planar:
            low, high = (_carried(face, np.array(joint.at), axis) for face in faces[BOTTOM : TOP + 1])
            yield _stay(joint, Y, difference(high, low), shear_modulus)
    if not planar:
        columns, swings = [faces[face] for face in bars.on if face // 2 == Y], []
        for face in (face for face in bars.on if face // 2 != Y):
            body, across = faces[face], 2 - face // 2
            share = 2 * joint.size[Y] / joint.size[face // 2] * (1 if face in (LEFT, FRONT) else -1)
            held = _mean([_carried(column, body.at, across, share) for column in columns])
            swings.append(difference(_carried(body, body.at, across, share), held))
        yield _stay(joint, Y, _mean(swings), shear_modulus)


def _undamped(dofs: list[Ints], matrices: list[Floats], fibres: list[list[Fibres]]) -> Bundle:
    """A joint's springs are far stiffer before it cracks than after, and would hold it fast."""
    all_dofs, matrix = padded(dofs, matrices)
    block = Bundle(dofs=all_dofs, matrix=matrix, weights=np.ones((len(dofs), 1)), fibres=fibres)
    sound = np.zeros(len(dofs), dtype=bool)
    block.sound = lambda: sound
    return block


class Joints:
    """`springs` are the points of the second of `blocks`."""

    def __init__(self, layout: Layout, members: Members) -> None:
        meeting: dict[frames.Vector, list[frames.Member]] = defaultdict(list)
        for member in layout.frame.members:
            meeting[member.start].append(member)
            meeting[member.end].append(member)
        self.springs: list[Spring] = []
        self.clamping = no_thrusts()
        pairs, above = list[_Pair](), dict[str, frames.Member]()
        for joint in (each for each in layout.frame.joints if each.model != "rigid"):
            faces, bars = layout.at[joint.at], JointBars(joint, meeting[joint.at], layout.planar)
            pairs += _concrete(joint, faces, bars.depths(), layout.planar)
            for run in bars.runs():
                self.springs += _of_run(joint, faces, run, int(layout.new(1, FORCES)[0]))
            self.springs += [_of_tie(joint, faces, HOOPS, tie) for tie in bars.hoops()]
            self.springs += [_of_tie(joint, faces, SLAB_BARS, tie) for tie in bars.slab_bars()]
            self.springs += _stays(joint, faces, bars, layout.planar)
            above |= {joint.name: bars.on[TOP]} if TOP in bars.on else {}
        self.blocks = [_undamped(*map(list, zip(*pairs, strict=True)))] if pairs else []
        if self.springs:
            dofs = [np.array(list(each.terms)) for each in self.springs]
            matrices = [np.array([[list(each.terms.values())]]) for each in self.springs]
            self.blocks.append(_undamped(dofs, matrices, [[each.fibres] for each in self.springs]))
            self._clamp(layout, members, above)

    def weaken_bond(self, steel: Strand, fibres: Ints, remaining: Floats) -> None:
        """Leaves that share of the bond of those fibres that are halves of bars, each the spring before its bond."""
        if self.springs and steel in (strands := self.blocks[1].strands):
            for bond in (each for each in strands if each.law is bond_loops.LAW):
                _, own, theirs = np.intersect1d(bond.point, steel.point[fibres] + 1, return_indices=True)
                bond.constants[bond_loops.REMAINING, own] = remaining[theirs]

    def _clamp(self, layout: Layout, members: Members, above: dict[str, frames.Member]) -> None:
        """The thrust of the column above, at the last step, strengthens the bond of beam bars (Kim eq. 2.7)."""
        block, strengths = self.blocks[1], {it.name: it.concrete.strength for it in layout.frame.joints}
        for strand in (each for each in block.strands if each.law is bond_loops.LAW):
            springs = [self.springs[point] for point in strand.point]
            own = np.flatnonzero([it.axis != Y and it.joint in above for it in springs])
            columns = [(above[springs[index].joint], strengths[springs[index].joint]) for index in own]
            sections = [members.named[it.name].index * members.points + it.points // 2 for it, _ in columns]
            at, squash = np.array(sections, dtype=np.int64), np.array([it.section.area * fc for it, fc in columns])
            self.clamping = Thrusts(strand.constants[bond_loops.CLAMPING], own, at, 1 / squash)
            block.after_commit = lambda: clamp(self.clamping, members.sections.stress[0])
