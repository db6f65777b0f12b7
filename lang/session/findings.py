"""The outputs, verdicts and plots that stand in a session, and how an entry has changed them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..assessment import Assessment, Output, Plot, Verdict
from ..diagnostics import Location
from ..evaluation.passes import Outcome
from ..syntax import nodes as n
from ..units import Unit
from ..values.core import Container, Value
from ..values.export import output_json, verdict_json
from ..values.words import show
from .entries import Entry

Finding = Output | Verdict | Plot
Findings = Mapping[Entry, tuple[Finding, ...]]
_NOWHERE = Location(file="")


class Reply(NamedTuple):
    """`value` is that of an expression typed by itself, and `units` are those asked for with `->`.

    `assessment` holds what is new or has changed. `before` says in words what the changed ones were, `withdrawn` names
    those that no longer stand, and `unchanged` counts those that stand as they were though something was `revised`.
    """

    value: Value | None = None
    assessment: Assessment = Assessment(outputs={}, verdicts=(), plots=())
    units: tuple[Unit, ...] = ()
    before: tuple[str, ...] = ()
    withdrawn: tuple[str, ...] = ()
    unchanged: int = 0
    revised: bool = False
    notes: tuple[str, ...] = ()


def findings_in(outcome: Outcome, entries: Iterable[Entry]) -> Findings:
    """Each entry's share of an outcome."""
    found: dict[Entry, list[Finding]] = {entry: [] for entry in entries}
    by_span = {entry.node.span: shares for entry, shares in found.items()}
    for entry, shares in found.items():
        if isinstance(entry.node, n.Output):
            shares.append(outcome.assessment.outputs[entry.node.label.name])
    others: list[Finding] = [*outcome.assessment.verdicts, *outcome.assessment.plots]
    for finding in others:
        if span := outcome.origins[id(finding)]:
            by_span[span].append(finding)
    return {entry: tuple(shares) for entry, shares in found.items()}


def is_partial(finding: Finding) -> bool:
    return bool(finding.unfinished) if isinstance(finding, Verdict) else finding.partial


def compare(old: Findings, new: Findings, shown: Collection[Entry]) -> Reply:
    """What differs between two sets of findings. Those of the entries to be `shown` count as new anyway."""
    earlier = {key: finding for key, _, finding in _keyed(old)}
    changed, before = [], []
    for key, entry, finding in _keyed(new):
        previous = earlier.pop(key, None)
        differs = previous is None or _content(previous) != _content(finding)
        if differs or entry in shown:
            changed.append(finding)
        if previous and differs and (state := _state(previous)) and state != _state(finding):
            before.append(f"{_title(previous)} was {state}")
    assessment = Assessment(
        outputs={each.name: each for each in changed if isinstance(each, Output)},
        verdicts=tuple(each for each in changed if isinstance(each, Verdict)),
        plots=tuple(each for each in changed if isinstance(each, Plot)),
    )
    withdrawn = (f"{_title(each)}{f' ({state})' if (state := _state(each)) else ''}" for each in earlier.values())
    return Reply(assessment=assessment, before=tuple(before), withdrawn=tuple(withdrawn))


def _keyed(findings: Findings) -> Iterable[tuple[object, Entry, Finding]]:
    """A key finds the same output, verdict or plot again after its statement has been run or read afresh."""
    seen: Counter[object] = Counter()
    for entry, shares in findings.items():
        for finding in shares:
            key = type(finding), _title(finding), None if isinstance(finding, Output) else entry.places
            seen[key] += 1
            yield (key, seen[key]), entry, finding


def _title(finding: Finding) -> str:
    if isinstance(finding, Verdict):
        return finding.rule + (f" ({finding.subject})" if finding.subject else "")
    return finding.name if isinstance(finding, Output) else f'the plot "{finding.title}"'


def _state(finding: Finding) -> str | None:
    """In a word or two, if it can be said so."""
    if isinstance(finding, Output) and not isinstance(finding.value, Container):
        return "partial" if finding.partial else show(finding.value, 1)
    return finding.grade if isinstance(finding, Verdict) else None


def _content(finding: Finding) -> object:
    if isinstance(finding, Verdict):
        return verdict_json(finding) | {"location": None}
    return output_json(finding) if isinstance(finding, Output) else replace(finding, location=_NOWHERE)
