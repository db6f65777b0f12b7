"""The damage of walls and slabs, from analyses and from surveys."""

import re
from pathlib import Path

import meshio
import numpy as np
import pytest
from matplotlib.text import Text
from pytest import approx

import rcm
from rcm.lang import ProgramError
from rcm.publishing import vtu_files
from rcm.running import run_program
from rcm.solver import ir
from rcm.solver.mesh.solid.places import Places
from rcm.solver.mesh.solid.planning import solid_mesh_for

from .solved import loaded, outputs

WALLS = """
use std.damage
use std.rebar (D13, SD345)
concrete mix { strength = 30 MPa; poisson = 0; unit_weight = 0 }
structure it {
  wall short = wall(point(0 m, 0 m), point(0.4 m, 0 m), 0.2 m, 200 mm, mix, elements_through = 1)
  wall split = wall(point(1 m, 0 m), point(1.4 m, 0 m), 0.2 m, 200 mm, mix, elements_through = 1)
  wall sound = wall(point(2 m, 0 m), point(2.4 m, 0 m), 0.2 m, 200 mm, mix, elements_through = 1)
  for face in [sound.back, sound.front] { bars { size = D13; steel = SD345; count = 4; cover = 30 mm; along = face } }
  support(short.bottom)
  support(split.back)
  support(sound.bottom)
}
"""
ANALYSIS = """
history life {
  stage { load(it.sound.top, down, 120 kN); move(it.split.front, right, by = 2 mm, heading = 90 deg) }
  stage { move(it.short.top, down, by = 3 mm); hold(it.short.top, horizontal) }
}
analysis test {
  model = it; history = life; element_size = 200 mm
  probe members = voxels()
  probe worst = in_voxels([it.sound, it.split], "out_of_plane_retention")
}
let check = damage.check(test.members)
output members = check.members
output first_to_fail = check.first_to_fail
output recorded = [
  { id = it.id, across = it.out_of_plane_retention, along = it.in_plane_retention, axial_ratio = it.axial_ratio }
  for it in at_instant(test.members)
]
assess check.verdicts
"""
SURVEY = """
let found = surveyed_voxels(it, read_table("points.csv"), large_displacements = false, axial_ratio = {})
output members = [
  {{ id = it.id, out_of_plane_retention = it.out_of_plane_retention, in_plane_retention = it.in_plane_retention }}
  for it in damage.check(found).members
]
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("voxels")


@pytest.fixture(scope="module")
def run(folder):
    (folder / "walls.rcm").write_text(WALLS + ANALYSIS)
    return rcm.run(folder / "walls.rcm", rcm.Options(out=folder / "out", workers=1))


def by_name(table, column):
    return dict(zip(table["id"], np.ravel(table[column].to("")).tolist(), strict=True))


def write_points(folder, points, moved):
    heading = "x [m],y [m],z [m],dx [m],dy [m],dz [m]"
    np.savetxt(folder / "points.csv", np.hstack([points, moved]), delimiter=",", header=heading, comments="")


def targets(inset=0.0):
    grid = np.meshgrid(np.linspace(inset, 0.4 - inset, 3), [inset, 0.2 - inset], [-0.1, 0.1])
    return np.concatenate([np.stack(grid, axis=-1).reshape(-1, 3) + np.array([x, 0, 0]) for x in range(3)])


def test_the_member_that_fails_first_is_named(run):
    members = run.outputs["members"]
    assert run.outputs["first_to_fail"] == "split" and list(members["id"]) == ["split", "short", "sound"]
    assert by_name(members, "out_of_plane_retention")["split"] == approx(0.7 - 8 * 0.01)
    carried = by_name(run.outputs["recorded"], "axial_ratio")
    assert carried["sound"] == approx(120e3 / (0.4 * 0.2 * 30e6))
    assert by_name(members, "in_plane_retention") == {"split": 1, "sound": 1, "short": 0}
    assert {each.grade for each in run.verdicts} >= {"pass", "act", "fail"}


def test_the_curves_end_where_the_library_puts_them(run):
    members, recorded = run.outputs["members"], run.outputs["recorded"]
    assert by_name(recorded, "across") == approx(by_name(members, "out_of_plane_retention"))
    assert by_name(recorded, "along") == approx(by_name(members, "in_plane_retention"))
    series = run.analyses["test"].series
    worst, growth = series["worst"].to(""), series["members[split].thickness_growth"].to("mm")
    assert worst[0] == 1 and worst == approx(np.where(growth > 0.75, 0.7 - 8 * growth / 200, 1))


def test_a_stage_stops_when_a_member_loses_strength(tmp_path):
    found = outputs(tmp_path, WALLS + """
history life {
  probe growth = in_voxels(it.split, "thickness_growth")
  probe retained = in_voxels(it.split, "out_of_plane_retention")
  stage { move(it.split.front, right, by = 5 mm, heading = 90 deg); until = falls(retained, to = 90 %) }
}
analysis test { model = it; history = life; element_size = 200 mm }
output growth = last(test.growth)
""")  # fmt: skip
    assert 0.75e-3 < found["growth"] < 1e-3


def test_the_maps_name_each_member(run):
    labels = {each.get_text() for each in run.draw("thickness_maps").findobj(Text)}
    assert {"split", "ψo 0.62; up to 1 %", "x = 1 to 1.4"} <= labels
    assert any(it.get_text().startswith("ψi 0.00") for it in run.draw("compression_maps").findobj(Text))
    assert any(it.get_text().startswith("crack strain up to") for it in run.draw("cracks").findobj(Text))


def test_the_fields_of_cracks_and_bars(run, folder):
    fields = run.analyses["test"].fields
    split = fields["part_name"][fields["part"][fields["crack_element"]]] == "split"
    wide = split & (fields["crack_strain"] > 0.001)
    assert wide.sum() == 16 and abs(fields["crack_normal"][wide, 2]) == approx(1, abs=1e-3)
    assert fields["crack_opening"].to("mm")[wide] == approx(2, rel=0.01)
    solved = run_program(folder / "walls.rcm", {}, out=folder / "out", workers=1)
    (folder / "test.vtu").write_bytes(*vtu_files(solved).values())
    grid = meshio.read(folder / "test.vtu")
    ends = grid.cells_dict["line"]
    along = np.diff(grid.points[ends], axis=1)[:, 0]
    upright = abs(along[:, 1]) > 0.1
    assert len(ends) == 8 and abs(grid.points[ends, 2]) == approx(0.1 - 0.03 - 0.0127 / 2)
    stretch = np.diff(grid.point_data["displacement"][ends, 1])[upright, 0] / along[upright, 1]
    assert grid.cell_data_dict["bar_stress"]["line"][upright] == approx(200e9 * stretch, rel=0.02)


def test_an_analysis_fed_in_as_a_survey_gives_the_same(run, folder, tmp_path):
    mesh, points = solid_mesh_for(loaded(tmp_path, WALLS + ANALYSIS).analyses["test"]), targets()
    write_points(tmp_path, points, Places(mesh).reading(points) @ run.analyses["test"].fields["displacement"].to("m"))
    found = outputs(tmp_path, WALLS + SURVEY.format(0.3))["members"]
    for column in ("out_of_plane_retention", "in_plane_retention"):
        assert dict(zip(found["id"], found[column], strict=True)) == approx(by_name(run.outputs["members"], column))


def test_scattered_targets_on_walls_that_have_toppled(tmp_path):
    points = targets(inset=0.02)
    points[:, :2] += np.random.default_rng(1).uniform(-0.01, 0.01, (len(points), 2))
    turn = np.array([[1, 0, 0], [0, 0.8, 0.6], [0, -0.6, 0.8]])
    write_points(tmp_path, points, points * [1, 0.995, 1.02] @ turn - points)
    found = outputs(tmp_path, WALLS + """
let found = surveyed_voxels(it, read_table("points.csv"), of = it.sound)
output found_values = [found[1].thickness_growth / 1 m, found[1].compressive_strain, found[1].out_of_plane_retention]
""")  # fmt: skip
    assert found["found_values"] == approx([0.004, 0.005, 0.54])


def test_a_slice_that_is_thinner_than_its_members_is_refused(tmp_path):
    with pytest.raises(ProgramError, match="`body` is thinnest along its breadth"):
        loaded(tmp_path, """
structure it { breadth = 1 m; rectangle body = rectangle(1.2 m, 5 m, concrete(30 MPa)); support(body.bottom) }
history life { stage { gravity() } }
analysis test { model = it; history = life; extruded = true; probe members = voxels() }
""")  # fmt: skip


def test_the_example(tmp_path):
    members = rcm.run(Path(__file__).parents[2] / "programs/wall_survey.rcm", rcm.Options(out=tmp_path)).outputs[
        "members"
    ]
    assert by_name(members, "out_of_plane_retention")["partition"] == approx(1 - (0.4 * 0.38 + 0.2 * 0.42) / 2)
    assert by_name(members, "in_plane_retention")["partition"] == approx(0.8)


@pytest.mark.parametrize(
    ("kept", "cause"),
    [
        (lambda points: points[points[:, 2] > 0], "the face of `short` is not measured around"),
        (lambda points: points[points[:, 0] < 2.3], "the face of `sound` is not measured around (2.4 m"),
        (lambda points: points[[0, *range(len(points))]], "moves in two ways"),
    ],
)
def test_a_survey_with_a_gap_is_refused(tmp_path, kept, cause):
    points = kept(targets())
    write_points(tmp_path, points, np.outer(np.arange(len(points)), [0, 0, 1e-5]))
    with pytest.raises(ProgramError, match=re.escape(cause)):
        loaded(tmp_path, WALLS + SURVEY.format(0.1))


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("wall(point(0 m, 0 m), point(1 m, 0 m), 1 m, 0.2 m, steel(300 MPa))", "no wall or slab of concrete"),
        ("rectangle(1 m, 1 m, concrete(30 MPa))", "applies only to walls and slabs"),
    ],
)
def test_voxels_need_a_concrete_member(tmp_path, part, cause):
    with pytest.raises(ProgramError, match=cause):
        loaded(tmp_path, f"""
structure it {{ let body = {part}; body; support(body.bottom); probe members = voxels() }}
history life {{ stage {{ gravity() }} }}
analysis test {{ model = it; history = life }}
""")  # fmt: skip


def test_an_imported_wall_has_voxels_if_its_thickness_tells_its_faces(tmp_path):
    mesh = (Path(__file__).parent / "meshes/bar.inp").read_text(encoding="utf-8")
    text = """
let file = read_mesh("bar.inp", unit = 1 mm)
concrete mix { strength = 30 MPa; modulus = 30 GPa; poisson = 0 }
structure it {
  mesh_volume web { group = file.whole; material = mix; thickness = THICKNESS }
  support(file.root)
}
history life { stage { pressure(file.tip, 0.3 MPa) } }
analysis test { model = it; history = life; probe strain = in_voxels(it.web, "compressive_strain") }
output strain = last(test.strain)
"""
    (tmp_path / "bar.inp").write_text(mesh.replace(", 100.\n", ", 50.\n"), encoding="utf-8")
    assert outputs(tmp_path, text.replace("THICKNESS", "50 mm"))["strain"] == approx(1e-5, rel=0.01)
    (tmp_path / "bar.inp").write_text(mesh, encoding="utf-8")
    with pytest.raises(ir.ModelError, match="that thickness in two directions"):
        outputs(tmp_path, text.replace("THICKNESS", "100 mm"))
