"""Gmsh's formats 2.2 and 4.1, as text or binary. Physical groups give the names."""

import re
import tempfile

import numpy as np
from meshio.gmsh.main import read_buffer

from ..errors import ReadError, quoted
from .numbering import check_numbering
from .raw import Cells, Raw, parsing


def read_gmsh(content: bytes) -> Raw:
    if b"$EndElements" not in content:
        raise ReadError("this Gmsh mesh has no end to its elements, so it is cut short", fix="export it again")
    names = re.findall(rb'^\d\s+\d+\s+"(.*)"\s*$', content.partition(b"$EndPhysicalNames")[0], re.MULTILINE)
    for name in (name for name in names if names.count(name) > 1):
        raise ReadError(f"two physical groups are named {quoted(name.decode(errors='replace'))}", fix="rename one")
    with tempfile.TemporaryFile() as file, parsing("Gmsh"):
        check_numbering(content)
        file.write(content)
        file.seek(0)
        try:
            mesh = read_buffer(file)
        except ValueError as error:
            if "gmsh:physical" not in str(error):
                raise
            raise ReadError("some elements are in no physical group", fix="export it with Mesh.SaveAll = 0") from None
        groups: dict[str, Cells] = {}
        for name, (tag, dimension) in mesh.field_data.items():
            rows = mesh.cell_sets.get(name) or [np.flatnonzero(it == tag) for it in mesh.cell_data["gmsh:physical"]]
            blocks = zip(mesh.cells, rows, strict=True)
            groups[name] = [(it.type, it.data[own]) for it, own in blocks if len(own) and it.dim == dimension]
        return Raw(np.asarray(mesh.points, dtype=float), [(it.type, it.data) for it in mesh.cells], groups)
