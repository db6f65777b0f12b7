"""Whole analyses, and the checks that need the IR."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rcm.solver import ir
from rcm.solver.ir.frames import Nodes
from rcm.solver.ir.solids import Surface
from rcm.solver.ir.validate import model_faults
from rcm.solver.ir.voxels import Voxels

from ..values.items import Item, Part
from .extrusion import ExtrudedLowering, carries_over, is_extruded, needs_extruding, out_of_extrusion, unextruded
from .frames import FRAME_ACTIONS, FRAME_PROBES, FrameLowering, is_frame
from .history import HistoryLowering
from .meshes import mesh_strays
from .model import flattened, structure_of
from .origins import Misfit, Origins
from .probes import ProbeLowering
from .sections import SectionLowering
from .solid_strays import out_of_solids
from .solids import SolidLowering, is_solid
from .strays import out_of_place

STATUS, COLLAPSED = "finished", "collapsed"
_BENDING = "bending"


class Layout(NamedTuple):
    """The names in an analysis's results, which are known even if its numbers are wrong."""

    structure: Item | None
    probes: dict[str, Item]
    stages: dict[str, Item]

    @property
    def actions(self) -> set[str]:
        """The kinds of those in its stages."""
        return {part.item.kind for stage in self.stages.values() for part in stage.parts}


class Plan(NamedTuple):
    """`analysis` is None if the declaration has a fault, or is in code that does not run."""

    name: str
    item: Item
    layout: Layout
    analysis: ir.Analysis | None
    origins: Origins
    position: int


def lay_out(analysis: Item) -> Layout:
    model, history = analysis.fields.get("model"), analysis.fields.get("history")
    structure = structure_of(model) if isinstance(model, Item) else None
    happenings = [part for part, _ in flattened(history)] if isinstance(history, Item) else []
    stages: dict[str, Item] = {_BENDING: analysis} if analysis.kind == "moment_curvature" else {}
    for part in happenings:
        if part.item.kind == "stage":
            stages[_unused(part.name, stages)] = part.item
    own = [part for part in (*analysis.parts, *happenings) if part.item.family == "probe"]
    built_in = [part for part, _ in flattened(structure) if part.item.family == "probe"] if structure else []
    if is_extruded(analysis, structure):
        built_in = [part for part in built_in if carries_over(part.item, structure)]
    declared = {part.item.identity for part in (*own, *built_in)}
    for stop in (stop for stage in stages.values() for stop in stage.items("until")):
        own += [Part(it.name or it.kind, it, it.site) for it in stop.items("probe") if it.identity not in declared]
    probes: dict[str, Item] = {}
    for part in own:
        if not any(part.item.identity is other.identity for other in probes.values()):
            probes[part.name if part.item.name else _unused(part.name, probes)] = part.item
    for name, item, _ in built_in:
        taken = name in probes or name in ir.BUILT_IN_SERIES or name in (STATUS, COLLAPSED)
        probes[f"structure.{name}" if taken else name] = item
    return Layout(structure, probes, stages)


def _unused(name: str, taken: dict[str, Item]) -> str:
    return next(
        each for count in range(1, len(taken) + 2) if (each := f"{name} {count}".removesuffix(" 1")) not in taken
    )


class AnalysisLowering(ProbeLowering, HistoryLowering, SectionLowering):
    def whole_model(self, item: Item, layout: Layout) -> ir.Model:
        model = self.model(item.item("model"), item.optional("element_size"), layout.actions)
        return replace(model, large_displacements=item.flag("large_displacements"))

    def analysis(self, item: Item, layout: Layout) -> ir.Analysis:
        if item.kind == "moment_curvature":
            force, until = item.number("axial_force"), item.optional("until_edge_strain")
            bend = self.note(item, ir.Bend(axial_force=force, path=item.numbers("curvature"), until_edge_strain=until))
            stage = ir.Stage(name=_BENDING, actions=(bend,))
            return ir.Analysis(model=ir.Model(section=self.section(item.item("section"))), stages=(stage,))
        model = self.note(item, self.whole_model(item, layout))
        self._concrete_members = model.solid.concrete_members if model.solid else ()
        series = {probe.identity: name for name, probe in layout.probes.items()}
        self._check_probe_names(item, series)
        self._check_soil_counts_once(item, layout)
        probes = tuple(self.note(probe, self.probe(name, probe)) for name, probe in sorted(layout.probes.items()))
        stages = tuple(self.stage(name, stage, series) for name, stage in layout.stages.items())
        return self.note(item, ir.Analysis(model=model, stages=stages, probes=probes, modes=int(item.number("modes"))))

    def _check_soil_counts_once(self, analysis: Item, layout: Layout) -> None:
        if analysis.item("model").kind != "ground":
            return
        for name, stage in layout.stages.items():
            if any("replaces_ground" in part.item.fields and part.item.flag("replaces_ground") for part in stage.parts):
                cause = f"the stage `{name}` has pressures that stand for the soil, so in a ground it would count twice"
                fix = "leave them out: `gravity()` gives the earth pressure, and traffic goes on the ground's `top`"
                self.misfits.append(Misfit(analysis.site_of("model"), cause, fix))

    def _check_probe_names(self, analysis: Item, series: dict[object, str]) -> None:
        stops = (stop for item in analysis.item("history").within() for stop in item.items("until"))
        own = [*analysis.parts, *(part for part, _ in flattened(analysis.item("history")))]
        for probe in (*(part.item for part in own if part.item.family == "probe"), *(it.item("probe") for it in stops)):
            if series.get(probe.identity, STATUS) in (STATUS, COLLAPSED):
                self.misfits.append(Misfit(probe.site, f"the results already have a {probe.title}", "rename the probe"))


class FrameAnalysisLowering(AnalysisLowering, FrameLowering):
    def whole_model(self, item: Item, layout: Layout) -> ir.Model:
        return ir.Model(frame=self.frame(item.item("model")))

    def _actions(self, item: Item) -> Iterator[tuple[Item, ir.Action]]:
        if item.kind in FRAME_ACTIONS:
            return ((item, action) for action in self.frame_actions(item))
        return super()._actions(item)

    def probe(self, name: str, item: Item) -> ir.Probe:
        return self.frame_probe(name, item) if item.kind in FRAME_PROBES else super().probe(name, item)


class SolidAnalysisLowering(FrameAnalysisLowering, SolidLowering):
    def whole_model(self, item: Item, layout: Layout) -> ir.Model:
        assert layout.structure is not None
        model = self.solid_model(item.item("model"), layout.structure, item, layout.actions)
        size, large = item.optional("element_size"), item.flag("large_displacements")
        plain = "bricks" in item.fields and item.text("bricks") == "plain"
        return replace(model, element_size=size, large_displacements=large, plain_bricks=plain)

    def exposed(self, chloride: Item) -> Surface:
        return self.surface(chloride, "on")

    def terminal(self, user: Item, field: str) -> Nodes:
        return self.nodes(user, field)

    def _actions(self, item: Item) -> Iterator[tuple[Item, ir.Action]]:
        return iter([(item, self.surface_pressure(item))]) if item.kind == "pressure" else super()._actions(item)

    def probe(self, name: str, item: Item) -> ir.Probe:
        if item.kind in ("closure", "racking"):
            return self.between_points(name, item)
        if item.kind == "drift":
            return self.drift(name, item)
        if item.kind not in ("voxels", "in_voxels"):
            return super().probe(name, item)
        named = dict.fromkeys(self.name_of(each, item, "of") for each in item.items("of"))
        members = tuple(named) if "of" in item.fields else self._concrete_members
        return Voxels(name=name, members=members, quantity=item.text("quantity") if item.kind == "in_voxels" else None)


class ExtrudedAnalysisLowering(SolidAnalysisLowering, ExtrudedLowering):
    pass


def _strays(item: Item, structure: Item | None) -> list[Misfit]:
    if found := list(mesh_strays(item, structure, [it.item for it, _ in flattened(structure)] if structure else [])):
        return found
    if is_extruded(item, structure):
        return list(out_of_extrusion(item, structure))
    own = out_of_solids(item) if is_solid(structure) else out_of_place(item, is_frame(structure))
    return [*own, *unextruded(item, structure)]


def lower_analysis(item: Item, layout: Layout) -> tuple[ir.Analysis | None, Origins]:
    built = layout.structure
    kind = SolidAnalysisLowering if is_solid(built) else FrameAnalysisLowering if is_frame(built) else AnalysisLowering
    lowering = ExtrudedAnalysisLowering() if is_extruded(item, built) else kind()
    if strays := _strays(item, built):
        lowering.misfits += strays
        return None, lowering
    analysis = lowering.analysis(item, layout)
    if not lowering.misfits:
        lowering.add(ir.validate(analysis), item)
    return analysis, lowering


def misfits_of(item: Item) -> list[Misfit]:
    """The faults of a material, structure or ground by itself, whether or not an analysis uses it."""
    lowering = FrameLowering()
    if item.kind in ("structure", "ground") and (strays := _strays(item, structure_of(item))):
        return strays
    built = structure_of(item) if item.kind in ("structure", "ground") else None
    if built and (is_solid(built) or needs_extruding(built)):
        lowering = solids = ExtrudedLowering() if needs_extruding(built) else SolidLowering()
        model = solids.solid_model(item, built, None, ())
        if not lowering.misfits:
            lowering.add(model_faults(model), item)
    elif item.kind == "structure" and is_frame(item):
        frame = lowering.frame(item)
        if not lowering.misfits:
            lowering.add(ir.validate_frame(frame), item)
    elif item.family == "material":
        lowering.add(ir.validate_material(lowering.material(item)), item)
    elif item.kind == "structure":
        structure = lowering.structure(item)
        if not lowering.misfits:
            lowering.add(ir.validate_structure(structure), item)
    elif item.kind == "ground":
        model = lowering.model(item)
        if not lowering.misfits:
            problems = ir.validate(ir.Analysis(model=model, stages=(ir.Stage(name="", actions=()),)))
            about_ground = (model.ground, model.ground and model.ground.burial)
            lowering.add([each for each in problems if each.subject in about_ground], item)
    return lowering.misfits
