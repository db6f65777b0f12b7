"""The unit of work: what goes to a worker, and what a stored result is keyed on."""

from dataclasses import dataclass

from .history import Action, Stage
from .model import Model
from .probes import BUILT_IN_SERIES, SECTION_SERIES, Probe, series_of
from .shaking import DYNAMIC_SERIES, GROUND_SERIES, EquivalentLinear


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """`modes` is how many natural modes to find after the last stage."""

    model: Model
    stages: tuple[Stage, ...]
    probes: tuple[Probe, ...] = ()
    modes: int = 0

    @property
    def actions(self) -> list[Action]:
        """Of all its stages, in order."""
        return [action for stage in self.stages for action in stage.actions]

    @property
    def is_shaken(self) -> bool:
        return any(stage.shake for stage in self.stages)

    @property
    def is_equivalent_linear(self) -> bool:
        return any(isinstance(stage.shake, EquivalentLinear) for stage in self.stages)


def series_units(analysis: Analysis) -> dict[str, str]:
    """The name and SI unit of every series in the analysis's result."""
    linear = analysis.is_equivalent_linear
    recorded = {name: unit for probe in analysis.probes for name, unit in series_of(probe, not linear).items()}
    shaken = GROUND_SERIES if linear else DYNAMIC_SERIES
    own = SECTION_SERIES if analysis.model.section else shaken if analysis.is_shaken else {}
    return BUILT_IN_SERIES | own | recorded
