"""What a drawing says of the causes of corrosion."""

import numpy as np

from .. import ir
from ..ir import corrosion
from ..mesh.mesh import Mesh
from ..mesh.places import face_edges, in_zones
from ..results import Arrays, Floats

_EIGHTHS = np.linspace(0, 1, 9)[:, None]


def size(action: ir.CorrosionAction) -> tuple[float, str]:
    """With its unit."""
    match action:
        case corrosion.Corrode():
            return action.mass_loss, ""
        case corrosion.MeasuredLoss():
            return max(action.losses), ""
        case corrosion.CorrosionRate():
            return action.penetration, "m/s"
        case corrosion.Chloride() | corrosion.InitialChloride():
            return action.content, "kg/m^3"
        case corrosion.Electrode():
            return (action.current or 0.0, "A") if action.potential is None else (action.potential, "V")
        case corrosion.StrayField():
            return action.gradient, "V/m"
    return 0.0, ""


def _place(action: ir.Action) -> ir.Place | None:
    at = action.at if isinstance(action, corrosion.Electrode) else None
    place = action.on if isinstance(action, corrosion.Chloride) else at
    return place if isinstance(place, ir.Face | ir.Point) else None


def subject(action: ir.CorrosionAction) -> str:
    if isinstance(action, corrosion.StrayField):
        return f"towards {np.degrees(action.direction) % 360:.4g}°"
    if isinstance(place := _place(action), ir.Face):
        return f"{place.region}.{place.side}"
    return ", ".join(getattr(action, "bars", ()))


def _strokes(mesh: Mesh, place: ir.Place, level: float | None) -> Floats:
    """A point is a stroke of no length."""
    if isinstance(place, ir.Point):
        return np.array([[[place.x, place.y]] * 2], dtype=float)
    edges = mesh.nodes[face_edges(mesh, place)]
    points = edges[:, :1] * (1 - _EIGHTHS) + edges[:, 1:] * _EIGHTHS
    ends = np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2)
    middle = ends.mean(axis=1)
    return np.asarray(ends[in_zones(mesh.model, place.within, middle) & (level is None or middle[:, 1] <= level)])


def sources(mesh: Mesh, analysis: ir.Analysis) -> Arrays:
    """Where chloride enters, and where the electrodes are."""
    actions = dict.fromkeys(analysis.actions)
    found = [
        (action, _strokes(mesh, place, getattr(action, "level", None)))
        for action in actions
        if isinstance(action, corrosion.Chloride | corrosion.Electrode) and (place := _place(action))
    ]
    counts = np.array([len(strokes) for _, strokes in found], dtype=int)
    return {
        "source_ends": np.concatenate([np.empty((0, 2, 2)), *(strokes for _, strokes in found)]),
        "source_kind": np.array([type(action).__name__.lower() for action, _ in found], dtype=str).repeat(counts),
        "source_size": np.array([size(action)[0] for action, _ in found], dtype=float).repeat(counts),
    }
