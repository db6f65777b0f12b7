"""Progress on standard error: bars on a terminal, and elsewhere a line now and then."""

from __future__ import annotations

import sys
import time
from typing import TYPE_CHECKING

from ..lang.diagnostics import Diagnostic, printable, render
from ..solving import Pace, Watcher
from .streams import is_terminal, tell

if TYPE_CHECKING:
    from rich.progress import TaskID

    from ..solver.results import Progress

_COMPILING = "Compiling the solver for this machine. That can take a minute, and is not repeated in later runs."
_FIRST_LINE_SECONDS, _LONGEST_GAP_SECONDS = 5.0, 120.0
_CASE_BARS, _CASE_BAR_SECONDS = 8, 1.0
"""Cases get no more bars than this, and none unless they last so long."""


def progress_watcher() -> Watcher:
    return _Bars() if is_terminal(sys.stderr) else _Lines()


def pace_in_words(pace: Pace) -> str:
    reused = f" ({pace.reused:,} reused)" if pace.reused else ""
    left = "" if (seconds := pace.seconds_left) is None else f", about {_duration(seconds)} left"
    return f"{pace.done:,} of {pace.expected:,} done{reused}{left}"


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(round(seconds), 1)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes} min" if hours else f"{minutes} min"


class _Messages(Watcher):
    _told_of_compiling = False

    def advanced(self, name: str, progress: Progress) -> None:
        if progress.compiling and not self._told_of_compiling:
            self._told_of_compiling = True
            self._say(_COMPILING)

    def noted(self, text: str) -> None:
        self._say(printable(text))

    def warned(self, warning: Diagnostic) -> None:
        self._say(render(warning))

    def _say(self, text: str) -> None:
        tell(text)


class _Lines(_Messages):
    """A study's lines come less and less often, so that a night's log stays short."""

    _pace: Pace | None = None
    _due = _gap = 0.0

    def studied(self, pace: Pace) -> None:
        if self._pace is None:
            self._pace, self._gap, self._due = pace, _FIRST_LINE_SECONDS, time.monotonic() + _FIRST_LINE_SECONDS
        self._tell_if_due()

    def advanced(self, name: str, progress: Progress) -> None:
        super().advanced(name, progress)
        self._tell_if_due()

    def closed(self) -> None:
        self._pace = None

    def _tell_if_due(self) -> None:
        if self._pace and self._pace.done < self._pace.expected and time.monotonic() >= self._due:
            self._gap = min(2 * self._gap, _LONGEST_GAP_SECONDS)
            self._due = time.monotonic() + self._gap
            self._say(f"Cases: {pace_in_words(self._pace)}")


class _Countdown:
    """Is put into words each time that the bars are drawn, so it runs on while nothing else happens."""

    def __init__(self, pace: Pace) -> None:
        self._pace = pace

    def __str__(self) -> str:
        return pace_in_words(self._pace)


class _Bars(_Messages):
    """A bar for each analysis under way, below one for all the analyses or all the cases."""

    def __init__(self) -> None:
        from rich import progress
        from rich.console import Console
        from rich.table import Column

        self._bars = progress.Progress(
            progress.TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, max_width=28)),
            progress.BarColumn(bar_width=24),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.fields[state]}", markup=False),
            console=Console(stderr=True, markup=False, emoji=False, highlight=False),
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
            refresh_per_second=5,
        )
        self._tasks: dict[str, TaskID] = {}
        self._whole: TaskID | None = None
        self._count = self._done = 0
        self._studying = False
        self._first_heard: dict[str, float] = {}

    def began(self, count: int) -> None:
        self._count, self._done = count, 0
        self._whole = self._bars.add_task("all analyses" if count > 1 else "", total=count, state="starting")
        self._bars.start()

    def studied(self, pace: Pace) -> None:
        if self._whole is None:
            self._studying = True
            self._whole = self._bars.add_task("cases", completed=pace.done, total=pace.expected, state=_Countdown(pace))
            self._bars.start()
        self._bars.update(self._whole, completed=pace.done, total=pace.expected)

    def advanced(self, name: str, progress: Progress) -> None:
        super().advanced(name, progress)
        if name not in self._tasks:
            lasted = time.monotonic() - self._first_heard.setdefault(name, time.monotonic())
            if self._studying and (lasted < _CASE_BAR_SECONDS or len(self._tasks) >= _CASE_BARS):
                return
            self._show_whole()
            self._tasks[name] = self._bars.add_task(printable(name), total=1, state="")
        state = "compiling" if progress.compiling else f"{printable(progress.stage)}, step {progress.steps}"
        self._bars.update(self._tasks[name], completed=progress.fraction, state=state)

    def ended(self, name: str) -> None:
        self._done += 1
        self._first_heard.pop(name, None)
        self._show_whole()
        if name in self._tasks:
            self._bars.remove_task(self._tasks.pop(name))

    def closed(self) -> None:
        self._bars.stop()
        for task in self._bars.task_ids:
            self._bars.remove_task(task)
        self._tasks, self._first_heard, self._whole, self._studying = {}, {}, None, False

    def _show_whole(self) -> None:
        if self._whole is not None and not self._studying:
            state = f"{self._done} of {self._count} done"
            self._bars.update(self._whole, completed=self._done, state=state, visible=self._count > 1)

    def _say(self, text: str) -> None:
        self._bars.console.print(text, soft_wrap=True)
