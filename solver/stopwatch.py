"""Times an analysis without what a process does only once, so that the first and the hundredth can be compared."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event


class Stopwatch(event.Listener):
    def __init__(self) -> None:
        self._began, self._pauses, self._paused_at = time.perf_counter(), 0, 0.0

    @property
    def seconds(self) -> float:
        return (self._paused_at if self._pauses else time.perf_counter()) - self._began

    def on_start(self, event: object) -> None:
        self._paused_at = self._paused_at if self._pauses else time.perf_counter()
        self._pauses += 1

    def on_end(self, event: object) -> None:
        self._pauses -= 1
        self._began += 0.0 if self._pauses else time.perf_counter() - self._paused_at

    @contextmanager
    def paused(self) -> Iterator[None]:
        self.on_start(None)
        try:
            yield
        finally:
            self.on_end(None)

    @contextmanager
    def without_loading(self) -> Iterator[None]:
        """It is paused while a kernel is compiled, or loaded from the cache."""
        with event.install_listener("numba:compiler_lock", self):
            yield
