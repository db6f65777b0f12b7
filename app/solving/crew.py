"""The workers of one run. None is started until there is something to solve."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from .interrupts import StopRequest

if TYPE_CHECKING:
    from .backend import Backend


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Crew:
    def __init__(self, workers: int | None) -> None:
        self.stop = StopRequest()
        self._workers = workers
        self._backend: Backend | None = None

    @property
    def lost(self) -> str | None:
        return self._backend.lost if self._backend else None

    def backend(self, *, for_one: bool = False) -> Backend:
        """A worker is not worth starting `for_one` analysis."""
        from .backend import InProcess
        from .pool import Pool

        if self._backend is None:
            size = self._workers or available_cores()
            if for_one or size == 1:
                return InProcess(self.stop)
            self._backend = Pool(size)
        return self._backend

    def dismiss(self) -> None:
        if self._backend:
            self._backend.close()
