"""Verdicts that differ from another only in their subject and numbers, as most of a survey's do."""

from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar

from ..assessment import Verdict, Working
from .core import Value
from .items import Judgement


class Follower(Verdict):
    """It holds only its `judgement`, `subject` and `measure`. What it shares with its `leader` is kept in its class."""

    leader: ClassVar[Verdict]
    judgement: Judgement

    @cached_property
    def inputs(self) -> Mapping[str, Value]:
        return {name: self.judgement.fields[name] for name in self.leader.inputs}

    @cached_property
    def workings(self) -> tuple[Working, ...]:
        values = self.judgement.fields
        return tuple(Working(name=s.name, formula=s.formula, value=values[s.name]) for s in self.leader.workings)


def followers_of(leader: Verdict) -> type[Follower]:
    shared = {name: value for name, value in vars(leader).items() if name not in vars(Follower)}
    return type("Verdict", (Follower,), {**shared, "leader": leader})
