"""All that a drawing of a model needs, as plain named arrays. It imports no numba.

Results store these arrays, so that any later release can draw them without the IR. Add arrays; never change the meaning
of one. docs/results.md lists them.
"""

import numpy as np

from .. import ir
from ..ir import sizing
from ..mesh.mesh import Mesh
from ..mesh.planning import in_order, mesh_for
from ..results import Arrays
from . import frame_actions, frames
from .actions import actions, supports
from .bars import bars
from .corrosion import sources
from .links import links


def picture(analysis: ir.Analysis, mesh: Mesh | None = None) -> Arrays:
    """Meshes the model, unless given the mesh that it is being solved on. It may raise `ModelError`."""
    if frame := analysis.model.frame:
        held = frame_actions.supports(frame.supports, analysis)
        return frames.built(frame) | held | frame_actions.actions(frame, analysis)
    if analysis.model.solid:
        from ..mesh.solid.planning import solid_mesh_for
        from .solids import solid_picture

        return solid_picture(analysis, solid_mesh_for(analysis))
    mesh = mesh or mesh_for(in_order(analysis))
    return {
        **_parts(mesh),
        **_dimensions(mesh),
        **bars(mesh, analysis),
        **supports(mesh, analysis),
        **actions(mesh, analysis),
        **links(mesh),
        **sources(mesh, analysis),
    }


def _parts(mesh: Mesh) -> Arrays:
    layers = mesh.model.ground.layers if mesh.model.ground else ()
    names = [*(region.name for region in mesh.regions), *(f"layer {count + 1}" for count in range(len(layers)))]
    return {
        "nodes": mesh.nodes,
        "quads": mesh.quads,
        "in_ground": mesh.part >= len(mesh.regions),
        "element_size": np.array(sizing.element_size(mesh.model)),
        "part": mesh.part,
        "part_name": np.array(names, dtype=str),
        "part_material": np.array([type(material).__name__.lower() for material in mesh.materials], dtype=str),
        "part_breadth": mesh.breadths,
    }


def _dimensions(mesh: Mesh) -> Arrays:
    """The coordinates between which the structure is dimensioned."""
    stations = [np.empty((0, 2))]
    for index, region in enumerate(mesh.regions):
        if isinstance(region, ir.Ring):
            outer = region.outer_diameter / 2
            stations.append(np.outer([-outer, region.thickness - outer, outer - region.thickness, outer], [1, 1]))
        elif isinstance(region, ir.Band):
            # Its nodes may miss the crown.
            stations.append(np.reshape(sizing.region_box(region), (2, 2)).T.round(4))
        elif not isinstance(region, ir.Beam) or not mesh.model.structure or not mesh.model.structure.regions:
            corners = mesh.nodes[mesh.quads[mesh.part == index]].reshape(-1, 2)
            stations.append(np.array([corners.min(axis=0), corners.max(axis=0)]))
    x, y = np.concatenate(stations).round(6).T
    return {"dimension_x": np.unique(x), "dimension_y": np.unique(y)}
