"""Faults in bands and beams."""

from cmath import phase
from collections.abc import Iterator
from math import radians

from .. import curves, sizing
from ..materials import Elastic
from ..model import Band, Beam, Structure
from ..places import GROUND
from ..problems import Problem
from .places import length

SHARPEST = radians(135)


def strip_faults(structure: Structure) -> Iterator[Problem]:
    for part in structure.parts:
        if isinstance(part, Band):
            found = [*run_faults(part, "inner", part.inner), *run_faults(part, "outer", part.outer)]
            yield from found[:1] or _band(part)
        elif isinstance(part, Beam):
            yield from run_faults(part, "along", part.along)
            yield from _beam(part)


def run_faults(subject: object, field: str, run: curves.Run) -> Iterator[Problem]:
    for index in range(0 if curves.is_loop(run) else 1, len(run)):
        before, after = run[index - 1], run[index]
        if (gap := abs(curves.spot_at(after, 0) - curves.spot_at(before, 1))) > curves.JOINED:
            end = curves.spot_at(before, 1)
            message = f"stretch {index + 1} starts {length(gap)} from the end of stretch {index}"
            fix = f"start it at ({length(end.real)}, {length(end.imag)})"
            curved = any(isinstance(each, curves.Curve) for each in (before, after))
            yield Problem(subject, field, message, fix + "; `tunnel.curve_through` takes a curve's ends" * curved)
        elif abs(phase(curves.way_at(after, 0) / curves.way_at(before, 1))) > SHARPEST:
            yield Problem(subject, field, f"stretch {index + 1} doubles back on the one before it")
    gap, whole = abs(curves.spot_at(run[-1], 1) - curves.spot_at(run[0], 0)), sum(map(curves.length_of, run))
    if curves.JOINED < gap < whole / 200:
        message = f"the last stretch ends {length(gap)} from the start of the first, so the loop would not be closed"
        yield Problem(subject, field, message, "make them meet")


def _band(band: Band) -> Iterator[Problem]:
    if len(band.inner) != len(band.outer) or curves.is_loop(band.inner) != curves.is_loop(band.outer):
        yield Problem(band, "outer", "each stretch of the inner face needs one of the outer face opposite it")
    elif sizing.thickness(band) < curves.JOINED:
        yield Problem(band, "outer", "the two faces touch")
    elif curves.is_loop(band.inner) and not curves.encircles(
        curves.traced(band.outer), curves.spot_at(band.inner[0], 0)
    ):
        yield Problem(band, "outer", "the inner face lies outside the outer face")


def _beam(beam: Beam) -> Iterator[Problem]:
    if beam.name == GROUND:
        yield Problem(beam, "name", f"a beam may not be named `{GROUND}`")
    if any(isinstance(each, curves.Curve) and each.radius < 2 * beam.depth for each in beam.along):
        yield Problem(beam, "along", "a beam cannot curve to a radius of under twice its depth", "use a band")
    if not isinstance(beam.material, Elastic) and beam.area > beam.depth * beam.breadth / beam.count * (1 + 1e-9):
        yield Problem(beam, "spacing", "the beams would overlap at this spacing")
