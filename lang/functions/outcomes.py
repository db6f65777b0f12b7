"""What each of many cases came to, for the statistics that are taken over them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..values.core import CLEAN, GRADES, Boolean, Fault, Grade, List, Mark, Marks, Missing, Record, Text, Unknown, Value
from ..values.grades import grades_in
from ..values.items import Judgement
from ..values.words import describe, key_of, mismatch

FAIL = GRADES.index("fail")


class Graded(NamedTuple):
    """`rank` is a position in `GRADES`: the worst that is certain. It is not `settled` if it may be worse."""

    rank: int
    settled: bool
    marks: Marks

    def has(self, kind: str) -> bool:
        return any(mark.kind == kind for mark in self.marks)


def is_pending(*values: Value) -> bool:
    return any(mark.kind == "pending" for value in values for mark in value.all_marks)


def _deciding(row: Record) -> list[Value]:
    own = row.fields.get("grade")
    return [own] if isinstance(own, Grade) else [it for it in row.fields.values() if [*grades_in([it])]]


def check_gradable(cases: List, argument: str) -> None:
    entries = cases.items or (cases.sample,)
    sample = next((each for each in entries if not isinstance(each, Missing | Unknown)), None)
    if isinstance(sample, Record) and not isinstance(sample, Judgement):
        if not _deciding(sample) and not any(isinstance(each, Unknown) for each in sample.fields.values()):
            fix = "make the case give a verdict, or say which fail: `[row.drift > 1 % for row in cases]`"
            raise Fault("this table has no column of verdicts or grades", fix, argument=argument)
    elif sample and not isinstance(sample, Judgement | Grade | Boolean):
        cause = f"`{argument}` must hold verdicts, grades, or true and false, but it holds {describe(sample)}"
        fault = mismatch(sample, cause, "say which fail: `[drift > 1 % for drift in cases.drift]`")
        fault.argument = argument
        raise fault


def graded(entry: Value, position: int) -> Graded:
    """Of a row of a study, a verdict, a grade, or whether the case failed."""
    values, marks = [entry], entry.all_marks
    if isinstance(entry, Record) and not isinstance(entry, Judgement):
        values = [each.marked(entry.marks) for each in _deciding(entry)]
        marks = CLEAN.union(*(each.all_marks for each in values), (it for it in marks if it.kind != "invalid"))
        outcome = entry.fields.get("outcome")
        ending = outcome.value if isinstance(outcome, Text) else None
        kind = {"unfinished": "unfinished", "error": "unfinished", "collapsed": "collapsed"}.get(ending or "")
        if kind and not any(mark.kind == kind for mark in marks):
            name = f"case {key_of(entry, position)}"
            marks |= {Mark("collapsed", name) if kind == "collapsed" else Mark("unfinished", name, ending == "error")}
    elif isinstance(entry, Boolean) and entry.value is not None:
        values = [Grade("fail" if entry.value else "pass", marks)]
    doubtful = Graded(0, False, marks)
    if doubtful.has("unfinished"):
        return doubtful
    if doubtful.has("collapsed"):
        return Graded(FAIL, True, marks)
    grades = [*grades_in(values)]
    ranks = [GRADES.index(grade) for grade in grades if grade and grade != "inconclusive"]
    return Graded(max(ranks, default=0), FAIL in ranks or len(ranks) == len(grades) > 0, marks)


def pooled(marks: Sequence[Marks]) -> Marks:
    """Those of many cases, as marks on a statistic. A collapse is part of the answer, and one range stands for all."""
    every = CLEAN.union(*filter(None, marks))
    kept = {mark for mark in every if mark.kind in ("unfinished", "pending")}
    if outside := sum(any(mark.kind == "invalid" for mark in each) for each in marks if each):
        example = min(mark.text for mark in every if mark.kind == "invalid")
        kept.add(Mark("invalid", f"in {outside} of {len(marks)} cases, such as where {example}"))
    return frozenset(kept)
