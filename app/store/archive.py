"""One result as a zip of a JSON header and .npy arrays. docs/results.md describes the format.

Every later release must open what this one writes. So reading uses none of the IR's classes, and a change to the
meaning of anything written needs a new `FORMAT`, a migration in `_read`, and a new folder in tests/app/stored/.
"""

import io
import json
import zipfile
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..solver import ir
from ..solver.field_units import FIELD_UNITS
from ..solver.results import Result
from ..solver.version import solver_version
from .format import FORMAT, Unreadable, check_format


@dataclass(frozen=True, kw_only=True)
class Archived:
    """A result with all that is needed to make sense of it. `analysis` is the IR as plain data.

    A field's unit is None if it holds ratios, indices, flags or names.
    """

    name: str
    digest: str
    solver: str
    stages: tuple[str, ...]
    series_units: dict[str, str]
    field_units: dict[str, str | None]
    analysis: dict[str, Any]
    result: Result


def archived(name: str, analysis: ir.Analysis, result: Result) -> Archived:
    units = ir.series_units(analysis)
    return Archived(
        name=name,
        digest=ir.digest(analysis),
        solver=solver_version(),
        stages=tuple(stage.name for stage in analysis.stages),
        series_units={series: units[series] for series in result.series},
        field_units={field: FIELD_UNITS.get(field) for field in result.fields},
        analysis=ir.to_data(analysis),
        result=result,
    )


def pack(kept: Archived) -> bytes:
    result = kept.result
    header = {
        "format": FORMAT,
        "name": kept.name,
        "digest": kept.digest,
        "solver": kept.solver,
        "finished": result.finished,
        "stopped": result.stopped,
        "interrupted": result.interrupted,
        "collapsed": result.collapsed,
        "seconds": result.seconds,
        "notes": result.notes,
        "stages": kept.stages,
        "series": [{"name": name, "unit": kept.series_units[name]} for name in result.series],
        "fields": [{"name": name, "unit": kept.field_units[name]} for name in result.fields],
        "analysis": kept.analysis,
    }
    # Members are numbered, because a probe's name is the user's text and a zip's names are paths.
    arrays = {
        "stage": result.stage,
        **{f"series/{index}": values for index, values in enumerate(result.series.values())},
        **{f"fields/{index}": values for index, values in enumerate(result.fields.values())},
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("header.json", json.dumps(header, allow_nan=False))
        for name, values in arrays.items():
            # Series hardly shrink, and those of an earthquake would take a second to deflate.
            entry = zipfile.ZipInfo(f"{name}.npy") if name.startswith("series/") else f"{name}.npy"
            with archive.open(entry, "w", force_zip64=True) as member:
                np.save(member, values, allow_pickle=False)
    return content.getvalue()


def unpack(content: bytes) -> Archived:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _read(archive)
    except Unreadable:
        raise
    except Exception as error:  # zipfile, zlib, json and numpy each fail in many ways on damaged bytes.
        raise Unreadable("it is damaged, or is not a stored result") from error


def _read(archive: zipfile.ZipFile) -> Archived:
    def array(name: str) -> NDArray[np.generic]:
        # Reading a member whole is what makes zipfile check its checksum.
        values: NDArray[np.generic] = np.load(io.BytesIO(archive.read(f"{name}.npy")), allow_pickle=False)
        return values

    header = json.loads(archive.read("header.json"))
    check_format(header["format"])
    series, fields = ({each["name"]: each["unit"] for each in header[key]} for key in ("series", "fields"))
    result = Result(
        series={name: array(f"series/{index}").astype(np.float64) for index, name in enumerate(series)},
        stage=array("stage").astype(np.int64),
        seconds=float(header["seconds"]),
        stopped=header["stopped"],
        interrupted=header["interrupted"],
        collapsed=header.get("collapsed"),
        notes=tuple(header["notes"]),
        fields={name: array(f"fields/{index}") for index, name in enumerate(fields)},
    )
    in_step = all(values.shape == result.stage.shape for values in result.series.values())
    if not in_step or result.finished != header["finished"] or result.stage.max() >= len(header["stages"]):
        raise Unreadable("it is damaged: its parts do not agree")
    return Archived(
        name=header["name"],
        digest=header["digest"],
        solver=header["solver"],
        stages=tuple(header["stages"]),
        series_units=series,
        field_units=fields,
        analysis=header["analysis"],
        result=result,
    )
