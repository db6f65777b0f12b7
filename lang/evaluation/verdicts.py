"""Grading, and what becomes of a grade that cannot be trusted."""

from collections.abc import Mapping
from dataclasses import replace

from ..assessment import Verdict, Working
from ..diagnostics import Location
from ..spelling import listing
from ..syntax import nodes as n
from ..values.comparison import compare, order
from ..values.core import (
    Fault,
    Grade,
    List,
    Marks,
    Quantity,
    Record,
    Text,
    Unknown,
    Value,
    marks_of,
    texts_of,
    why_partial,
)
from ..values.expectations import Number
from ..values.items import Judgement
from ..values.words import describe, key_of, mismatch
from .blame import blame
from .run import Mode, Run
from .scope import Function, Scope, Site

_MEASURE = Number()
_UNPLACED = Location(file="")
_NAMED = 3
"""How many reasons to doubt it a message gives. What is drawn from a study may have hundreds."""


def _band(run: Run, grading: n.Grading, scope: Scope) -> tuple[n.Band | None, Value, Marks]:
    """The first band that holds, if that is known; the value that was graded; and the marks of all that decided it."""
    measure = run.evaluate(grading.measure, scope)
    marks = measure.all_marks
    try:
        measure = _MEASURE.accept(measure, grading.measure.span.text)
    except Fault as fault:
        measure = run.fail(fault, Site(grading.measure, scope), marks)
    answers: list[bool | None] = []
    earlier: list[tuple[str, float]] = []
    for band in grading.bands:
        if band.operator is None or band.threshold is None:
            answers.append(True if isinstance(measure, Quantity) and measure.known else None)
            continue
        threshold, site = run.evaluate(band.threshold, scope), Site(band.threshold, scope)
        marks |= threshold.all_marks
        try:
            answers.append(compare(band.operator, measure, threshold))
        except Fault as fault:
            marks |= run.fail(fault, site, marks).marks
            answers.append(None)
            continue
        if isinstance(band.threshold, n.Literal) and isinstance(threshold, Quantity) and run.untried(band, scope):
            if any(_covers(*other, band.operator, threshold.value) for other in earlier):
                run.report(site, "no value can reach this band: one above takes them all", "put the strictest first")
            earlier.append((band.operator, threshold.value))
    index = next((index for index, answer in enumerate(answers) if answer is not False), None)
    return grading.bands[index] if index is not None and answers[index] else None, measure, marks


def _covers(first_sign: str, first: float, second_sign: str, second: float) -> bool:
    if first_sign[0] != second_sign[0] or first_sign[0] not in "<>":
        return False
    further = order(second, first) * (1 if first_sign[0] == ">" else -1)
    return further > 0 or (further == 0 and len(second_sign) <= len(first_sign))


def judge(
    run: Run, rule: Function, inputs: Mapping[str, Value], lets: Mapping[str, Value], marks: Marks, scope: Scope | None
) -> Judgement:
    """Grades in the scope of a rule's body. With no scope, the body could not be finished."""
    statements = rule.node.body.statements
    band: n.Band | None = None
    measure: Value = Unknown()
    criterion = ""
    if scope is not None and statements and isinstance(grading := statements[-1], n.Grading):
        band, measure, graded = _band(run, grading, scope)
        marks |= graded
        if band:
            criterion = (
                f"{grading.measure.span.text} {band.operator} {band.threshold.span.text}" if band.threshold else "else"
            )
    marks |= marks_of(inputs.values()) | marks_of(lets.values())
    verdict = Verdict(
        rule=rule.name,
        grade=band.grade.name if band else "inconclusive",
        message=band.message if band else "",
        subject=None,
        source=next((each.text for each in statements if isinstance(each, n.Citation)), None),
        doc="",
        inputs=inputs,
        workings=(),
        measure=measure,
        criterion=criterion,
        validity=(),
        outside=(),
        unfinished=(),
        location=_UNPLACED,
        origin=(rule, run.root),
    )
    shown = qualified(verdict, marks)
    known = band is not None or bool(shown.unfinished or shown.collapsed)
    grade, message = (shown.grade, shown.message) if known else (None, None)
    fields = {**inputs, **lets, "grade": Grade(grade), "message": Text(message)}
    return Judgement(fields, marks, verdict, rule.node)


def qualified(verdict: Verdict, marks: Marks) -> Verdict:
    """An unfinished analysis makes any grade inconclusive, and leaving a range of validity does so to a pass.

    A collapse makes any grade a fail.
    """
    if not marks:
        return verdict
    unfinished, outside = texts_of(marks, "unfinished"), texts_of(marks, "invalid")
    grade, reasons, collapsed = verdict.grade, [verdict.message], texts_of(marks, "collapsed")
    if unfinished:
        grade, reasons = "inconclusive", []
        for error, ending in ((False, "did not finish"), (True, "ended in an error")):
            if names := texts_of(frozenset(mark for mark in marks if mark.error is error), "unfinished"):
                reasons.append(f"{listing(names, most=_NAMED)} {ending}")
    elif collapsed:
        grade, reasons = "fail", [f"the structure collapsed in {listing(collapsed, most=_NAMED)}"]
    elif outside and grade == "pass":
        grade, reasons = "inconclusive", []
    reasons += [f"outside the range of validity: {text}" for text in outside[:_NAMED]]
    reasons += [f"and {len(outside) - _NAMED:,} more like these"] * (len(outside) > _NAMED)
    message = "; ".join(filter(None, reasons))
    return replace(
        verdict,
        grade=grade,
        message=message,
        unfinished=unfinished,
        why_partial=why_partial(marks),
        outside=outside,
        collapsed=collapsed,
    )


def _holds_verdicts(value: Value) -> bool:
    return isinstance(value.sample if isinstance(value, List) else value, Judgement | Unknown)


def assess(run: Run, value: Value, site: Site, subject: str | None = None) -> None:
    """Makes a verdict, or each of a list or record of them, count."""
    run.shown[run.position] |= value.all_marks | run.control
    if isinstance(value, List):
        for position, entry in enumerate([value.sample] if value.items is None else value.items, 1):
            inner = entry.marked(value.marks)
            keys = subject, key_of(inner, position) if value.items else None
            assess(run, inner, site, ", ".join(filter(None, keys)) or None)
    elif isinstance(value, Judgement):
        if run.mode is not Mode.UNTAKEN:
            run.verdicts.append((run.position, _in_full(run, value, site, subject)))
    elif isinstance(value, Record) and value.fields and all(map(_holds_verdicts, value.fields.values())):
        for name, field in value.fields.items():
            assess(run, field.marked(value.marks), site, ", ".join(filter(None, [subject, name])))
    elif not isinstance(value, Unknown):
        fix = "call a rule, as in `assess tunnel.allowable_ellipticity(e)`"
        run.fail(
            mismatch(value, f"`assess` takes the verdict of a rule, but this is {describe(value)}", fix),
            site,
            value.marks,
        )


def _in_full(run: Run, value: Judgement, site: Site, subject: str | None) -> Verdict:
    """The parts of a verdict that only a report needs are left until here, since a survey calls a rule very often."""
    statements = value.rule.body.statements
    keys = [key_of(*step) for step in run.path if not isinstance(step, str)] + [subject] * bool(subject)
    return replace(
        qualified(value.verdict, value.marks | run.control),
        subject=", ".join(filter(None, keys)) or value.model.subject,
        doc=value.rule.span.doc,
        workings=tuple(
            Working(name=each.label.name, formula=each.value.span.text, value=value.fields[each.label.name])
            for each in statements
            if isinstance(each, n.Let) and each.label.name in value.fields
        ),
        validity=tuple(each.condition.span.text for each in statements if isinstance(each, n.Valid)),
        location=blame(site, False)[0].node.span.location,
    )
