"""An analysis's series as CSV."""

from ..solver import ir
from ..solver.results import Result
from .spreadsheet import csv_bytes, heading, inert


def curves_csv(analysis: ir.Analysis, result: Result) -> bytes:
    units = ir.series_units(analysis)
    names = [inert(stage.name) for stage in analysis.stages]
    stages = ["", *(names[index] for index in result.stage[1:])]
    return csv_bytes(
        ["step", "stage", *(heading(name, units[name]) for name in result.series)],
        [range(len(stages)), stages, *(values.tolist() for values in result.series.values())],
    )
