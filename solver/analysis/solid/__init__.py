"""Structures of bricks, on the same stepping as plane models."""

from ... import ir
from ...mesh.solid.planning import solid_mesh_for
from .buried import BuriedLoading
from .loading import SolidLoading
from .observer import SolidObserver
from .parts import SolidParts
from .stages import SolidStages, rehearse


def set_up(analysis: ir.Analysis) -> tuple[SolidObserver, SolidStages]:
    parts = SolidParts(analysis, solid_mesh_for(analysis))
    trial, real = (BuriedLoading(analysis.model, parts) if parts.ground else SolidLoading(parts) for _ in range(2))
    rehearse(analysis, trial)
    return SolidObserver(analysis, parts, real.ageing.corrosion), SolidStages(real)
