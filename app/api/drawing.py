"""Figures of one analysis. Importing it loads matplotlib."""

from typing import Any

from matplotlib.figure import Figure

from .. import figures, lang
from ..errors import Error, refusal
from ..solver import ir
from ..solver.picture import picture
from ..solving import Outcome

_OF_FIELDS = {
    "model": figures.model,
    "deformed_shape": figures.deformed_shape,
    "cracks": figures.cracks,
    "strain_contours": figures.strain_contours,
    "thickness_maps": figures.thickness_maps,
    "compression_maps": figures.compression_maps,
    "member_forces": figures.member_forces,
    "corrosion": figures.corrosion_maps,
    "worst_instant": figures.worst_instant,
    "mode_shapes": figures.mode_shapes,
}


def model_figure(program: lang.Program, name: str) -> Figure:
    try:
        return figures.model(picture(program.models[name]))
    except ir.ModelError as error:
        raise Error([program.locate(error.problem, name)]) from None


def result_figure(view: str, outcome: Outcome) -> Figure:
    result = outcome.result
    if result is None or not result.steps:
        raise refusal(f"the analysis `{outcome.name}` made no step, so there is nothing to draw")
    try:
        figure = figures.convergence(result) if view == "convergence" else _OF_FIELDS[view](result.fields)
    except ValueError as error:
        raise refusal(f"in the analysis `{outcome.name}`, {error}") from None
    if not result.finished:
        # A sheet's own titles stand at its very top, so there the warning runs up its side.
        place: dict[str, Any] = {} if view == "convergence" else {"x": 0.012, "y": 0.5, "va": "center", "rotation": 90}
        figure.suptitle("PARTIAL: the analysis did not finish", color="firebrick", fontsize=8, **place)
    return figure
