"""How far the studies have got, and how long the rest will take."""

import time
from collections.abc import Callable

_LEAST_SECONDS = 0.5
"""Of work, before anything is made of its speed."""


class Pace:
    """`done` of the `expected` cases are over, and `reused` of those had all their results from an earlier run.

    The speed is that of the cases that were solved, from the first step on. So neither reused cases nor compiling
    skew it, and the estimate takes every case that is left to need solving.
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.done = self.expected = self.reused = 0
        self._clock = clock
        self.begin()

    def begin(self) -> None:
        """The studies that follow may be nothing like those before."""
        self._since, self._done_before = self._clock(), self.done
        self._needs_analyses = self._solving = self._stepping = False
        self._latest_is_new: bool | None = None
        self._solved = 0
        self._busy = 0.0
        self._running: dict[str, float] = {}

    def submitted(self, *, to_solve: bool) -> None:
        self._needs_analyses = True
        if to_solve and not self._solving:
            self._solving, self._since = True, self._clock()

    def stepped(self, name: str) -> None:
        if not self._stepping and not self._solved:
            self._stepping, self._since = True, self._clock()
        self._running.setdefault(name, self._clock())

    def ended(self, name: str) -> None:
        if name in self._running:
            self._busy += self._clock() - self._running.pop(name)

    def answered(self, *, new: bool) -> None:
        """A case was given a result. A case ends on the heels of its last one."""
        self._latest_is_new = new or bool(self._latest_is_new)

    def progressed(self, done: int, expected: int) -> None:
        if done > self.done:
            self._solved += self._latest_is_new is True
            self.reused += self._latest_is_new is False
            self._latest_is_new = None
        self.done, self.expected = done, expected

    @property
    def seconds_left(self) -> float | None:
        """None until there is something to go by. Any thread may ask."""
        now, left = self._clock(), self.expected - self.done
        elapsed = now - self._since
        cases = self._solved if self._needs_analyses else self.done - self._done_before
        if not cases or elapsed < _LEAST_SECONDS:
            return None
        # With many workers, much of the time so far has gone into cases that are not over yet.
        under_way = sum(now - began for began in self._running.copy().values())
        share = self._busy / (self._busy + under_way) if self._busy else 1.0
        each = elapsed * share / cases
        return max(each * left - elapsed * (1 - share), each * min(left, 1))
