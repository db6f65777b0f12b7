"""What a table of runs, or of capacities, says of the intensity at which a structure fails."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from ..ranking import WORST_FIRST
from ..spelling import listing, suggest
from ..units import Dimension
from ..values.core import GRADES, Boolean, Fault, List, Missing, Quantity, Record, Row, Text, Unknown, Value, texts_of
from ..values.items import Judgement
from ..values.words import describe, mismatch, show, text_of

SAFE_AT, FAILED_AT = "safe_at", "failed_at"
_OUTCOMES = "finished", "collapsed", "unfinished", "error"
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


class Columns(NamedTuple):
    """What the caller named. `reaches` is a grade."""

    intensity: str | None
    failed: str | None
    out_of: str | None
    reaches: str | None


class Evidence:
    """`brackets` counts the capacities that are above one intensity and at most another.

    `stripes` has the failures and the runs at each intensity, if each run stands alone.
    """

    def __init__(self) -> None:
        self.brackets: Counter[tuple[float, float]] = Counter()
        self.stripes: dict[float, Counter[bool]] = defaultdict(Counter)
        self.unfinished = self.safe_again = self.fallen_before = 0

    def add(self, low: float, high: float, count: int = 1) -> None:
        if high == 0:
            self.fallen_before += count
        elif count and (low, high) != (0, inf):
            self.brackets[low, high] += count

    def observed(self) -> Iterator[tuple[float, int, int]]:
        """Intensities, with the failures there and the number of which it is known."""
        for intensity, tally in sorted(self.stripes.items()):
            yield intensity, tally[True], tally.total()
        if not self.stripes:
            ends = [high if high < inf else low for low, high in self.brackets]
            for at in sorted(set(ends)):
                failed = sum(count for (_, high), count in self.brackets.items() if high <= at)
                safe = sum(count for (low, high), count in self.brackets.items() if low >= at and high > at)
                yield at, failed, failed + safe


def _fault(row: Record, cause: str, fix: str | None = None) -> Fault:
    where = f"in row {row.line} of {row.file}, " if isinstance(row, Row) else ""
    return Fault(where + cause, fix, content=True, argument="data")


def _spelt(sample: Record, name: str, argument: str) -> str:
    name = name.lower() if isinstance(sample, Row) else name
    if name not in sample.fields:
        fix = suggest(name, sample.fields, "it has")
        raise Fault(f"the table has no column `{name}`", fix, argument=argument)
    return name


class Reader:
    """It is made from a row that stands for any, and raises a `Fault` if the table cannot say what is asked."""

    def __init__(self, sample: Record, named: Columns) -> None:
        fields, self._reaches = sample.fields, named.reaches
        self._of_capacities = SAFE_AT in fields and FAILED_AT in fields and not any(named)
        if not self._of_capacities and not named.intensity and "intensity" not in fields:
            fix = f'name its column, as in `intensity = "pga"`, or give the columns `{SAFE_AT}` and `{FAILED_AT}`'
            raise Fault("the table has no column `intensity`", fix, argument="data")
        self._intensities = [SAFE_AT, FAILED_AT]
        if self._of_capacities:
            return
        self._intensities = [_spelt(sample, named.intensity or "intensity", "intensity")]
        self._out_of = named.out_of and _spelt(sample, named.out_of, "out_of")
        usual = next((name for name in ("failed", "collapsed") if name in fields), None)
        self._failed = _spelt(sample, named.failed, "failed") if named.failed else usual
        verdicts = [name for name, cell in fields.items() if isinstance(cell, Judgement)]
        self._graded = ["grade"] if "grade" in fields else verdicts
        if named.reaches and (named.failed or named.out_of):
            raise Fault("a grade and a column each say which runs failed", "give one of them", argument="reaches")
        if named.reaches and not self._graded:
            raise Fault("the table has no column `grade`, and none of verdicts", argument="reaches")
        if not (self._failed or ((named.reaches or "outcome" in fields) and not named.out_of)):
            fix = 'name a column of true or false, as in `failed = "fell"`, or give a grade, as in `reaches = fail`'
            raise Fault("nothing in the table says which runs failed", fix, argument="data")

    def dimension(self, rows: tuple[Value, ...]) -> Dimension | None:
        cells = (row.fields[name] for row in rows if isinstance(row, Record) for name in self._intensities)
        found = set()
        for cell in cells:
            if not isinstance(cell, Quantity | Missing | Unknown):
                fault = mismatch(cell, f"intensities must be numbers, but one is {describe(cell)}")
                raise Fault(fault.cause, fault.fix, argument="data")
            found |= {cell.dimension} if not isinstance(cell, Unknown) and cell.dimension else set()
        if len(found) > 1:
            raise Fault(f"{listing(self._intensities)} must be alike", "give each its unit", argument="data")
        return found.pop() if found else None

    def read(self, table: List) -> Evidence:
        rows = [row for row in table.items or () if isinstance(row, Record)]
        evidence = Evidence()
        (self._read_capacities if self._of_capacities else self._read_runs)(rows, evidence)
        return evidence

    def _read_capacities(self, rows: list[Record], evidence: Evidence) -> None:
        for row in rows:
            low, high = _intensity(row, SAFE_AT, 0.0), _intensity(row, FAILED_AT, inf)
            if low > high:
                raise _fault(row, f"`{SAFE_AT}` is above `{FAILED_AT}`", "give the bracket of the first failure")
            evidence.add(low, high)
            own = row.fields.get("unfinished")
            evidence.unfinished += (
                int(own.value) if isinstance(own, Quantity) and own.known else (low, high) == (0, inf)
            )
            evidence.safe_again += isinstance(row.fields.get("safe_again_at"), Quantity)

    def _read_runs(self, rows: list[Record], evidence: Evidence) -> None:
        by_record: dict[object, list[tuple[float, Counter[bool]]]] = defaultdict(list)
        for position, row in enumerate(rows):
            runs = _whole(row, self._out_of) if self._out_of else 1
            if (failures := self._failures(row, runs)) is None:
                evidence.unfinished += runs
                continue
            record = None if self._out_of else row.fields.get("record")
            key = (record.value,) if isinstance(record, Text | Quantity) else position
            tally = Counter({True: failures, False: runs - failures})
            by_record[key].append((_intensity(row, self._intensities[0], None), tally))
        alone = all(len(own) == 1 for own in by_record.values())
        for own in by_record.values():
            if len(own) == 1:
                ((at, tally),) = own
                evidence.add(0.0, at, tally[True])
                evidence.add(at, inf, tally[False])
                if alone and at and tally.total():
                    evidence.stripes[at] += tally
                continue
            high = min((at for at, tally in own if tally[True]), default=inf)
            evidence.add(max((at for at, tally in own if tally[False] and at < high), default=0.0), high)
            evidence.safe_again += any(tally[False] and at >= high for at, tally in own)

    def _failures(self, row: Record, runs: int) -> int | None:
        """None if the row gave no answer."""
        outcome = _word(row, "outcome", _OUTCOMES) if "outcome" in row.fields else "finished"
        said = row.fields.get("collapsed")
        if outcome not in ("finished", "collapsed"):
            return None
        if not self._out_of and (outcome == "collapsed" or (isinstance(said, Boolean) and said.value)):
            return 1
        if self._reaches:
            grade = min((_word(row, name, GRADES) or "inconclusive" for name in self._graded), key=WORST_FIRST.index)
            return None if grade == "inconclusive" else int(GRADES.index(grade) >= GRADES.index(self._reaches))
        if not self._failed:
            return 0
        cell = row.fields[self._failed]
        if runs == 1 and texts_of(cell.marks | row.marks, "collapsed"):
            # It may have fallen before it reached the limit that this column tests.
            return 1
        if isinstance(cell, Text):
            word = _word(row, self._failed, tuple(_TRUTHS))
            cell = Boolean(_TRUTHS[word] if word else None)
        if isinstance(cell, Boolean):
            return None if cell.value is None else runs * cell.value
        if isinstance(cell, Missing | Unknown) or (isinstance(cell, Quantity) and not cell.known):
            return None
        if (failures := _whole(row, self._failed)) > runs:
            fix = None if self._out_of else 'name the column that counts the runs, as in `out_of = "runs"`'
            raise _fault(row, f"there are {failures} failures in {runs} run{'s' * (runs != 1)}", fix)
        return failures


def _word(row: Record, column: str, choices: tuple[str, ...]) -> str | None:
    cell = row.fields[column]
    cell = cell.fields["grade"].marked(cell.marks) if isinstance(cell, Judgement) else cell
    if isinstance(cell, Missing | Unknown) or (isinstance(cell, Text) and text_of(cell) is None):
        return None
    if not isinstance(cell, Text) or (word := (text_of(cell) or "").lower()) not in choices:
        raise _fault(row, f"`{column}` is {show(cell, 1)}, but must be {listing(choices, 'or')}")
    return word


def _whole(row: Record, column: str) -> int:
    cell = row.fields[column]
    if not (
        isinstance(cell, Quantity) and cell.dimension is Quantity(0).dimension and cell.value % 1 == 0 <= cell.value
    ):
        raise _fault(row, f"`{column}` is {show(cell, 1)}, but must be a count")
    return int(cell.value)


def _intensity(row: Record, column: str, if_missing: float | None) -> float:
    cell = row.fields[column]
    if not isinstance(cell, Quantity) and if_missing is not None:
        return if_missing
    if not (isinstance(cell, Quantity) and 0 <= cell.value < 1e100):
        raise _fault(row, f"`{column}` is {show(cell, 1)}, but must be an intensity of zero or more")
    return cell.value
