"""Computations that ask for cases as they go. Each yields places, and is sent a point for each, or None."""

from collections.abc import Generator, Sequence
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from .patches import Array, Patch, Point

T = TypeVar("T")
Asking = Generator[list[Array], list[Point | None], T]

_SIGNAL = 8.0
"""The standard errors by which a difference should change the usual reading, so as to stand above a model's noise."""
NARROWEST, WIDEST = 0.005, 0.15
"""Of a difference, as a share of the range."""


def together(tasks: Sequence[Asking[T]]) -> Asking[list[T]]:
    """In lockstep, so that their cases can be solved side by side."""
    results: dict[int, T] = {}
    answers: dict[int, Any] = dict.fromkeys(range(len(tasks)))
    while True:
        asked = {}
        for index, answer in answers.items():
            try:
                asked[index] = tasks[index].send(answer)
            except StopIteration as end:
                results[index] = end.value
        if not asked:
            return [results[index] for index in range(len(tasks))]
        points = iter((yield [place for places in asked.values() for place in places]))
        answers = {index: list(islice(points, len(places))) for index, places in asked.items()}


def remembered(task: Asking[T], known: dict[bytes, Point | None]) -> Asking[T]:
    """Asks for no place twice."""
    answers: Any = None
    while True:
        try:
            places = [np.clip(place, 0, 1).round(10) + 0.0 for place in task.send(answers)]
        except StopIteration as end:
            result: T = end.value
            return result
        if new := {place.tobytes(): place for place in places if place.tobytes() not in known}:
            known.update(zip(new, (yield list(new.values())), strict=True))
        answers = [known[place.tobytes()] for place in places]


def widths_for(patch: Patch, point: Point) -> Array:
    wanted = _SIGNAL * point.scatter * len(point.misfits) ** 0.5
    return np.asarray(np.clip(wanted / np.maximum(patch.sensitivities, 1e-9), NARROWEST, WIDEST))


def _slope(point: Point, index: int, width: float, central: bool) -> Asking[tuple[Array, Array]]:
    """Where a case gives nothing, or lacks a forecast, the other side stands in."""
    shift = width * np.eye(len(point.place))[index]
    sides = [point.place + sign * shift for sign in ((1, -1) if point.place[index] < 0.5 else (-1, 1))]
    found = yield sides if central else sides[:1]
    if not any(found):
        found = yield sides[1:]
    first, *_, last = sorted([point, point, *filter(None, found)], key=lambda each: float(each.place[index]))

    def apart(start: Point, end: Point) -> float:
        return float(end.place[index] - start.place[index]) or np.inf

    trends = np.zeros(len(point.targets))
    for start, end in ((first, point), (point, last), (first, last)):
        own = (end.targets - start.targets) / apart(start, end)
        trends = trends if start is end else np.where(np.isnan(own), trends, own)
    return (last.misfits - first.misfits) / apart(first, last), trends


def remeasured(patch: Patch, like: Point) -> Asking[Patch]:
    """With differences that suit the scatter of the point `like`."""
    fresh = yield from patch_at(patch.point, widths_for(patch, like))
    return fresh._replace(noise=patch.noise)


def with_noise(patch: Patch) -> Asking[Patch]:
    """What the slopes miss over a step of half a standard error is taken to be the model's roughness."""
    place, count = patch.point.place, len(patch.point.misfits)
    index = int(np.argmax(patch.sensitivities))
    length = min(count**0.5 / 2 / max(float(patch.sensitivities[index]), 1e-9), 0.02)
    (trial,) = yield [place + np.eye(len(place))[index] * (length if place[index] < 0.5 else -length)]
    if trial is None:
        return patch
    missed = trial.misfits - patch.predicted(trial.place - place).misfits
    return patch._replace(noise=float(np.linalg.norm(missed)) / (2 * count) ** 0.5)


def patch_at(point: Point, widths: Array, central: bool = False) -> Asking[Patch]:
    columns = yield from together([_slope(point, index, width, central) for index, width in enumerate(widths)])
    slopes, trends = (np.column_stack(each) for each in zip(*columns, strict=True))
    trends[: len(widths)] = np.eye(len(widths))
    return Patch(point, slopes, trends, central)
