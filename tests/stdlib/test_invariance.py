"""Cracked, lopsided models give the same curve in any units, in any order, from either end, and in a mirror."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx

from rcm.solver.analysis import solve

from .solved import loaded

INCH, POUND = 0.0254, 4.4482216152605
IN_INCHES = {
    "mm": (1e-3 / INCH, "inch"),
    "mm^2": (1e-6 / INCH**2, "inch^2"),
    "MPa": (1e6 * INCH**2 / POUND, "psi"),
    "kN": (1 / POUND, "kip"),
    "kN/m^3": (1e3 * INCH**3 / POUND, "lbf/inch^3"),
}
MATERIALS = """
concrete mix { strength = 30 MPa; unit_weight = 24 kN/m^3 }
steel grade { yield_strength = 400 MPa }
fn layer_of(area) = bars(16 mm, grade, area = area, depth = 50 mm)
let thirds = [1, 2, 3]
"""


class Way(NamedTuple):
    """How a model is written."""

    mirrored: bool = False
    backwards: bool = False
    swapped: bool = False
    inches: bool = False

    @property
    def sides(self):
        return ("right", "left") if self.mirrored else ("left", "right")

    def x(self, start, width=0):
        """Of a point, or of the left of something so wide."""
        return f"{-start - width if self.mirrored else start} mm"

    def ends(self, *corners):
        points = [f"point({self.x(x)}, {y} mm, {z} mm)" for x, y, z in corners]
        return ", ".join(points[:: -1 if self.swapped else 1])

    def lines(self, *lines):
        return "\n".join(lines[:: -1 if self.backwards else 1])


def plane(way):
    near, far = way.sides
    return f"""
structure it {{
  breadth = 200 mm
  {way.lines(
      f"rectangle aa {{ x = {way.x(0, 600)}; width = 600 mm; height = 300 mm; material = mix }}",
      f"rectangle zz {{ x = {way.x(600, 300)}; y = -200 mm; width = 300 mm; height = 500 mm; material = mix }}",
  )}
  {way.lines(
      "layer_of(600 mm^2) with { along = aa.top; anchorage = 250 mm }",
      "layer_of(200 mm^2) with { along = aa.bottom; anchorage = 250 mm }",
      "smeared_bars(10 mm, grade, 0.6 %, vertical, aa)",
      "smeared_bars(10 mm, grade, 1 %, vertical, zz)",
      "smeared_bars(10 mm, grade, 1 %, horizontal, zz)",
      f"support(aa.{near})",
  )}
  probe main = reaction(zz.{far}, down)
  probe travel = displacement(zz.{far}, down)
  probe aside = displacement(zz.{far}, {far})
}}
history life {{
  for n in thirds {{
    stage {{ {way.lines(f"move(it.zz.{far}, down, 2 mm, pivots = true)", f"load(it.zz.top, {near}, 7 kN)")} }}
  }}
}}
analysis test {{ model = it; history = life; element_size = 100 mm }}
"""  # fmt: skip


def skewed_mesh(way):
    """Of a tapered cantilever. Swapped, each element starts at another corner, and half of them go clockwise."""
    side = -1 if way.mirrored else 1
    nodes = [f"{4 * i + j + 1},{side * (150 * i + 5 * i * j)},{j * (100 - 8 * i)}" for i in range(6) for j in range(4)]
    elements = []
    for number, first in enumerate((4 * i + j + 1 for i in range(5) for j in range(3)), 1):
        corners = [first, first + 4, first + 5, first + 1]
        if way.swapped:
            corners = np.roll(corners, number)[:: (-1) ** (number // 4)]
        elements.append(",".join(map(str, [number, *corners])))
    sets = "*NSET,NSET=root", "1,2,3,4", "*NSET,NSET=tip", "21,22,23,24"
    return "\n".join(["*NODE", way.lines(*nodes), "*ELEMENT,TYPE=CPS4,ELSET=all", way.lines(*elements), *sets])


def imported(way):
    return f"""
let file = read_mesh("skewed.inp", unit = 1 mm)
structure it {{
  mesh_area body {{ group = file.all; material = mix }}
  {way.lines("smeared_bars(10 mm, grade, 1 %, horizontal, body)", "smeared_bars(10 mm, grade, 0.6 %, vertical, body)")}
  support(file.root)
  probe main = reaction(file.tip, down)
  probe travel = displacement(file.tip, down)
  probe aside = displacement(file.tip, {way.sides[1]})
}}
history life {{ for n in thirds {{ stage {{ move(file.tip, down, 0.7 mm, pivots = true) }} }} }}
analysis test {{ model = it; history = life }}
"""


def rusted_ring(way):
    return f"""
structure it {{
  ring wall {{ outer_diameter = 4200 mm; thickness = 250 mm; material = mix }}
  {way.lines(
      "bars aa = layer_of(1000 mm^2) with { along = wall.inner }",
      "bars zz = layer_of(700 mm^2) with { along = wall.outer }",
  )}
  probe main = ellipticity(wall.inner)
  probe aside = displacement(point({way.x(1850)}, 0 mm), down, relative_to = point({way.x(-1850)}, 0 mm))
}}
soil clay {{ shear_modulus = 20 MPa; shear_strength = 0.1 MPa; unit_weight = 17 kN/m^3 }}
ground site {{ layer(clay, 15000 mm); bury(it, 6000 mm) }}
corrosion rust {{ bars = it.aa; within = arc({300 if way.mirrored else 240} deg, 60 deg); mass_loss = 30 % }}
history life {{ stage {{ gravity() }}; stage {{ corrode(rust, 1 yr) }}; stage {{ settle(site, 100 mm) }} }}
analysis test {{ model = site; history = life; element_size = 250 mm; probe travel = displacement(site.top, down) }}
"""  # fmt: skip


def buried(way, stages=1):
    near, far = way.sides
    return f"""
structure it {{
  {way.lines(
      f"rectangle aa {{ x = {way.x(-1200, 2400)}; width = 2400 mm; height = 300 mm; material = mix }}",
      f"rectangle bb {{ x = {way.x(-1200, 300)}; y = 300 mm; width = 300 mm; height = 1500 mm; material = mix }}",
      f"rectangle yy {{ x = {way.x(750, 450)}; y = 300 mm; width = 450 mm; height = 1500 mm; material = mix }}",
      f"rectangle zz {{ x = {way.x(-1200, 2400)}; y = 1800 mm; width = 2400 mm; height = 300 mm; material = mix }}",
  )}
  {way.lines(*(
      f"layer_of({area} mm^2) with {{ along = {face} }}"
      for area, faces in ((1500, f"aa.top zz.top bb.{near} yy.{far}"), (900, f"aa.bottom zz.bottom bb.{far} yy.{near}"))
      for face in faces.split()
  ))}
  probe main = displacement(zz.top, {far}, relative_to = aa.bottom)
  probe aside = displacement(zz.top, down, relative_to = aa.bottom)
}}
soil clay {{ shear_modulus = 60 MPa; shear_strength = 0.2 MPa; unit_weight = 17 kN/m^3 }}
ground site {{ width = 9000 mm; layer(clay, 6000 mm); bury(it, 2000 mm) }}
history life {{
  stage {{ gravity() }}
  for n in range(1, {stages}) {{ stage {{ rack(site, {(-0.3 if way.mirrored else 0.3) / stages:g} %) }} }}
}}
analysis test {{ model = site; history = life; element_size = 300 mm; probe travel = displacement(site.top, {far}) }}
"""  # fmt: skip


def buried_in_stages(way):
    return buried(way, stages=3)


def frame(way):
    near, far = way.sides
    return f"""
let post = section(400 mm, 400 mm, mix, top = layer_of(1200 mm^2), bottom = layer_of(1200 mm^2))
let girder = section(300 mm, 500 mm, mix, top = layer_of(1100 mm^2), bottom = layer_of(600 mm^2))
let head = point({way.x(0)}, 3000 mm)
structure it {{
  {way.lines(
      f"member aa = member({way.ends((0, 0, 0), (0, 3000, 0))}, post)",
      f"member bb = member({way.ends((0, 3000, 0), (5000, 3000, 0))}, girder)",
      f"member zz = member({way.ends((5000, 800, 0), (5000, 3000, 0))}, post)",
      f"support yy {{ at = points([{way.ends((0, 0, 0), (5000, 800, 0))}]) }}",
      "joint(head)",
  )}
  probe main = reaction(yy, {near})
  probe travel = displacement(head, {far})
  probe aside = displacement(head, up)
}}
history life {{
  stage {{ {way.lines("gravity()", "load(head, down, 300 kN)")} }}
  for n in thirds {{ stage {{ move(head, {far}, n * 7 mm) }} }}
}}
analysis test {{ model = it; history = life }}
"""  # fmt: skip


def solid(way):
    far = way.sides[1]
    return f"""
structure it {{
  {way.lines(
      f"wall aa = wall({way.ends((0, 0, 0), (900, 0, 0))}, 900 mm, 150 mm, mix, elements_through = 1)",
      f"wall zz = wall({way.ends((0, 0, -75), (0, 0, 450))}, 900 mm, 150 mm, mix, elements_through = 1)",
  )}
  {way.lines(
      "smeared_bars(10 mm, grade, 1.2 %, vertical, aa)",
      "smeared_bars(10 mm, grade, 0.8 %, horizontal, aa)",
      "smeared_bars(10 mm, grade, 1.5 %, vertical, zz)",
      "support(aa.bottom)",
      "support(zz.bottom)",
  )}
  probe main = reaction(aa.top, {far})
  probe travel = displacement(aa.top, {far})
  probe aside = displacement(zz.top, up)
}}
history life {{ for n in thirds {{ stage {{ move(it.aa.top, {far}, 0.7 mm, pivots = true) }} }} }}
analysis test {{ model = it; history = life; element_size = 300 mm }}
"""  # fmt: skip


def in_inches(found):
    factor, unit = IN_INCHES[found[2]]
    return f"{float(found[1]) * factor!r} {unit}"


def is_cracked(result):
    """A frame stores no cracks, but ends with a small part of its first stiffness."""
    if "crack_opening" in result.fields:
        return result.fields["crack_opening"].max() > 0
    slopes = np.diff(result.series["main"][result.stage > 0]) / np.diff(result.series["travel"][result.stage > 0])
    return slopes[-1] < slopes[0] / 5


@pytest.fixture(scope="module")
def curves(tmp_path_factory):
    @cache
    def solved(model, way):
        text = MATERIALS + model(way)
        if way.inches:
            text = re.sub(r"([\d.]+) (mm\^2|mm|MPa|kN/m\^3|kN)", in_inches, text)
        if way.backwards:
            names = {"aa": "zz", "bb": "yy", "yy": "bb", "zz": "aa"}
            text = re.sub(r"\b(aa|bb|yy|zz)\b", lambda found: names[found[0]], text)
        folder = tmp_path_factory.mktemp("model")
        (folder / "skewed.inp").write_text(skewed_mesh(way), encoding="ascii")
        result = solve(loaded(folder, text).analyses["test"])
        assert result.finished, result.stopped
        assert is_cracked(result)
        # Between the ends of stages each run chooses its own steps, so only those are the same states.
        ends = np.flatnonzero(np.diff(result.stage, append=-1))
        return {name: result.series[name][ends] for name in ("travel", "main", "aside")}

    return solved


SENSITIVE = pytest.mark.xfail(reason="once the box has cracked, rounding moves its racking by up to 2 %", strict=False)


def cases(model, *changes, marks=()):
    return [pytest.param(model, change, marks=marks) for change in changes]


@pytest.mark.parametrize(
    ("model", "change"),
    [
        *cases(plane, "mirrored", "backwards", "inches"),
        *cases(imported, "mirrored", "backwards", "swapped"),
        *cases(buried, "mirrored", "backwards", "inches"),
        *cases(rusted_ring, "mirrored", "backwards", "inches", marks=pytest.mark.slow),
        *cases(buried_in_stages, "mirrored", "backwards", "inches", marks=[pytest.mark.slow, SENSITIVE]),
        *cases(frame, *Way._fields),
        *cases(solid, *Way._fields),
    ],
)
def test_the_curves_are_the_same(curves, model, change):
    """To ten times the tolerance of equilibrium, within which a run may stop an iteration sooner or later."""
    plain, changed = curves(model, Way()), curves(model, Way(**{change: True}))
    for name, values in plain.items():
        assert changed[name] == approx(values, abs=1e-3 * abs(values).max())
