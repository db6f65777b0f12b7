"""Where a model is held, and where and how hard each action pushes it."""

from dataclasses import replace

import numpy as np

from .. import ir
from ..ir import sizing
from ..ir.validate import SLACK
from ..mesh.mesh import Mesh
from ..mesh.places import locate, pressure_forces
from ..mesh.shear_stress import shear_stress_forces
from ..results import Arrays, Floats
from . import corrosion
from .listing import Listed, Shown, as_arrays, motions


def _points(mesh: Mesh, place: ir.Place, user: object, as_one: bool) -> Floats:
    """With `as_one` only the mean of the place is held, so it is shown at its middle."""
    patch = locate(mesh, place, user)
    if as_one or patch.within.sum() < 2:
        return np.asarray(patch.weights @ mesh.nodes[patch.nodes])[None]
    return mesh.nodes[patch.nodes[patch.within]]


def _base(mesh: Mesh, ground: ir.Ground) -> Floats:
    return mesh.nodes[mesh.nodes[:, 1] < sizing.ground_box(ground, mesh.model.structure).bottom + SLACK]


def supports(mesh: Mesh, analysis: ir.Analysis) -> Arrays:
    """One entry for each point and each direction in which it is held, at any stage."""
    structure, ground = mesh.model.structure, mesh.model.ground
    held = [
        (_points(mesh, each.at, each, each.pivots), each.directions)
        for each in (structure.supports if structure else ())
    ]
    holds = [each for each in analysis.actions if isinstance(each, ir.Move) and not any(each.path)]
    held += [(_points(mesh, each.at, each, each.pivots), (each.direction,)) for each in holds]
    lasting, shaken = len(held), Arrays()
    if ground is not None:
        box, both = sizing.ground_box(ground, structure), (0.0, np.pi / 2)
        sides = [mesh.nodes[abs(mesh.nodes[:, 0] - x) < SLACK] for x in (box.left, box.right)]
        held += [(_base(mesh, ground), both), *((side, both if ground.sides == "fixed" else (0.0,)) for side in sides)]
        lasting += ground.bedrock is None
    entries = [(index, point, way) for index, (points, ways) in enumerate(held) for point in points for way in ways]
    if ground is not None and analysis.is_shaken:
        shaken = {
            "support_while_shaken": np.array([index < lasting for index, _, _ in entries], dtype=bool),
            "shaken_base": np.array("absorbing" if ground.bedrock else "rigid"),
            "shaken_sides": np.array(ground.far_field),
        }
    return shaken | {
        "support": np.array([index for index, _, _ in entries], dtype=np.int64),
        "support_point": np.array([point for _, point, _ in entries]).reshape(-1, 2),
        "support_direction": np.array([way for _, _, way in entries], dtype=float),
    }


def _driven(points: Floats, direction: float, path: list[float], unit: str) -> Shown:
    furthest = max(path, key=abs)
    vector = np.sign(furthest) * np.array([np.cos(direction), np.sin(direction)])
    return Shown(abs(furthest), unit, points, np.tile(vector, (len(points), 1)), min(path) < 0 < max(path))


def _pressed(mesh: Mesh, pressures: list[ir.Pressure], absent: set[str]) -> Shown:
    """The sum of the pressures on one face."""
    inward = pressure_forces(mesh, replace(pressures[0], pressure=1.0, gradient=0.0), absent)
    sizes = np.linalg.norm(inward, axis=1).round(9)
    points, inward = mesh.nodes[sizes > 0], inward[sizes > 0] / sizes[sizes > 0, None]
    values = np.sum([it.pressure + it.gradient * np.maximum(it.level - points[:, 1], 0) for it in pressures], axis=0)
    greatest = float(max(values, key=abs))
    return Shown(greatest, "Pa", points[values != 0], (values[:, None] / (abs(greatest) or 1) * inward)[values != 0])


def _shown(mesh: Mesh, action: ir.Action) -> Shown:
    match action:
        case ir.Load():
            path = [action.force * multiple for multiple in action.path]
            return _driven(_points(mesh, action.at, action, False), action.direction, path, "N")
        case ir.Move() if any(action.path):
            return _driven(_points(mesh, action.at, action, action.pivots), action.direction, list(action.path), "m")
        case ir.Rack():
            return Shown(max(map(abs, action.path)), reverses=min(action.path) < 0 < max(action.path))
        case ir.Settle() if mesh.model.ground:
            points = _base(mesh, mesh.model.ground)
            offset = abs(points[:, 0] - sizing.ground_box(mesh.model.ground, mesh.model.structure).middle[0])
            start, whole = sizing.settling_range(action, mesh.model)
            share = np.interp(offset, [start + SLACK, whole + SLACK], [0, 1]) if whole else np.ones(len(points))
            return Shown(action.by, "m", points[share > 0], np.outer(share[share > 0], [0, -np.sign(action.by)]))
        case ir.Inertia():
            return Shown(action.acceleration, "m/s^2")
        case ir.Shift():
            return Shown(max(action.by, key=abs), "m")
        case ir.ShearStress():
            forces = shear_stress_forces(mesh, action, set())
            loaded = (sizes := np.linalg.norm(forces, axis=1)) > 0
            stresses = np.interp(mesh.nodes[loaded, 1], action.heights, action.values)
            greatest = float(max(stresses, key=abs, default=0.0))
            vectors = forces[loaded] * (abs(stresses / (greatest or 1)) / sizes[loaded])[:, None]
            return Shown(greatest, "Pa", mesh.nodes[loaded], vectors)
        case ir.Jack():
            return Shown(action.force, "N")
    return Shown(*corrosion.size(action)) if isinstance(action, ir.CorrosionAction) else Shown()


def _kind(action: ir.Action) -> str:
    return "hold" if isinstance(action, ir.Move) and not any(action.path) else type(action).__name__.lower()


def _subject(action: ir.Action) -> str:
    """The name of what the action acts on."""
    if isinstance(action, ir.CorrosionAction):
        return corrosion.subject(action)
    if isinstance(action, ir.Jack):
        return action.spring
    place = getattr(action, "at", None) or getattr(action, "on", None)
    return f"{place.region}.{place.side}" if isinstance(place, ir.Face) else getattr(action, "region", "")


def actions(mesh: Mesh, analysis: ir.Analysis) -> Arrays:
    """An action with nothing to draw, such as gravity, has no arrows. A stage's pressures on a face count as one."""
    listed: list[tuple[int, ir.Action]] = []
    pressures: dict[tuple[int, ir.Face, float | None], list[ir.Pressure]] = {}
    for index, stage in enumerate(analysis.stages):
        for action in stage.actions:
            if not isinstance(action, ir.Pressure) or (index, action.on, action.direction) not in pressures:
                listed.append((index, action))
            if isinstance(action, ir.Pressure):
                pressures.setdefault((index, action.on, action.direction), []).append(action)
    added = [(index, action.region) for index, action in listed if isinstance(action, ir.Add)]
    found: list[Listed] = []
    for index, action in listed:
        if isinstance(action, ir.Shaking):
            found += motions(index, action)
            continue
        if isinstance(action, ir.Pressure):
            absent = {name for birth, name in added if birth > index}
            shown = _pressed(mesh, pressures[index, action.on, action.direction], absent)
        else:
            shown = _shown(mesh, action)
        found.append(Listed(index, _kind(action), _subject(action), shown))
    return as_arrays(analysis, found, 2)
