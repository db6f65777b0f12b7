"""What each kind of study must say of itself."""

from collections.abc import Iterable
from typing import NamedTuple

from ..assessment import Verdict
from ..values.core import Value
from .scheduling import Task
from .trials import Inputs, Trials


class Found(NamedTuple):
    """`verdicts` are those of its cases that count as the program's own."""

    value: Value
    verdicts: tuple[Verdict, ...] = ()


class Method:
    """It is made in every pass, from fields that may have no content yet. It raises a `Fault` if they disagree."""

    def __init__(self, trials: Trials) -> None:
        self.trials, self.item = trials, trials.item

    def examples(self) -> Iterable[Inputs]:
        """Cases by which to check the subject. With none, nothing is known of the findings."""
        raise NotImplementedError

    def shape(self) -> Value:
        """Findings with the right names and dimensions, and any content. `trials.example` is set by now."""
        raise NotImplementedError

    def expected(self) -> int:
        """About how many cases it will run."""
        raise NotImplementedError

    def conduct(self) -> Task[Found]:
        """Every field is known by now."""
        raise NotImplementedError
