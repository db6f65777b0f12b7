"""Faults that lie between the fields of an analysis, found without meshing.

The range of each single field is the language's to check; everything here assumes that it has.
"""

from ..analysis import Analysis
from ..estimate import MAX_ELEMENTS, estimated_elements
from ..problems import Problem
from .burial import analysis_faults, model_faults
from .frames import frame_history_faults, validate_frame
from .ground import ground_faults
from .history import history_faults
from .places import SLACK, holds, parts_at, run_of
from .probes import probe_faults
from .shaking import shaking_faults
from .solids import validate_solid
from .structure import section_faults, validate_material, validate_structure

__all__ = [
    "SLACK",
    "holds",
    "model_faults",
    "parts_at",
    "run_of",
    "validate",
    "validate_frame",
    "validate_material",
    "validate_solid",
    "validate_structure",
]


def validate(analysis: Analysis) -> list[Problem]:
    """Every fault found. The analysis may be solved only if there is none."""
    model = analysis.model
    if model.section is not None:
        return list(section_faults(model.section, analysis))
    if frame := model.frame:
        return validate_frame(frame) or [*frame_history_faults(frame, analysis), *shaking_faults(analysis)]
    if model.solid:
        return model_faults(model) or [*analysis_faults(analysis), *shaking_faults(analysis)]
    if model.structure is None and model.ground is None:
        return [Problem(analysis, "model", "the model has neither a structure nor ground")]
    found = validate_structure(model.structure) if model.structure else []
    if not found and model.ground:
        found += ground_faults(model.ground, model.structure)
    if found:
        return found
    if (count := estimated_elements(model)) > MAX_ELEMENTS:
        message = f"the mesh would have about {count:,.0f} elements, and the limit is {MAX_ELEMENTS:,}"
        found.append(Problem(model, "element_size", message, "choose a larger element size"))
    return [*found, *history_faults(analysis), *probe_faults(analysis), *shaking_faults(analysis)]
