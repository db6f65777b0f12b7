"""A run in words. Everything that came from the user passes through `printable`, so it cannot steer the terminal."""

import shutil
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from .. import lang
from ..accounts import Account, Alike, accounts_of, cases_of, studies_of
from ..lang.assessment import Output, Verdict
from ..lang.diagnostics import printable, render
from ..lang.ranking import WORST_FIRST, by_grade_and_rule
from ..lang.units import format_number
from ..lang.values.core import List, Marks, Value, texts_of, why_partial
from ..lang.values.subjects import Findings
from ..running import Run
from ..solving import Outcome
from .colour import Painter
from .columns import aligned, blocks
from .streams import is_terminal

_STYLES = {"fail": "bold red", "inconclusive": "bold magenta", "act": "red", "watch": "yellow", "pass": "green"}
_VERDICTS_IN_FULL = 6
_VERDICTS_LISTED = 60
_ROWS_WHEN_CUT = 60
_REMARKS_LISTED = 5
_INDENT = "  "
PARTIAL = "(PARTIAL: from {})"
COLLAPSED = "(up to the COLLAPSE)"


class Summary:
    """On a terminal, grades are in colour and long tables are `cut`. A pipe or a file gets all of it, plain."""

    def __init__(self, *, cut: bool | None = None) -> None:
        terminal = is_terminal(sys.stdout)
        self.paint = Painter(terminal)
        self.most_rows = _ROWS_WHEN_CUT if (terminal if cut is None else cut) else None
        self.room = shutil.get_terminal_size().columns - 1 if terminal else None
        self.way_to_all = "a file or a pipe would get"

    def of_run(self, run: Run, sign_off: bool = True) -> str:
        assessment = run.assessment
        sections = {
            "Parameters": self._named(run.program.parameters) if run.program and assessment else [],
            "Analyses": self._analyses(run.reported),
            "Studies": self._studies(accounts_of(run)),
            "Outputs": self._outputs(assessment.outputs.values()) if assessment else [],
            "Verdicts": self._verdicts(assessment.verdicts) if assessment else [],
        }
        parts = [
            "\n".join([self.paint(title, "bold"), *((_INDENT + line).rstrip() for line in lines)])
            for title, lines in sections.items()
            if lines
        ]
        if sign_off and assessment:
            parts.append(self._sign_off(run))
        return "\n\n".join(parts)

    def block(self, value: Value) -> list[str] | None:
        """The lines of a table, or of findings, part by part. None for a value that takes one line."""
        if isinstance(value, Findings):
            return [each for _, line, block in self._listed(value.parts()) for each in (line, *block)]
        return self.table(value)

    def table(self, value: Value) -> list[str] | None:
        """None unless the value is a table."""
        table = lang.tabulate(value, rows=self.most_rows)
        return table and self.rows(*table, total=len(value.items or ()) if isinstance(value, List) else 0)

    def rows(self, headings: Sequence[str], rows: Sequence[Sequence[str]], total: int = 0) -> list[str]:
        """`total` is how many rows there are, if they are not all given."""
        shown, lines = rows[: self.most_rows], list[str]()
        for heading, *body in blocks(headings, shown, self.room and self.room - 2 * len(_INDENT)):
            lines += [*[""] * bool(lines), self.paint(heading, "underline"), *body]
        if (more := max(total, len(rows)) - len(shown)) > 0:
            lines.append(f"... and {counted(more, 'more row', 'more rows')}, which {self.way_to_all}")
        return lines

    def doubts(self, marks: Marks) -> list[str]:
        partial = [self.paint(PARTIAL.format(why), "bold red")] if (why := why_partial(marks)) else []
        partial += [self.paint(COLLAPSED, "bold red")] if texts_of(marks, "collapsed") else []
        return partial + self._cautions(texts_of(marks, "invalid"))

    def _cautions(self, ranges_left: Sequence[str]) -> list[str]:
        cautions = [f"outside the range of validity: {text}" for text in ranges_left[:_REMARKS_LISTED]]
        cautions += [f"and {len(ranges_left) - len(cautions):,} more like these"] * (len(ranges_left) > len(cautions))
        return [_INDENT + self.paint(printable(caution), "yellow") for caution in cautions]

    def _named(self, values: Mapping[str, Value]) -> list[str]:
        return aligned([[name, "=", lang.show(value)] for name, value in values.items()], gap=" ")

    def _analyses(self, outcomes: Sequence[Outcome]) -> list[str]:
        lines = []
        for outcome, line in zip(outcomes, aligned([[each.name, _state(each)] for each in outcomes]), strict=True):
            lines.append(line if outcome.finished and not outcome.collapsed else self.paint(line, "bold red"))
            details = list(filter(None, [outcome.stopped, outcome.collapsed]))
            if outcome.curves and not outcome.finished:
                details.append(f"the steps done are kept in {outcome.curves}")
            details += [f"note: {note}" for note in outcome.result.notes] if outcome.result else []
            lines += [_INDENT + printable(part) for detail in details for part in detail.split("\n")]
        if files := [outcome.curves for outcome in outcomes if outcome.curves and outcome.finished]:
            lines.append(printable(f"The curves are in {files[0] if len(files) == 1 else files[0].parent}"))
        return lines

    def _studies(self, accounts: Sequence[Account]) -> list[str]:
        lines = []
        for account, line in zip(accounts, aligned([[each.name, cases_in(each)] for each in accounts]), strict=True):
            lines.append(line if account.finished else self.paint(line, "bold red"))
            details = [_effort(account)] if account.analyses else []
            details += [*_remarks(account.troubles, ""), *_remarks(account.notes, "note on ")]
            lines += [_INDENT + printable(part) for detail in details for part in detail.split("\n")]
        return lines

    def _outputs(self, outputs: Iterable[Output]) -> list[str]:
        by_name, lines = {output.name: output for output in outputs}, []
        for name, line, block in self._listed({name: output.value for name, output in by_name.items()}):
            output = by_name[name]
            if output.partial or output.collapsed:
                line += "  " + self.paint(
                    PARTIAL.format(output.why_partial) if output.partial else COLLAPSED, "bold red"
                )
            lines += [line, *self._cautions(output.outside), *block]
        return lines

    def _listed(self, values: Mapping[str, Value]) -> Iterator[tuple[str, str, list[str]]]:
        """The name and the line of each value, and what stands under that line."""
        under = {name: self.block(value) for name, value in values.items()}
        scalars = iter(self._named({name: value for name, value in values.items() if not under[name]}))
        for name, block in under.items():
            yield name, printable(f"{name}:") if block else next(scalars), [_INDENT + row for row in block or ()]

    def _verdicts(self, verdicts: Sequence[Verdict]) -> list[str]:
        if len(verdicts) <= _VERDICTS_IN_FULL:
            return [line for verdict in verdicts for line in self._verdict(verdict)]
        groups = by_grade_and_rule(verdicts)
        ranked = [verdict for group in groups for verdict in group]
        lines, listed = [], ranked
        if len(verdicts) > _VERDICTS_LISTED:
            counts = [[group[0].grade, group[0].rule, f"{len(group):,}"] for group in groups]
            lines = self.rows(["grade", "rule", "count"], counts)
            ranked = [each for each in ranked if each.grade != "pass"]
            listed = ranked[:_VERDICTS_LISTED]
        if listed:
            rows = [[each.grade, _title(each), lang.show(each.measure), each.message] for each in listed]
            lines += [*[""] * bool(lines), *self.rows(["grade", "rule", "value", "message"], rows)]
        if len(listed) < len(ranked):
            lines.append(f"... and {len(ranked) - len(listed):,} more that do not pass, which `rcm run --json` lists")
        sources = dict.fromkeys((each.rule, each.source) for each in verdicts if each.source)
        return lines + [printable(f"source of {rule}: {source}") for rule, source in sources]

    def _verdict(self, verdict: Verdict) -> list[str]:
        grade = self.paint(verdict.grade.upper(), _STYLES[verdict.grade])
        details = [f"{name} = {lang.show(value)}" for name, value in verdict.inputs.items()]
        details += [f"{step.name} = {step.formula} = {lang.show(step.value)}" for step in verdict.workings]
        if verdict.unfinished:
            details = [PARTIAL.format(verdict.why_partial) + ":", *details]
        elif verdict.criterion and not verdict.collapsed:
            band = "no other band holds" if verdict.criterion == "else" else verdict.criterion
            details.append(f"graded on {lang.show(verdict.measure)}: {band}")
        if verdict.source:
            details.append(f"source: {verdict.source}")
        headline = f"{grade}  {printable(_title(verdict))}: {printable(verdict.message)}"
        return [headline, *(_INDENT + printable(detail) for detail in details)]

    def _sign_off(self, run: Run) -> str:
        grades = Counter(verdict.grade for verdict in run.assessment.verdicts) if run.assessment else Counter[str]()
        counts = [self.paint(f"{grades[grade]} {grade}", _STYLES[grade]) for grade in WORST_FIRST if grades[grade]]
        line = f"Result: {', '.join(counts) or 'no rule was assessed'}"
        if unfinished := sum(not outcome.finished for outcome in run.reported):
            line += "; " + self.paint(f"{counted(unfinished, 'analysis', 'analyses')} did not finish", "bold red")
        if fallen := sum(bool(outcome.collapsed) for outcome in run.outcomes):
            line += "; " + self.paint(
                f"the structure collapsed in {counted(fallen, 'analysis', 'analyses')}", "bold red"
            )
        cases = cases_of(studies_of(run))
        whole = counted(cases.total(), "case", "cases")
        if lost := cases["unfinished"] + cases["error"]:
            line += "; " + self.paint(f"{lost:,} of {whole} gave no answer", "bold red")
        if cases["collapsed"]:
            line += "; " + self.paint(f"the structure collapsed in {cases['collapsed']:,} of {whole}", "bold red")
        return line


def counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def work_ahead(program: lang.Program) -> str:
    analyses = f"{counted(len(program.analyses), 'analysis', 'analyses')} to solve"
    if not program.studies:
        return analyses
    studies = f"{counted(len(program.studies), 'study', 'studies')} to run"
    return f"{analyses} and {studies}" if program.analyses else studies


def cases_in(account: Account) -> str:
    counts = account.counts
    words = {"finished": "finished", "collapsed": "COLLAPSED", "unfinished": "DID NOT FINISH", "error": "with an ERROR"}
    ends = [f"{counts[outcome]:,} {word}" for outcome, word in words.items() if counts[outcome]]
    return ": ".join(filter(None, [counted(counts.total(), "case", "cases"), ", ".join(ends)]))


def _effort(account: Account) -> str:
    facts = [f"{account.solved:,} solved in {account.seconds:.1f} s"] if account.solved else []
    facts += [f"{account.reused:,} reused"] if account.reused else []
    if (idle := len(account.analyses) - account.solved - account.reused) > 0:
        facts.append(f"{idle:,} with no step")
    if (worst := account.worst_residual) is not None:
        facts.append(f"worst residual {format_number(worst, 2)}")
    return f"{counted(len(account.analyses), 'analysis', 'analyses')}: {', '.join(facts)}"


def _remarks(groups: Sequence[Alike], lead: str) -> list[str]:
    lines = []
    for group in groups[:_REMARKS_LISTED]:
        text = render(group.fault).replace("\n", f"\n{_INDENT}") if group.fault else group.text
        lines.append(f"{lead}{group.names[0]}: {text}")
        lines += [f"{_INDENT}likewise {group.others}"] if group.others else []
    if rest := sum(len(group.names) for group in groups[_REMARKS_LISTED:]):
        lines.append(f"... and {rest:,} more, which `rcm run --json` lists")
    return lines


def _title(verdict: Verdict) -> str:
    return f"{verdict.rule} ({verdict.subject})" if verdict.subject else verdict.rule


def _state(outcome: Outcome) -> str:
    result = outcome.result
    if result is None:
        return "DID NOT FINISH"
    steps = counted(result.steps, "step", "steps")
    time = "reused" if outcome.reused else f"{result.seconds:.1f} s"
    facts = f"{steps}, worst residual {format_number(result.worst_residual, 2)}, {time}"
    state = "COLLAPSED" if outcome.collapsed else "finished" if outcome.finished else "DID NOT FINISH"
    return f"{state}: {facts}"
