"""The mesh that an analysis needs. Drawing a model and solving it both start here, so they see the same one."""

from dataclasses import replace

from .. import ir
from ..ir import sizing
from .mesh import Mesh, build_mesh


def _key(item: object) -> str:
    return str({name: value for name, value in ir.to_data(item).items() if name != "name"})


def in_order(analysis: ir.Analysis) -> ir.Analysis:
    """Sorts what has no order, so that not even round-off depends on the order of declaration."""
    model = analysis.model
    if (structure := model.structure) is not None:
        regions, bars = tuple(sorted(structure.regions, key=_key)), tuple(sorted(structure.bars, key=_key))
        supports = tuple(sorted(structure.supports, key=_key))
        model = replace(model, structure=replace(structure, regions=regions, bars=bars, supports=supports))
    stages = tuple(replace(stage, actions=tuple(sorted(stage.actions, key=_key))) for stage in analysis.stages)
    return replace(analysis, model=model, stages=stages)


def _windows(analysis: ir.Analysis) -> list[ir.Window]:
    """The ranges that are held at every point, and so need nodes at their ends."""
    model = analysis.model
    supports = model.structure.supports if model.structure else ()
    moves = [action for stage in analysis.stages for action in stage.actions if isinstance(action, ir.Move)]
    holds: list[ir.Support | ir.Move] = [*supports, *moves]
    faces = [hold.at for hold in holds if isinstance(hold.at, ir.Face) and not hold.pivots]
    windows = [zone for face in faces for zone in face.within if isinstance(zone, ir.Window)]
    for action in (action for stage in analysis.stages for action in stage.actions):
        if isinstance(action, ir.Settle) and model.ground is not None:
            middle = sizing.ground_box(model.ground, model.structure).middle[0]
            offsets = [offset for offset in sizing.settling_range(action, model) if offset]
            windows += [ir.Window(left=middle - offset, right=middle + offset) for offset in offsets]
    return windows


def mesh_for(analysis: ir.Analysis) -> Mesh:
    return build_mesh(analysis.model, _windows(analysis))
