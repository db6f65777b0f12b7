"""What every place that solves analyses offers, and the simplest such place: this process."""

from collections import deque
from collections.abc import Callable

from ..solver import ir
from ..solver.results import Progress
from ..working.attempt import NOT_STARTED, Ending, attempt
from ..working.interrupts import StopRequest
from ..working.loading import import_solver

Tell = Callable[[Progress | Ending], None]
"""Hears of one job's steps and then, exactly once, of its ending. It may be called on any thread, and is quick."""


class Backend:
    depth = 1
    """How many jobs to have in hand, so that none of its workers waits for the next."""

    lost: str | None = None
    """Why it can solve nothing more."""

    def start(self, analysis: ir.Analysis, tell: Tell) -> None:
        raise NotImplementedError

    def attend(self) -> None:
        """Called again and again by a caller who has nothing to do but wait."""

    def stop(self) -> None:
        """Every job is to end soon, with the steps that it has."""
        raise NotImplementedError

    def close(self) -> None:
        """Gives up on every job, without telling."""


class InProcess(Backend):
    def __init__(self, stop: StopRequest) -> None:
        import_solver()
        self._stop = stop
        self._waiting: deque[tuple[ir.Analysis, Tell]] = deque()

    def start(self, analysis: ir.Analysis, tell: Tell) -> None:
        self._waiting.append((analysis, tell))

    def attend(self) -> None:
        if self._waiting:
            analysis, tell = self._waiting.popleft()
            tell(attempt(analysis, tell, self._stop))

    def stop(self) -> None:
        while self._waiting:
            self._waiting.popleft()[1](NOT_STARTED)
