"""One sitting at the prompt: its session, its solver, and how each entry ended."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from .. import lang
from ..console.progress import progress_watcher
from ..console.streams import OutputLost, answer, tell
from ..faults import describe_fault
from ..lang.diagnostics import Diagnostic, ProgramError, printable
from ..lang.session.studies import Stopped
from ..lang.spelling import listing
from ..lang.studies import Solving
from ..running import Run, default_folder
from ..solver import ir
from ..solving import Solver
from ..status import Status
from .answers import Answers

if TYPE_CHECKING:
    from tempfile import TemporaryDirectory

    from ..solver.results import Result

CANCELLED = "Cancelled. Earlier definitions are kept."


class Conversation:
    def __init__(self, out: Path | None, workers: int | None, cluster: str | None, *, interactive: bool) -> None:
        self.session = lang.Session(self._solve, self._studying)
        self.interactive = interactive
        self.statuses: list[Status] = []
        self.ended = False
        self.went_well = True
        """Whether the latest entry had no error and was not interrupted."""
        self.last_loaded: tuple[Path, Mapping[str, str]] | None = None
        """What `:reload` reads, with the settings that it still has to be given if it did not load."""
        self._out, self._workers, self._cluster = out, workers, cluster
        self._loading: Path | None = None
        self._solvers: dict[Path | None, Solver] = {}
        self._work = Run()
        """What has been solved for the latest entry."""

    @property
    def solver(self) -> Solver:
        """Results are stored where `rcm run` would store those of the program."""
        return self._solver_for(self._folder)

    @property
    def _folder(self) -> Path | None:
        path = self._loading or self.session.path
        return self._out or (default_folder(path) if path else None)

    @cached_property
    def _scratch(self) -> TemporaryDirectory[str]:
        """The results of cases are too many to keep in memory. With no output folder, they go here until the end."""
        from tempfile import TemporaryDirectory

        return TemporaryDirectory(prefix="rcm-", ignore_cleanup_errors=True)

    def _solver_for(self, folder: Path | None) -> Solver:
        if folder not in self._solvers:
            self._solvers[folder] = Solver(
                folder,
                required=self._out is not None,
                workers=self._workers,
                cluster=self._cluster,
                watcher=progress_watcher(),
            )
        return self._solvers[folder]

    def attempt(self, action: Callable[[], lang.Reply | None]) -> None:
        """Does it and shows what came of it. Nothing that goes wrong ends a conversation on a terminal."""
        self._work = Run()
        self.went_well = False
        earlier = self.session.state
        try:
            self._attempt(action)
        except KeyboardInterrupt:
            if not self.interactive:
                raise
            # It may have come after the change, but before the change had been shown.
            if self.session.state.findings is not earlier.findings:
                self.session.undo()
            answer("\n" + CANCELLED)
        except OutputLost:
            raise
        except Exception as error:
            tell("\n".join(map(printable, f"error: {describe_fault(error)}".split("\n"))))
            self.statuses.append(Status.INTERNAL_FAULT)
        # A script that was told to stop must not go on to its next analysis.
        self.ended |= self._interrupted and not self.interactive

    def load(self, path: Path, settings: Mapping[str, str]) -> lang.Reply:
        # A program with an error is to be mended and reloaded, but a slip in its name is to be forgotten.
        if os.path.isfile(path) or self.last_loaded is None:
            self.last_loaded = path, settings
        self._loading = path
        try:
            reply = self.session.load(path, settings)
        finally:
            self._loading = None
        self.last_loaded = path, {}
        if self.interactive and not reply.revised:
            names = self.session.state.parameters
            hint = f". `:set` changes {listing(names, 'or', most=8)}" if names else ""
            reply = reply._replace(notes=(*reply.notes, f"{path} is loaded{hint}"))
        return reply

    def refresh(self) -> lang.Reply:
        reply, error = self.session.refresh()
        if error:
            self._refuse(error.diagnostics)
        return reply

    def run(self, program: lang.Program) -> Run:
        """Solves all its analyses and those of its studies, as far as they have not been, and judges it."""
        try:
            results = self._solve(program.analyses)
        except ir.ModelError as error:
            raise ProgramError([program.locate(error.problem)]) from None
        with self._studying() if program.studies else nullcontext(None) as cases:
            assessment = program.judge(results, cases)
        run = replace(self._work, program=program, assessment=assessment, warnings=program.warnings)
        studies = replace(lang.Reply().assessment, studies=assessment.studies)
        answer(Answers().of_reply(lang.Reply(assessment=studies), self._work))
        if self._interrupted:
            raise KeyboardInterrupt
        self._work = Run()
        self.statuses.append(run.status)
        return run

    @property
    def _interrupted(self) -> bool:
        return self._work.interrupted

    def _attempt(self, action: Callable[[], lang.Reply | None]) -> None:
        notes: list[str] = []
        try:
            reply = action() or lang.Reply()
        except ProgramError as error:
            answer(Answers().of_reply(lang.Reply(), self._work))
            return self._refuse(error.diagnostics)
        if reply.revised and self._interrupted:
            self.session.undo()
            reply, notes = lang.Reply(), [CANCELLED + " The change was not made."]
        self.went_well = not self._interrupted
        self.statuses.append(replace(self._work, assessment=reply.assessment).status)
        answer("\n".join([Answers().of_reply(reply, self._work), *notes]))
        tell("\n".join(printable(f"note: {note}") for note in reply.notes))

    def _refuse(self, diagnostics: Iterable[Diagnostic]) -> None:
        errors = tuple(map(self._worded, diagnostics))
        tell(str(ProgramError(errors)).removeprefix(": "))
        self.statuses.append(replace(self._work, errors=errors).status)

    def _worded(self, error: Diagnostic) -> Diagnostic:
        """The language words its messages for a program that is run from the command line."""
        place = error.location
        if place.file.startswith("--set ") and self.session.state.entries:
            return replace(error, location=replace(place, file=":" + place.file.removeprefix("--")))
        return error

    @contextmanager
    def _studying(self) -> Iterator[Solving]:
        if self._interrupted:
            yield Stopped()
            return
        with self._solver_for(self._folder or Path(self._scratch.name)).studying() as cases:
            try:
                yield cases
            finally:
                analyses = self._work.case_analyses + cases.analyses
                self._work = replace(self._work, case_analyses=analyses, interrupted=cases.interrupted)

    def _solve(self, analyses: Mapping[str, ir.Analysis]) -> Mapping[str, Result]:
        outcomes = self.solver.solve(analyses)
        interrupted = self._interrupted or any(outcome.interrupted for outcome in outcomes)
        self._work = replace(self._work, outcomes=self._work.outcomes + outcomes, interrupted=interrupted)
        for outcome in outcomes:
            if outcome.problem:
                raise ir.ModelError(outcome.problem)
        return {outcome.name: outcome.result for outcome in outcomes if outcome.result}
