"""Frames, with their actions and probes."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from math import dist, pi
from typing import Any

from rcm.solver import ir
from rcm.solver.ir import frames
from rcm.solver.ir.curves import JOINED
from rcm.solver.ir.frames import AXES, Nodes, Vector, way

from ..values.items import Item, Part
from .behaviours import behaviour_of
from .history import path_of
from .joints import JointLowering
from .model import flattened, held_along
from .origins import Misfit

FRAME_ACTIONS = {"load", "move", "cycles", "orbit", "hold", "release"}
FRAME_PROBES = {"displacement", "acceleration", "reaction", "in_member", "in_joint", "in_storey"}


def is_frame(structure: Item | None) -> bool:
    return structure is not None and any(part.item.kind == "member" for part, _ in flattened(structure))


def _way(item: Item) -> Vector:
    return way(item.number("direction"), item.optional("heading") or 0.0)


def held_ways(item: Item) -> tuple[Vector, ...]:
    """With no heading, `horizontal` is every level direction."""
    heading = item.optional("heading")
    ways = [way(direction, heading or 0.0) for direction in held_along(item)]
    return (*ways, *[AXES[2]] * (heading is None and AXES[0] in ways))


class FrameLowering(JointLowering):
    def __init__(self) -> None:
        super().__init__()
        self._nodes: dict[Vector, Vector] = {}

    def node(self, point: Item) -> Vector:
        """Points within a millimetre of one another are the same."""
        at = point.number("x"), point.number("y"), point.optional("z") or 0.0
        at = round(at[0], 9) + 0.0, round(at[1], 9) + 0.0, round(at[2], 9) + 0.0
        if at not in self._nodes:
            self._nodes[at] = next((each for each in self._nodes.values() if dist(each, at) <= JOINED), at)
        return self._nodes[at]

    def nodes(self, user: Item, field: str = "at", item: Item | None = None) -> Nodes:
        item = self.place_given(user, field, item)
        if item.kind not in ("point", "points"):
            self.misfits.append(Misfit(user.site_of(field), "a place in a frame is a point where a member ends"))
            return Nodes(at=(), weights=())
        points = [item] if item.kind == "point" else item.items("at")
        weights, shares = item.numbers("weights") or (1.0,) * len(points), dict[Vector, float]()
        for at, weight in sorted(zip(map(self.node, points), weights, strict=True)):
            shares[at] = shares.get(at, 0.0) + weight / sum(weights)
        return Nodes(at=tuple(shares), weights=tuple(shares.values()))

    def _spread_on(self, user: Item) -> Nodes | str:
        return self.name_of(user.item("at"), user, "at") if user.item("at").kind == "member" else self.nodes(user)

    def frame(self, item: Item) -> frames.Frame:
        parts = [part for part, _ in flattened(item) if part.item.family != "probe"]
        self.name_parts(parts)

        def of(*kinds: str) -> list[Part]:
            return sorted((part for part in parts if part.item.kind in kinds), key=lambda part: part.name)

        members = sorted(map(self._member, of("member")), key=lambda each: (each.start, each.end))
        apart = [each for each in members if each.start != each.end]
        joints = [joint for it in of("joint") if (joint := self.joint(it, self.node(it.item.item("at")), apart))]
        for first, second in pairwise(joints := sorted(joints, key=lambda each: each.at)):
            if first.at == second.at:
                self.add([ir.Problem(second, "at", "there is already a joint here")], item)
        frame = frames.Frame(
            members=tuple(members),
            joints=tuple(joints),
            supports=tuple(map(self._node_support, of("support", "guide"))),
            ties=tuple(map(self._tie, of("tie"))),
            masses=tuple(
                self.note(it, frames.NodeMass(name=name, at=self._spread_on(it), mass=it.number("mass")))
                for name, it, _ in of("mass")
            ),
            diaphragms=tuple(
                self.note(it, frames.Diaphragm(name=name, at=self.nodes(it))) for name, it, _ in of("diaphragm")
            ),
        )
        return self.note(item, frame)

    def _member(self, part: Part) -> frames.Member:
        item = part.item
        member = frames.Member(
            name=part.name,
            start=self.node(item.item("start")),
            end=self.node(item.item("end")),
            section=self.section(item.item("section")),
            behaviour=behaviour_of(item.item("behaviour") if "behaviour" in item.fields else None),
            torsion=item.number("torsion"),
            points=int(item.number("points")),
            turn=item.number("turn") % (2 * pi),
            p_delta=item.flag("p_delta"),
            self_weight=item.flag("self_weight"),
            footing=self.footing(item.item("footing")) if "footing" in item.fields else None,
            shear_deformation=item.flag("shear_deformation"),
        )
        return self.note(item, member)

    def _node_support(self, part: Part) -> frames.NodeSupport:
        """A pin that is held every way also keeps a column from spinning."""
        item = part.item
        directions = () if item.kind == "guide" else held_ways(item)
        pinned = item.kind == "support" and item.flag("pivots")
        rotations = AXES if not pinned else (AXES[1],) * (len(directions) > 2)
        support = frames.NodeSupport(name=part.name, at=self.nodes(item), directions=directions, rotations=rotations)
        return self.note(item, support)

    def _tie(self, part: Part) -> frames.NodeTie:
        item = part.item
        places: dict[str, Any] = {field: self.nodes(item, field) for field in ("at", "to")}
        return self.note(
            item, frames.NodeTie(name=part.name, directions=held_ways(item), pivots=item.flag("pivots"), **places)
        )

    def frame_actions(self, item: Item) -> Iterator[ir.Action]:
        if item.kind == "load":
            force, path = item.number("force"), item.numbers("path")
            yield frames.NodeLoad(at=self._spread_on(item), direction=_way(item), force=force, path=path)
        elif item.kind == "release":
            yield frames.NodeRelease(at=self.nodes(item))
        elif item.kind == "orbit":
            yield from self._orbit(item)
        else:
            path = (0.0,) if item.kind == "hold" else path_of(item)
            for direction in held_ways(item) if item.kind == "hold" else [_way(item)]:
                yield frames.NodeMove(at=self.nodes(item), direction=direction, path=path, pivots=item.flag("pivots"))

    def _orbit(self, item: Item) -> Iterator[ir.Action]:
        spots = [(0.0, 0.0), *zip(item.numbers("x"), item.numbers("z"), strict=True)]
        legs = [(dist(start, end), end) for start, end in pairwise(spots) if start != end] or [(1.0, spots[0])]
        gone, heading = list(accumulate(length for length, _ in legs)), item.optional("heading") or 0.0
        for axis in (0, 1):
            yield frames.NodeMove(
                at=self.nodes(item),
                direction=way(0.0, heading + axis * pi / 2),
                path=tuple(end[axis] for _, end in legs),
                times=tuple(each / gone[-1] for each in gone),
                pivots=item.flag("pivots"),
            )

    def frame_probe(self, name: str, item: Item) -> ir.Probe:
        if item.kind == "in_joint":
            return self.joint_probe(name, item)
        if item.kind == "in_member":
            member, quantity = self.name_of(item.item("of"), item, "of"), item.text("quantity")
            share, sideways = item.number("at"), item.flag("sideways")
            return frames.InMember(name=name, member=member, quantity=quantity, at=share, sideways=sideways)
        if item.kind == "in_storey":
            bottom, top, along = item.number("bottom"), item.number("top"), way(0.0, item.optional("heading") or 0.0)
            return frames.InStorey(name=name, quantity=item.text("quantity"), bottom=bottom, top=top, direction=along)
        at, *more = (self.nodes(item, "at", each) for each in item.items("at"))
        other = self.nodes(item, "relative_to") if "relative_to" in item.fields else None
        kind: Any = item.kind
        return frames.AtNodes(
            name=name, quantity=kind, at=at, direction=_way(item), relative_to=other, also_at=tuple(more)
        )
