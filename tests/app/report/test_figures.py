"""Figures and the VTU export, from results whose answer is known."""

import warnings
from dataclasses import replace
from types import SimpleNamespace

import matplotlib
import meshio
import numpy as np
import pytest
from matplotlib.collections import PolyCollection
from matplotlib.text import Text
from pytest import approx

import rcm
from rcm import figures
from rcm.figures import style, symbols
from rcm.figures.contours import principal_strains
from rcm.figures.legends import Bands, shortened
from rcm.running import run_program
from rcm.store.vtu import as_vtu


@pytest.fixture
def pulled(everything):
    """A tie 400 mm long, stretched by 0.2 mm."""
    return next(each.result for each in everything.outcomes if each.finished)


@pytest.fixture
def squeezed(post):
    """An elastic post 1 m tall with no Poisson's effect, shortened by 2 mm."""
    return run_program(post("light"), store=False, workers=1).outcomes[0].result


def texts(figure):
    return [each.get_text() for each in figure.findobj(Text)]


def test_principal_strains_of_pure_shear_are_half_the_engineering_strain():
    assert principal_strains(np.array([0, 0, 2e-3])) == approx((1e-3, -1e-3))


def test_a_post_is_drawn_at_its_strain_and_at_the_scale_that_is_stated(squeezed):
    assert {"up to 0 µε", "up to 0.2 %"} <= set(texts(figures.strain_contours(squeezed.fields)))
    figure = figures.deformed_shape(squeezed.fields)
    scale = float(next(text for text in texts(figure) if "largest 2 mm" in text).split()[2].rstrip(";"))
    top = max(path.vertices[:, 1].max() for path in figure.findobj(PolyCollection)[0].get_paths())
    assert scale >= 20 and top == approx(1 - scale * 0.002)


def test_each_quarter_of_an_element_has_the_colour_of_its_own_strain(squeezed):
    nodes, quads = squeezed.fields["nodes"], squeezed.fields["quads"]
    strain = np.zeros((*quads.shape, 3))
    strain[..., 0] = 0.01 * (nodes[quads][..., 1] == 1)
    cells = figures.strain_contours({**squeezed.fields, "point_strain": strain}).findobj(PolyCollection)[0]
    at_top = [path.vertices[:, 1].max() == 1 for path in cells.get_paths()]
    assert (cells.get_facecolor()[:, :3].mean(axis=1) < 0.5).tolist() == at_top


@pytest.mark.parametrize("values", [[0.0], [1e-6], [0, 0, 0, 0.01, 3.7], [1, 2, 3, 4], [0, 0, 0, 0, 5], [-80, 209]])
def test_every_value_lies_in_its_band(values):
    bands = Bands(values := np.array(values, dtype=float), "coolwarm", signed=min(values) < 0)
    index = bands.index(values)
    assert (bands.levels[index] <= values).all() and (values <= bands.levels[index + 1] * (1 + 1e-12)).all()


def test_a_long_label_loses_its_middle():
    assert [shortened("とても長い名前の段階", room) for room in (200, 45, 10)] == [
        "とても長い名前の段階",
        "とて…段階",
        "…",
    ]


def test_the_cracks_of_a_tie_are_drawn_across_it(pulled):
    lines = [line for line in figures.cracks(pulled.fields).axes[0].lines if line.get_zorder() < 0]
    strokes = np.concatenate([line.get_xydata() for line in lines if line.get_solid_capstyle() == "round"])
    across, up = abs(strokes[1::3] - strokes[::3]).T
    assert len(up) == len(pulled.fields["crack_point"]) > 0 and (across < 0.2 * up).all()


def test_a_plot_is_in_engineers_units_whatever_the_users_own_settings(everything):
    with matplotlib.rc_context({"text.usetex": True}):
        figure = figures.plot(everything.assessment.plots[0])
        assert b"$x^2$" in style.as_file(figure, "svg")
    (axes,) = figure.axes
    assert axes.get_xlabel().endswith("[mm]") and axes.lines[0].get_xdata()[-1] == approx(0.2)


def test_japanese_is_drawn_with_an_installed_font(everything):
    if len(style.font_families()) == 1:
        pytest.skip("needs a Japanese font")
    with warnings.catch_warnings(action="error"):
        assert figures.plot(everything.assessment.plots[0])._repr_png_().startswith(b"\x89PNG")


def test_japanese_needs_no_font_in_an_svg(monkeypatch, pulled):
    monkeypatch.setattr(style, "font_families", lambda: ["DejaVu Sans"])
    with warnings.catch_warnings(action="error"):
        assert ">引張<" in style.inline_svg(figures.convergence(pulled))


def test_a_result_with_no_step_is_refused(pulled):
    for make in (figures.cracks, figures.deformed_shape, lambda fields: as_vtu(replace(pulled, fields=fields))):
        with pytest.raises(ValueError, match="no converged step"):
            make({name: values for name, values in pulled.fields.items() if name != "displacement"})


def read_back(result, folder):
    (folder / "a.vtu").write_bytes(as_vtu(result))
    return meshio.read(folder / "a.vtu")


def test_a_vtu_of_a_post_reads_back(squeezed, tmp_path):
    grid = read_back(squeezed, tmp_path)
    assert [block.type for block in grid.cells] == ["quad"]
    assert grid.point_data["displacement"][:, 1] == approx(-0.002 * grid.points[:, 1], abs=1e-9)
    assert grid.cell_data["stress_yy"][0] == approx(-100e3 / 0.05)


def test_a_vtu_carries_bars_that_move_with_their_concrete_and_cracks(pulled, tmp_path):
    grid = read_back(pulled, tmp_path)
    ends = grid.cells_dict["line"].ravel()
    x, moved = grid.points[ends, 0], grid.point_data["displacement"][ends, 0]
    assert (moved[x.argmin()], moved[x.argmax()]) == approx((0, 2e-4), abs=1e-6)
    of_quads, of_bars = grid.cell_data["bar_mass_loss"]
    assert np.isnan(of_quads).all() and of_bars.max() == approx(0.1)
    cracked = grid.cell_data["crack_strain"][0] > 0
    assert cracked.any() and abs(grid.cell_data["crack_direction"][0][cracked, 1]) == approx(1, abs=0.02)


@pytest.mark.parametrize(
    ("edges", "shown", "hidden"),
    [
        ("", ["held both ways", "sides are tied"], "absorbs"),
        ('bedrock = elastic(2 GPa, 0.3, 22 kN/m^3); far_field = "free_field"', ["absorbs", "free field"], "held"),
    ],
)
def test_a_shaken_ground_is_drawn_as_it_is_held_then(tmp_path, edges, shown, hidden):
    (tmp_path / "site.rcm").write_text(f"""
ground site {{ layer(elastic(50 MPa, 0.3, 18 kN/m^3), 5 m); width = 4 m; {edges} }}
let pulse = motion([0, 2, 0] * 1 m/s^2, 0.1 s)
history life {{ stage quake {{ shake(pulse, vertical = scale_motion(pulse, pga = 1 m/s^2)) }} }}
analysis test {{ model = site; history = life }}
""")  # fmt: skip
    key = " | ".join(texts(rcm.check(tmp_path / "site.rcm").draw()))
    assert all(each in key for each in (*shown, "horizontal peak 2 m/s²", "vertical peak 1 m/s²"))
    assert hidden not in key and "way it points" not in key


@pytest.mark.parametrize("length", [1.5, 4.5, 20])
def test_marks_along_a_face_reach_both_ends_and_do_not_crowd(length):
    points = np.column_stack([np.linspace(0, length * symbols.SPACING, 33), np.zeros(33)])
    kept = np.sort(symbols.spaced(SimpleNamespace(point=1.0), points))
    assert list(kept) == list(32 - kept[::-1]) and kept[0] == 0
    assert np.diff(points[kept, 0]).min() > symbols.SPACING
