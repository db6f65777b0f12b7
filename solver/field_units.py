"""The SI unit of each array of `Result.fields` that has one. docs/report.md says what each array holds."""

FIELD_UNITS = {
    "nodes": "m",
    "element_size": "m",
    "part_breadth": "m",
    "dimension_x": "m",
    "dimension_y": "m",
    "bar_ends": "m",
    "bar_set_diameter": "m",
    "bar_set_depth": "m",
    "bar_set_area": "m^2",
    "support_point": "m",
    "support_direction": "rad",
    "arrow_point": "m",
    "displacement": "m",
    "stress": "Pa",
    "bar_stress": "Pa",
    "crack_point": "m",
    "crack_direction": "rad",
    "crack_opening": "m",
}
