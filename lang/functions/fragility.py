"""Fragility curves: the probability of failure against the intensity of shaking."""

from __future__ import annotations

from collections.abc import Iterator
from math import exp, inf, log
from typing import TYPE_CHECKING

from ..units import RATIO, Dimension, format_quantity
from ..values.core import (
    CLEAN,
    GRADES,
    NAN,
    Fault,
    List,
    Mark,
    Marks,
    Missing,
    Quantity,
    Record,
    Text,
    Unknown,
    Value,
    marks_of,
    texts_of,
)
from ..values.expectations import CONFIDENCE, OPTIONAL, Between, Field, Number, Typed, Words
from ..values.subjects import Findings
from .deciding import is_decided, table_of
from .evidence import Columns, Evidence, Reader
from .registry import Context, builtin

if TYPE_CHECKING:
    from .lognormal import Fit

_POINTS = 100
_MOST_BRACKETS = 5_000
_CHANCES = "probability", "low", "high"
_COUNTS = "count", "failures", "unfinished"
_ASSUME = "give a `dispersion`"


class Fragility(Findings):
    """`fit` is None if the data fix no curve, or are not known yet."""

    __slots__ = ("fit",)
    fit: Fit | None


def _is_data(value: Value) -> bool:
    if isinstance(value, Findings):
        return "capacities" in value.fields
    return isinstance(value, List) and isinstance(value.sample, Record | Unknown)


@builtin(
    "fit_fragility",
    Field("data", Typed("an `incremental` study, or a table", _is_data)),
    Field("intensity", Words(), default=OPTIONAL),
    Field("failed", Words(), default=OPTIONAL),
    Field("out_of", Words(), default=OPTIONAL),
    Field("reaches", Words(*GRADES[1:-1]), default=OPTIONAL),
    Field("dispersion", Between("0.01", "3"), default=OPTIONAL),
    CONFIDENCE,
    in_context=True,
    keeps_marks=True,
)
def _fit_fragility(
    context: Context, data: Findings | List, intensity: Text | None, failed: Text | None, out_of: Text | None,
    reaches: Text | None, dispersion: Quantity | None, confidence: Quantity,
) -> Value:  # fmt: skip
    """A lognormal fragility curve by maximum likelihood, from an `incremental` study or a table of runs or capacities.

    `intensity`, `failed` and `out_of` name columns. It has `.median` and `.dispersion`, each with bounds such as
    `.median_low` and `.median_high`; the `.count` of capacities, their `.failures` and the `.unfinished` runs; a
    `.remark`; and the tables `.curve` and `.observed`. What the data cannot fix is missing.
    """
    words = intensity, failed, out_of, reaches
    table = _runs_of(data, reaches) if isinstance(data, Findings) else data
    # That some runs collapsed is the very thing that is counted.
    marks = frozenset(mark for mark in table.all_marks if mark.kind != "collapsed")
    marks |= marks_of(filter(None, (*words, dispersion, confidence)))
    if not isinstance(table.sample, Record) or any(each and each.value is None for each in words):
        if table.items == ():
            raise Fault("the table is empty", content=True, argument="data")
        return Unknown(marks)
    reader = Reader(table.sample, Columns(*(each.value if each else None for each in words)))
    dimension = reader.dimension(table.items or (table.sample,))
    if table.items is None or texts_of(marks, "pending") or not is_decided(context, dispersion, confidence):
        return (_described(None, None, dimension, "") if dimension else Unknown()).marked(marks)
    evidence, assumed = reader.read(table), dispersion.value if dispersion else None
    if len(evidence.brackets) > _MOST_BRACKETS:
        cause = f"there are over {_MOST_BRACKETS:,} different intensities to fit"
        raise Fault(cause, "round them to three figures", content=True, argument="data")
    dimension, found = dimension or RATIO, None
    if not (why := _obstacle(evidence, dimension, assumed)) or (assumed and evidence.brackets):
        from .lognormal import fit

        brackets = tuple((*ends, float(count)) for ends, count in sorted(evidence.brackets.items()))
        found = fit(brackets, confidence.value, assumed)
    why = why or ("" if found else f"failures hardly grow more common with intensity: {_ASSUME}")
    return _described(evidence, found, dimension, why, bool(assumed)).marked(marks | _doubts(evidence, marks))


def _runs_of(study: Findings, reaches: Text | None) -> List:
    runs, sought = study.fields["runs"], study.fields["reaches"]
    assert isinstance(runs, List)
    grade, limit = reaches and reaches.value, sought.value if isinstance(sought, Text) else None
    if grade and limit in GRADES and GRADES.index(grade) > GRADES.index(limit):
        cause = f"the study went only as far as the grade `{limit}`"
        raise Fault(cause, f"give it `reaches = {grade}`", content=True, argument="reaches")
    return runs.marked(study.marks)


def _doubts(evidence: Evidence, marks: Marks) -> Marks:
    """Runs that gave no answer may well have been failures, so a table that bears no marks earns one."""
    doubts = CLEAN
    if evidence.unfinished and not marks:
        doubts |= {Mark("invalid", f"{evidence.unfinished} of the runs behind the fragility curve gave no answer")}
    if evidence.fallen_before:
        doubts |= {Mark("invalid", "the fragility curve leaves out records that failed at an intensity of zero")}
    return doubts


def _obstacle(evidence: Evidence, dimension: Dimension, dispersion: float | None) -> str:
    """Why the likelihood has no peak."""
    if not (brackets := evidence.brackets):
        return "no run says anything of the capacity"
    safe, failed = max(low for low, _ in brackets), min(high for _, high in brackets)
    low, high = (format_quantity(end, dimension) if end < inf else "" for end in (safe, failed))
    if failed == inf:
        return f"nothing failed, up to {low}" + ("" if dispersion else f": go higher, or {_ASSUME} for a lower bound")
    if safe == 0:
        return f"everything failed, from {high}" + (
            "" if dispersion else f": go lower, or {_ASSUME} for an upper bound"
        )
    if dispersion:
        return ""
    if brackets.total() == 1:
        return f"one capacity, between {low} and {high}, shows no scatter: add records, or {_ASSUME}"
    if safe <= failed:
        return f"every capacity may be the same, between {low} and {high}: add records or intensities, or {_ASSUME}"
    if all(low == 0 or high == inf for low, high in brackets):
        sides = [{log(ends[side]): n for ends, n in brackets.items() if 0 < ends[side] < inf} for side in (0, 1)]
        of_safe, of_failed = (sum(at * count for at, count in side.items()) / sum(side.values()) for side in sides)
        if of_failed <= of_safe + 1e-9:
            return f"failures do not grow more common with intensity: check the table, or {_ASSUME}"
    return ""


def _remarks(evidence: Evidence, why: str, assumed: bool) -> Iterator[str]:
    counted = {
        "runs with no answer, which are left out": evidence.unfinished,
        "records that are safe again above their first failure, which is the one taken": evidence.safe_again,
        "records that failed at an intensity of zero, which are left out": evidence.fallen_before,
    }
    yield from filter(None, (why, "the dispersion is assumed" * assumed))
    yield from (f"{what}: {count}" for what, count in counted.items() if count)


def _number(value: float | None, dimension: Dimension, why: str) -> Value:
    return Missing(why, dimension) if value is None else Quantity(value, dimension)


def _chances(fit: Fit | None, at: float, why: str) -> dict[str, Value]:
    found = fit.probability(at) if fit else (None,) * 3
    return {name: _number(each, RATIO, why) for name, each in zip(_CHANCES, found, strict=True)}


def _described(evidence: Evidence | None, fit: Fit | None, unit: Dimension, why: str, assumed: bool = False) -> Value:
    """With no evidence, it has no content."""
    names = [name + end for name in ("median", "dispersion") for end in ("", "_low", "_high")]
    numbers = (fit.median, *fit.median_bounds, fit.dispersion, *fit.dispersion_bounds) if fit else None
    fields = {
        name: _number(number, unit if name.startswith("median") else RATIO, why or "the data set no such bound")
        for name, number in zip(names, numbers or [None if evidence else NAN] * 6, strict=True)
    }
    curve = table_of({"intensity": unit, **dict.fromkeys(_CHANCES, RATIO)}, None)
    seen = {"intensity": unit, "failures": RATIO, "count": RATIO, "share": RATIO}
    if evidence is None:
        fields |= {**dict.fromkeys(_COUNTS, Quantity(NAN)), "remark": Text(None)}
        fields |= {"curve": curve, "observed": table_of(seen, None)}
    else:
        failures = sum(count for (_, high), count in evidence.brackets.items() if high < inf)
        counts = evidence.brackets.total(), failures, evidence.unfinished
        fields |= {name: Quantity(float(count)) for name, count in zip(_COUNTS, counts, strict=True)}
        fields["remark"] = Text("; ".join(_remarks(evidence, why, assumed)))
        points = (Record({"intensity": Quantity(at, unit), **_chances(fit, at, why)}) for at in _range(evidence, fit))
        fields["curve"] = List(points, sample=curve.sample)
        rows = [(at, float(some), float(count), some / count) for at, some, count in evidence.observed()]
        fields["observed"] = table_of(seen, {name: tuple(row[at] for row in rows) for at, name in enumerate(seen)})
    found = Fragility(fields)
    found.fit = fit
    return found


def _range(evidence: Evidence, fit: Fit | None) -> list[float]:
    """Over the data, and on toward a probability of 1, but not far."""
    if fit is None:
        return []
    tried = max(end for ends in evidence.brackets for end in ends if end < inf)
    top = min(max(1.1 * tried, (fit.median or 0) * exp(min(3 * fit.dispersion, 10))), 3 * tried)
    return [top * step / _POINTS for step in range(1, _POINTS + 1)]


@builtin(
    "fragility_at",
    Field("fit", Typed("what `fit_fragility` gives", lambda value: isinstance(value, Fragility))),
    Field("intensity", Number()),
    Field("added_dispersion", Between("0", "3"), default=Quantity(0.0)),
    thorough=False,
)
def _fragility_at(fit: Fragility, intensity: Quantity, added: Quantity) -> Value:
    """The `.probability` of failure at one intensity, and its bounds `.low` and `.high`.

    `added_dispersion` is for what the runs do not show, such as the error of the model. The two combine as variances.
    """
    median, remark = fit.fields["median"], fit.fields["remark"]
    assert isinstance(median, Quantity | Missing) and isinstance(remark, Text)
    try:
        Number(median.dimension).accept(intensity, "intensity")
    except Fault as fault:
        raise Fault(fault.cause, fault.fix, argument="intensity") from None
    if intensity.value < 0:
        raise Fault("an intensity cannot be negative", content=True, argument="intensity")
    if remark.value is None or not (intensity.known and added.known):
        return Record(dict.fromkeys(_CHANCES, Quantity(NAN)))
    return Record(
        _chances(
            fit.fit and fit.fit.widened(added.value),
            intensity.value,
            median.why or "" if isinstance(median, Missing) else "",
        )
    )
