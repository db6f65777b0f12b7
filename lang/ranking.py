"""Verdicts in the order in which they need attention."""

from collections.abc import Iterable
from functools import partial
from math import inf

from .assessment import Verdict
from .syntax import nodes as n
from .values.core import Quantity

WORST_FIRST = ("fail", "inconclusive", "act", "watch", "pass")
"""What could not be judged may be failing, so it comes next to what is."""


def by_grade_and_rule(verdicts: Iterable[Verdict]) -> list[list[Verdict]]:
    """Groups of one grade and one rule, the worst grade first, and within each the worst value first."""
    groups: dict[tuple[str, n.Function], list[Verdict]] = {}
    for verdict in verdicts:
        groups.setdefault((verdict.grade, verdict.origin[0].node), []).append(verdict)
    for (_, rule), group in groups.items():
        if sign := _better_if_higher(rule):
            group.sort(key=partial(_margin, sign))
    return sorted(groups.values(), key=lambda group: WORST_FIRST.index(group[0].grade))


def _margin(sign: int, verdict: Verdict) -> float:
    measure = verdict.measure
    return sign * measure.value if isinstance(measure, Quantity) and measure.known else inf


def _better_if_higher(rule: n.Function) -> int:
    """1 for a margin such as a safety factor, -1 for a demand such as a drift, and 0 if the bands do not say."""
    grading = rule.body.statements[-1]
    bands = (
        [band for band in grading.bands if band.grade.name != "inconclusive"] if isinstance(grading, n.Grading) else []
    )
    ways = {band.operator[0] for band in bands if band.operator}
    if ways not in ({">"}, {"<"}):
        return 0
    first, last = (WORST_FIRST.index(bands[end].grade.name) for end in (0, -1))
    return ((first > last) - (first < last)) * (1 if ways == {">"} else -1)
