"""What is kept of one case: a few values, and how it ended. Its models and results are let go."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from ..assessment import Trouble, Verdict
from ..evaluation.verdicts import qualified
from ..ranking import WORST_FIRST
from ..spelling import is_private
from ..values.core import (
    CLEAN,
    Boolean,
    Fault,
    Grade,
    List,
    Mark,
    Marks,
    Missing,
    Quantity,
    Record,
    Series,
    Text,
    Unknown,
    Value,
    emptied,
    texts_of,
)
from ..values.grades import grades_in
from ..values.items import Instance, Judgement
from ..values.words import describe, text_of

OUTCOME = "outcome"
FINISHED, COLLAPSED, UNFINISHED, ERROR = "finished", "collapsed", "unfinished", "error"
_SINGLE = Quantity, Text, Boolean, Missing, Judgement, Unknown


class Case(NamedTuple):
    """`results` have no content where the case did not give them. `verdicts` are those that it assessed.

    `marks` are all the reasons to doubt it, and `troubles` say what stopped it or the studies within it.
    """

    name: str
    results: Mapping[str, Value]
    outcome: str = FINISHED
    marks: Marks = CLEAN
    verdicts: tuple[Verdict, ...] = ()
    troubles: tuple[Trouble, ...] = ()

    @property
    def ended(self) -> bool:
        """A collapse is an answer. Not converging is none."""
        return self.outcome in (FINISHED, COLLAPSED)

    @property
    def grades(self) -> list[str | None]:
        """Its result `grade` if it has one, and otherwise those of all its verdicts."""
        if isinstance(own := self.results.get("grade"), Grade):
            return [text_of(own)]
        return [*(each.grade for each in self.verdicts), *grades_in(self.results.values())]

    @property
    def grade(self) -> str:
        """The worst."""
        if self.outcome != FINISHED:
            return "fail" if self.ended else "inconclusive"
        return min((each or "inconclusive" for each in self.grades), key=WORST_FIRST.index, default="inconclusive")

    def row(self, inputs: Mapping[str, Value]) -> Record:
        """The outcome bears no mark, so that rows can be chosen by it."""
        return Record({**inputs, **self.results, OUTCOME: Text(self.outcome)})


def is_data(value: Value) -> bool:
    """A declaration is not: it means nothing outside its case."""
    if isinstance(value, List):
        return all(map(is_data, value.items or (value.sample,)))
    if isinstance(value, Record) and not isinstance(value, Judgement):
        return all(map(is_data, value.fields.values()))
    return isinstance(value, (*_SINGLE, Series))


def results_in(value: Value, name: str, parameters: Iterable[str]) -> dict[str, Value]:
    """The fields of a record; the single values that a template names; or else the value, under the given name."""
    found: dict[str, Value]
    if type(value) is Instance:
        own = {key: each for key, each in value.fields.items() if key not in parameters and not is_private(key)}
        found = {key: each for key, each in own.items() if isinstance(each, _SINGLE)}
    elif isinstance(value, Judgement):
        found = {"grade": value.fields["grade"], "verdict": value}
    else:
        found = dict(value.fields) if isinstance(value, Record) else {"grade" if type(value) is Grade else name: value}
    for key, each in found.items():
        if not is_data(each):
            cause = f"the result `{key}` is or holds {describe(each)}, which cannot be kept from a case"
            raise Fault(cause, "give numbers, text, verdicts, or lists or series of them")
    return {key: each.marked(value.marks) for key, each in found.items()}


def blank(value: Value, marks: Marks = CLEAN) -> Value:
    """Of the same type and dimension, with no content and no marks but these.

    Unlike `blurred`, it lets one case stand for another, so the example's doubts and its grade must not come with it.
    """
    twin = emptied(value, marks, blank)
    if isinstance(twin, Judgement):
        twin.model, twin.own_measure = ungraded(twin.model), None
    return twin


def ungraded(verdict: Verdict) -> Verdict:
    """Of the same rule, for a case that gave it nothing to judge."""
    inputs = {name: blank(value) for name, value in verdict.inputs.items()}
    bare = replace(verdict, inputs=inputs, workings=(), measure=Unknown(), outside=(), unfinished=(), collapsed=())
    return replace(bare, grade="inconclusive", message="", criterion="", why_partial="")


def of_case(value: Value, key: str) -> Value:
    """A verdict keeps the name of its case wherever it goes, and one that is blank says why."""
    if not isinstance(value, Judgement):
        return value
    twin = copy(value)
    twin.model, twin.own_measure = replace(value.verdict, subject=key), None
    if texts_of(value.marks, "unfinished"):
        twin.fields = {**value.fields, "message": Text(qualified(twin.model, value.marks).message)}
    return twin


def without_partial(value: Value) -> Value:
    """In a table, a number from half an analysis would pass for the answer."""
    if not texts_of(value.all_marks, "unfinished") or isinstance(value, Series | Judgement):
        return value
    if isinstance(value, List) and value.items:
        return List(map(without_partial, (each.marked(value.marks) for each in value.items)), value.marks)
    if type(value) is Record and not value.marks:
        return Record({name: without_partial(each) for name, each in value.fields.items()})
    return blank(value, value.all_marks)


def doubts(cases: Iterable[Case]) -> Marks:
    """For what is worked out from many cases. That some of them collapsed is just part of the answer."""
    return frozenset(mark for case in cases for mark in case.marks if mark.kind != "collapsed")


def undecided(study: str, cases: Sequence[Case]) -> Marks:
    """For a boundary between grades. A case that its own rule could not grade may lie on either side."""
    count = sum(case.ended and case.grade == "inconclusive" and not case.marks for case in cases)
    reason = f"{count} of the {len(cases)} cases of `{study}` are inconclusive"
    return frozenset({Mark("invalid", reason)}) if count else CLEAN


def table_of(rows: Sequence[Record], sample: Record) -> List:
    return List(rows, sample=blank(sample))
