"""Incremental dynamic analysis. `rcm.lang.studies.incremental` has the method."""

from ..units import TIME
from ..values.core import GRADES, List, Quantity, Record, Unknown, Value
from ..values.expectations import OPTIONAL, Between, Derived, Field, Number, Several, Typed, Words, by_name
from ..values.items import Motion
from .schema import Kind
from .studies import GIVEN, OF


def _is_records(value: Value) -> bool:
    return isinstance(value, Motion) or (isinstance(value, List) and isinstance(value.sample, Record | Unknown))


KINDS = (
    Kind(
        "incremental",
        "study",
        "Incremental dynamic analysis: scales each record up until the structure fails, and homes in on that "
        "intensity. The subject takes the scaled `motion`. It gives the tables `runs` and `capacities`.",
        by_name(
            OF,
            Field(
                "records",
                Typed("a list of motions, or a table with a column `motion`", _is_records),
                "In a table, other columns of motions are scaled alike, and each column but `id` is an argument.",
            ),
            Field(
                "intensity",
                Words("pga", "pgv", "sa", "scale"),
                "Peak acceleration, peak velocity, spectral acceleration at `period`, or a multiple of the record.",
            ),
            Field("from", Number(), "The first intensity that is tried. If it fails, lower ones are."),
            Field("to", Number(), "The greatest intensity that is tried."),
            Field("period", Between("0 s", "100 s"), 'For `"sa"`.', OPTIONAL),
            Field("damping", Between("0 %", "50 %"), 'For `"sa"`.', Quantity(0.05)),
            Field(
                "reaches",
                Words(*GRADES[1:-1]),
                "A run has failed if it has this grade or a worse one.",
                Derived("only a collapse is a failure"),
            ),
            Field("within", Between("0.01 %", "100 %"), "How closely each capacity is found.", Quantity(0.05)),
            Field(
                "growth", Between("1.01", "10"), "About how much stronger each run is, until one fails.", Quantity(1.5)
            ),
            Field(
                "beyond",
                Between("0", "100", whole=True),
                "Runs just above each capacity, to see whether the structure is safe again there.",
                Quantity(1.0),
            ),
            Field(
                "fill",
                Between("0", "100", whole=True),
                "Runs in the widest gaps below each capacity, which draw its curve and may find an earlier failure.",
                Quantity(0.0),
            ),
            Field(
                "quiet",
                Between("0.1 s", "600 s"),
                "Stillness after each shock. The last spell is lengthened if the structure may still be falling.",
                Quantity(5.0, TIME),
            ),
            Field(
                "aftershock",
                Between("0", "10", above=True),
                "A second shock follows, at this share of the intensity: the table's `aftershock`, or a repeat.",
                OPTIONAL,
            ),
            Field(
                "main_shock",
                Several(Number()),
                "The first shock stays at this intensity, or at one for each record, and the aftershock grows.",
                OPTIONAL,
            ),
            GIVEN,
        ),
    ),
)
