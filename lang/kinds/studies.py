"""Studies, which run a function or a program many times. `rcm.lang.studies` has the method of each."""

from ..values.core import GRADES, Quantity, Text, Value
from ..values.expectations import (
    CONFIDENCE,
    OPTIONAL,
    RECORD,
    TABLE,
    Between,
    Derived,
    Field,
    Number,
    Typed,
    Words,
    by_name,
)
from ..values.subjects import Subject
from .schema import Kind


def _is_subject(value: Value) -> bool:
    return isinstance(value, Subject | Text)


OF = Field(
    "of",
    Typed("the name of a function, template or rule, or the path of a program", _is_subject),
    "What one case is. A program's `param`s are its arguments, and its outputs its results.",
)
GIVEN = Field("given", RECORD, "Arguments that are the same in every case.", OPTIONAL)

KINDS = (
    Kind(
        "study",
        "study",
        "Runs one case for each row of a table. It is itself a table: those rows, each with its results and `outcome`.",
        by_name(
            OF,
            Field("over", TABLE, "Each column but `id` gives the argument of that name. `row` takes a whole row."),
            GIVEN,
        ),
    ),
    Kind(
        "search",
        "study",
        "Finds where a grade changes as one argument varies. It gives `value`, `changes` and `trials`.",
        by_name(
            OF,
            Field("vary", Words(), "The name of the argument."),
            Field("from", Number(), "Where the search starts."),
            Field("to", Number(), "Where it ends."),
            Field(
                "reaches",
                Words(*GRADES[1:-1]),
                "Looks only for the boundary between this grade, or worse, and those that are better.",
                Derived("every change of grade"),
            ),
            Field("within", Number(), "How closely each change is found.", Derived("1 % of the range")),
            Field(
                "points",
                Between("2", "1000", whole=True),
                "Evenly spaced values that are tried first. A grade that comes and goes between two is missed.",
                Quantity(3.0),
            ),
            GIVEN,
        ),
    ),
    Kind(
        "back_analysis",
        "study",
        "Fits arguments to measurements. It gives `summary`, `estimates`, `forecast`, `plausible`, `chi_square`, "
        "`degrees_of_freedom`, `residuals` and `trials`.",
        by_name(
            OF,
            Field("vary", RECORD, "Each argument to fit, with its range, as in `{ settlement = [0 cm, 60 cm] }`."),
            Field("measured", TABLE, "The readings. For each column that is fitted, a case gives a value a row."),
            Field("error", RECORD, "Each column to fit, with the standard error of its readings: one, or one a row."),
            GIVEN,
            CONFIDENCE,
            Field(
                "points",
                Between("1", "1000", whole=True),
                "Cases spread over the ranges, from which the fit starts. More may find a second solution.",
                Derived("3, and 2 for each argument"),
            ),
        ),
    ),
)
