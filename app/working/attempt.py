"""One call of the solver, and every way in which it can end."""

from dataclasses import dataclass

from ..faults import describe_fault
from ..solver import ir
from ..solver.results import Listener, Progress, Result
from .flaw import Flaw, flaw_of
from .interrupts import StopRequest


@dataclass(frozen=True)
class NoResult:
    """The analysis has not even a first step to show. The next run tries it again. It `died` if its worker did."""

    why: str
    interrupted: bool = False
    died: bool = False


Ending = Result | NoResult | Flaw

NOT_STARTED = NoResult("the run was stopped before this analysis began", interrupted=True)


def attempt(analysis: ir.Analysis, listener: Listener, stop: StopRequest) -> Ending:
    # Imported before Ctrl-C may break in, because a half-imported numba cannot be imported again.
    from ..solver.analysis import solve

    def listen(progress: Progress) -> None:
        # An interrupt that lands in one of the compiler's callbacks is swallowed there, so it is raised afresh.
        stop.raise_if_made()
        listener(progress)

    ending: Ending = NoResult("interrupted before its first step", interrupted=True)
    try:
        with stop.breaking_in():
            ending = solve(analysis, listen)
    except KeyboardInterrupt:
        return ending
    except ir.ModelError as error:
        return flaw_of(error.problem, analysis)
    except MemoryError:
        return NoResult("there is not enough memory: use larger elements, or fewer workers")
    except Exception as error:
        return NoResult(describe_fault(error))
    return ending
