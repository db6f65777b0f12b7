"""A session at one moment, and the pass that leads from one such state to the next."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from ..diagnostics import Diagnostic
from ..evaluation.passes import Outcome, Script
from ..evaluation.scope import Scope
from ..files import Files
from ..program import Program
from ..syntax import nodes as n
from ..syntax.parser import Parsed
from ..values.core import Value
from .conversion import Conversion
from .entries import Dependencies, Entry
from .findings import Findings, Reply, compare, findings_in, is_partial
from .reuse import statements_to_run
from .solutions import Solutions
from .studies import Grounds

PROMPT = "<input>"
_NOTHING: Mapping[Any, Any] = MappingProxyType({})


class State(NamedTuple):
    """Never changed, only replaced, so that an error or an interrupt cannot leave half a change.

    `values` are the names' values as they are before solving. `remarks` are comments that await a statement.
    Entries are `suspect` if a file has changed under them since they ran.
    """

    entries: tuple[Entry, ...] = ()
    settings: Mapping[str, str] = _NOTHING
    findings: Findings = _NOTHING
    values: Mapping[str, Value] = _NOTHING
    scope: Scope = Scope()
    remarks: str = ""
    suspect: frozenset[Entry] = frozenset()

    @property
    def parameters(self) -> dict[str, n.Param]:
        return {entry.node.label.name: entry.node for entry in self.entries if isinstance(entry.node, n.Param)}

    def doubting_files(self) -> State:
        dependencies = Dependencies(self.entries, self.settings)
        given = {entry for entry in self.entries if entry.defines & self.settings.keys()}
        suspect = dependencies.resting_on(dependencies.reading_files() | given)
        names = {name for entry in suspect for name in entry.defines}
        values = {name: value for name, value in self.values.items() if name not in names}
        return self._replace(values=values, suspect=frozenset(suspect))


class Change(NamedTuple):
    """The entries and settings that are to be.

    What is `shown` runs and is shown whether or not it has changed. `asked` are expressions to answer, and `slips`
    faults of syntax to report with the others.
    """

    entries: tuple[Entry, ...]
    settings: Mapping[str, str]
    shown: Collection[Entry] = ()
    asked: Sequence[n.Spanned] = ()
    conversion: Conversion | None = None
    slips: Sequence[Diagnostic] = ()


def advance(state: State, change: Change, files: Files, solutions: Solutions) -> tuple[State, Reply]:
    """Runs only what the change affects. It raises a `ProgramError` if the program would then be wrong."""
    asked = [Entry(node) for node in change.asked]
    entries = [*change.entries, *asked]
    dependencies = Dependencies(entries, change.settings)
    earlier, later = set(state.entries), set(change.entries)
    removed = [entry for entry in state.entries if entry not in later]
    reset = {name for name, _ in state.settings.items() ^ change.settings.items()}
    affected = dependencies.resting_on(
        {entry for entry in entries if entry not in earlier or entry.defines & reset}
        | dependencies.users_of(name for entry in removed for name in entry.defines)
        | {*change.shown, *(state.suspect & later)}
    )

    def run(solving: bool) -> tuple[Outcome, Outcome]:
        statements = statements_to_run(entries, dependencies, affected, state.values)
        live = {node.label.name for node in statements if isinstance(node, n.Param)}
        settings = {name: text for name, text in change.settings.items() if name in live or name in reset}
        parsed = Parsed(statements, list(change.slips), True)
        program = Program(Script(Path(PROMPT), parsed, settings, files, [entry.node for entry in affected]))
        if change.conversion:
            change.conversion.check(program.checked)
        return program.checked, solutions.conclude(program, Grounds(entries, dependencies, change.settings), solving)

    batches = solutions.batches
    checked, outcome = run(solving=True)
    studies = outcome.assessment.studies
    partial = {entry for entry in later - affected if any(map(is_partial, state.findings.get(entry, ())))}
    if partial and solutions.batches > batches:
        # What was just solved may be what these were left waiting for.
        affected |= partial
        checked, outcome = run(solving=False)
    if change.conversion:
        change.conversion.check(outcome)

    new = findings_in(outcome, (entry for entry in entries if entry in affected))
    old = {entry: shares for entry, shares in state.findings.items() if entry in affected or entry not in later}
    reply = compare(old, new, {*change.shown, *asked})
    findings = {entry: new.get(entry, state.findings.get(entry, ())) for entry in change.entries}
    fresh = len(reply.assessment.outputs) + len(reply.assessment.verdicts) + len(reply.assessment.plots)
    scope = checked.module.scope
    values = {name: binding.value for name, binding in scope.names.items() if binding.value is not None}
    return State(change.entries, change.settings, findings, values, scope, state.remarks), reply._replace(
        value=outcome.answer,
        assessment=replace(reply.assessment, unsettled=outcome.assessment.unsettled, studies=studies),
        units=tuple(change.conversion.targets.values()) if change.conversion else (),
        unchanged=max(sum(map(len, findings.values())) - fresh, 0),
        revised=bool(removed or reset & state.parameters.keys()),
    )
