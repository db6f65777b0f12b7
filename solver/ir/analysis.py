"""The unit of work: what goes to a worker, and what a stored result is keyed on."""

from dataclasses import dataclass

from .history import Stage
from .model import Model
from .probes import BUILT_IN_SERIES, SECTION_SERIES, Probe, series_of


@dataclass(frozen=True, kw_only=True)
class Analysis:
    model: Model
    stages: tuple[Stage, ...]
    probes: tuple[Probe, ...] = ()


def series_units(analysis: Analysis) -> dict[str, str]:
    """The name and SI unit of every series in the analysis's result."""
    recorded = {name: unit for probe in analysis.probes for name, unit in series_of(probe).items()}
    return BUILT_IN_SERIES | (SECTION_SERIES if analysis.model.section else {}) | recorded
