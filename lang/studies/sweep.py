"""`study`: a case for each row of a table."""

from collections.abc import Iterator, Sequence

from ..values.core import Fault, Grade, List, Record, Row, Unknown, Value
from .cases import OUTCOME, Case, table_of
from .method import Found, Method
from .scheduling import Task
from .trials import Inputs, Trials

_WHOLE_ROW = "row"


class Sweep(Method):
    def __init__(self, trials: Trials) -> None:
        super().__init__(trials)
        table = self.item.fields.get("over")
        sample = table.sample if isinstance(table, List) else None
        self._rows = [row for row in self.item.entries("over") if isinstance(row, Record)]
        self._sample = sample if isinstance(sample, Record) else next(iter(self._rows), None)
        self._columns: dict[str, str] = {}
        """By the name of the argument that each gives."""
        self._assesses = False
        if self._sample:
            self._pair(self._sample)

    def _pair(self, row: Record) -> None:
        """A column that fed nothing would leave a misspelt argument at its default, so there may be none."""
        parameters = self.trials.subject.parameters
        if OUTCOME in row.fields:
            raise Fault(f"a study has its own column `{OUTCOME}`", "give this one another name", argument="over")
        spelt = {name.lower(): name for name in parameters} if isinstance(row, Row) else {}
        named = {spelt.get(column, column): column for column in row.fields}
        whole = _WHOLE_ROW in parameters and _WHOLE_ROW not in (*named, *self.trials.given)
        self._columns = {
            name: column for name, column in named.items() if name in parameters or not (whole or name == "id")
        } | ({_WHOLE_ROW: ""} if whole else {})
        try:
            self.trials.check_names(self._columns, "over")
        except Fault as fault:
            if fault.argument == "over" and not (fault.fix or "").startswith("did you mean"):
                fault.fix = f"leave that column out, or take the whole row in a parameter named `{_WHOLE_ROW}`"
            raise

    def _inputs(self, row: Record, position: int) -> Inputs:
        arguments = {name: row.fields[column] if column else row for name, column in self._columns.items()}
        return Inputs({name: each.marked(row.marks) for name, each in arguments.items()}, "over", row, position)

    def _row(self, case: Case, row: Record) -> Record:
        """What a case assesses is not among its results, so the worst of its grades gets a column."""
        graded = self._assesses and "grade" not in case.results
        grade = {"grade": Grade(case.grade, case.marks)} if graded else {}
        return case._replace(results={**case.results, **grade}).row(row.fields)

    def _settle_grade(self, row: Record, cases: Sequence[Case]) -> None:
        """Statistics go by the column `grade` alone, so nothing else may stand in for the grade of a case."""
        self._assesses = any(case.verdicts for case in cases)
        example, cause = self.trials.example, "this study has its own column `grade`"
        if (result := example.results.get("grade")) is not None:
            if self._assesses and not isinstance(result, Grade | Unknown):
                raise Fault(cause, "give that result another name", argument="of")
        elif "grade" in row.fields and (self._assesses or (isinstance(row.fields["grade"], Grade) and example.grades)):
            raise Fault(cause, "give this one another name", argument="over")

    def examples(self) -> Iterator[Inputs]:
        rows = self._rows or ([self._sample] if self._sample else [])
        return (self._inputs(row, position) for position, row in enumerate(rows, 1))

    def shape(self) -> Value:
        assert self._sample
        self._settle_grade(self._sample, [self.trials.example])
        return List([self._row(self.trials.example, self._sample)])

    def expected(self) -> int:
        return len(self._rows)

    def conduct(self) -> Task[Found]:
        assert self._sample
        cases: list[Case] = yield map(self.trials.case, self.examples()) if self._rows else ()
        self._settle_grade(self._sample, [self.trials.example, *cases])
        rows = [self._row(case, row).marked(row.marks) for case, row in zip(cases, self._rows, strict=True)]
        verdicts = tuple(verdict for case in cases for verdict in case.verdicts)
        return Found(table_of(rows, self._row(self.trials.example, self._sample)), verdicts)
