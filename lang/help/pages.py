"""The pages of help, as plain text. Lines of prose are long, and are left for the terminal's width to break."""

import re
from collections.abc import Iterable, Iterator, Sequence

from .. import reference
from ..evaluation.scope import Module, Scope, Site
from ..files import standard_modules
from ..functions import BUILTINS, GROUPS, Builtin
from ..kinds import FAMILIES, KINDS, Kind
from ..spelling import is_private, listing
from ..syntax import nodes as n
from ..units import RATIO, Dimension, UnitError, describe_dimension, format_number, parse_unit, si_unit
from ..units.dimensions import NAMED
from ..units.table import REFUSED, UNITS
from .examples import example_of, example_of_word, written

_WORDS = {
    "use": "Imports a standard module, some of its names, or a file of your own.",
    "param": "An input that `:set` and `--set` can replace. `where` limits it.",
    "let": "Names a value.",
    "output": "Names a value and reports it.",
    "assess": "Makes the verdict of a rule count.",
    "require": "An error unless the condition holds.",
    "fn": "Defines a function.",
    "template": "Defines a function whose body holds declarations.",
    "rule": "Defines a function that gives a verdict.",
    "grade": "Ends a rule. The first band that holds gives `pass`, `watch`, `act`, `fail` or `inconclusive`.",
    "source": "Says where a formula comes from.",
    "valid": "The range of a formula. Outside it, no rule that the formula feeds can pass.",
    "example": "A condition that is tested whenever the program is checked.",
    "for": "Makes a list from another, or repeats the statements of a block.",
    "if": "Chooses between two values, or between two blocks.",
    "with": "Copies a declaration or a record, with some fields changed.",
}
_INDEXES = ("statements", "kinds", "functions", "modules", "units")


def topics(scope: Scope) -> list[str]:
    """Everything that has a page."""
    standard = [
        name
        for module in standard_modules()
        for own in reference.public_definitions(module)
        for name in (own, f"{module.removeprefix('std.')}.{own}")
    ]
    own = [*scope.names, *(scope.functions or ())]
    modules = [name for module in standard_modules() for name in (module, module.removeprefix("std."))]
    known = [*own, *_INDEXES, *KINDS, *sorted(FAMILIES), *BUILTINS, *_WORDS, *modules, *standard, *NAMED, *UNITS]
    return list(dict.fromkeys(known))


def mentions(word: str) -> list[str]:
    """The kinds, functions and standard definitions whose help has the word, those with it in their name first."""
    texts = {
        name: " ".join([kind.help, *(f"{field.name} {field.help}" for field in kind.fields.values())])
        for name, kind in KINDS.items()
    }
    texts |= {name: builtin.help for name, builtin in BUILTINS.items()}
    for module in standard_modules():
        for own, node in reference.public_definitions(module).items():
            head = reference.head(node) if isinstance(node, n.Function) else ""
            texts[f"{module.removeprefix('std.')}.{own}"] = f"{head} {node.span.doc or ''}"
    found = re.compile(rf"(?<![a-z]){re.escape(word)}(s|ed|ing)?(?![a-z])", re.IGNORECASE).search
    return sorted((name for name, text in texts.items() if found(f"{name} {text}")), key=lambda name: not found(name))


def page(name: str, scope: Scope, own: Sequence[n.Spanned] = ()) -> str | None:
    """Every meaning of a name. `own` are the statements of the program that define it."""
    sections = [_definition(node, module) for node, module in _definitions(name, scope, own)]
    if name in KINDS:
        sections.append(_kind(KINDS[name]))
    elif name in FAMILIES:
        sections.append(f"A {name} is {listing((k.name for k in KINDS.values() if k.family == name), 'or', 100)}.")
    if name in BUILTINS:
        sections.append(_builtin(BUILTINS[name]))
    if name in _WORDS:
        sections.append("\n".join([f"{name}: {_WORDS[name]}", *_example(example_of_word(name))]))
    if (standard := f"std.{name.removeprefix('std.')}") in standard_modules():
        sections.append(_module(standard))
    elif module := _module_called(name, scope):
        sections.append("\n".join([f"{name}: the module {module.name}", *_contents(module.exports.values())]))
    if name in _INDEXES:
        sections.append("\n".join(_index(name)))
    if name in NAMED:
        sections.append(f"{name}: the type of {describe_dimension(NAMED[name])}. {_units_of(NAMED[name])}")
    return "\n\n".join(filter(None, [*sections, _unit(name)])) or None


def source_text(name: str, scope: Scope, own: Sequence[n.Spanned] = ()) -> str | None:
    """The `.rcm` text that defines a name, under a comment that says where it is."""
    texts = []
    for node, _ in _definitions(name, scope, own):
        where, doc = node.span.location, [f"## {node.span.doc}"] * bool(node.span.doc)
        texts.append("\n".join([f"# {where.file}, line {where.line}", *doc, written(node.span)]))
    if (standard := f"std.{name.removeprefix('std.')}") in standard_modules():
        texts.append(next(iter(reference.standard_definitions(standard).values())).span.source.text.rstrip())
    elif (module := _module_called(name, scope)) and module.statements:
        texts.append(module.statements[0].span.source.text.rstrip())
    return "\n\n".join(texts) or None


def _module_called(name: str, scope: Scope) -> Module | None:
    binding = scope.find(name)
    return binding.value if binding and isinstance(binding.value, Module) else None


def _definitions(name: str, scope: Scope, own: Sequence[n.Spanned]) -> Iterator[tuple[n.Spanned, str | None]]:
    """Each with the standard module that holds it, if one does."""
    yield from ((node, None) for node in own if not isinstance(node, n.Use))
    owner, _, last = name.removeprefix("std.").rpartition(".")
    if owner and is_private(last):
        return
    module = _module_called(owner, scope)
    inner = module.scope if module else scope if own and not owner else Scope()
    binding, function = inner.find(last), inner.find_function(last)
    imported = [binding.statement] if binding and binding.statement else []
    imported += [Site(*function)] if function else []
    found = [node for node, home in imported if home is not scope]
    yield from ((node, node.span.source.name if node.span.source.builtin else None) for node in found)
    for standard in () if found else standard_modules():
        if not owner or standard == f"std.{owner}":
            statements = reference.public_definitions(standard)
            yield from [(statements[last], standard)] if last in statements else []


def _definition(node: n.Spanned, module: str | None) -> str:
    label = n.defined_by(node)
    lines = [reference.head(node) if isinstance(node, n.Function) else written(node.span)]
    lines += [f"  {node.span.doc}"] if node.span.doc else []
    lines += [f"  {fact}" for fact in reference.facts(node)] if isinstance(node, n.Function) else []
    if module and label:
        full = f"{module.removeprefix('std.')}.{label.name}"
        lines.append(f"  After `use {module}` it is `{full}`. `:source {full}` shows its text.")
    return "\n".join(lines)


def _example(text: str | None) -> list[str]:
    return ["  Example:", *(f"    {line}" for line in text.split("\n"))] if text else []


def _kind(kind: Kind) -> str:
    lines = [f"{kind.name}: {reference.about(kind)}"]
    for field in kind.fields.values():
        lines.append(f"  {field.name} ({reference.default_of(field, kind)}): {field.help}".rstrip(": "))
        lines.append(f"      {reference.accepts(field)}")
    example = example_of(kind.name)
    lines += [f"  Source: {example.source}"] if example and example.source else []
    required = "; ".join(f"{name} = ..." for name, field in kind.fields.items() if field.default is None)
    return "\n".join(lines + _example(example.text if example else f"{kind.name} {{ {required} }}"))


def _builtin(builtin: Builtin) -> str:
    lines = [reference.signature(builtin), f"  {builtin.help}"]
    lines += [f"  {name}: {reference.accepts(field)}" for name, field in builtin.fields.items()]
    example = example_of(builtin.name)
    lines += [f"  Source: {example.source}"] if example and example.source else []
    return "\n".join(lines + _example(example.text if example else None))


def _module(name: str) -> str:
    contents = _contents(reference.standard_definitions(name).values())
    return "\n".join([f"{name}: {reference.module_summary(name)}", *contents, *_example(f"use {name}")])


def _contents(statements: Iterable[n.Spanned]) -> list[str]:
    groups: dict[str, list[str]] = {}
    for node in statements:
        if (label := n.defined_by(node)) and not is_private(label.name):
            groups.setdefault(node.span.text.split()[0], []).append(label.name)
    return [f"  {word}: {', '.join(names)}" for word, names in groups.items()]


def _unit(text: str) -> str | None:
    if text in REFUSED:
        return f"{text}: refused, since it has several meanings: {REFUSED[text]}."
    try:
        unit = parse_unit(text)
    except UnitError:
        return None
    if not unit.words:
        return None
    size = f"{format_number(unit.factor, 10)} {si_unit(unit.dimension)}".rstrip()
    return (
        f"{text}: a unit for {describe_dimension(unit.dimension)}. 1 {text} is {size}.\n  {_units_of(unit.dimension)}"
    )


def _units_of(dimension: Dimension) -> str:
    names = [name for name, (_, own) in UNITS.items() if own is dimension]
    return f"Units: {', '.join(names)}" if names else f"Units are put together, as in {si_unit(dimension)}"


def _index(name: str) -> Iterator[str]:
    if name == "statements":
        yield from (f"{word}: {meaning}" for word, meaning in _WORDS.items())
    elif name == "kinds":
        for family in dict.fromkeys(kind.family for kind in KINDS.values()):
            yield f"{family}: {', '.join(kind.name for kind in KINDS.values() if kind.family == family)}"
    elif name == "functions":
        for title, group in GROUPS.items():
            names = (each.name for each in BUILTINS.values() if each.compute.__module__ == group.__name__)
            yield f"{title}: {', '.join(names)}"
        yield "The standard library has more: see `:help modules`."
    elif name == "modules":
        yield from (f"{module}: {reference.module_summary(module)}" for module in standard_modules())
    else:
        for dimension in dict.fromkeys(dimension for _, dimension in UNITS.values()):
            title = "ratio" if dimension is RATIO else describe_dimension(dimension).partition(" ")[2]
            yield f"{title}: {_units_of(dimension).removeprefix('Units: ')}"
        yield "They combine with no spaces, as in kN/m^2 or kN*m."
