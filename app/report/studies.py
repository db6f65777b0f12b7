"""The section on studies: how their cases ended, and the model of the first."""

from __future__ import annotations

from itertools import islice

from ..accounts import accounts_of, studies_of
from ..lang.assessment import Specimen
from ..running import Run
from ..solver import ir
from .analyses import facts
from .pictures import embedded

MOST_LISTED = 12
"""Of each study's troubles, collapses and notes."""
_MOST_DRAWN, _OF_EACH = 8, 2


def specimens(run: Run) -> list[Specimen]:
    return [specimen for study in studies_of(run) for specimen in study.specimens]


def _drawing(specimen: Specimen) -> tuple[str, dict[str, str], object]:
    from ..figures import model
    from ..solver.results import is_frame

    fields = specimen.result.fields if specimen.result else {}
    drawing = embedded(model, fields) if "part" in fields or is_frame(fields) else None
    return specimen.plan.name, facts(specimen.plan, fields), drawing


def studies(run: Run) -> dict[str, object] | None:
    if not (accounts := accounts_of(run)):
        return None
    first_with: dict[ir.Analysis | None, str] = {}
    shown = []
    for account in accounts:
        own = account.studies[0].specimens
        new = (each for each in own if each.plan.analysis not in first_with)
        models = []
        for specimen in islice(new, min(_OF_EACH, _MOST_DRAWN - len(first_with))):
            first_with[specimen.plan.analysis] = specimen.plan.name
            models.append(_drawing(specimen))
        drawn = [(each.plan.name, first_with[each.plan.analysis]) for each in own if each.plan.analysis in first_with]
        above = [(name, twin) for name, twin in drawn if name != twin][:_OF_EACH]
        shown.append((account, models, above, len(own) - len(models) - len(above)))
    return {"shown": shown, "most": MOST_LISTED}
