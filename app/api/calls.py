"""`rcm.run` and `rcm.check`. Their own arguments are positional, so every keyword is free to name a parameter."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from os import PathLike
from pathlib import Path

from ..accounts import accounts_of
from ..console.progress import progress_watcher
from ..console.summary import cases_in
from ..errors import Error, refusal
from ..lang.diagnostics import Diagnostic, printable
from ..running import check_program, run_program
from .results import Checked, Run
from .settings import Parameter, settings_from


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to run, as in `rcm.run(path, rcm.Options(workers=1), settlement="30 cm")`.

    `out`, `workers` and `cluster` are as on the command line. Without `store`, no folder is read or written. With
    `quiet`, neither progress nor warnings go to standard error.
    """

    out: str | PathLike[str] | None = None
    workers: int | None = None
    cluster: str | None = None
    store: bool = True
    quiet: bool = False

    def __post_init__(self) -> None:
        if self.workers is not None and not (isinstance(self.workers, int) and self.workers >= 1):
            raise refusal(f"`workers` must be a whole number of 1 or more, not {self.workers!r}")
        if not isinstance(self.cluster, str | None):
            raise refusal(
                "`cluster` must be the address of a scheduler, as text", "of a client, give `scheduler.address`"
            )
        if self.out is not None and not self.store:
            raise refusal("`out` is given, but `store` is off", "leave out one of them")
        if self.out == "":
            raise refusal("the output folder's name is empty")


def check(path: str | PathLike[str], /, **parameters: Parameter) -> Checked:
    """Checks a program without solving it. Raises `rcm.Error` with every fault found."""
    checked = check_program(Path(path), settings_from(parameters))
    if checked.program is None:
        raise Error(checked.errors)
    return Checked(checked.program)


def run(path: str | PathLike[str], options: Options | None = None, /, **parameters: Parameter) -> Run:
    """Checks, solves and judges a program. Raises `rcm.Error` if it or an input is wrong.

    A failed rule, or an analysis or a case that came to nothing, is no such error: see `exit_status`.
    """
    if not isinstance(options, Options | None):
        raise refusal("the second argument must be an rcm.Options", "give parameters by name, or as **parameters")
    options = options or Options()
    done = run_program(
        Path(path),
        settings_from(parameters),
        out=None if options.out is None else Path(options.out),
        store=options.store,
        workers=options.workers,
        cluster=options.cluster,
        watcher=None if options.quiet else progress_watcher(),
    )
    # The steps done are stored by now. A loop of runs must stop too, and not go on to its next turn.
    if done.interrupted and not any(each.problem for each in done.outcomes):
        raise KeyboardInterrupt
    if done.errors:
        raise Error(_hinted(done.errors))
    for outcome in done.outcomes:
        if not outcome.finished:
            text = f"the analysis `{outcome.name}` did not finish, so what it feeds is partial: {outcome.stopped}"
            warnings.warn(printable(text), RuntimeWarning, stacklevel=2)
    for account in accounts_of(done):
        if not account.finished:
            why = "".join(f". {each.names[0]}: {each.text}" for each in account.troubles[:1])
            text = f"the study `{account.name}` is partial. Of {cases_in(account)}{why}"
            warnings.warn(printable(text), RuntimeWarning, stacklevel=2)
    return Run(done)


def _hinted(errors: Iterable[Diagnostic]) -> list[Diagnostic]:
    """An option given as a keyword is reported as an unknown parameter."""
    hints = {
        f"--set {each.name}": f"for the option of that name, write rcm.run(path, rcm.Options({each.name}=...))"
        for each in fields(Options)
    }
    return [
        each if each.location.line else replace(each, fix=hints.get(each.location.file, each.fix)) for each in errors
    ]
