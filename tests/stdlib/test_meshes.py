"""Imported meshes, against closed forms, and the faults in their files."""

import pickle
from pathlib import Path
from struct import pack

import meshio
import pytest
from pytest import approx

from rcm.lang import ProgramError
from rcm.solver import ir
from rcm.solver.analysis import solve

from .solved import loaded, outputs

MESHES = Path(__file__).parent / "meshes"
PRESSED = """
let file = read_mesh("NAME", unit = 1 mm)
structure it {
  KIND near { group = file.near; material = elastic(10 GPa, 0) }
  KIND far { group = file.far; material = elastic(40 GPa, 0) }
  support base { at = file.root }
}
history life { stage { pressure(file.tip, 1 MPa) } }
analysis test {
  model = it; history = life
  probe shortening = displacement(file.SPOT, left)
  probe thrust = reaction(it.base, right)
}
output shortening = last(test.shortening)
output thrust = last(test.thrust)
"""


def pressed(folder, name, change=("", "")):
    (folder / name).write_text((MESHES / name).read_text(encoding="utf-8").replace(*change), encoding="utf-8")
    kind, spot = ("mesh_volume", "edge") if name.startswith("bar") else ("mesh_area", "corner")
    return PRESSED.replace("NAME", name).replace("KIND", kind).replace("SPOT", spot)


@pytest.mark.parametrize(
    ("name", "area"), [("bar.msh", 0.01), ("bar.inp", 0.01), ("strip.msh", 0.1), ("strip.inp", 0.1)]
)
def test_a_bar_of_two_materials_is_pressed_on_its_end(tmp_path, name, area):
    found = outputs(tmp_path, pressed(tmp_path, name))
    assert found == approx({"shortening": 1e6 * (0.1 / 10e9 + 0.2 / 40e9), "thrust": 1e6 * area})


@pytest.mark.parametrize(("name", "area"), [("bar.inp", 0.01), ("strip.inp", 0.1)])
def test_spread_bars_carry_their_strength_once_the_concrete_has_cracked(tmp_path, name, area):
    kind = "mesh_volume" if pressed(tmp_path, name).count("mesh_volume") else "mesh_area"
    found = outputs(tmp_path, f"""
let file = read_mesh("{name}", unit = 1 mm)
structure it {{
  {kind} tie = {kind}(file.whole, concrete(24 MPa))
  smeared_bars(13 mm, steel(400 MPa, 400 MPa), 4 %, horizontal, tie)
  support base {{ at = file.root }}
  probe pull = reaction(base, left)
}}
history life {{ stage {{ move(file.tip, right, by = 1.5 mm) }} }}
analysis test {{ model = it; history = life }}
output pull = last(test.pull)
""")  # fmt: skip
    assert found["pull"] == approx(0.04 * area * 400e6, rel=0.05)


def test_a_binary_file_reads_as_its_text_does(tmp_path):
    program = pressed(tmp_path, "strip.msh")
    from_text = loaded(tmp_path, program).analyses["test"]
    meshio.write(tmp_path / "strip.msh", meshio.read(MESHES / "strip.msh", "gmsh"), "gmsh22", binary=True)
    assert loaded(tmp_path, program).analyses["test"] == from_text


def binary_square(version, nodes=(1, 2, 3, 4), corners=(1, 2, 3, 4), promised=1):
    """One quadrilateral, laid out as Gmsh's manual says."""
    points = [(0, 0, 0), (9, 0, 0), (9, 9, 0), (0, 9, 0)]
    if version == "2.2":
        rows = b"".join(pack("=i3d", number, *at) for number, at in zip(nodes, points, strict=True))
        parts = {"Nodes": b"4\n" + rows, "Elements": b"%d\n" % promised + pack("=10i", 3, 1, 2, 1, 1, 1, *corners)}
    else:
        parts = {
            "Entities": pack("=4Qi6dQiQ", 0, 0, 1, 0, 1, 0, 0, 0, 9, 9, 0, 1, 1, 0),
            "Nodes": pack("=4Q3i5Q12d", 1, 4, 1, 4, 2, 1, 0, 4, *nodes, *sum(points, ())),
            "Elements": pack("=4Q3i6Q", 1, promised, 1, 1, 2, 1, 3, 1, 1, *corners),
        }
    parts = {"MeshFormat": f"{version} 1 8\n".encode() + pack("=i", 1), "PhysicalNames": b'1\n2 1 "all"', **parts}
    return b"".join(b"$%s\n%s\n$End%s\n" % (name.encode(), part, name.encode()) for name, part in parts.items())


@pytest.mark.parametrize("version", ["2.2", "4.1"])
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"corners": (1, 2, 3, 0)}, "uses node 0"),
        ({"corners": (1, 2, 3, 5)}, "uses node 5"),
        ({"nodes": (1, 2, 3, 3)}, "node 3 is given twice"),
        ({"nodes": (1, 2, 3, 400_000_000)}, "must be from 1 to"),
        ({"promised": 0}, "promises 0 elements, and has 1"),
    ],
)
def test_the_numbering_of_a_binary_file_is_checked(tmp_path, version, fault, cause):
    program = 'let file = read_mesh("square.msh", unit = 1 mm)'
    (tmp_path / "square.msh").write_bytes(binary_square(version))
    loaded(tmp_path, program)
    (tmp_path / "square.msh").write_bytes(binary_square(version, **fault))
    with pytest.raises(ProgramError, match=cause):
        loaded(tmp_path, program)


@pytest.mark.parametrize("name", ["bar.inp", "strip.inp"])
def test_the_ir_holds_the_mesh_itself(tmp_path, name):
    first = loaded(tmp_path, pressed(tmp_path, name)).analyses["test"]
    longer = loaded(tmp_path, pressed(tmp_path, name, (", 300", ", 500"))).analyses["test"]
    (tmp_path / name).unlink()
    assert ir.digest(first) != ir.digest(longer)
    assert solve(pickle.loads(pickle.dumps(longer))).finished


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("bar.inp", ("C3D8R", "C3D4"), 'row 18: elements of type "C3D4"'),
        (
            "bar.inp",
            ("1, 1, 2, 3, 4, 11, 12, 13, 14", "1, 11, 12, 13, 14, 1, 2, 3, 4"),
            r"\(50, 50, 50\) is inside out",
        ),
        ("bar.inp", ("23, 24\n", "23, 25\n"), "element 2 uses node 25"),
        ("bar.inp", ("*End Instance", "1., 0., 0.\n*End Instance"), "row 28: an assembly"),
        ("bar.inp", ("*Heading", "*Include, input=more.inp"), r"row 1: \*INCLUDE is not read"),
        ("bar.inp", ("2, 0., 100.", "2, 0., 1OO."), 'row 6: "1OO." is not a coordinate'),
        ("bar.msh", ("$EndElements", ""), "cut short"),
        ("bar.msh", ("0 100 100\n0 0 100", "0 100 100"), "damaged"),
        ("strip.msh", ("$Elements\n7", "$Elements\n6"), "promises 6 elements, and has 7"),
        ("strip.msh", ("3 4 6 5", "3 4 0 5"), "uses node 0"),
        ("strip.msh", ("3 4 6 5", "4 6 5"), "needs 4 nodes, and has 3"),
        ("strip.msh", ("6 300 100 0", "5 300 100 0"), "node 5 is given twice"),
        ("bar.msh", ('"far"', '"near"'), 'two physical groups are named "near"'),
        ("bar.msh", ("$MeshFormat", "solid"), "not a mesh from Gmsh or Abaqus"),
        ("strip.msh", ("7 3 2 3 2 3 4 6 5", "7 2 2 3 2 3 4 6"), 'type "triangle"'),
        ("strip.msh", ("6 300 100 0", "6 300 100 9"), "do not lie in one x-y plane"),
        ("strip.inp", ("5, 300, 0\n6, 300", "5, 50, 0\n6, 50"), "elements overlap"),
        ("strip.inp", ("2, 3, 5, 6, 4", "*NODE\n7, 100, 0\n*ELEMENT,TYPE=CPS4\n2, 7, 5, 6, 4"), "two nodes lie at"),
        ("strip.inp", ("2, 3, 5, 6, 4", "*NODE\n7, 100, 50\n*ELEMENT,TYPE=CPS4\n2, 7, 5, 6, 4"), "lies on an edge"),
        ("strip.inp", ("2, 3, 5, 6, 4", "*NODE\n7, 150, 0\n*ELEMENT,TYPE=CPS4\n2, 7, 5, 6, 4"), "in 2 pieces"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, name, change, cause):
    with pytest.raises(ProgramError, match=f"main.rcm:2:.*{name}.*{cause}"):
        loaded(tmp_path, pressed(tmp_path, name, change))
