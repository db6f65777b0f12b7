"""One schema for each kind of declaration. A new kind is added here, and lowered in `rcm.lang.lowering`."""

from . import (
    bars,
    behaviours,
    corrosion,
    distributions,
    footings,
    frames,
    ground,
    history,
    incremental,
    joints,
    links,
    materials,
    meshes,
    places,
    plots,
    probes,
    sections,
    shaking,
    solids,
    storeys,
    strips,
    structures,
    studies,
    voxels,
)
from .schema import Kind

_MODULES = materials, structures, strips, bars, ground, sections, places, probes, corrosion, history, links, shaking
_OF_FRAMES = frames, behaviours, joints, storeys, footings
_OF_STUDIES = studies, distributions, incremental
KINDS = {
    kind.name: kind
    for module in (*_MODULES, solids, meshes, voxels, *_OF_FRAMES, plots, *_OF_STUDIES)
    for kind in module.KINDS
}
FAMILIES = {kind.family for kind in KINDS.values()}

__all__ = ["FAMILIES", "KINDS", "Kind"]
