"""Numbers a frame's unknowns, and says which of them a member's end or a place moves with."""

from typing import NamedTuple

import numpy as np

from ... import ir
from ...ir import frames
from ...ir.frames import Nodes, Vector
from ...results import Floats, Ints

Terms = dict[int, float]
FORCES, MOMENTS = 0, 1
"""The groups whose residuals are measured apart, so that a great thrust cannot hide an error in bending."""
LEFT, RIGHT, BOTTOM, TOP, BACK, FRONT = range(6)
"""The faces of a joint."""


class Body(NamedTuple):
    """A rigid body, whose six `dofs` are how the point `at` moves along x, y and z, and turns about them."""

    dofs: Ints
    at: Floats

    def carrying(self, point: Floats) -> Floats:
        """The matrix (6, 6) of how a point that is fixed to it moves and turns."""
        x, y, z = point - self.at
        matrix = np.eye(6)
        matrix[:3, 3:] = [[0, z, -y], [-z, 0, x], [y, -x, 0]]
        return matrix


def _is_skew(ways: tuple[Vector, ...]) -> bool:
    """Whether holding a place along these differs from holding it along their images in the plane of x and y."""
    own = np.reshape(ways, (-1, 3))
    both = np.concatenate([own, own * [1, 1, -1]])
    return len(ways) in (1, 2) and bool(np.linalg.matrix_rank(both, 1e-9) > np.linalg.matrix_rank(own, 1e-9))


def is_planar(analysis: ir.Analysis) -> bool:
    """Whether the frame, its sections and all that acts on it are symmetrical about one plane of x and y."""
    frame, actions = analysis.model.frame, [action for stage in analysis.stages for action in stage.actions]
    assert frame is not None
    square = all(abs(each.axes[2][2]) > 1 - 1e-9 for each in frame.members)
    ways = [each.direction for each in actions if isinstance(each, frames.NodeLoad | frames.NodeMove)]
    turned = any(getattr(each, "heading", 0) or getattr(each, "sideways", None) for each in actions)
    holds = [it for each in frame.supports for it in (each.directions, each.rotations)]
    skew = any(map(_is_skew, {*holds, *(each.directions for each in frame.ties)}))
    twists = any(len({at[2] for at in floor.at.at}) > 1 for floor in frame.diaphragms)
    return square and not (turned or skew or twists) and not any(way[2] for way in ways)


class Layout:
    """Each point is one body, but a joint that deforms is six faces. A plane frame lacks the unknowns `flat`."""

    def __init__(self, frame: frames.Frame, planar: bool) -> None:
        self.frame, self.planar = frame, planar
        self.groups: list[int] = []
        self.flat: list[int] = []
        self.mirrored: list[Terms] = []
        """In a plane frame these sums stay zero, so that the back of each joint mirrors its front."""
        self.bodies: list[Body] = []
        self.joints = {joint.at: joint for joint in frame.joints}
        self.at: dict[Vector, list[Body]] = {}
        for node in frame.nodes:
            joint = self.joints.get(node)
            if joint is None or joint.model == "rigid":
                self.at[node] = [self._body(np.array(node), True)]
            else:
                offsets = np.kron(np.diag(joint.size), [[-0.5], [0.5]])
                self.at[node] = [self._body(node + offset, face < BACK) for face, offset in enumerate(offsets)]
                pairs = zip(*(face.dofs.tolist() for face in self.at[node][BACK:]), (-1, -1, 1, 1, 1, -1), strict=True)
                self.mirrored += [{back: 1.0, front: float(sign)} for back, front, sign in pairs] * planar

    @property
    def dofs(self) -> int:
        return len(self.groups)

    @property
    def translations(self) -> Ints:
        return np.array([body.dofs[:3] for body in self.bodies])

    def new(self, count: int, group: int) -> Ints:
        """Numbers further unknowns. Each should be a length, or a turn."""
        self.groups += [group] * count
        return np.arange(self.dofs - count, self.dofs)

    def _body(self, at: Floats, in_plane: bool) -> Body:
        self.bodies.append(body := Body(np.append(self.new(3, FORCES), self.new(3, MOMENTS)), at))
        self.flat += body.dofs[2:5].tolist() * (self.planar and in_plane)
        return body

    def end_of(self, node: Vector, outward: Floats) -> tuple[Body, Floats]:
        """The body that carries the end of a member which leaves a point that way, and where that end is."""
        joint, bodies, axis = self.joints.get(node), self.at[node], int(abs(outward).argmax())
        face = np.array(node) + (outward * joint.size[axis] / 2 if joint else 0.0)
        return bodies[2 * axis + (outward[axis] > 0) if len(bodies) > 1 else 0], face

    def middle(self, node: Vector) -> list[Body]:
        """The bodies whose mean is how a point moves: for a joint that deforms, its two faces on the column."""
        return self.at[node] if len(self.at[node]) == 1 else self.at[node][BOTTOM : TOP + 1]

    def along(self, place: Nodes, way: Vector | Floats, turning: bool = False) -> Terms:
        """The weighted mean displacement of a place along a direction, or its turn about that."""
        terms: Terms = {}
        for node, weight in zip(place.at, place.weights, strict=True):
            for body in (bodies := self.middle(node)):
                own = zip(body.dofs[3 * turning :].tolist(), way, strict=False)
                terms |= {dof: weight * share / len(bodies) for dof, share in own if share and weight}
        return terms

    def vector(self, terms: Terms) -> Floats:
        found = np.zeros(self.dofs)
        found[list(terms)] = list(terms.values())
        return found


def each_of(place: Nodes) -> list[Nodes]:
    return [Nodes(at=(node,), weights=(1.0,)) for node in place.at]


def difference(first: Terms, second: Terms) -> Terms:
    return first | {dof: first.get(dof, 0.0) - weight for dof, weight in second.items()}
