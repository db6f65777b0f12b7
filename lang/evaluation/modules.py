"""The top level of a file, where names may be used before they are defined; and `use`."""

from .. import limits
from ..files import path_from, real_path, standard_modules, standard_path
from ..kinds import KINDS
from ..readers import ReadError
from ..spelling import is_private, suggest
from ..syntax import nodes as n
from ..syntax.placement import MODULE, misplaced
from ..values.core import CLEAN, UNKNOWN
from ..values.words import show
from .calls import call
from .expressions import truth
from .run import Abort, Mode, Run
from .scope import Binding, Function, Module, Scope, Site


def define(run: Run, name: str, statements: list[n.Spanned]) -> Module:
    """Gives every top-level name its place. Nothing is evaluated yet."""
    scope = Scope()
    scope.functions = {}
    first: dict[tuple[bool, str], tuple[n.Label, object]] = {}
    for statement in statements:
        for label, meaning in _meanings(run, statement, scope):
            # Importing one thing twice is harmless.
            identity = meaning.value if isinstance(meaning, Binding) and meaning.statement is None else meaning
            earlier, same = first.setdefault((isinstance(meaning, Function), label.name), (label, identity))
            if same is not identity:
                cause = f"`{label.name}` is already defined, on line {earlier.span.location.line}"
                shown = f", or show it as it is with `output {label.name}`" * isinstance(statement, n.Output)
                run.report(Site(label, scope), cause, f"choose another name{shown}")
            elif isinstance(meaning, Function):
                scope.functions[label.name] = meaning
            else:
                scope.names[label.name] = meaning
    for statement in statements:
        if isinstance(statement, n.Broken | n.Field):
            scope.names.setdefault(statement.label.name, Binding(UNKNOWN))
    return Module(name, scope, statements)


def _meanings(run: Run, statement: n.Spanned, scope: Scope) -> list[tuple[n.Label, Binding | Function]]:
    if isinstance(statement, n.Use):
        return _imports(run, statement, scope)
    if isinstance(statement, n.Function):
        return [(statement.label, Function(statement, scope))]
    label = None if isinstance(statement, n.Broken) else n.defined_by(statement)
    return [(label, Binding(None, statement=Site(statement, scope)))] if label else []


def _imports(run: Run, use: n.Use, scope: Scope) -> list[tuple[n.Label, Binding | Function]]:
    module = _load(run, use, scope)
    found: list[tuple[n.Label, Binding | Function]] = []
    if (stem := use.module_name) is not None:
        if not stem.isidentifier() and module:
            run.report(Site(use.target, scope), f"`{stem}` cannot be a name", "add `as NAME`")
        found.append((use.alias or n.Label(use.target.span, stem), Binding(module or UNKNOWN)))
    for label in use.selection or ():
        meanings = [module.scope.names.get(label.name), module.scope.find_function(label.name)] if module else []
        if module and label.name not in module.exports:
            run.fail(module.lacks(label.name), Site(label, scope))
            meanings = []
        found += [(label, meaning) for meaning in meanings if meaning] or [(label, Binding(UNKNOWN))]
    return found


def _load(run: Run, use: n.Use, scope: Scope) -> Module | None:
    site, name = Site(use.target, scope), use.target.name
    if use.is_file:
        path = path_from(use.span.source.folder, name)
    elif name in standard_modules(private=True):
        path = standard_path(name)
        if is_private(path.stem) and real_path(use.span.source.folder) != real_path(path.parent):
            remedy = f'it may change, so copy {path} beside this file and write `use "{path.name}"`'
            run.report(site, f"`{name}` is private to the standard library", remedy)
            return None
    else:
        fix = suggest(f"std.{name.rpartition('.')[2]}", standard_modules(), "there are")
        if f"std.{name}" in standard_modules():
            fix = f"write `use std.{name}`"
        elif not name.startswith("std."):
            fix = f'for a file of your own, write `use "{name.removesuffix(".rcm")}.rcm"`'
        run.report(site, f"unknown module `{name}`", fix)
        return None
    key = real_path(path)
    if key in run.modules:
        if run.modules[key] is None:
            run.report(site, f"`{name}` uses this file in turn", "move what both need into a third file")
        return run.modules[key]
    if sum(module is None for module in run.modules.values()) > limits.MODULE_DEPTH:
        raise run.abort(site, f"modules use one another deeper than the limit of {limits.MODULE_DEPTH}")
    try:
        parsed = run.files.program(path)
    except ReadError as error:
        run.report(site, str(error), error.fix)
        return None
    run.diagnostics += parsed.diagnostics
    if not parsed.whole:
        raise Abort
    for slip in misplaced(parsed.statements, MODULE):
        run.report(Site(n.Spanned(slip.span), scope), slip.cause, slip.fix)
    run.modules[key] = None
    run.modules[key] = module = define(run, name, parsed.statements)
    return module


def evaluate_names(run: Run, module: Module) -> None:
    """Each after those that it mentions, so that a long chain in any order needs no deep recursion."""
    names = module.scope.names
    seen: set[Binding] = set()
    waiting = [(binding, False) for binding in reversed(names.values())]
    while waiting:
        binding, ready = waiting.pop()
        if binding.statement is None or binding.statement.scope is not module.scope:
            continue
        if ready:
            run.value_of(binding, binding.statement)
        elif binding not in seen:
            seen.add(binding)
            mentioned = [names[name.name] for name in n.names_in(binding.statement.node) if name.name in names]
            waiting += [(binding, True), *((other, False) for other in reversed(mentioned))]


def check_functions(run: Run, module: Module) -> None:
    """Each by itself, whether or not it is called."""
    for node in module.statements:
        if isinstance(node, n.Function):
            if node.keyword == "template" and node.returns and node.returns.span.text not in KINDS:
                text = node.returns.span.text
                fix = suggest(text, KINDS) or "for a value, write `fn`"
                run.report(
                    Site(node.returns, module.scope), f"a template makes a declaration, and `{text}` is no kind", fix
                )
            with run.under(CLEAN, Mode.UNTAKEN):
                call(run, Function(node, module.scope), {}, None)


def check_examples(run: Run, module: Module) -> None:
    """What an example declares or assesses is no part of the program."""
    plans, names, verdicts, plots = dict(run.plans), run.analysis_names.copy(), list(run.verdicts), list(run.plots)
    functions = [node for node in module.statements if isinstance(node, n.Function)]
    for example in (each for node in functions for each in node.body.statements if isinstance(each, n.Example)):
        condition = example.condition
        if truth(run, condition, module.scope).value is False:
            tested = next(condition.children(), condition) if isinstance(condition, n.Compare) else condition
            tested = condition.arguments[0].value if isinstance(condition, n.Call) and condition.arguments else tested
            assert isinstance(tested, n.Spanned)
            fix = f"`{tested.span.text}` is {show(run.evaluate(tested, module.scope), 1)}"
            run.report(Site(condition, module.scope), "this example does not hold", fix)
    run.plans, run.analysis_names, run.verdicts, run.plots = plans, names, verdicts, plots
