"""The section on how far analyses like these have been from laboratory tests.

`model_error.json` is written by the validation command, with docs/validation.md. Solids have too few tests for a
scatter, so each is shown by itself.
"""

from __future__ import annotations

import json
from importlib.resources import files
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from ..lang.assessment import Specimen
from ..running import Run
from ..solver import ir
from ..solver.ir import behaviours, sizing
from .studies import specimens

if TYPE_CHECKING:
    from ..solver.results import Arrays

SHEARED = 0.001
"""The thickness strain that shows a diagonal crack. Tests start to lose strength at 0.003 to 0.005 (Miyagawa 3.2)."""
SLENDER = 2.0
"""The least shear span of a slender beam, over its whole depth."""


class Likeness(NamedTuple):
    """`tests` names the set of tests that an analysis is like, if there is one."""

    tests: str | None
    reason: str


class SolidTest(NamedTuple):
    """One specimen of Miyagawa's thesis, with its peak loads in kN. The slow tests hold `predicted` to its program."""

    specimen: str
    measured: float
    predicted: float
    caution: str


SOLID_TESTS = {
    "wall": SolidTest(
        "A squat wall, pushed in its plane",
        493,
        491,
        "It peaked at half the test's sway. Pushed out of its plane too, a twin weakened gradually, "
        "where the test failed suddenly in shear",
    ),
    "culvert": SolidTest(
        "A culvert with a very thin shear wall",
        154.5,
        317,
        "The wall was 40 mm thick, with one layer of bars, and had been shaken until they yielded. "
        "The model's is sound and flat, and the cell's sizes are assumed",
    ),
}


def _reverses(analysis: ir.Analysis) -> bool:
    paths = [each.path for stage in analysis.stages for each in stage.actions if isinstance(each, ir.Move | ir.Load)]
    return any(first * second < 0 for path in paths for first, second in pairwise(filter(None, path)))


def _of_frame(frame: ir.Frame) -> Likeness:
    member, held = frame.members[0], {at for support in frame.supports for at in support.at.at}
    if len(frame.members) > 1 or abs(member.axes[0][1]) < 1 - 1e-9 or len(held) != 1:
        return Likeness(None, "it is a frame")
    if not isinstance(member.behaviour, behaviours.Fibres):
        return Likeness(None, "its section is not of fibres")
    return Likeness("piers", "it is one upright cantilever")


def likeness(analysis: ir.Analysis, fields: Arrays) -> Likeness:
    if analysis.model.solid:
        return Likeness("solids", "it is made of solids")
    if analysis.model.frame:
        return _of_frame(analysis.model.frame)
    structure = analysis.model.structure
    if structure is None:
        return Likeness(None, "it is a section" if analysis.model.section else "it is ground alone")
    if analysis.is_equivalent_linear:
        return Likeness(None, "it is equivalent-linear, so it predicts no strength")
    if not structure.regions:
        return Likeness(None, "it is made of beams")
    if isinstance(structure.regions[0], ir.model.MeshedRegion):
        return Likeness(None, "its mesh is imported")
    if isinstance(structure.regions[0], ir.Band):
        return Likeness(None, "no lining of this shape was tested")
    if isinstance(structure.regions[0], ir.Ring):
        return (
            Likeness("rings", "it is a buried ring") if analysis.model.ground else Likeness(None, "it is a bare ring")
        )
    if sizing.is_closed(structure):
        return Likeness("culverts", "it is a closed box")
    strains = fields["member_thickness_strain"].astype(float) if "member_name" in fields else None
    rusts = any(isinstance(each, ir.CorrosionAction) for stage in analysis.stages for each in stage.actions)
    # Rust swells a member too, so its thickness says nothing about shear.
    if rusts and any(isinstance(bars, ir.SmearedBars) for bars in structure.bars) and not _reverses(analysis):
        return Likeness("corroded_beams", "it has stirrups, and its bars rust")
    if strains is None or strains.max() < SHEARED:
        return Likeness(None, "no member has failed in shear")
    worst = int(strains.argmax())
    name, span = f"`{fields['member_name'][worst]}`", float(fields["member_shear_span_ratio"][worst])
    if fields["member_stirrups"][worst]:
        return Likeness(None, f"{name} has stirrups")
    if _reverses(analysis):
        return Likeness("shear_columns", f"{name} has split or sheared under reversed load")
    reason = f"{name} has split or sheared, with a shear span of {span:.1f} depths"
    return Likeness("slender_beams" if span >= SLENDER else "deep_beams", reason)


def model_error(run: Run) -> dict[str, object] | None:
    own = [Specimen(run.program.plans[each.name], each.result) for each in run.outcomes] if run.program else []
    likes = {
        plan.name: likeness(plan.analysis, result.fields)
        for plan, result in (*own, *specimens(run))
        if plan.analysis and result
    }
    if not likes:
        return None
    sets = json.loads(files(__package__).joinpath("model_error.json").read_text(encoding="utf-8"))
    by_set = {
        tests: {name: like.reason for name, like in likes.items() if like.tests == tests}
        for tests in (*sets, "solids", None)
    }
    return {
        "sets": sets,
        "solid_tests": SOLID_TESTS,
        "analyses": by_set,
        "of_cases": any(each.result for each in specimens(run)),
    }
