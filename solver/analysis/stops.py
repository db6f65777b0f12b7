"""Knows when a stage has met one of its `until` conditions."""

from .. import ir
from .equilibrium import TOLERANCE
from .loads import Path
from .stepping import Step

STILL_ELASTIC = 0.6
"""A peak whose secant is over this share of the stage's first slope came before much cracking."""
JITTER = 30
"""A reading within this many tolerances of zero is no peak: small snaps, as of rust-split cover, move it that much."""
SLIGHT = 0.1
"""A reading under this share of its greatest in earlier stages is what they left behind, and no peak."""


class Watch:
    """Follows one stop through one stage. `remark` is set if the user should know more about why it was met."""

    def __init__(self, stop: ir.Stop, earlier: list[float], is_force: bool, paths: list[Path], has_bars: bool) -> None:
        self.stop, self.start, self.is_force, self.paths = stop, earlier[-1], is_force, paths
        self._earlier = max(map(abs, earlier))
        self._has_bars, self._first_slope = has_bars, 0.0
        self.remark: str | None = None
        self._peaks: dict[tuple[bool, ...], tuple[float, float]] = {}
        """For each way that the stage's paths can point, the reading of greatest size and the progress there."""

    def is_met(self, value: float, step: Step, cracking: bool) -> bool:
        if isinstance(self.stop, ir.Reaches):
            return abs(value) >= abs(self.stop.value)
        self._first_slope = self._first_slope or abs(value - self.start) / step.progress
        way = tuple(path(step.progress) < 0 for path in self.paths)
        peak, when = self._peaks.setdefault(way, (value, step.progress) if self._peaks else (self.start, 0.0))
        if abs(value) > abs(peak):
            self._peaks[way] = value, step.progress
        noise = TOLERANCE * (step.balance.scales[::2].max() if self.is_force else abs(step.balance.displacement).max())
        if not step.advancing or abs(peak) <= max(JITTER * noise, SLIGHT * self._earlier):
            return False
        if when == 0 and any(path.values.min() < 0 < path.values.max() for path in self.paths):
            # Cycles start from what earlier ones left behind, and pass through zero on their way to a peak.
            return False
        if isinstance(self.stop, ir.PastPeak):
            return abs(value) < abs(peak) and 0 < self.stop.times * when <= step.progress
        fallen = value / peak < self.stop.fraction
        # The first slope of a stage is elastic only if earlier stages left the model so.
        fresh = self._has_bars and self._earlier < abs(peak) / 2
        if fallen and when == 0:
            self.remark = (
                f"`{self.stop.probe}` fell from the value that it began with; it reached no peak in that stage"
            )
        elif fallen and cracking:
            self.remark = (
                f"`{self.stop.probe}` fell at a small drift, as it does when a joint cracks. The bars may carry far "
                "more than that peak: push to a drift of 1 % in a stage with no stop first"
            )
        elif fallen and fresh and abs(peak - self.start) > STILL_ELASTIC * self._first_slope * when:
            self.remark = (
                f"`{self.stop.probe}` fell while the response was still nearly elastic, as at a first crack. The bars "
                "may carry more than that peak: push some way in a stage with no stop first"
            )
        return fallen
