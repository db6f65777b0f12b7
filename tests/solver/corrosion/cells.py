"""Small models of corrosion, and a way to age them without solving the structure."""

from dataclasses import replace

from rcm.solver import ir
from rcm.solver.analysis.plane.parts import build_parts
from rcm.solver.analysis.plane.probes.rusting import reader
from rcm.solver.corrosion.course import corroding_bars
from rcm.solver.corrosion.plane import PlaneCorrosion
from rcm.solver.ir import corrosion
from rcm.solver.mesh.planning import mesh_for

from ..models import CONCRETE, analysis, bar_layer, face, model, rectangle, stage, support

YEAR = 365.25 * 86400
DIFFUSIVITY = 1e-4 / YEAR
MIX = replace(CONCRETE, resistivity=100.0, chloride_diffusivity=DIFFUSIVITY)
DIAMETER, AREA, COVER = 0.016, 2000e-6, 0.04
SURFACE = 4 * AREA / DIAMETER
"""Of the bars, for each metre of their length."""
BAR = ("bar",)
BOTTOM, TOP = face("slab", "bottom"), face("slab", "top")
SALTED = corrosion.InitialChloride(content=5.0)


def slab(length=0.6, depth=0.3, size=0.15, mix=MIX, top_bars=False):
    layers = [("bar", BOTTOM), ("other", TOP)][: 1 + top_bars]
    bars = [bar_layer(name, along, COVER + DIAMETER / 2, AREA, DIAMETER) for name, along in layers]
    return model([rectangle("slab", 0, 0, length, depth, mix)], [support(TOP)], bars, size=size)


def years(count, *actions):
    return stage(*actions, duration=count * YEAR)


def aged(structure, *stages, upto=1.0):
    """The course of corrosion when the last stage has gone `upto` its end."""
    whole = analysis(structure, stages)
    assert not ir.validate(whole)
    mesh = mesh_for(whole)
    absent = {action.region for each in stages for action in each.actions if isinstance(action, ir.Add)}
    course = PlaneCorrosion(whole, mesh, build_parts(mesh, absent, corroding_bars(whole)).reinforcement)
    for each in stages:
        absent -= {action.region for action in each.actions if isinstance(action, ir.Add)}
        course.begin(each, absent)
        course.advance(progress := upto if each is stages[-1] else 1.0)
        course.commit(progress)
    return course


def read(course, probe, *zones, bars=BAR):
    return reader(course, probe(name="probe", bars=bars, within=zones))()


def impressed(current, bars=BAR, counter=BOTTOM):
    return corrosion.Electrode(bars=bars, current=current), corrosion.Electrode(at=counter, current=-current)
