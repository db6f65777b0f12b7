"""The objects that `--json` and `rcm ir` print. docs/results.md lists their keys, which are never taken away."""

import json
import math
from collections.abc import Collection
from dataclasses import asdict
from typing import Any

from .. import lang
from ..accounts import Account, accounts_of, study_of
from ..errors import message_of
from ..lang.values.verdict_text import verdicts_text
from ..running import Run
from ..solver import ir
from ..solving import CaseAnalysis, Outcome
from ..status import Status

FORMAT = 1


def run_json(run: Run, status: Status) -> str:
    parameters = run.program.parameters if run.program else {}
    accounts = accounts_of(run, together=False)
    studies = {each.name for each in accounts} | set(run.program.studies if run.program else ())
    document = {
        "format": FORMAT,
        "exit_status": int(status),
        "parameters": {name: lang.to_json(value) for name, value in parameters.items()},
        "outputs": run.outputs,
        "analyses": [*map(_analysis, run.reported), *(_case_analysis(each, studies) for each in run.case_analyses)],
        "studies": list(map(study_json, accounts)),
        "files": [str(path) for path in run.files.values()],
        "errors": [asdict(message_of(error)) for error in run.errors],
        "warnings": [asdict(message_of(warning)) for warning in run.warnings],
    }
    # A survey's verdicts run to tens of megabytes, so they are written by a quicker way, and copied only once.
    verdicts = verdicts_text(run.assessment.verdicts if run.assessment else ())
    rest = json.dumps(document, allow_nan=False, check_circular=False)
    return f'{rest[:-1]}, "verdicts": {verdicts}}}'


def study_json(account: Account) -> dict[str, Any]:
    (study,) = account.studies
    return {
        "name": study.name,
        "kind": study.kind,
        "of": study.subject,
        "finished": study.finished,
        "cases": dict(study.counts),
        "solved": account.solved,
        "reused": account.reused,
        "worst_residual": _finite(account.worst_residual),
        "troubles": [
            {"case": each.case, "why": each.why, "error": each.fault and asdict(message_of(each.fault))}
            for each in study.troubles
        ],
        "location": str(study.location),
    }


def ir_json(program: lang.Program) -> str:
    """Its own analyses, and those of the first case of each study."""
    entries = [
        {"name": name, "study": study_of(name, program.studies), "digest": ir.digest(node), "ir": ir.to_data(node)}
        for name, node in program.models.items()
    ]
    return json.dumps({"format": FORMAT, "analyses": entries}, indent=2, allow_nan=False)


def _analysis(outcome: Outcome) -> dict[str, Any]:
    result = outcome.result
    return {
        "name": outcome.name,
        "study": None,
        "finished": outcome.finished,
        "collapsed": result.collapsed if result else None,
        "steps": result.steps if result else 0,
        "worst_residual": _finite(result.worst_residual) if result else None,
        "seconds": result.seconds if result else 0.0,
        "reused": outcome.reused,
        "stopped": outcome.stopped,
        "interrupted": outcome.interrupted,
        "notes": list(result.notes) if result else [],
        "curves": outcome.curves and str(outcome.curves),
    }


def _case_analysis(analysis: CaseAnalysis, studies: Collection[str]) -> dict[str, Any]:
    return {
        "name": analysis.name,
        "study": study_of(analysis.name, studies),
        "finished": analysis.finished,
        "collapsed": analysis.collapsed,
        "steps": analysis.steps,
        "worst_residual": _finite(analysis.worst_residual),
        "seconds": analysis.seconds,
        "reused": analysis.reused,
        "stopped": analysis.stopped,
        "interrupted": analysis.interrupted,
        "notes": list(analysis.notes),
        "curves": None,
    }


def _finite(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None
