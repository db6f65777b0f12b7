"""The mesh that an analysis of solids needs. Drawing a model and solving it both start here."""

from ... import ir
from ...ir import burial, frames, sizing, solids
from .grid import grid_mesh
from .ground import bury, levels_of
from .imported import imported_mesh
from .mesh import SolidMesh
from .sweeping import swept_mesh


def _settling(analysis: ir.Analysis) -> list[float]:
    """The values of x where a settlement of the base starts, and is whole."""
    settles = [it for it in analysis.actions if isinstance(it, ir.Settle)]
    assert analysis.model.solid is not None
    middle = sum(burial.span_of(analysis.model.solid, 0)) / 2
    offsets = [offset for it in settles for offset in sizing.settling_range(it, burial.side_view(analysis.model))]
    return [middle + sign * offset for offset in offsets if offset for sign in (-1, 1)]


def _rusting(analysis: ir.Analysis) -> list[solids.Extent]:
    """Where the causes of corrosion start and end along z."""
    causes = [it for it in analysis.actions if isinstance(it, ir.corrosion.CorrosionAction)]
    zones = [zone for cause in causes for zone in getattr(cause, "within", ())]
    spans = [(it.back, it.front) for it in zones if isinstance(it, solids.SolidWindow)]
    places = (getattr(cause, field, None) for cause in causes for field in ("on", "at"))
    spans += [(it.limits[4], it.limits[5]) for on in places if isinstance(on, solids.Surface) for it in on.within]
    return [solids.Extent(limits=(*[None] * 4, *span)) for span in spans if span != (None, None)]


def solid_mesh_for(analysis: ir.Analysis) -> SolidMesh:
    solid = analysis.model.solid
    assert solid is not None
    if solid.imported:
        return imported_mesh(solid, solid.imported)
    moves = [it for it in analysis.actions if isinstance(it, frames.NodeMove) and not it.pivots]
    held = [*(each.at for each in solid.supports if not each.as_one), *(each.at for each in moves)]
    windows = [window for place in held if isinstance(place, solids.Surface) for window in place.within]
    model, settling = analysis.model, _settling(analysis)
    windows += [solids.Extent(limits=(at, *[None] * 5)) for at in settling]
    borne = [place for link in solid.springs for place in (link.at, link.to) if isinstance(place, solids.Surface)]
    windows += [solids.Extent(limits=(*[None] * 4, *it.limits[4:])) for place in borne for it in place.within]
    if model.structure:
        return swept_mesh(model, [*windows, *_rusting(analysis)])
    count = model.extrusion and model.extrusion.elements_along
    size, along = burial.brick_size(model), burial.breadth_of(solid) / count if count else None
    mesh = grid_mesh(solid, size, windows, ((), levels_of(model), ()), along)
    return bury(mesh, model, settling) if model.ground else mesh
