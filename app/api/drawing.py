"""Figures of one analysis. Importing it loads matplotlib."""

from matplotlib.figure import Figure

from .. import figures, lang
from ..errors import Error, refusal
from ..solver import ir
from ..solver.picture import picture
from ..solving import Outcome

_OF_FIELDS = {
    "deformed_shape": figures.deformed_shape,
    "cracks": figures.cracks,
    "strain_contours": figures.strain_contours,
}


def model_figure(program: lang.Program, name: str) -> Figure:
    try:
        return figures.model(picture(program.analyses[name]))
    except ir.ModelError as error:
        raise Error([program.locate(error.problem, name)]) from None


def result_figure(view: str, outcome: Outcome) -> Figure:
    result = outcome.result
    if result is None or not result.steps:
        raise refusal(f"the analysis `{outcome.name}` made no step, so there is nothing to draw")
    figure = figures.convergence(result) if view == "convergence" else _OF_FIELDS[view](result.fields)
    if not result.finished:
        figure.suptitle("PARTIAL: the analysis did not finish", color="firebrick")
    return figure
