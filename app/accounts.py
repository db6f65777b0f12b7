"""What a run's studies came to, in brief: for the summary, the JSON, the report and Python alike."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from .lang.assessment import StudyReport, Trouble
from .lang.diagnostics import Diagnostic
from .running import Run
from .solving import CaseAnalysis

_APART = 12
"""With more studies than this, those that one declaration made in a loop are taken together."""
_NAMED = 3
_NUMBER = re.compile(r"(?<!\w)-?\d[\d,.]*(?:e[-+]?\d+)?")


class Alike(NamedTuple):
    """Cases or analyses of which the same is said, but for its numbers. `text` and `fault` are those of the first."""

    names: list[str]
    text: str
    fault: Diagnostic | None = None

    @property
    def others(self) -> str:
        """All but the first, in a few words."""
        rest = self.names[1:]
        more = f" and {len(rest) - _NAMED:,} more" if len(rest) > _NAMED else ""
        return ", ".join(rest[:_NAMED]) + more


def _gathered(remarks: Iterable[Trouble]) -> list[Alike]:
    """Faults come first, and then the commonest."""
    groups: dict[object, Alike] = {}
    for each in remarks:
        key = _NUMBER.sub("", each.why), each.fault and each.fault.location
        groups.setdefault(key, Alike([], each.why, each.fault)).names.append(each.case)
    return sorted(groups.values(), key=lambda group: (group.fault is None, -len(group.names)))


@dataclass(frozen=True)
class Account:
    """Of one study, or of all that one declaration made."""

    studies: Sequence[StudyReport]
    analyses: Sequence[CaseAnalysis]

    @property
    def name(self) -> str:
        first, *others = self.studies
        return first.name + f" and {len(others):,} more" * bool(others)

    @property
    def finished(self) -> bool:
        return all(each.finished for each in self.studies)

    @property
    def counts(self) -> Counter[str]:
        return cases_of(self.studies)

    @property
    def troubles(self) -> list[Alike]:
        return _gathered(chain(*(each.troubles for each in self.studies)))

    @property
    def collapses(self) -> list[Alike]:
        return _gathered(Trouble(case=each.name, why=each.collapsed) for each in self.analyses if each.collapsed)

    @property
    def notes(self) -> list[Alike]:
        notes = _gathered(Trouble(case=each.name, why=note) for each in self.analyses for note in each.notes)
        return [each._replace(names=list(dict.fromkeys(each.names))) for each in notes]

    @property
    def reused(self) -> int:
        return sum(each.reused for each in self.analyses)

    @property
    def solved(self) -> int:
        """To the end or not. Those that never made a step are neither solved nor reused."""
        return sum(each.worst_residual is not None and not each.reused for each in self.analyses)

    @property
    def seconds(self) -> float:
        return sum(each.seconds for each in self.analyses if not each.reused)

    @property
    def worst_residual(self) -> float | None:
        return max((each.worst_residual for each in self.analyses if each.worst_residual is not None), default=None)


def studies_of(run: Run) -> tuple[StudyReport, ...]:
    return run.assessment.studies if run.assessment else ()


def cases_of(studies: Iterable[StudyReport]) -> Counter[str]:
    """By outcome."""
    return sum((Counter(each.counts) for each in studies), Counter[str]())


def study_of(analysis: str, studies: Collection[str]) -> str | None:
    """A case is named after its study, with its key in brackets."""
    starts = (analysis[: bracket.start()] for bracket in re.finditer(r"\[", analysis))
    return next((start for start in starts if start in studies), None)


def accounts_of(run: Run, *, together: bool = True) -> list[Account]:
    studies = studies_of(run)
    analyses: dict[str | None, list[CaseAnalysis]] = {}
    names = {each.name for each in studies}
    for analysis in run.case_analyses:
        analyses.setdefault(study_of(analysis.name, names), []).append(analysis)
    groups: dict[object, list[StudyReport]] = {}
    for study in studies:
        groups.setdefault(study.location if together and len(studies) > _APART else study.name, []).append(study)
    return [Account(group, [it for each in group for it in analyses.get(each.name, ())]) for group in groups.values()]
