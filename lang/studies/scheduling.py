"""Runs tasks that wait for analyses and for one another, with no more begun than the solver has room for.

A task is a generator. It yields what it waits for, and is sent what came of each, in the same order. So nothing that it
computes can depend on the order in which things end, or on how many are solved at once.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

if TYPE_CHECKING:
    from rcm.solver import ir
    from rcm.solver.results import Result

T = TypeVar("T")
Task = Generator[Iterable["Job | Task[Any]"], list[Any], T]


class Job(NamedTuple):
    name: str
    analysis: ir.Analysis


class Solved(NamedTuple):
    """`stopped` says why it did not finish. A `problem` must be about the job's own IR objects."""

    result: Result | None
    stopped: str | None = None
    problem: ir.Problem | None = None


class Solving:
    """What solves the analyses of cases. This one solves none."""

    def __init__(self) -> None:
        self._tickets: list[int] = []

    @property
    def stopping(self) -> bool:
        """Whether the run is to end, as after Ctrl-C. Cases that have not begun are then left unfinished."""
        return False

    def has_room(self) -> bool:
        """Whether to go on to another job. It must be so whenever none is waiting to be collected."""
        return not self._tickets

    def submit(self, ticket: int, job: Job) -> None:
        self._tickets.append(ticket)

    def collect(self) -> tuple[int, Solved]:
        """Waits for any job that was submitted to end."""
        return self._tickets.pop(), Solved(None, "it was not solved")

    def progressed(self, done: int, expected: int) -> None:
        """Of the cases of the program's own studies. A search only estimates how many it will need."""


class _Wait:
    """A task, and how far it has got with what it waits for. It answers to one place in its `parent`'s wait."""

    def __init__(self, task: Task[Any], wanted: Iterable[Job | Task[Any]], parent: _Place | None) -> None:
        self.task, self.wanted, self.parent = task, iter(wanted), parent
        self.answers: list[Any] = []
        self.open = 1
        """Those begun and not ended, and one more until all have begun."""


_Place = tuple[_Wait, int]


class _Scheduler:
    def __init__(self, solving: Solving) -> None:
        self._solving = solving
        self._beginning: list[_Wait] = []
        """The last is served first, so that a case is ended before another is begun."""
        self._submitted: dict[int, _Place] = {}
        self._tickets = 0
        self.answer: list[Any] = []

    def run(self, task: Task[Any]) -> None:
        self._resume(task, None, None)
        while not self.answer:
            if self._beginning and (self._solving.has_room() or not self._submitted):
                self._begin_next(self._beginning[-1])
            else:
                ticket, solved = self._solving.collect()
                self._answer(self._submitted.pop(ticket), solved)

    def _begin_next(self, wait: _Wait) -> None:
        if (wanted := next(wait.wanted, None)) is None:
            self._beginning.pop()
            return self._close_one(wait)
        place = wait, len(wait.answers)
        wait.answers.append(None)
        wait.open += 1
        if isinstance(wanted, Job):
            self._tickets += 1
            self._submitted[self._tickets] = place
            self._solving.submit(self._tickets, wanted)
        else:
            self._resume(wanted, None, place)

    def _resume(self, task: Task[Any], answers: Any, parent: _Place | None) -> None:
        try:
            self._beginning.append(_Wait(task, task.send(answers), parent))
        except StopIteration as end:
            self._answer(parent, end.value)

    def _answer(self, place: _Place | None, answer: object) -> None:
        if place is None:
            return self.answer.append(answer)
        wait, index = place
        wait.answers[index] = answer
        self._close_one(wait)

    def _close_one(self, wait: _Wait) -> None:
        wait.open -= 1
        if not wait.open:
            self._resume(wait.task, wait.answers, wait.parent)


def complete(task: Task[T], solving: Solving) -> T:
    scheduler = _Scheduler(solving)
    scheduler.run(task)
    answer: T = scheduler.answer[0]
    return answer
