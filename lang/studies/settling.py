"""Whether a shaken structure was seen to stand. A static stage would catch one that is still falling, and the end of
the history would hide it, so it must have stopped or swung back while the ground was still.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from rcm.solver import ir

if TYPE_CHECKING:
    from rcm.solver.results import Result

_STILL = 0.01
"""Of the ground's peak acceleration."""
_SLOW, _NOISE = 1e-4, 1e-7
"""Of the greatest kinetic energy."""
_TURN, _GAIN = 0.25, 1.5
_FEWEST = 8


def motions_in(analysis: ir.Analysis) -> Iterator[ir.Motion]:
    return (motion for stage in analysis.stages for motion in _motions(stage))


def _motions(stage: ir.Stage) -> list[ir.Motion]:
    shake = stage.shake
    return (
        [it for it in (shake.horizontal, shake.vertical, shake.sideways) if it] if isinstance(shake, ir.Shake) else []
    )


def has_settled(analysis: ir.Analysis, result: Result) -> bool:
    """After each spell of stages that shake it."""
    if not any(motions_in(analysis)):
        return True
    stages, times, energies = (
        it.tolist() for it in (result.stage, result.series["time"], result.series["kinetic_energy"])
    )
    for shaken, group in groupby(enumerate(analysis.stages), lambda pair: bool(_motions(pair[1]))):
        spell = dict(group)
        steps = [step for step, stage in enumerate(stages) if step and stage in spell]
        if shaken and steps:
            still_from = times[steps[0] - 1] + _shaking_time(list(spell.values()))
            free = [energies[step] for step in steps if times[step] > still_from]
            if not is_dying(free, max(energies[step] for step in steps)):
                return False
    return True


def _shaking_time(stages: Sequence[ir.Stage]) -> float:
    least = _STILL * max(max(map(abs, motion.samples)) for stage in stages for motion in _motions(stage))
    start = end = 0.0
    for stage in stages:
        for motion in _motions(stage):
            strong = [index for index, sample in enumerate(motion.samples) if abs(sample) > least]
            end = max(end, start + (strong[-1] + 1) * motion.dt) if strong else end
        start += stage.duration
    return end


def is_dying(energies: Sequence[float], peak: float) -> bool:
    """Of the kinetic energy in free vibration. It must not be growing, and be slight or have turned on both sides."""
    if (count := len(energies)) < _FEWEST:
        return False
    earlier, later = max(energies[count // 2 : 3 * count // 4]), max(energies[3 * count // 4 :])
    if energies[-1] > max(_GAIN * earlier, _NOISE * peak):
        return False
    return later <= _SLOW * peak or _turns(energies) >= 2


def _turns(energies: Sequence[float]) -> int:
    """How often it has fallen and then risen again, each fourfold."""
    turns, extreme, falling = 0, energies[0], False
    for energy in energies:
        if falling and _TURN * energy > extreme:
            turns, falling = turns + 1, False
        elif not falling and energy < _TURN * extreme:
            falling = True
        extreme = min(extreme, energy) if falling else max(extreme, energy)
    return turns
