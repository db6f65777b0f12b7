"""The mesh that an analysis needs. Drawing a model and solving it both start here, so they see the same one."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from .. import ir
from ..ir import corrosion, sizing
from ..ir.model import MeshedRegion
from .mesh import Mesh, build_mesh

Item = TypeVar("Item")


def _key(item: object) -> str:
    return str({name: value for name, value in ir.to_data(item).items() if name != "name"})


def _sorted(items: tuple[Item, ...]) -> tuple[Item, ...]:
    """An earthquake is alone in its stage, and its key would spell out every sample."""
    return tuple(sorted(items, key=_key)) if len(items) > 1 else items


def in_order(analysis: ir.Analysis) -> ir.Analysis:
    """Sorts what has no order, so that not even round-off depends on the order of declaration."""
    model = analysis.model
    if (structure := model.structure) is not None:
        own: dict[str, Any] = {
            it: _sorted(getattr(structure, it)) for it in ("regions", "bars", "supports", "beams", "links")
        }
        model = replace(model, structure=replace(structure, **own))
    stages = tuple(replace(stage, actions=_sorted(stage.actions)) for stage in analysis.stages)
    return replace(analysis, model=model, stages=stages)


def _windows(analysis: ir.Analysis) -> list[ir.Window]:
    """The ranges that are held at every point, and so need nodes at their ends."""
    model = analysis.model
    supports = model.structure.supports if model.structure else ()
    moves = [action for action in analysis.actions if isinstance(action, ir.Move)]
    holds: list[ir.Support | ir.Move] = [*supports, *moves]
    faces = [hold.at for hold in holds if isinstance(hold.at, ir.Face) and not hold.pivots]
    windows = [zone for face in faces for zone in face.within if isinstance(zone, ir.Window)]
    for action in analysis.actions:
        if isinstance(action, ir.Settle) and model.ground is not None:
            middle = sizing.ground_box(model.ground, model.structure).middle[0]
            offsets = [offset for offset in sizing.settling_range(action, model) if offset]
            windows += [ir.Window(left=middle - offset, right=middle + offset) for offset in offsets]
    return windows


def _points(node: object) -> Iterator[ir.Point]:
    """Those where something is held, linked, loaded or measured. Beams have nodes there."""
    if isinstance(node, ir.Point):
        yield node
    elif isinstance(node, tuple):
        yield from (point for each in node for point in _points(each))
    elif is_dataclass(node) and not isinstance(node, ir.Beam | ir.Band | MeshedRegion | ir.Motion):
        yield from _points(tuple(getattr(node, field.name) for field in fields(node)))


def mesh_for(analysis: ir.Analysis) -> Mesh:
    model, actions = analysis.model, analysis.actions
    if model.ground and sizing.has_own_grid(model) and any(isinstance(each, corrosion.Exposure) for each in actions):
        # The corrosion solver needs the meshes of the ground and the structure to match.
        model = replace(model, ground=replace(model.ground, coarse=False))
    return build_mesh(model, _windows(analysis), list(_points(analysis)))
