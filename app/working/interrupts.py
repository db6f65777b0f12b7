"""Ctrl-C as a request to stop, which may break into the solver but never into the saving of its steps."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_INSISTS = 3


class StopRequest:
    def __init__(self) -> None:
        self.presses = 0
        self._breaks_in = False

    @property
    def made(self) -> bool:
        return self.presses > 0

    @property
    def insisted(self) -> bool:
        """A nervous second press must not cost the steps done. A third means that nothing is stopping."""
        return self.presses >= _INSISTS

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Takes over SIGINT, and SIGTERM so that a job scheduler's time limit keeps the steps too."""
        # Only the main thread may set handlers, and a background job has been told to ignore Ctrl-C.
        on_main = threading.current_thread() is threading.main_thread()
        wanted = [number for number in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(number) != signal.SIG_IGN]
        previous = {number: signal.signal(number, self._pressed) for number in wanted if on_main}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler or signal.SIG_DFL)

    @contextmanager
    def breaking_in(self) -> Iterator[None]:
        """Inside, a request raises KeyboardInterrupt."""
        self._breaks_in = True
        try:
            self.raise_if_made()
            yield
        finally:
            self._breaks_in = False

    def raise_if_made(self) -> None:
        if self.made:
            raise KeyboardInterrupt

    def _pressed(self, number: int, frame: object) -> None:
        self.presses += 1
        if self._breaks_in and (self.presses == 1 or self.insisted):
            raise KeyboardInterrupt
