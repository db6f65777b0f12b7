"""A mesh of bricks that was made elsewhere."""

import numpy as np

from ... import ir
from ...ir import solids
from ...results import Floats, Ints
from ..under_faces import lay
from .laying import spread_bars
from .mesh import BarPoints, MeshPart, SolidMesh


def _under(mat: solids.FaceMat, nodes: Floats, bricks: Ints, concrete: Ints, quads: Ints) -> BarPoints:
    def way(normals: Floats) -> Floats:
        crosswise = np.cross(np.eye(3)[mat.runs], normals)
        return crosswise if mat.crosswise else np.cross(normals, crosswise)

    sheet = lay(mat, nodes, bricks[concrete], quads, way)
    volume = mat.thickness * (sheet.face_size if mat.is_counted else sheet.size) / 4
    by_piece = (each.repeat(4, axis=0) for each in (sheet.direction, volume, sheet.half[:, None] * sheet.normal))
    return BarPoints(mat, concrete[sheet.element].repeat(4), sheet.local.reshape(-1, 3), *by_piece)


def imported_mesh(solid: solids.Solid, file: solids.Imported) -> SolidMesh:
    given, nodes = [part for part in solid.parts if isinstance(part, solids.MeshedPart)], np.array(file.nodes)
    bricks = np.concatenate([np.array(part.bricks, dtype=np.int64) for part in given])
    owner = np.repeat(np.arange(len(given)), [len(part.bricks) for part in given])
    parts = {
        part.name: MeshPart(part.name, part.material, np.flatnonzero(owner == index), part.thickness)
        for index, part in enumerate(given)
    }
    faces = {("", name): np.array(quads, dtype=np.int64) for name, quads in file.surfaces}
    concrete, bars = np.flatnonzero(np.array([isinstance(it.material, ir.Concrete) for it in given])[owner]), []
    for each in solid.bars:
        if isinstance(each, solids.SpreadBars):
            bars.append(spread_bars(each, own := parts[each.region].elements, nodes[bricks[own]]))
        else:
            assert isinstance(each, solids.FaceMat)
            bars.append(_under(each, nodes, bricks, concrete, faces["", each.along.side]))
    return SolidMesh(nodes, bricks, owner, tuple(parts.values()), faces, tuple(bars), file.mean_size)
