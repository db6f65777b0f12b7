"""Short ways to write the IR."""

from math import pi, radians

from rcm.solver import ir

RIGHT, UP, LEFT, DOWN = 0.0, pi / 2, pi, -pi / 2
FC, FT, E, GF = 30e6, 3e6, 30e9, 100.0

CONCRETE = ir.Concrete(
    strength=FC,
    tensile_strength=FT,
    modulus=E,
    poisson=0.2,
    fracture_energy=GF,
    crushing_energy=48e3,
    aggregate_size=0.02,
    unit_weight=24e3,
)
STEEL = ir.Steel(yield_strength=400e6, tensile_strength=560e6, modulus=200e9, ultimate_strain=0.1)
ELASTIC = ir.Elastic(modulus=E, poisson=0.0, unit_weight=24e3)
ELASTIC_SOIL = ir.Elastic(modulus=50e6, poisson=0.3, unit_weight=18e3)
CLAY = ir.Clay(shear_modulus=50e6, shear_strength=100e3, poisson=0.45, unit_weight=16e3, at_rest=0.8)
SAND = ir.Sand(
    shear_modulus=80e6,
    reference_pressure=100e3,
    friction_angle=radians(35),
    cohesion=0.0,
    shear_strength=None,
    poisson=0.3,
    unit_weight=19e3,
    at_rest=0.5,
)


def rectangle(name, x, y, width, height, material=ELASTIC, breadth=1.0):
    return ir.Rectangle(name=name, x=x, y=y, width=width, height=height, breadth=breadth, material=material)


def ring(diameter, thickness, material=ELASTIC, breadth=1.0):
    return ir.Ring(name="ring", outer_diameter=diameter, thickness=thickness, breadth=breadth, material=material)


def box(width, height, thickness, material=ELASTIC, breadth=1.0):
    """Floor, two walls and roof, centred on x = 0 and standing on y = 0."""
    clear = height - 2 * thickness
    return (
        rectangle("floor", -width / 2, 0, width, thickness, material, breadth),
        rectangle("west", -width / 2, thickness, thickness, clear, material, breadth),
        rectangle("east", width / 2 - thickness, thickness, thickness, clear, material, breadth),
        rectangle("roof", -width / 2, height - thickness, width, thickness, material, breadth),
    )


def face(region, side, *zones):
    return ir.Face(region=region, side=side, within=zones)


def point(x, y):
    return ir.Point(x=x, y=y)


def support(at, *directions, pivots=False):
    return ir.Support(name="support", at=at, directions=directions or (RIGHT, UP), pivots=pivots)


def bar_layer(name, along, depth, area, diameter=0.016, steel=STEEL, anchorage=0.0):
    return ir.BarLayer(
        name=name, along=along, depth=depth, area=area, diameter=diameter, steel=steel, anchorage=anchorage
    )


def ground(layers, width, cover=None, bonded=True, friction=25.0, sides="roller"):
    """`layers` are (soil, thickness). With a cover, the structure is buried."""
    burial = None if cover is None else ir.Burial(cover=cover, bonded=bonded, friction_angle=radians(friction))
    layers = tuple(ir.Layer(soil=soil, thickness=thickness) for soil, thickness in layers)
    return ir.Ground(layers=layers, width=width, sides=sides, burial=burial)


def model(regions=(), supports=(), bars=(), ground=None, size=None, plane="stress"):
    structure = ir.Structure(regions=tuple(regions), supports=tuple(supports), bars=tuple(bars), plane=plane)
    return ir.Model(structure=structure if regions else None, ground=ground, element_size=size)


def stage(*actions, until=(), name="stage", duration=0.0):
    return ir.Stage(name=name, actions=actions, until=tuple(until), duration=duration)


def load(at, direction, force, path=(1.0,)):
    return ir.Load(at=at, direction=direction, force=force, path=path)


def move(at, direction, *path, pivots=False):
    return ir.Move(at=at, direction=direction, path=path, pivots=pivots)


def displacement(name, at, direction):
    return ir.Displacement(name=name, at=at, direction=direction)


def reaction(name, at, direction):
    return ir.Reaction(name=name, at=at, direction=direction)


def analysis(model, stages, probes=()):
    return ir.Analysis(model=model, stages=tuple(stages), probes=tuple(probes))


def finish(model, stages, probes=()):
    """The result of an analysis that must reach its end."""
    from rcm.solver.analysis import solve

    result = solve(analysis(model, stages, probes))
    assert result.stopped is None, result.stopped
    return result


def at_end(result, name, stage):
    return result.series[name][result.stage == stage][-1]


def haunch(name, x, y, width, height, material=ELASTIC, breadth=1.0):
    return ir.Haunch(name=name, x=x, y=y, width=width, height=height, breadth=breadth, material=material)


def guide(at):
    return ir.Support(name="guide", at=at, directions=(), guided=True)


def stations(name, region, positions, upright=False):
    return ir.Stations(name=name, region=region, upright=upright, positions=tuple(map(float, positions)))


def along(result, probe, quantity, step=-1):
    """One quantity at each station."""
    names = (ir.station_series(probe.name, quantity, index) for index in range(len(probe.positions)))
    return [result.series[name][step] for name in names]
