"""Figures of models and results, as matplotlib `Figure`s made without pyplot. Importing this loads matplotlib."""

from .charts import convergence
from .plots import plot
from .shaking import settled_ground
from .views import (
    compression_maps,
    corrosion_maps,
    cracks,
    deformed_shape,
    member_forces,
    mode_shapes,
    model,
    strain_contours,
    thickness_maps,
    worst_instant,
)

__all__ = [
    "compression_maps",
    "convergence",
    "corrosion_maps",
    "cracks",
    "deformed_shape",
    "member_forces",
    "mode_shapes",
    "model",
    "plot",
    "settled_ground",
    "strain_contours",
    "thickness_maps",
    "worst_instant",
]
