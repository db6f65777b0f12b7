"""Gives each analysis that a pass meets a name and an IR."""

from __future__ import annotations

from .. import limits
from ..lowering.analysis import Plan, lay_out, lower_analysis
from ..lowering.origins import Origins
from ..values.core import texts_of
from ..values.items import Item
from ..values.words import key_of
from .run import Mode, Run

_ANALYSIS_ALLOWANCE = 10
"""An analysis earns as much work as this many rows of a table."""


def current_name(run: Run, unnamed: str = "analysis") -> str:
    """Such as `service`, or `runs[S33].test` for what a template declares in one turn of a loop."""
    name = keys = ""
    for step in run.path:
        if not isinstance(step, str):
            keys += f"[{key_of(*step)}]"
        elif name:
            name, keys = f"{name}{keys}.{step}", ""
        else:
            name = step
    return (name or unnamed) + keys


def plan_analysis(run: Run, item: Item) -> None:
    layout, name = lay_out(item), current_name(run)
    analysis, origins = None, Origins()
    if run.mode is not Mode.UNTAKEN and _depends_on_results(run, item):
        item.sound = False
    elif run.mode is Mode.LIVE and not item.sound and not run.diagnostics:
        run.report(item.site, "some value that this analysis needs is not known")
    elif item.sound and run.mode is Mode.LIVE:
        lowered, origins = lower_analysis(item, layout)
        for misfit in origins.misfits:
            run.report(misfit.site, misfit.cause, misfit.fix)
        if not origins.misfits:
            analysis = lowered
            run.analysis_names[name] += 1
            name += f"~{run.analysis_names[name]}" if run.analysis_names[name] > 1 else ""
            run.allow(item.identity, _ANALYSIS_ALLOWANCE)
    run.plans[item.identity] = Plan(name, item, layout, analysis, origins, run.position.start if run.position else 0)
    if len(run.plans) > limits.ANALYSES:
        raise run.abort(item.site, f"the program has more than the limit of {limits.ANALYSES:,} analyses")


def _depends_on_results(run: Run, item: Item) -> bool:
    """A case of a study is evaluated again as results come, so there one analysis can wait for another."""
    others = texts_of(item.marks | run.control, "pending")
    if run.outer:
        return bool(others or texts_of(item.marks | run.control, "unfinished"))
    if others:
        site = item.site
        for inner in item.within():
            for field, value in inner.fields.items():
                if texts_of(value.all_marks, "pending") and field in inner.sites:
                    site = inner.sites[field]
        cause = f"an analysis cannot depend on the results of another, and this depends on `{others[0]}`"
        run.report(site, cause, "make them stages of one history, or pass the value in as a parameter", follow=True)
    return bool(others)
