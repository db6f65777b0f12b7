"""Layers of bars under the faces of imported meshes."""

from itertools import product
from math import pi

import numpy as np
import pytest
from pytest import approx

from rcm.lang import ProgramError
from rcm.solver.analysis.solid.reinforcing import positions
from rcm.solver.mesh.solid.planning import solid_mesh_for

from .solved import loaded, outputs


def write_grid(folder, counts, place, sets, closed=False):
    """An Abaqus file. `place` takes a node's indices to millimetres, and `sets` fix one of them."""
    indices = [each for each in product(*(range(n + 1) for n in counts)) if not (closed and each[1] == counts[1])]
    number = {each: at + 1 for at, each in enumerate(indices)}
    around = [(0, 0), (1, 0), (1, 1), (0, 1)]
    around = around if len(counts) == 2 else [(*each, level) for level in (0, 1) for each in around]
    rows = ["*NODE", *(f"{at}, {', '.join(map(str, place(*each)))}" for each, at in number.items())]
    rows.append(f"*ELEMENT, TYPE={'CPS4' if len(counts) == 2 else 'C3D8'}, ELSET=whole")
    for at, cell in enumerate(product(*map(range, counts))):
        corners = np.add(cell, around) % [n + (not closed or axis != 1) for axis, n in enumerate(counts)]
        rows.append(", ".join(map(str, [at + 1, *(number[tuple(each)] for each in corners)])))
    for name, (axis, index) in sets.items():
        rows += [f"*NSET, NSET={name}", *(str(at) for each, at in number.items() if each[axis] == index)]
    (folder / "it.inp").write_text("\n".join(rows) + "\n")


BENT = """
let file = read_mesh("it.inp", unit = 1 mm)
structure it {
  PART
  bars(20 mm, steel(400 MPa), area = 1500 mm^2, depth = 30 mm, along = file.soffit MORE)
  support { at = file.root }
  probe rise = displacement(file.tip, up)
}
history life { stage { pressure(file.tip, 1 MPa) } }
analysis test { model = it; history = life }
output rise = last(test.rise)
"""
MIX = "concrete(30 MPa, modulus = 25 GPa, poisson = 0)"


def beam(folder, solid, more=""):
    """2,000 × 300 × 200 mm. Its two rows of elements are far thicker than the cover, and meet on a slope."""

    def place(i, j, *k):
        return 250 * i, (0, 130 + 5 * i, 300)[j], *(200 * each for each in k)

    write_grid(folder, (8, 2, 1)[: 2 + solid], place, {"root": (0, 0), "tip": (0, 8), "soffit": (1, 0)})
    part = f"mesh_volume(file.whole, {MIX})" if solid else f"mesh_area(file.whole, {MIX}, 200 mm)"
    return BENT.replace("PART", part).replace("MORE", more)


@pytest.mark.parametrize("solid", [False, True])
def test_bars_on_one_side_bend_a_strut_as_its_transformed_section_does(tmp_path, solid):
    steel, concrete, arm = 200e9 * 1500e-6, 25e9 * 0.06, 0.12
    shift = steel * arm / (steel + concrete)
    rigidity = concrete * (0.3**2 / 12 + shift**2) + steel * (arm - shift) ** 2
    found = outputs(tmp_path, beam(tmp_path, solid, ', runs = "x"' * solid))
    assert found["rise"] == approx(60e3 * shift / rigidity * 2**2 / 2, rel=0.02)


def test_main_bars_and_hoops_follow_a_shaft(tmp_path):
    def place(i, j, k):
        return (300 + 100 * i) * np.cos(j * pi / 12), 200 * k, -(300 + 100 * i) * np.sin(j * pi / 12)

    write_grid(tmp_path, (2, 24, 2), place, {"outside": (0, 2), "base": (2, 0)}, closed=True)
    program = loaded(tmp_path, """
let file = read_mesh("it.inp", unit = 1 mm)
structure it {
  mesh_volume(file.whole, concrete(30 MPa))
  bars hoops = bars(10 mm, steel(400 MPa), spacing = 100 mm, depth = 50 mm, along = file.outside, runs = "x")
  bars main = bars(20 mm, steel(400 MPa), count = 30, depth = 70 mm, along = file.outside, runs = "y", anchorage = 1 m)
  support { at = file.base }
}
history life { stage { gravity() } }
analysis test { model = it; history = life }
""")  # fmt: skip
    mesh = solid_mesh_for(program.analyses["test"])
    hoops, main = mesh.bars
    assert hoops.volume.sum() == approx(4 * pi * 0.01**2 / 4 * 2 * pi * 0.45, rel=5e-3)
    assert main.volume.sum() == approx(30 * pi * 0.02**2 / 4 * 0.4)
    outward = positions(mesh, hoops) * [1, 0, 1]
    assert np.linalg.norm(outward, axis=1) == approx(0.45, rel=0.01)
    assert abs((hoops.direction * outward).sum(axis=1)).max() < 0.04 and abs(main.direction[:, 1]) == approx(1)


@pytest.mark.parametrize("solid", [False, True])
def test_anchorage_runs_on_past_the_face_as_far_as_there_is_concrete(tmp_path, solid):
    """The face stops half way along, and the bars reach the tip all the same."""
    whole = outputs(tmp_path, text := beam(tmp_path, solid, ', runs = "x"' * solid + ", anchorage = 1.25 m"))
    head, nodes = (tmp_path / "it.inp").read_text().split("NSET=soffit\n")
    (tmp_path / "it.inp").write_text(f"{head}NSET=soffit\n" + "\n".join(nodes.split()[: 5 * (1 + solid)]))
    assert outputs(tmp_path, text)["rise"] == approx(whole["rise"], rel=1e-3)


@pytest.mark.parametrize(
    ("solid", "change", "cause"),
    [
        (False, ("depth = 30 mm", "depth = 350 mm"), "do not fit"),
        (True, ("depth = 30 mm", "depth = 350 mm"), "do not fit"),
        (True, ("file.soffit ", 'file.soffit, runs = "y"'), "cannot run along y"),
    ],
)
def test_bars_that_cannot_be_laid_are_refused_by_the_check(tmp_path, solid, change, cause):
    with pytest.raises(ProgramError, match=cause):
        loaded(tmp_path, beam(tmp_path, solid).replace(*change))


def test_a_point_in_the_bore_of_a_shaft_is_refused_by_the_check(tmp_path):
    def place(i, j, k):
        return (300 + 100 * i) * np.cos(j * pi / 4), 200 * k, -(300 + 100 * i) * np.sin(j * pi / 4)

    write_grid(tmp_path, (1, 8, 1), place, {}, closed=True)
    text = (
        'structure it { mesh_volume(read_mesh("it.inp", unit = 1 mm).whole, concrete(30 MPa)); support(point(X, 0 m)) }'
    )
    loaded(tmp_path, text.replace("X", "350 mm"))
    with pytest.raises(ProgramError, match="is not in the structure"):
        loaded(tmp_path, text.replace("X", "100 mm"))


def test_rust_within_a_window_finds_the_bars_at_their_depth(tmp_path):
    text = beam(tmp_path, True, ', runs = "x"').replace("  bars(", "  bars main = bars(")
    text = text.replace("pressure(file.tip, 1 MPa)", "corrode(wet, over = 1 yr)").replace(
        "displacement(file.tip, up)", "mass_loss(main)"
    )
    rust = "corrosion wet { bars = it.main; mass_loss = 10 %; expansion = 1; within = window(top = 40 mm) }\n"
    assert outputs(tmp_path, text.replace("history life", rust + "history life"))["rise"] == approx(0.1)
