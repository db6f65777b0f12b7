"""An analysis's series as CSV."""

from ..solver import ir
from ..solver.results import Result
from .spreadsheet import csv_bytes, heading, inert

_PROBE_UNITS = {ir.Displacement: "m", ir.Closure: "m", ir.Reaction: "N", ir.Ellipticity: ""}


def series_units(analysis: ir.Analysis) -> dict[str, str]:
    return {**ir.BUILT_IN_SERIES, **{probe.name: _PROBE_UNITS[type(probe)] for probe in analysis.probes}}


def curves_csv(analysis: ir.Analysis, result: Result) -> bytes:
    units = series_units(analysis)
    names = [inert(stage.name) for stage in analysis.stages]
    stages = ["", *(names[index] for index in result.stage[1:])]
    return csv_bytes(
        ["step", "stage", *(heading(name, units[name]) for name in result.series)],
        [range(len(stages)), stages, *(values.tolist() for values in result.series.values())],
    )
