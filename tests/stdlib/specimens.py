"""Sections of Miyagawa's specimens, and the strengths that the thesis works out for them, in kN and m."""

from typing import NamedTuple

_BARS = {"D10": (9.53, 71.33, 379), "D13": (12.7, 126.7, 367), "D16": (15.9, 198.6, 390), "D22": (22.2, 387.1, 544)}


class Wall(NamedTuple):
    concrete: float
    count: int
    bar: str
    stirrups: float
    moment: float
    basic: float
    from_stirrups: float
    shear: float
    margin: float


TABLE_2_5 = {
    "M01": Wall(31.9, 5, "D13", 0.4223, 70.2, 83.1, 143.0, 313.3, 1.79),
    "M02": Wall(31.3, 5, "D13", 0, 70.2, 82.6, 0, 169.2, 0.97),
    "M03": Wall(32.3, 5, "D22", 0, 234.3, 121.1, 0, 194.9, 0.33),
    "R01": Wall(31.7, 5, "D13", 0.4223, 70.2, 83.0, 143.0, 313.0, 1.79),
    "R02": Wall(31.6, 4, "D10", 0, 45.4, 63.5, 0, 171.3, 1.52),
    "R03": Wall(31.7, 5, "D13", 0, 70.2, 83.0, 0, 169.9, 0.97),
    "R04": Wall(32.4, 5, "D16", 0, 101.2, 97.1, 0, 177.0, 0.70),
    "R05": Wall(32.7, 5, "D22", 0, 234.4, 121.6, 0, 195.8, 0.34),
    "R06": Wall(31.5, 5, "D13", 0, 70.2, 82.8, 0, 169.6, 0.97),
    "R07": Wall(32.5, 5, "D13", 0, 70.3, 83.7, 0, 171.3, 0.98),
}
"""The counts of bars are the whole numbers that give the printed ratios."""


def culvert_wall(name):
    wall = TABLE_2_5[name]
    diameter, area, strength = _BARS[wall.bar]
    layer = f"bars({diameter} mm, steel({strength} MPa), area = {wall.count * area} mm^2, depth = 40 mm)"
    stirrups = f"smeared_bars(6.35 mm, steel(371 MPa), {wall.stirrups} %)" if wall.stirrups else "none"
    return f"section(500 mm, 250 mm, concrete({wall.concrete} MPa), {layer}, {layer}, {stirrups})"


def column(depth, concrete, tension_ratio):
    """Of table 3-1, whose 0.57 % and 1.13 % are four or eight D32 in the larger section."""
    area = {0.57: 4, 1.13: 8}[tension_ratio] * 794.23 * depth / 800
    layer = f"bars(15.9 mm, steel(379 MPa), area = {area} mm^2, depth = {depth / 8} mm)"
    return f"section(800 mm, {depth} mm, concrete({concrete} MPa), {layer}, {layer})"
