"""What a study runs: a function, or a whole program."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ..evaluation.blocks import execute_at_top
from ..evaluation.calls import call
from ..evaluation.modules import define, evaluate_names
from ..evaluation.run import Run
from ..evaluation.scope import Function, Given, Module, Scope, Site
from ..files import path_from
from ..readers import ReadError
from ..syntax import nodes as n
from ..syntax.parser import Parsed
from ..syntax.placement import PROGRAM, misplaced
from ..values.core import Fault, Text, Value
from ..values.subjects import Subject
from .cases import is_data, results_in


class OfFunction:
    def __init__(self, function: Function) -> None:
        self._function, self.name = function, function.name
        self.declared: Sequence[n.Parameter | n.Param] = function.node.parameters
        self.parameters = [each.label.name for each in self.declared]
        self.required = [each.label.name for each in function.node.parameters if each.default is None]

    def evaluate(self, run: Run, given: Mapping[str, Given], site: Site) -> dict[str, Value]:
        return results_in(call(run, self._function, given, site), self.name, self.parameters)

    def definitions(self) -> Iterator[n.Node]:
        """What may give a column of the study its name, the likeliest first."""
        statements = self._function.node.body.statements
        records = (each for last in statements[-1:] if isinstance(last, n.Bare) for each in n.walk(last))
        yield from (each for each in records if isinstance(each, n.Field))
        yield from (*self.declared, *statements)


class OfProgram:
    def __init__(self, path: Path, parsed: Parsed) -> None:
        self._parsed, self.name = parsed, path.name
        self.declared: Sequence[n.Parameter | n.Param] = [it for it in parsed.statements if isinstance(it, n.Param)]
        self.parameters = [each.label.name for each in self.declared]
        self.required: list[str] = []

    def evaluate(self, run: Run, given: Mapping[str, Given], site: Site) -> dict[str, Value]:
        statements = self._parsed.statements
        run.diagnostics += self._parsed.diagnostics
        for slip in misplaced(statements, PROGRAM):
            run.report(Site(n.Spanned(slip.span), site.scope), slip.cause, slip.fix)
        if not self._parsed.whole:
            return {}
        module = self._defined(run)
        run.program, run.arguments = module.scope, given
        evaluate_names(run, module)
        results = {}
        for statement in statements:
            if isinstance(statement, n.Output):
                results[statement.label.name] = run.evaluate(n.Name(statement.span, statement.label.name), module.scope)
            else:
                execute_at_top(run, statement, module.scope)
        return {name: value for name, value in results.items() if is_data(value)}

    def _defined(self, run: Run) -> Module:
        """Cases share their modules, whose faults show only as they are loaded. So faulty ones are not kept."""
        known, sound = set(run.modules), False
        try:
            module = define(run, self.name, self._parsed.statements)
            sound = not run.diagnostics
            return module
        finally:
            for key in () if sound else run.modules.keys() - known:
                del run.modules[key]

    def definitions(self) -> Iterator[n.Node]:
        return (each for each in self._parsed.statements if isinstance(each, n.Output | n.Param))


def let_go(program: Scope) -> None:
    """Of a case that has ended. Its verdicts keep its rules, which need only the names that functions mention."""
    own = (each.node for each in (program.functions or {}).values() if each.scope is program)
    needed = {name.name for node in own for name in n.names_in(node)}
    program.names = {name: binding for name, binding in program.names.items() if name in needed}


def subject_of(run: Run, value: Value | None) -> OfFunction | OfProgram | None:
    """None if it is not known."""
    if isinstance(value, Subject):
        return OfFunction(value.function)
    if not isinstance(value, Text) or value.value is None:
        return None
    path = path_from(value.folder, value.value)
    try:
        return OfProgram(path, run.files.program(path))
    except ReadError as error:
        fix = "write a function's name without quotes" if value.value.isidentifier() else error.fix
        raise Fault(str(error), fix, content=True, argument="of") from None
