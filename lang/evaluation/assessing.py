"""`assess`, for the many verdicts of a survey."""

from collections.abc import Iterable, Sequence

from ..values.core import List, Record, Text, Value
from ..values.following import Follower, followers_of
from ..values.items import Judgement
from ..values.words import key_of
from .run import Mode, Run
from .scope import Site
from .verdicts import assess


class Assessor:
    """Assesses at one place, in code that is live and that nothing marked has chosen."""

    def __init__(self, run: Run, site: Site) -> None:
        self._run, self._site = run, site
        self._followers: dict[int, type[Follower]] = {}
        self._lead = "".join(f"{key_of(*step)}, " for step in run.path if not isinstance(step, str))

    def add(self, values: Iterable[Value], subjects: Iterable[str]) -> None:
        run, followers = self._run, self._followers
        for value, subject in zip(values, subjects, strict=True):
            if type(value) is not Judgement or value.marks or value.own_measure is None:
                assess(run, value, self._site, subject)
            elif (kind := followers.get(id(value.model))) is None:
                assess(run, value, self._site, subject)
                followers[id(value.model)] = followers_of(run.verdicts[-1][1])
            else:
                verdict = object.__new__(kind)
                vars(verdict).update(judgement=value, subject=self._lead + subject, measure=value.own_measure)
                run.verdicts.append((run.position, verdict))


def keys_of(entries: Sequence[Value], first: int) -> list[str]:
    """`key_of` each entry, quickly where it has an id. `first` is the position of the first."""
    ids = [entry.fields.get("id") if isinstance(entry, Record) else None for entry in entries]
    return [
        each.value[:60] if type(each) is Text and each.value else key_of(entries[index], first + index)
        for index, each in enumerate(ids)
    ]


def assess_all(run: Run, value: Value, site: Site) -> None:
    if isinstance(value, List) and value.items and not (value.marks or run.control) and run.mode is Mode.LIVE:
        Assessor(run, site).add(value.items, keys_of(value.items, 1))
    else:
        assess(run, value, site)
