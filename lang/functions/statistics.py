"""Statistics of many cases: percentiles, the probability of failure, and which inputs matter."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..kinds.distributions import dimension_of
from ..spelling import listing
from ..units import RATIO
from ..values.core import (
    GRADES,
    NAN,
    Boolean,
    Fault,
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
    blurred,
    marks_of,
)
from ..values.expectations import CONFIDENCE, LIST, TABLE, Between, Field, Numbers, Typed, Words
from ..values.items import Item
from ..values.subjects import Findings
from ..values.words import describe, mismatch, show
from .lists import reduce
from .outcomes import check_gradable, graded, is_pending, pooled
from .registry import builtin

if TYPE_CHECKING:
    from ..uncertainty.influence import Influence


def _is_continuous(value: Value) -> bool:
    return isinstance(value, Item) and value.family == "distribution" and value.kind != "discrete"


_POPULATION = Field(
    "values",
    Typed("numbers, or a continuous distribution", lambda it: isinstance(it, Series | List) or _is_continuous(it)),
)


def _at_share(numbers: Sequence[float], share: float) -> float:
    ordered = sorted(numbers)
    below, past = divmod(share * (len(ordered) - 1), 1)
    return ordered[int(below)] * (1 - past) + ordered[min(int(below) + 1, len(ordered) - 1)] * past


@builtin("percentile", _POPULATION, Field("share", Between("0 %", "100 %")))
def _percentile(values: Series | List | Item, share: Quantity) -> Value:
    """The value with this share of a list or a distribution below it. Between two entries, it is interpolated."""
    if not isinstance(values, Item):
        found = reduce("percentile", Numbers().accept(values, "values"), lambda numbers: numbers[0])
        return reduce("percentile", values, lambda it: _at_share(it, share.value)) if share.known else blurred(found)
    if (dimension := dimension_of(values)) is None:
        return Unknown()
    if not (values.sound and share.known):
        return Quantity(NAN, dimension)

    from ..uncertainty.quantiles import quantile

    return Quantity(quantile(values, share.value), dimension)


@builtin("median", _POPULATION)
def _median(values: Series | List | Item) -> Value:
    """The 50th percentile."""
    return _percentile(values, Quantity(0.5))


_ESTIMATES = "value", "low", "high", "reliability_index"
_COUNTS = "cases", "failed", "collapsed", "safe", "undecided"


def _bounds(least: int, most: int, count: int, confidence: float) -> tuple[float, float]:
    """Clopper and Pearson's: the lower for the least number of failures, and the upper for the most."""
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = float(betaincinv(least, count - least + 1, tail)) if least else 0.0
    return low, float(betaincinv(most + 1, count - most, 1 - tail)) if most < count else 1.0


def _reliability_index(probability: float) -> Value:
    from scipy.special import ndtri

    if 0 < probability < 1:
        return Quantity(0.0 - float(ndtri(probability)))
    return Missing("a reliability index needs some cases that fail and some that do not", RATIO)


@builtin(
    "failure_probability",
    Field("cases", LIST),
    Field("reaches", Words(*GRADES[1:-1]), default=Text("fail")),
    CONFIDENCE,
    keeps_marks=True,
)
def _failure_probability(cases: List, reaches: Text, confidence: Quantity) -> Value:
    """The share of sampled cases that reach a grade, from a study, or a list of verdicts, grades or `true` for failed.

    It gives `.value`, the confidence interval from `.low` to `.high`, the `.reliability_index`, and the counts
    `.cases`, `.failed` (those `.collapsed` among them), `.safe` and `.undecided`, which widen the interval.
    """
    check_gradable(cases, "cases")
    marks = cases.marks | reaches.marks | confidence.marks
    if cases.items is None or is_pending(cases) or reaches.value is None or not confidence.known:
        return Findings(dict.fromkeys((*_ESTIMATES, *_COUNTS), Quantity(NAN)), marks | cases.all_marks)
    if not cases.items:
        raise Fault("there are no cases", content=True, argument="cases")
    each = [graded(entry, position) for position, entry in enumerate(cases.items, 1)]
    count, level = len(each), GRADES.index(reaches.value)
    failed = sum(it.rank >= level for it in each)
    undecided = [it for it in each if it.rank < level and not it.settled]
    decided = count - len(undecided)
    low, high = _bounds(failed, failed + len(undecided), count, confidence.value)

    doubts = pooled([it.marks for it in each])
    unclear = sum(not it.has("unfinished") for it in undecided)
    reasons = [f"{unclear} of {count} cases are inconclusive"] * bool(unclear)
    of_failures = doubts | {Mark("invalid", reason) for reason in reasons}
    if decided and not failed:
        reasons.append(f"none of {count} cases failed, which shows only that the probability is below {high:.2g}")
    own = doubts | {Mark("invalid", reason) for reason in reasons}
    value = Quantity(failed / decided) if decided else Missing("no case was decided", RATIO)
    index = _reliability_index(failed / max(decided, 1))
    estimates = value.marked(own), Quantity(low, RATIO, doubts), Quantity(high, RATIO, doubts), index.marked(own)
    collapsed = sum(it.settled and it.has("collapsed") for it in each)
    counts = [Quantity(float(number)) for number in (count, failed, collapsed, decided - failed, len(undecided))]
    counts[1:3] = (number.marked(of_failures) for number in counts[1:3])
    return Findings(dict(zip((*_ESTIMATES, *_COUNTS), (*estimates, *counts), strict=True)), marks)


_FIGURES = "share", "share_error", "rank_effect", "rank_error"
_SPARE_CASES = 6
"""Needed besides two for each input, which fit its slope and its curve."""
_WORDS = {
    "rises": ("raises it", "worsens it"),
    "falls": ("lowers it", "improves it"),
    "turns": ("not monotonic",) * 2,
    "matters": ("matters",) * 2,
    "scatters": ("only with others",) * 2,
    "noise": ("within the noise",) * 2,
    "constant": ("does not vary",) * 2,
}


def _results(of: List) -> tuple[list[float], Marks, bool]:
    """A number for each case, or NaN; the marks of all; and whether they are grades."""
    entries = of.items or ()
    if not any(isinstance(each, Quantity) for each in (of.sample, *entries)):
        check_gradable(of, "of")
        each = [graded(entry, position) for position, entry in enumerate(entries, 1)]
        ranks = [float(it.rank) if it.settled else NAN for it in each]
        return ranks, pooled([it.marks for it in each]), not isinstance(of.sample, Boolean)
    ended = [not any(mark.kind in ("unfinished", "collapsed") for mark in it.marks) for it in entries]
    numbers = [it.value if isinstance(it, Quantity) and ok else NAN for it, ok in zip(entries, ended, strict=True)]
    return numbers, pooled([it.marks for it in entries]), False


def _input(name: str, rows: Sequence[Value]) -> list[float] | list[str]:
    """Numbers, or else the names of categories."""
    cells = [row.fields.get(name, Unknown()) if isinstance(row, Record) else row for row in rows]
    if blank := next((cell for cell in cells if isinstance(cell, Missing)), None):
        raise mismatch(blank, f"the input `{name}` is {describe(blank)} in one case")
    if isinstance(cells[0], Quantity):
        return [cell.value if isinstance(cell, Quantity) else NAN for cell in cells]
    keys = [show(cell, most=None) if isinstance(cell, Text | Boolean | List) else id(cell) for cell in cells]
    numbers = {key: str(number) for number, key in enumerate(dict.fromkeys(keys))}
    return [numbers[key] for key in keys]


def _figure(number: float, why: str) -> Value:
    return Missing(why, RATIO) if math.isnan(number) else Quantity(number)


def _summary(found: "Influence", cases: int, left_out: int) -> str:
    names = [each.name for each in found.ranking if each.finding not in ("noise", "constant")]
    sentences = [f"In {cases:,} cases, {listing(names, most=5) or 'no input'} stood out from the noise."]
    if found.explained < 0.8:
        sentences.append(f"The inputs singly explain only {found.explained:.0%} of the variance.")
    if found.rank_r_squared < 0.7:
        sentences.append(f"The rank regression explains only {found.rank_r_squared:.0%}: go by the shares.")
    if left_out:
        sentences.append(f"{left_out:,} more gave no result, and may be the worst.")
    return " ".join(sentences).replace("%", " %")


@builtin("sensitivity", Field("of", LIST), Field("to", TABLE), keeps_marks=True)
def _sensitivity(of: List, to: List) -> Value:
    """Which inputs matter to a result. `of` has a number or a verdict for each row of the table of samples `to`.

    It gives a `.summary`; a `.ranking` of each `input`, with its `finding`, its `share` of the variance, its
    `rank_effect` and their standard errors; the share `.explained`; the `.rank_r_squared`; and the `.cases` used and
    `.left_out`.
    """
    names = [name for name in to.sample.fields if name != "id"] if isinstance(to.sample, Record) else []
    if "outcome" in names:
        fix = "give the table that the study ran over"
        raise Fault("this is a study, whose results would count as inputs", fix, argument="to")
    numbers, doubts, of_grades = _results(of)
    least, marks = 2 * len(names) + _SPARE_CASES, of.marks | to.marks | marks_of(to.items or ())
    if to.items is not None and len(to.items) < least:
        cause = f"ranking these inputs takes at least {least} cases, and there are {len(to.items)}"
        raise Fault(cause, "draw more samples", content=True, argument="to")
    row = Record({**dict.fromkeys(("input", "finding"), Text(None)), **dict.fromkeys(_FIGURES, Quantity(NAN))})
    totals = "explained", "rank_r_squared", "cases", "left_out"
    fields: dict[str, Value] = {"summary": Text(None), "ranking": List(None, sample=row)}
    fields |= dict.fromkeys(totals, Quantity(NAN))
    if not names or of.items is None or to.items is None or is_pending(of, to):
        return Findings(fields, marks | of.all_marks)
    if len(of.items) != len(to.items):
        raise Fault(f"there are {len(of.items)} results for {len(to.items)} rows", content=True, argument="of")
    inputs = {name: _input(name, to.items) for name in names}
    kept = [
        index for index, it in enumerate(numbers) if it == it and all(x[index] == x[index] for x in inputs.values())
    ]
    left_out, marks = len(numbers) - len(kept), marks | doubts
    if left_out and not any(mark.kind == "unfinished" for mark in marks):
        marks |= {Mark("invalid", f"{left_out} of {len(numbers)} cases collapsed or gave no result, and are left out")}
    fields |= {"cases": Quantity(float(len(kept))), "left_out": Quantity(float(left_out))}
    if len(kept) < least or len({numbers[index] for index in kept}) == 1:
        why = "too few cases gave a result" if len(kept) < least else "the result is the same in every case"
        fields |= {"summary": Text(f"Nothing can be ranked: {why}."), "ranking": List([], sample=row)}
        return Findings(fields | dict.fromkeys(totals[:2], Missing(why, RATIO)), marks)

    from ..uncertainty.influence import influence

    found = influence(inputs, numbers, kept)
    rows = [
        {"input": Text(each.name), "finding": Text(_WORDS[each.finding][of_grades])}
        | {name: _figure(getattr(each, name), "this input has no order") for name in _FIGURES}
        for each in found.ranking
    ]
    fields |= {"summary": Text(_summary(found, len(kept), left_out)), "ranking": List(map(Record, rows))}
    return Findings(fields | {name: Quantity(getattr(found, name)) for name in totals[:2]}, marks)
