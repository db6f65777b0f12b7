"""The last state of an analysis as a VTK unstructured grid, which ParaView opens. docs/results.md lists its arrays."""

import tempfile
from pathlib import Path

import meshio
import numpy as np
from scipy.spatial import KDTree

from ..solver.results import Arrays, Floats, Result, at_worst, is_frame, is_solid
from .frame_grid import frame_grid
from .solid_grid import absent, solid_grid, widest_in_each

_WAYS = ("xx", "yy", "xy")
_OF_BARS = "bar_set", "bar_strain", "bar_stress", "bar_mass_loss"


def as_vtu(result: Result) -> bytes:
    """Raises a `ValueError` if there is no converged step."""
    if "displacement" not in result.fields:
        raise ValueError("there is nothing to export: the analysis has no converged step")
    if is_solid(result.fields):
        return _written(solid_grid(result.fields))
    return _written(frame_grid(result.fields)) if is_frame(result.fields) else _state(result.fields)


def instants_as_vtu(result: Result) -> dict[str, bytes]:
    """Of a model that was shaken: its worst instant, and its snapshots, numbered as a series for ParaView."""
    fields: Arrays = result.fields
    if is_frame(fields) or is_solid(fields):
        return _instants_in_space(fields)
    found = {"worst": _state(at_worst(fields))} if "worst_time" in fields else {}
    for index, time in enumerate(fields.get("snapshot_time", ())):
        then = {name: fields[f"snapshot_{name}"][index] for name in ("displacement", "strain", "stress")}
        of_elements = {name: [values] for name, values in _of_elements(fields | then).items()}
        of_points = {"displacement": _in_space(then["displacement"]), "time": np.full(len(fields["nodes"]), time)}
        grid = meshio.Mesh(_in_space(fields["nodes"]), [("quad", fields["quads"])], of_points, of_elements)
        found[f"{index + 1:04}"] = _written(grid)
    return found


def _instants_in_space(fields: Arrays) -> dict[str, bytes]:
    grid = frame_grid if is_frame(fields) else solid_grid
    found = {"worst": _written(grid(at_worst(fields)))} if "worst_time" in fields else {}
    kept = {name.removeprefix("snapshot_"): it for name, it in fields.items() if name.startswith("snapshot_")}
    still = {name: it for name, it in fields.items() if not name.startswith(("mode_", "crack_", "bar_str"))}
    for index in range(len(kept.get("time", ()))):
        found[f"{index + 1:04}"] = _written(grid(still | {name: it[index] for name, it in kept.items()}))
    return found


def _of_elements(fields: Arrays) -> Arrays:
    tensors = {f"{name}_{way}": fields[name][:, i] for name in ("strain", "stress") for i, way in enumerate(_WAYS)}
    return {"part": fields["part"], "in_ground": fields["in_ground"].astype(np.int8), **tensors}


def _settled(fields: Arrays) -> Arrays:
    found = {name: absent(it, len(fields["quads"])) for name, it in fields.items() if name.startswith("settled_")}
    for name, values in found.items():
        values[fields["in_ground"]] = fields[name]
    return found


def _state(fields: Arrays) -> bytes:
    nodes, quads, ends = fields["nodes"], fields["quads"], fields["bar_ends"].reshape(-1, 2)
    of_elements = _of_elements(fields) | _widest_cracks(fields) | _settled(fields)
    of_bars = {name: it for name, it in fields.items() if name in _OF_BARS}
    of_bars |= _of_corroding_bars(fields)
    cells = [("quad", quads), ("line", len(nodes) + np.arange(len(ends)).reshape(-1, 2))]
    data = {name: [values, absent(values, len(ends) // 2)] for name, values in of_elements.items()}
    data |= {name: [absent(values, len(quads)), values] for name, values in of_bars.items() if len(ends)}
    blocks = 2 if len(ends) else 1
    of_points = {name: np.append(it, absent(it, len(ends))) for name, it in _of_electrolyte(fields).items()}
    modes = {f"mode_{number}": shape for number, shape in enumerate(fields.get("mode_shape", ()), start=1)}
    for name, moved in ({"displacement": fields["displacement"]} | modes).items():
        of_points[name] = _in_space(np.concatenate([moved, _carried(fields, moved, ends)]))
    grid = meshio.Mesh(
        _in_space(np.concatenate([nodes, ends])),
        cells[:blocks],
        point_data={**of_points},
        cell_data={name: values[:blocks] for name, values in data.items()},
    )
    return _written(grid)


def _written(grid: meshio.Mesh) -> bytes:
    """meshio writes only to a path."""
    with tempfile.TemporaryDirectory() as folder:
        meshio.vtu.write(path := Path(folder, "fields.vtu"), grid)
        return path.read_bytes()


def _in_space(vectors: Floats) -> Floats:
    return np.pad(vectors, ((0, 0), (0, 1)))


def _carried(fields: Arrays, moved: Floats, points: Floats) -> Floats:
    """The displacement of points in the structure, from a plane fitted to the corners of the nearest element."""
    quads = fields["quads"][~fields["in_ground"]]
    if not len(points):
        return points
    corners = quads[KDTree(fields["nodes"][quads].mean(axis=1)).query(points)[1]]
    offsets = np.pad(fields["nodes"][corners] - points[:, None], ((0, 0), (0, 0), (1, 0)), constant_values=1)
    return np.asarray((np.linalg.pinv(offsets) @ moved[corners])[:, 0])


def _of_corroding_bars(fields: Arrays) -> dict[str, Floats]:
    if "potential" not in fields:
        return {}
    reacting = {
        name: np.where(fields["bar_reacts"], fields[name], np.nan) for name in ("bar_potential", "bar_anodic_share")
    }
    return reacting | {name: fields[name] for name in ("bar_corrosion_current", "bar_chloride")}


def _of_electrolyte(fields: Arrays) -> dict[str, Floats]:
    """At the mesh's own nodes, which come first among the electrolyte's."""
    if "potential" not in fields:
        return {}
    count, quads = len(fields["nodes"]), fields["electrolyte_quads"]
    concrete = np.isin(np.arange(count), quads[fields["electrolyte_in_concrete"]])
    conducting = np.isin(np.arange(count), np.append(quads, fields["quads"][fields["in_ground"]]))
    where = {"potential": conducting, "chloride": concrete, "ph": concrete}
    return {name: np.where(there, fields[name][:count], np.nan) for name, there in where.items()}


def _widest_cracks(fields: Arrays) -> dict[str, Floats]:
    """Of each element. Its direction is a unit vector along the crack, and zero if there is none."""
    if "crack_element" not in fields:
        return {}
    elements, widest = widest_in_each(fields)
    found = np.zeros((len(fields["quads"]), 4))
    angle = fields["crack_direction"][widest]
    columns = fields["crack_strain"][widest], fields["crack_opening"][widest], np.cos(angle), np.sin(angle)
    found[elements] = np.stack(columns, axis=1)
    return {"crack_strain": found[:, 0], "crack_opening": found[:, 1], "crack_direction": _in_space(found[:, 2:])}
