"""Earthquakes, and the static forces that stand for them."""

from collections.abc import Iterator
from typing import Any

from rcm.solver import ir

from ..kinds.shaking import SHAKES, USUAL_DAMPING, WAYS, motions_of
from ..values.items import Item
from .model import ModelLowering

SHAKING_ACTIONS = {*SHAKES, "inertia", "shift", "shear_stress"}
_EQUIVALENT_LINEAR = "stiffness_ratio", "damping", "strain_ratio", "least_damping", "highest_frequency", "strain_limit"


def _damping(shake: Item) -> ir.Damping:
    if "damping" not in shake.fields:
        return ir.Damping(ratios=(USUAL_DAMPING, USUAL_DAMPING))
    ratios, at = shake.item("damping").numbers("ratio"), shake.item("damping").numbers("frequencies")
    persists = shake.item("damping").flag("persists")
    return ir.Damping(ratios=(ratios[0], ratios[-1]), frequencies=(at[0], at[1]) if at else None, persists=persists)


def _by_height(item: Item, field: str) -> tuple[tuple[float, ...], tuple[float, ...]]:
    heights, values = zip(*sorted(zip(item.numbers("levels") or (0.0,), item.numbers(field), strict=True)), strict=True)
    return heights, values


def _shaking(item: Item) -> ir.Shake | ir.EquivalentLinear:
    given: dict[str, Any] = dict.fromkeys(WAYS)
    given |= {way: ir.Motion(samples=it.samples, dt=it.dt) for way, it in motions_of(item).items()}
    given |= {"time_step": item.number("time_step"), "snapshots_every": item.optional("snapshots_every")}
    if item.kind == "shake":
        return ir.Shake(damping=_damping(item), heading=item.optional("heading") or 0.0, **given)
    given |= {field: item.number(field) for field in _EQUIVALENT_LINEAR}
    return ir.EquivalentLinear(max_iterations=int(item.number("max_iterations")), **given)


class ShakingLowering(ModelLowering):
    def shaking_actions(self, item: Item) -> Iterator[ir.Action]:
        if item.kind == "inertia":
            direction, heading = item.number("direction"), item.optional("heading") or 0.0
            yield ir.Inertia(direction=direction, acceleration=item.number("acceleration"), heading=heading)
        elif item.kind == "shift":
            heights, by = _by_height(item, "by")
            for name in self.names_of(item, "bedding"):
                yield ir.Shift(bedding=name, direction=item.number("direction"), heights=heights, by=by)
        elif item.kind == "shear_stress":
            heights, values = _by_height(item, "value")
            for each in item.items("on"):
                yield ir.ShearStress(on=self.face(item, "on", each), heights=heights, values=values)
        else:
            yield _shaking(item)
