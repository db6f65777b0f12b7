"""Which intensity to try next on one record. Intensities are rungs of a ladder, each a fixed ratio above the last."""

from collections.abc import Iterator
from itertools import islice, pairwise
from math import ceil, floor, log, log2

_LOWEST = 0.01
"""Of the first intensity."""
_PATIENCE = 6
"""A record is given up after this many runs that gave no answer."""


class Ladder:
    """Rung 0 is `start`, and the `top` is `end`."""

    def __init__(self, start: float, end: float, within: float, growth: float) -> None:
        self._start, self._end, self._step = start, end, log(1 + within)
        self.top = ceil(log(end / start) / self._step - 1e-9)
        self.bottom = floor(log(_LOWEST) / self._step)
        self.stride = max(round(log(growth) / self._step), 1)
        self._ratio = 1 + within

    def intensity(self, rung: int) -> float:
        return self._end if rung == self.top else self._start * self._ratio**rung

    def nearest(self, intensity: float) -> int:
        return round(log(intensity / self._start) / self._step)

    @property
    def usual_runs(self) -> int:
        return 1 + ceil(self.top / self.stride / 2) + ceil(log2(self.stride))


class Hunt:
    """`failures` says of each rung that was tried whether it failed, or None if the run gave no answer."""

    def __init__(self, ladder: Ladder) -> None:
        self._ladder = ladder
        self.failures: dict[int, bool | None] = {}

    @property
    def failed(self) -> int | None:
        """The lowest failure."""
        return min((rung for rung, failed in self.failures.items() if failed), default=None)

    @property
    def safe(self) -> int | None:
        """The highest safe rung below it."""
        return max((rung for rung in self._safe() if self.failed is None or rung < self.failed), default=None)

    @property
    def safe_again(self) -> int | None:
        return min((rung for rung in self._safe() if self.failed is not None and rung > self.failed), default=None)

    def _safe(self) -> list[int]:
        return [rung for rung, failed in self.failures.items() if failed is False]

    def rungs(self, fill: int, beyond: int) -> Iterator[int]:
        """What came of each must be in `failures` before the next is asked for."""
        for rung in self._wanted(fill, beyond):
            if list(self.failures.values()).count(None) >= _PATIENCE:
                return
            yield rung

    def _wanted(self, fill: int, beyond: int) -> Iterator[int]:
        yield from iter(self._closer, None)
        for rung in islice(iter(self._in_widest_gap, None), fill):
            yield rung
            yield from iter(self._closer, None)
        if self.failed is not None:
            above = range(self.failed + 1, self._ladder.top + 1)
            yield from islice((rung for rung in above if rung not in self.failures), beyond)

    def _closer(self) -> int | None:
        """Runs with no answer are neither end of the bracket, which is narrowed up to them from both sides."""
        ladder, tried, safe, failed = self._ladder, sorted(self.failures), self.safe, self.failed
        if not tried:
            return 0
        if safe is None and tried[0] > ladder.bottom:
            return max(2 * tried[0] - ladder.stride, ladder.bottom)
        if failed is None and tried[-1] < ladder.top:
            return min(tried[-1] + ladder.stride, ladder.top)
        gaps = ((low, high) for low, high in pairwise(tried) if low == safe or high == failed)
        return next(((low + high) // 2 for low, high in gaps if high - low > 1), None)

    def _in_widest_gap(self) -> int | None:
        if (safe := self.safe) is None:
            return None
        ladder, found = self._ladder, list[tuple[float, int]]()
        for low, high in pairwise([0.0, *(ladder.intensity(rung) for rung in sorted(self.failures) if rung <= safe)]):
            if (rung := ladder.nearest((low + high) / 2)) not in self.failures and rung >= ladder.bottom:
                found.append((high - low, rung))
        return max(found)[1] if found else None
