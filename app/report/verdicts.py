"""The sections on verdicts: what was concluded, how far it can be trusted, and each rule as a hand calculation."""

from collections import Counter
from itertools import chain, islice

from ..accounts import cases_of, studies_of
from ..lang.assessment import Verdict
from ..lang.calculation import hand_calculation
from ..lang.evaluation.making import is_known
from ..lang.ranking import WORST_FIRST, by_grade_and_rule
from ..running import Run
from .outputs import OF_EACH_GRADE, table_links

LISTED_IN_FULL = 100
WORKED_IN_FULL = 30
"""With more verdicts than this, only the worst of each rule and grade is worked by hand."""
_MOST_REASONS = 8


def _worked(groups: list[list[Verdict]]) -> list[Verdict]:
    return list(chain(*groups)) if sum(map(len, groups)) <= WORKED_IN_FULL else [group[0] for group in groups]


def summary(run: Run) -> dict[str, object]:
    verdicts = run.assessment.verdicts if run.assessment else ()
    outputs = run.assessment.outputs.values() if run.assessment else ()
    groups = by_grade_and_rule(verdicts)
    by_rule: dict[str, Counter[str]] = {}
    for group in groups:
        by_rule.setdefault(group[0].rule, Counter())[group[0].grade] += len(group)
    grades = sum(by_rule.values(), Counter[str]())
    doubtful = [verdict for group in groups for verdict in group if verdict.outside]
    reasons = dict.fromkeys(chain(*(each.outside for each in doubtful), *(each.outside for each in outputs)))
    numbers = {id(verdict): number for number, verdict in enumerate(_worked(groups), start=1)}
    listed = chain(*(group if len(verdicts) <= LISTED_IN_FULL else group[:OF_EACH_GRADE] for group in groups))
    return {
        "errors": run.errors,
        "warnings": run.warnings,
        "unfinished": [outcome for outcome in run.reported if not outcome.finished],
        "collapsed": [outcome for outcome in run.outcomes if outcome.collapsed],
        "cases": cases_of(studies_of(run)),
        "total": len(verdicts),
        "grades": {grade: grades[grade] for grade in WORST_FIRST if grades[grade]},
        "by_rule": by_rule if len(verdicts) > WORKED_IN_FULL else {},
        "doubtful": len(doubtful),
        "reasons": list(islice(reasons, _MOST_REASONS)),
        "more_reasons": max(len(reasons) - _MOST_REASONS, 0),
        "listed": [(verdict, numbers.get(id(verdict))) for verdict in listed],
        "tables": table_links(run).values(),
    }


def _is_empty(verdict: Verdict) -> bool:
    """As is that of a case with an error."""
    values = (verdict.measure, *verdict.inputs.values(), *(each.value for each in verdict.workings))
    return bool(verdict.unfinished) and not any(map(is_known, values))


def calculations(run: Run) -> dict[str, object] | None:
    if not run.assessment or not run.assessment.verdicts:
        return None
    worked = _worked(by_grade_and_rule(run.assessment.verdicts))
    return {
        "worked": [(each, None if _is_empty(each) else hand_calculation(each)) for each in worked],
        "total": len(run.assessment.verdicts),
    }
