"""The records of an incremental study, and the motions of one run: scaled, in sequence, and ending in stillness."""

from collections.abc import Mapping
from math import ceil
from typing import NamedTuple

from .. import limits
from ..functions import BUILTINS, Context
from ..units import ACCELERATION, RATIO, TIME
from ..units.dimensions import VELOCITY
from ..values.core import NAN, Fault, List, Missing, Quantity, Record, Text, Unknown, Value
from ..values.items import Item, Motion
from ..values.motions import UNDECIDED, motion_of
from ..values.words import describe, key_of

MOTION, AFTERSHOCK = "motion", "aftershock"
MEASURES = {"pga": ACCELERATION, "pgv": VELOCITY, "sa": ACCELERATION, "scale": RATIO}


class Shock(NamedTuple):
    """Components by the name of their argument, and the intensity that they have as they are."""

    components: Mapping[str, Motion]
    intensity: float


class Earthquake(NamedTuple):
    """One record. `others` are the arguments that its row gives besides motions."""

    name: str
    main: Shock
    aftershock: Shock
    others: Mapping[str, Value]

    @property
    def known(self) -> bool:
        return self.main.intensity == self.main.intensity and self.aftershock.intensity == self.aftershock.intensity

    def motions(self, first: float, second: float, gap: float, tail: float) -> dict[str, Motion]:
        """At these two intensities. With a `second` of zero there is no aftershock."""
        if not self.known or any(each != each for each in (first, second, gap)):
            return dict.fromkeys(self.main.components, UNDECIDED)
        shocks = [(self.main, first, gap), (self.aftershock, second, tail)] if second else [(self.main, first, tail)]
        return {name: _in_sequence(name, shocks) for name in self.main.components}


def _in_sequence(name: str, shocks: list[tuple[Shock, float, float]]) -> Motion:
    """Components of unequal length still begin each shock together."""
    model, samples, time = shocks[0][0].components[name], list[float](), 0.0
    for shock, intensity, quiet in shocks:
        factor = intensity / shock.intensity
        time += max(each.number("duration") for each in shock.components.values()) + quiet
        if (count := ceil(time / model.dt - 1e-6)) >= limits.MOTION_SAMPLES:
            cause = f"with its quiet spells, a motion would be over the limit of {limits.MOTION_SAMPLES:,} samples"
            raise Fault(cause, "trim the records", content=True, argument="records")
        samples += [factor * sample for sample in shock.components[name].samples]
        samples += [0.0] * (count - len(samples))
    return motion_of((*samples, 0.0), model.dt, model.component)


def records_of(context: Context, item: Item) -> list[Earthquake]:
    """If they are not known yet, one that stands for any."""
    given = item.fields.get("records")
    rows = (given.items or (given.sample,) * (given.items is None)) if isinstance(given, List) else (given,)
    if not rows:
        raise Fault("there are no records", content=True, argument="records")
    records = [_record(context, item, row, at) for at, row in enumerate(rows, 1) if isinstance(row, Record)]
    if len(records) < len(rows):
        if missing := next((row for row in rows if isinstance(row, Missing)), None):
            raise Fault(missing.why or "a record is `none`", "leave it out", content=True, argument="records")
        return []
    names = [each.name for each in records]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise Fault(f'two records have the id "{twice}"', "give each its own", content=True, argument="records")
    return records


def _record(context: Context, item: Item, row: Record, position: int) -> Earthquake:
    cells = {MOTION: row} if isinstance(row, Motion) else dict(row.fields)
    label = cells.pop("id", None)
    name = label.value if isinstance(label, Text) and label.value else key_of(row, position)
    if MOTION not in cells:
        fix = "write `read_motions(...)`, or `[{ id = row.id, motion = read_motion(row.file) } for row in ...]`"
        raise Fault(f"the records have no column `{MOTION}`", fix, argument="records")
    later = {key: cells.pop(key) for key in list(cells) if key.partition("_")[0] == AFTERSHOCK}
    main = {key: _motion(key, cells.pop(key)) for key in list(cells) if key == MOTION or isinstance(cells[key], Motion)}
    first = second = Shock(main, _intensity(context, item, main[MOTION], name))
    if later:
        if AFTERSHOCK not in item.fields and "main_shock" not in item.fields:
            cause = "the records have aftershocks, but nothing says how strong they are"
            raise Fault(cause, "give `aftershock` or `main_shock`", argument="records")
        columns = {key: AFTERSHOCK if key == MOTION else f"{AFTERSHOCK}_{key}" for key in main}
        if odd := sorted(later.keys() ^ set(columns.values())):
            cause = f"the records have {'no component to go with' if odd[0] in later else 'no column'} `{odd[0]}`"
            raise Fault(cause, "an aftershock has the same components as its main shock", argument="records")
        own = {key: _motion(column, later[column]) for key, column in columns.items()}
        resampled = {key: _at_step(context, each, main[key].dt) for key, each in own.items()}
        second = Shock(resampled, _intensity(context, item, resampled[MOTION], f"{name}'s aftershock"))
    return Earthquake(name, first, second, cells)


def _motion(column: str, cell: Value) -> Motion:
    if isinstance(cell, Motion | Unknown):
        return cell if isinstance(cell, Motion) else UNDECIDED
    fix = "write `read_motion(...)` around it" if isinstance(cell, Text) else None
    raise Fault(f"the column `{column}` must hold motions, but it holds {describe(cell)}", fix, argument="records")


def _call(context: Context, name: str, **arguments: Value) -> Motion:
    found = BUILTINS[name].compute(context, *BUILTINS[name].in_order(arguments))
    assert isinstance(found, Motion)
    return found


def _at_step(context: Context, motion: Motion, dt: float) -> Motion:
    try:
        return motion if motion.dt == dt else _call(context, "resample_motion", motion=motion, dt=Quantity(dt, TIME))
    except Fault as fault:
        raise Fault(f"an aftershock cannot take its main shock's time step: {fault.cause}", content=True) from None


def _intensity(context: Context, item: Item, motion: Motion, name: str) -> float:
    """By `scale_motion`, so that the same records are refused."""
    measure = item.fields.get("intensity")
    spectral = {key: item.fields[key] for key in ("period", "damping") if key in item.fields}
    if not (isinstance(measure, Text) and measure.value and motion.known):
        return NAN
    if not all(isinstance(each, Quantity) for each in spectral.values()):
        return NAN
    if measure.value == "scale":
        return 1.0
    try:
        unit = _call(context, "scale_motion", motion=motion, **{measure.value: Quantity(1.0)}, **spectral)
    except Fault as fault:
        raise Fault(f"in record {name}, {fault.cause}", fault.fix, content=True, argument="records") from None
    return motion.number("pga") / unit.number("pga")
