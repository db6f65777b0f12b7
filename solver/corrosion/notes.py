"""What the user should know about an answer that rests on corrosion."""

from collections.abc import Iterator

from .. import ir
from ..ir import corrosion
from ..ir.solids import Solid, SpreadBars


def on_corrosion(analysis: ir.Analysis, reached: float) -> Iterator[str]:
    """`reached` is the time at which the analysis ended."""
    actions = analysis.actions
    if any(isinstance(action, corrosion.Exposure) for action in actions):
        yield from _assumed(analysis, actions)
    acting, time = False, 0.0
    for stage in analysis.stages:
        if acting and stage.duration and not any(isinstance(it, corrosion.CorrosionAction) for it in stage.actions):
            yield (
                f"stage `{stage.name}` takes time but has no `corrode`, so the rates, surface chloride and currents of "
                "earlier stages do not act in it"
            )
        acting, time = acting or any(isinstance(it, corrosion.Lasting) for it in stage.actions), time + stage.duration
        for action in stage.actions:
            if isinstance(action, corrosion.MeasuredLoss) and max(action.times, default=time) < min(time, reached):
                last = max(action.times) / corrosion.YEAR
                yield f"after the last inspection, at {last:.3g} yr, the loss goes on at the rate that led up to it"


def _assumed(analysis: ir.Analysis, actions: list[ir.Action]) -> Iterator[str]:
    built, ground = analysis.model.solid or analysis.model.structure, analysis.model.ground
    assert built is not None
    parts = built.parts if isinstance(built, Solid) else built.regions
    concretes = [each.material for each in parts if isinstance(each.material, ir.Concrete)]
    salted = any(isinstance(action, corrosion.Chloride | corrosion.InitialChloride) for action in actions)
    first = next(it for it in analysis.stages if any(isinstance(each, corrosion.Exposure) for each in it.actions))
    early = [action for stage in analysis.stages[: analysis.stages.index(first) + 1] for action in stage.actions]
    usual = corrosion.Electrochemistry()
    assumed = {
        f"a `chloride_diffusivity` of {corrosion.CHLORIDE_DIFFUSIVITY * 1e4 * corrosion.YEAR:g} cm²/yr": salted
        and any(each.chloride_diffusivity is None for each in concretes),
        f"a `resistivity` of {corrosion.CONCRETE_RESISTIVITY:g} Ω·m for concrete": any(
            each.resistivity is None for each in concretes
        ),
        f"a `resistivity` of {corrosion.GROUND_RESISTIVITY:g} Ω·m for the ground": ground
        and any(layer.soil.resistivity is None for layer in ground.layers),
        f"the default `electrochemistry`, with all bars joined, a chloride threshold of {usual.threshold:g} kg/m³ "
        f"and oxygen for {100 * usual.oxygen_limit:g} µA/cm²": not any(isinstance(it, type(usual)) for it in early),
    }
    if used := [text for text, holds in assumed.items() if holds]:
        yield f"the corrosion solver assumed {'; '.join(used)}"
    if any(isinstance(action, corrosion.Chloride) for action in actions):
        for bars in (each for each in built.bars if isinstance(each, ir.SmearedBars | SpreadBars)):
            yield (
                f"the smeared bars `{bars.name}` have no cover of their own, so chloride reaches them at the middle of "
                "each element, and their onset depends on the mesh"
            )
