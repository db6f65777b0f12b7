"""Solids as a grid: hexahedra, and a line for each set of bars in each of them."""

from typing import Any

import meshio
import numpy as np
from numpy.typing import NDArray

from ..solver.results import Arrays, Floats

_WAYS = "xx", "yy", "zz", "xy", "yz", "zx"
_OF_BARS = "bar_set", "bar_strain", "bar_stress", "bar_mass_loss", "bar_corrosion_current", "bar_chloride"


def solid_grid(fields: Arrays) -> meshio.Mesh:
    """Without `bar_strain`, as in a snapshot, the bars are left out."""
    nodes, bricks = fields["nodes"], fields["bricks"]
    ends = fields["bar_ends"][: len(fields.get("bar_strain", ()))]
    of_bricks = {f"{name}_{way}": fields[name][:, i] for name in ("strain", "stress") for i, way in enumerate(_WAYS)}
    of_bricks |= {"part": fields["part"], "in_ground": fields["in_ground"].astype(np.int8), **_widest_cracks(fields)}
    of_cells = {name: [values, absent(values, len(ends))] for name, values in of_bricks.items()}
    of_cells |= {it: [absent(fields[it], len(bricks)), fields[it]] for it in _OF_BARS if len(ends) and it in fields}
    # The ends of a bar move by a linear fit to the corners of its element.
    hosts = bricks[fields["bar_element"][: len(ends)]]
    offsets = np.pad(nodes[hosts][:, None] - ends[:, :, None], ((0, 0), (0, 0), (0, 0), (1, 0)), constant_values=1)
    weights = np.linalg.pinv(offsets)[:, :, 0]
    moving = {f"mode_{number}": shape for number, shape in enumerate(fields.get("mode_shape", ()), start=1)}
    of_points = {
        name: np.concatenate([moved, (weights @ moved[hosts]).reshape(-1, 3)])
        for name, moved in ({"displacement": fields["displacement"]} | moving).items()
    }
    points = np.concatenate([nodes, ends.reshape(-1, 3)])
    of_points |= {"time": np.full(len(points), fields["time"])} if "time" in fields else {}
    cells = [("hexahedron", bricks), ("line", np.arange(len(nodes), len(points)).reshape(-1, 2))][: 1 + bool(len(ends))]
    return meshio.Mesh(points, cells, {**of_points}, {name: it[: len(cells)] for name, it in of_cells.items()})


def absent(like: NDArray[Any], count: int) -> NDArray[Any]:
    """For cells that have no such value. ParaView leaves NaN out of a colour range."""
    return np.full((count, *like.shape[1:]), np.nan if like.dtype.kind == "f" else -1, dtype=like.dtype)


def widest_in_each(fields: Arrays) -> tuple[NDArray[Any], NDArray[Any]]:
    """The elements that are cracked, and the position of each one's widest crack among all the cracks."""
    order = np.argsort(-fields["crack_strain"], kind="stable")
    elements, first = np.unique(fields["crack_element"][order], return_index=True)
    return elements, order[first]


def _widest_cracks(fields: Arrays) -> dict[str, Floats]:
    """Of each element. Its normal is zero if it has none."""
    if "crack_element" not in fields:
        return {}
    elements, widest = widest_in_each(fields)
    found = np.zeros((len(fields["bricks"]), 5))
    found[elements] = np.column_stack(
        [fields[name][widest] for name in ("crack_strain", "crack_opening", "crack_normal")]
    )
    return {"crack_strain": found[:, 0], "crack_opening": found[:, 1], "crack_normal": found[:, 2:]}
