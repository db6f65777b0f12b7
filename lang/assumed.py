"""Every default that the analyses rest on: of fields, and of the arguments of templates and functions."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rcm.solver.ir import sizing
from rcm.solver.ir.solids import default_element_size

from .assessment import Assumption
from .evaluation.scope import Scope
from .kinds import KINDS
from .lowering.analysis import Plan
from .lowering.meshes import MESHED
from .lowering.model import UNIT_BREADTH, breadth_givers
from .lowering.solid_strays import bears_on_solids
from .lowering.strays import bears_on_frames
from .units import LENGTH
from .values.core import Quantity, Text, Value
from .values.expectations import Derived
from .values.items import Item


def assumed(plans: list[Plan]) -> tuple[Assumption, ...]:
    imported = {f"analysis {plan.name}" for plan in plans if any(it.kind in MESHED for it in plan.item.within())}
    found = [replace(each, basis=_basis(each.owner.split()[0], each.field)) for each in _of_fields(plans)]
    found = [
        replace(each, basis="the mean of the imported mesh")
        if each.owner in imported and each.field == "element_size"
        else each
        for each in found
    ]
    settled = {(each.owner, each.field) for each in found}
    items = {item.identity: item for plan in plans for item in plan.item.within() if item.kind != "analysis"}
    calls: set[Scope] = set()
    for item in items.values():
        found += [each for each in _in_words(item) if (each.owner, each.field) not in settled]
        for site in (item.site, *item.sites.values()):
            found += _arguments(site.scope, calls)
    if all(plan.analysis and plan.analysis.model.frame for plan in plans):
        found = [each for each in found if bears_on_frames(each.owner.split()[0], each.field)]
    if all(plan.analysis and plan.analysis.model.solid for plan in plans):
        found = [each for each in found if bears_on_solids(each.owner.split()[0], each.field)]
    return tuple(found)


def _basis(kind: str, field: str) -> str:
    default = KINDS[kind].fields[field].default if kind in KINDS and field in KINDS[kind].fields else None
    return default.text if isinstance(default, Derived) else ""


def _in_words(item: Item) -> Iterator[Assumption]:
    """Defaults that only the solver turns into numbers, such as the width of a settlement's held strip."""
    for name, field in KINDS[item.kind].fields.items() if item.kind in KINDS else ():
        default = field.default
        # The breadth of a structure is listed if it was assumed, and its regions only follow it.
        unset = name not in item.fields and name != "breadth"
        if unset and isinstance(default, Derived) and default.text and not default.rule:
            yield Assumption(owner=f"{item.kind} {item.name or ''}".strip(), field=name, value=Text(default.text))


def _arguments(scope: Scope | None, seen: set[Scope]) -> Iterator[Assumption]:
    """Those that were left out of the calls that led to a scope."""
    while scope is not None and (frame := scope.frame) is not None:
        parameters = list(scope.outwards())[-2]
        if parameters in seen:
            return
        seen.add(parameters)
        for parameter in frame.function.node.parameters:
            binding = parameters.names[parameter.label.name]
            if binding.value and binding.site and binding.site.node is parameter.default:
                owner = f"{frame.function.node.keyword} {frame.function.name}"
                yield Assumption(owner=owner, field=parameter.label.name, value=binding.value)
        scope = frame.site and frame.site.scope


def _of_fields(plans: Iterable[Plan]) -> Iterator[Assumption]:
    """Each default of a field, once."""
    seen: set[object] = set()
    for plan in plans:
        for item in plan.item.within():
            if item.identity not in seen and item.kind != "face":
                seen.add(item.identity)
                owner = f"{item.kind} {plan.name if item is plan.item else item.name or ''}".strip()
                for field, value in (_worked_out(item, plan) | item.fields | _in_space(item, plan)).items():
                    if field not in item.sites:
                        yield Assumption(owner=owner, field=field, value=value)


def _in_space(item: Item, plan: Plan) -> dict[str, Value]:
    """The defaults that read otherwise in solids."""
    held = item.kind == "support" and "heading" not in item.fields and plan.analysis and plan.analysis.model.solid
    return {"directions": Text("along x, y and z")} if held else {}


def _worked_out(item: Item, plan: Plan) -> dict[str, Value]:
    """The defaults that only lowering settles."""
    assert plan.analysis is not None
    model = plan.analysis.model
    if item.kind == "analysis" and model.solid and not model.structure:
        return {"element_size": Quantity(model.element_size or default_element_size(model.solid), LENGTH)}
    if item.kind == "analysis" and not model.frame:
        return {"element_size": Quantity(sizing.element_size(model), LENGTH)}
    if item.kind == "ground" and model.ground:
        sizes = {"width": model.ground.width, "breadth": model.ground.breadth}
        return {name: Quantity(size, LENGTH) for name, size in sizes.items() if size}
    if item.kind != "structure" or not (section := model.extrusion or model.structure):
        return {}
    given = all(giver for _, giver in breadth_givers(item))
    breadth = {} if given else {"breadth": Quantity(UNIT_BREADTH, LENGTH)}
    return {"plane": Text(section.plane), **breadth}
