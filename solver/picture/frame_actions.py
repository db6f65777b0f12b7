"""Where a frame is held, and where and how hard each action pushes it."""

from collections.abc import Iterator, Sequence
from math import pi

import numpy as np

from .. import ir
from ..ir.frames import Frame, NodeLoad, NodeMove, NodeSupport, Vector, way
from ..results import Arrays, Floats
from . import corrosion
from .frames import face_ends
from .listing import Listed, Shown, as_arrays, motions

Directed = tuple[Listed, Vector | Floats]
"""An action, and the way that it acts."""
_NONE: Vector = (0.0, 0.0, 0.0)
_SPREAD = np.linspace(0.1, 0.9, 5)[:, None]
"""Where arrows stand along a member."""


def _holds(action: ir.Action) -> bool:
    return isinstance(action, NodeMove) and not any(action.path)


def supports(given: Sequence[NodeSupport], analysis: ir.Analysis) -> Arrays:
    """One entry for each point and each way in which it is held, at any stage."""
    held = [(each.at, each.directions, each.rotations) for each in given]
    moves = [each for each in analysis.actions if isinstance(each, NodeMove)]
    held += [(each.at, (each.direction,), ()) for each in moves if _holds(each)]
    entries = [
        (index, at, vector, turning)
        for index, (place, *both) in enumerate(held)
        for at in place.at
        for turning, vectors in enumerate(both)
        for vector in vectors
    ]
    return {
        "support": np.array([each[0] for each in entries], dtype=np.int64),
        "support_point": np.array([each[1] for each in entries], dtype=float).reshape(-1, 3),
        "support_vector": np.array([each[2] for each in entries], dtype=float).reshape(-1, 3),
        "support_turning": np.array([each[3] for each in entries], dtype=bool),
    }


def _driven(shares: dict[Vector, float], direction: Vector, path: list[float], unit: str) -> tuple[Shown, Floats]:
    """The longest arrow is a whole one."""
    furthest, sizes = max(path, key=abs), np.array(list(shares.values()))
    toward = (-1 if furthest < 0 else 1) * np.array(direction)
    vectors = np.outer(sizes / (abs(sizes).max() or 1), toward)
    return Shown(abs(furthest), unit, np.array(list(shares)), vectors, min(path) < 0 < max(path)), toward


def _loaded(loads: list[NodeLoad], spans: dict[str, Floats]) -> tuple[Shown, Floats]:
    """Their sum. Along members, the arrows go with the force on each metre."""
    shares: dict[Vector, float] = {}
    for load in loads:
        if isinstance(load.at, str):
            start, end = spans[load.at]
            length = float(np.linalg.norm(end - start))
            own = dict.fromkeys(map(tuple, (start + _SPREAD * (end - start)).tolist()), 1 / length)
        else:
            own = dict(zip(load.at.at, load.at.weights, strict=True))
        shares |= {at: shares.get(at, 0.0) + share * abs(load.force) for at, share in own.items()}
    total = sum(load.force for load in loads)
    return _driven(shares, loads[0].direction, [total * multiple for multiple in loads[0].path], "N")


def of_stage(index: int, stage: ir.Stage, spans: dict[str, Floats]) -> Iterator[Directed]:
    loads: dict[object, list[NodeLoad]] = {}
    for action in stage.actions:
        kind = type(action).__name__.lower().removeprefix("node")
        if isinstance(action, NodeLoad):
            alike = action.direction, action.path, action.force < 0, isinstance(action.at, str)
            loads.setdefault(alike, []).append(action)
        elif isinstance(action, NodeMove) and _holds(action):
            yield Listed(index, "hold", "", Shown()), action.direction
        elif isinstance(action, NodeMove):
            weights = action.at.weights if action.pivots else [1.0] * len(action.at.at)
            shares = dict(zip(action.at.at, weights, strict=True))
            shown, toward = _driven(shares, action.direction, list(action.path), "m")
            yield Listed(index, "orbit" if action.times else kind, "", shown), toward
        elif isinstance(action, ir.Shaking):
            ways = {"horizontal": way(0, action.heading), "sideways": way(0, action.heading + pi / 2)}
            yield from ((each, ways.get(each.subject, way(pi / 2))) for each in motions(index, action))
        elif isinstance(action, ir.Inertia):
            yield Listed(index, kind, "", Shown(action.acceleration, "m/s^2")), way(action.direction, action.heading)
        elif isinstance(action, ir.Settle):
            yield Listed(index, kind, "", Shown(action.by, "m")), _NONE
        elif isinstance(action, ir.Add):
            yield Listed(index, kind, action.region, Shown()), _NONE
        elif isinstance(action, ir.Jack):
            yield Listed(index, kind, action.spring, Shown(action.force, "N")), _NONE
        elif isinstance(action, ir.Rack):
            path = action.path
            yield Listed(index, kind, "", Shown(max(map(abs, path)), reverses=min(path) < 0 < max(path))), _NONE
        elif isinstance(action, ir.CorrosionAction):
            yield Listed(index, kind, "", Shown(*corrosion.size(action))), _NONE
        else:
            yield Listed(index, kind, "", Shown()), _NONE
    for own in loads.values():
        shown, toward = _loaded(own, spans)
        yield Listed(index, "load", "", shown), toward


def actions(frame: Frame, analysis: ir.Analysis) -> Arrays:
    """A stage's loads that act the same way count as one: those at points, and those along members."""
    spans = dict(zip((each.name for each in frame.members), face_ends(frame), strict=True))
    return directed(
        analysis, [it for index, stage in enumerate(analysis.stages) for it in of_stage(index, stage, spans)]
    )


def directed(analysis: ir.Analysis, found: list[Directed]) -> Arrays:
    vectors = np.array([vector for _, vector in found], dtype=float).reshape(-1, 3)
    return as_arrays(analysis, [listed for listed, _ in found], 3) | {"action_vector": vectors}
