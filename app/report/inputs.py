"""The sections on what went in: parameters, assumed values, the program's text, and the files that were read."""

import platform
from importlib.metadata import version

from ..lang import show
from ..lang.values.core import Missing
from ..running import Run
from ..solver.version import solver_version

_MOST_VALUES = 12


def parameters(run: Run) -> dict[str, object] | None:
    if not (program := run.program) or not (values := program.parameters):
        return None
    nodes = program.declared_parameters
    return {
        "rows": [
            (name, value, program.settings.get(name), nodes[name].value.span.text, nodes[name].span.doc)
            for name, value in values.items()
        ]
    }


def assumptions(run: Run) -> dict[str, object] | None:
    """Declarations of one name, such as a template makes for each specimen, share their rows."""
    owners: dict[str, dict[tuple[str, str], dict[str, None]]] = {}
    assumed = run.program.assumptions if run.program else ()
    for each in assumed:
        if not isinstance(each.value, Missing):
            owner = "each analysis" if _is_one_of_many(run, each.owner) else each.owner
            owners.setdefault(owner, {}).setdefault((each.field, each.basis), {})[show(each.value)] = None
    rows = {
        owner: [(field, _listed(list(values)), basis) for (field, basis), values in fields.items()]
        for owner, fields in owners.items()
    }
    return {"owners": rows} if rows else None


def _is_one_of_many(run: Run, owner: str) -> bool:
    return owner.startswith("analysis ") and run.program is not None and len(run.program.analyses) > _MOST_VALUES


def _listed(values: list[str]) -> str:
    more = f", and {len(values) - _MOST_VALUES} more" if len(values) > _MOST_VALUES else ""
    return ", ".join(values[:_MOST_VALUES]) + more


def program(run: Run) -> dict[str, object] | None:
    return {"sources": run.program.sources} if run.program else None


def files(run: Run) -> dict[str, object]:
    software = {"rcm": version("rcm"), "Python": f"{platform.python_version()} on {platform.system()}"}
    if run.outcomes:
        software |= {"solver": solver_version(), **{name: version(name) for name in ("numpy", "scipy", "numba")}}
    return {"software": software, "fingerprints": run.program.fingerprints if run.program else ()}
