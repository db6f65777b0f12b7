"""Faults in how the springs of solids are added and jacked."""

from collections.abc import Iterator

from ..analysis import Analysis
from ..history import Add, Jack
from ..problems import Problem
from ..solids import NodeSpring, Solid


def _jack_faults(jack: Jack, link: NodeSpring) -> Iterator[Problem]:
    if jack.force < 0 and link.compression_only:
        yield Problem(jack, "force", "this spring cannot pull")
    elif link.strength is not None and abs(jack.force) > link.strength:
        yield Problem(jack, "force", "this is more than the spring's strength")


def prop_faults(solid: Solid, analysis: Analysis) -> Iterator[Problem]:
    springs = {link.name: link for link in solid.springs}
    absent = {it.region for stage in analysis.stages for it in stage.actions if isinstance(it, Add)}
    for stage in analysis.stages:
        for add in (it for it in stage.actions if isinstance(it, Add)):
            if add.region not in springs:
                yield Problem(add, "region", "in solids, only a spring can be added in a stage")
            elif add.region not in absent:
                yield Problem(add, "region", f"`{add.region}` is added twice")
            absent.discard(add.region)
        jacks = [it for it in stage.actions if isinstance(it, Jack)]
        for index, jack in enumerate(jacks):
            if jack.spring in absent:
                yield Problem(jack, "spring", f"`{jack.spring}` has not been added yet")
            elif any(it.spring == jack.spring for it in jacks[:index]):
                yield Problem(jack, "spring", "this stage jacks the same spring twice")
            else:
                yield from _jack_faults(jack, springs[jack.spring])
