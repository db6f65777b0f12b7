"""One whole pass over a program: to check it and find its analyses or, given their results, to judge."""

import gc
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..assessment import Assessment, Output
from ..diagnostics import Diagnostic, Location, ProgramError
from ..files import Files, real_path
from ..lowering.analysis import Plan
from ..spelling import suggest
from ..syntax import nodes as n
from ..syntax.parser import Parsed
from ..syntax.placement import PROGRAM, misplaced
from ..syntax.source import Span
from ..values.core import CLEAN, Marks, Value
from . import blocks, calls, expressions, loops
from .modules import check_examples, check_functions, define, evaluate_names
from .parameters import evaluate_param
from .run import Abort, Results, Run, Studies
from .scope import Module

T = TypeVar("T")
HANDLERS = {**expressions.HANDLERS, **loops.HANDLERS, **blocks.HANDLERS, **calls.HANDLERS, n.Param: evaluate_param}
_PYTHON_FRAMES = 8000
"""Enough for the stated limits. Calls between Python functions take none of the machine's stack."""


@contextmanager
def room_to_recurse() -> Iterator[None]:
    frames = sys.getrecursionlimit()
    sys.setrecursionlimit(max(frames, _PYTHON_FRAMES))
    try:
        yield
    finally:
        sys.setrecursionlimit(frames)


def _in_one_block(work: Callable[[], T]) -> T:
    """CPython keeps frames in blocks of 16 kB, and asks the system for one each time that calls cross into it.

    In a recursion that can take most of the time. This frame is so large that its block has room for all the others.
    """
    return work()


_in_one_block.__code__ = _in_one_block.__code__.replace(co_stacksize=2**17)


class Outcome(NamedTuple):
    """`shown` are the marks of all that the assessment and the `answer` rest on.

    `origins` has the top-level statement that gave each verdict and plot, by the `id` of the verdict or plot.
    """

    module: Module
    plans: dict[str, Plan]
    assessment: Assessment
    answer: Value | None
    shown: Marks
    origins: dict[int, Span | None]


class Script(NamedTuple):
    """Statements to evaluate. At a prompt, a value by itself is an answer, and only the `fresh` statements show."""

    path: Path
    parsed: Parsed
    settings: Mapping[str, str]
    files: Files
    fresh: list[n.Spanned] | None = None

    def evaluate(self, studies: Studies, results: Results | None = None) -> Outcome:
        """Raises a `ProgramError` with every fault found."""
        run = Run(HANDLERS, self.files, self.settings, results)
        run.diagnostics += self.parsed.diagnostics
        run.studies, collecting = studies, gc.isenabled()
        # The collector would go through a long table again and again, and find nothing to free.
        gc.disable()
        try:
            with room_to_recurse():
                outcome = _in_one_block(lambda: self._evaluate(run)) if self.parsed.whole else None
        except Abort:
            outcome = None
        except RecursionError:
            outcome = None
            site = run.forcing[0].statement if run.forcing else None
            where = site.node.span.location if site else Location(file=str(self.path))
            run.diagnostics.append(
                Diagnostic(where, "calls and brackets together are nested too deeply", "simplify it")
            )
        finally:
            if collecting:
                gc.enable()
        if outcome is None or run.diagnostics:
            files = list(dict.fromkeys(each.location.file for each in run.diagnostics))
            places = {
                each: (files.index(each.location.file), each.location.line, each.location.column)
                for each in run.diagnostics
            }
            raise ProgramError(sorted(places, key=places.__getitem__))
        return outcome

    def _evaluate(self, run: Run) -> Outcome:
        statements = self.parsed.statements
        run.diagnostics += [
            Diagnostic(slip.span.location, slip.cause, slip.fix) for slip in misplaced(statements, PROGRAM)
        ]
        key = real_path(self.path)
        run.modules[key] = None
        run.modules[key] = module = define(run, self.path.name, statements)
        self._check_settings(run)
        own = [each for each in run.modules.values() if each and _is_users(each, module)]
        for each in own if run.results is None else ():
            check_functions(run, each)
        for each in own:
            evaluate_names(run, each)
        answer = self._act(run, module)
        outputs = self._outputs(run, module)
        shown = CLEAN.union(*(marks for span, marks in run.shown.items() if self._shows(span)))
        for each in own if run.results is None else ():
            check_examples(run, each)
        plans = sorted((plan for plan in run.plans.values() if plan.analysis), key=lambda plan: plan.position)
        verdicts, plots = self._in_order(run.verdicts), self._in_order(run.plots)
        assessment = Assessment(outputs=outputs, verdicts=verdicts, plots=plots, unsettled=run.unsettled)
        origins = {id(entry): span for span, entry in (*run.verdicts, *run.plots)}
        return Outcome(module, {plan.name: plan for plan in plans}, assessment, answer, shown, origins)

    def _shows(self, statement: Span | None) -> bool:
        return self.fresh is None or any(each.span == statement for each in self.fresh)

    def _in_order(self, entries: list[tuple[Span | None, T]]) -> tuple[T, ...]:
        ordered = sorted(entries, key=lambda pair: pair[0].start if pair[0] else 0)
        return tuple(entry for statement, entry in ordered if self._shows(statement))

    def _check_settings(self, run: Run) -> None:
        names = [each.label.name for each in self.parsed.statements if isinstance(each, n.Param | n.Broken)]
        for name in self.settings:
            if name not in names:
                fix = suggest(name, names, "its parameters are") or "declare it with `param`"
                run.diagnostics.append(
                    Diagnostic(Location(file=f"--set {name}"), f"the program has no parameter `{name}`", fix)
                )

    def _act(self, run: Run, module: Module) -> Value | None:
        """Runs the statements that define no name."""
        answer = None
        for statement in self.parsed.statements:
            run.position = statement.span
            if isinstance(statement, n.Bare) and self.fresh is not None:
                answer = run.evaluate(statement.value, module.scope)
                run.shown[run.position] |= answer.all_marks
            else:
                blocks.execute_at_top(run, statement, module.scope)
        return answer

    def _outputs(self, run: Run, module: Module) -> dict[str, Output]:
        outputs = {}
        for node in self.parsed.statements:
            if isinstance(node, n.Output) and (self.fresh is None or node in self.fresh):
                run.position = node.span
                value = run.evaluate(n.Name(node.label.span, node.label.name), module.scope)
                run.shown[run.position] |= value.all_marks
                outputs[node.label.name] = Output.of(node.label.name, value, node.span.doc, node.label.span.location)
        return outputs


def _is_users(module: Module, program: Module) -> bool:
    """The standard library is checked by its tests, and evaluated only as far as it is used."""
    return module is program or not any(each.span.source.builtin for each in module.statements[:1])
