"""Turns each stage's actions on a plane model into constraints and forces."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import sin

import numpy as np
from numpy.typing import NDArray

from ... import ir
from ...corrosion.plane import PlaneCorrosion
from ...elements.block import Block, dofs_of
from ...materials import concrete
from ...mesh.places import Patch, locate, pressure_forces, unit
from ...mesh.shear_stress import shear_stress_forces
from ...results import Floats
from ..constraints import Constraint, Elimination, eliminate
from ..creep import let_time_pass
from ..loads import STEADY, Path, StageLoads
from ..system import internal_force
from . import gravity
from .boundary import shaken_boundary, static_boundary
from .mass import masses
from .parts import Parts


@dataclass
class StageLoading(StageLoads):
    """Of a plane model."""

    corrosion: PlaneCorrosion
    settlement: float
    parts: Parts
    began: float
    duration: float
    set_links: Callable[[float], None]

    def age(self, progress: float, target: float) -> None:
        """Sets what a trial step changes in the laws: rust, jacks, shifted ground and the time that passes."""
        self.corrosion.advance(target)
        self.set_links(target)
        let_time_pass(self.parts.blocks, self.began + progress * self.duration, (target - progress) * self.duration)

    def commit(self, progress: float) -> None:
        self.corrosion.commit(progress)

    def next_landmark(self, progress: float) -> float:
        return self.corrosion.next_landmark(progress)


@dataclass(frozen=True)
class _Hold:
    """With no `direction`, it holds the place's rotation."""

    place: ir.Place
    direction: float | None
    pivots: bool
    source: object
    drive: int | None = None


@dataclass
class Loading:
    """What earlier stages leave behind: the forces that stand, the places held, and the regions not yet built.

    `fading` is what a stage that ended early had yet to release, or the inertia and damping with which shaking ended.
    The next static stage releases it, or `resting` does.
    """

    parts: Parts
    absent: set[str]
    corrosion: PlaneCorrosion
    time: float = 0.0
    weighed: bool = False
    racked: bool = False
    shaking: bool = False
    holds: list[_Hold] = field(init=False)
    standing: Floats = field(init=False)
    fading: Floats = field(init=False)

    def __post_init__(self) -> None:
        structure = self.parts.mesh.model.structure
        supports = structure.supports if structure else ()
        self.holds = [_Hold(each.at, way, each.pivots, each) for each in supports for way in each.directions]
        self.holds += [_Hold(each.at, None, True, each) for each in supports if each.guided]
        self.standing, self.fading = np.zeros((2, self.parts.dofs))

    def _blocks(self) -> list[Block]:
        return [block for block in self.parts.blocks if block.region not in self.absent]

    def _carried(self) -> Floats:
        blocks = self._blocks()
        return internal_force(blocks, [block.committed_stress for block in blocks], len(self.standing))[0]

    def begin(self, stage: ir.Stage, displacement: Floats) -> StageLoading:
        mesh, freed = self.parts.mesh, self.fading * (not (self.shaking and stage.shake))
        self.holds = [_Hold(hold.place, hold.direction, hold.pivots, hold.source) for hold in self.holds]
        forces = [(self._build(stage, displacement), STEADY)]
        drives: list[Path] = []
        unbalanced = self._carried() - self.standing
        for action in stage.actions:
            if isinstance(action, ir.Release):
                self.holds = [hold for hold in self.holds if hold.place != action.at]
            if isinstance(action, ir.Release | ir.Move):
                dofs = self.parts.links.tied_to(dofs_of(locate(mesh, action.at, action).nodes))
                freed[dofs] = unbalanced[dofs]
        built = self._built()
        for action in stage.actions:
            if isinstance(action, ir.Load | ir.Move) and not self._exists(
                action.at, locate(mesh, action.at, action), built
            ):
                raise ir.ModelError(ir.Problem(action, "at", "this point lies in a region that has not been added yet"))
            if isinstance(action, ir.Load):
                patch, force = locate(mesh, action.at, action), np.zeros_like(mesh.nodes)
                force[patch.nodes] = action.force * np.outer(patch.weights, unit(action.direction))
                forces.append((self.parts.on_dofs(force), Path.through(action.path)))
            elif isinstance(action, ir.Pressure):
                forces.append((self.parts.on_dofs(pressure_forces(mesh, action, self.absent)), STEADY))
            elif isinstance(action, ir.ShearStress):
                forces.append((self.parts.on_dofs(shear_stress_forces(mesh, action, self.absent)), STEADY))
            elif isinstance(action, ir.Inertia):
                way = self.parts.on_dofs(np.tile(unit(action.direction), (len(mesh.nodes), 1)))
                mass = masses(self.parts, {block.region for block in self._blocks()})
                forces.append((action.acceleration * mass * way, STEADY))
            elif isinstance(action, ir.Move):
                self.holds = [
                    hold
                    for hold in self.holds
                    if hold.place != action.at
                    or hold.direction is None
                    or abs(sin(hold.direction - action.direction)) > 1e-9
                ]
                drive = len(drives) if any(action.path) else None
                self.holds.append(_Hold(action.at, action.direction, action.pivots, action, drive))
                drives.append(Path.through(action.path))
        racking = None
        for action in stage.actions:
            if isinstance(action, ir.Rack):
                self.racked, racking = True, len(drives)
                drives.append(Path.through(action.path))
        if settles := [action for action in stage.actions if isinstance(action, ir.Settle)]:
            drives.append(STEADY)
        boundary = static_boundary(mesh, settles, len(drives) - 1, racking, self.racked)
        if stage.shake and not self.shaking:
            # The ground's edges are let go, and what held them stays as a load.
            edges = [dof for constraint in boundary for dof in constraint.terms]
            self.standing = self.standing.copy()
            self.standing[edges] += (unbalanced - freed)[edges]
        self.shaking = stage.shake is not None
        constraints = [*(shaken_boundary(mesh) if self.shaking else boundary), *self._held(built)]
        for block in self.parts.blocks:
            if block.law is concrete.LAW:
                block.constants[concrete.REPETITIONS] = stage.repetitions
        self.corrosion.begin(stage, self.absent)
        return StageLoading(
            blocks=self._blocks(),
            constraints=constraints,
            elimination=self._eliminate(constraints, len(drives)),
            drives=drives,
            standing=self.standing,
            forces=forces,
            freed=freed,
            corrosion=self.corrosion,
            parts=self.parts,
            began=self.time,
            duration=stage.duration,
            set_links=self.parts.links.following(stage),
            settlement=sum(action.by for action in settles),
        )

    def end(self, loading: StageLoading, progress: float) -> None:
        self.standing, self.fading = loading.applied(progress), (1 - progress) * loading.freed
        self.time += progress * loading.duration
        if self.shaking:
            self.fading = self._carried() - self.standing

    def resting(self) -> StageLoading:
        """Lets the inertia and damping with which shaking ended fade, while the sides of the ground are still tied."""
        loading = self.begin(ir.Stage(name="", actions=()), self.standing)
        return replace(loading, elimination=self.vibrating()[1])

    def vibrating(self) -> tuple[list[Block], Elimination]:
        """The model as it stands, held as for its natural modes."""
        holds = [Constraint(each.terms, each.source) for each in self._held(self._built())]
        return self._blocks(), self._eliminate([*shaken_boundary(self.parts.mesh, closed=True), *holds], 0)

    def _eliminate(self, constraints: list[Constraint], drives: int) -> Elimination:
        unbuilt = [Constraint({int(dof): 1.0}, None) for dof in np.flatnonzero(~self._built())]
        return eliminate([*unbuilt, *constraints], self.parts.dofs, drives)

    def _build(self, stage: ir.Stage, displacement: Floats) -> Floats:
        """Adds the stage's regions, and gives the weight that comes on during the stage."""
        added = {action.region for action in stage.actions if isinstance(action, ir.Add)}
        self.absent -= added
        for block in self.parts.blocks:
            if block.region in added:
                block.origin = displacement.copy()
        built = {block.region for block in self._blocks()}
        if not any(isinstance(action, ir.Gravity) for action in stage.actions):
            return gravity.weight(self.parts, added if self.weighed else set())
        self.weighed = True
        if (ground := self.parts.mesh.model.ground) is None:
            return gravity.weight(self.parts, built)
        gravity.set_at_rest(self.parts, ground)
        self.standing = self._carried()
        return gravity.weight(self.parts, built) - self.standing

    def _built(self) -> NDArray[np.bool_]:
        """Which displacements belong to what has been built."""
        used = np.zeros(len(self.standing), dtype=bool)
        for block in self._blocks():
            used[block.dofs] = True
        return used

    def _exists(self, place: ir.Place, patch: Patch, built: NDArray[np.bool_]) -> bool:
        return place.region not in self.absent if isinstance(place, ir.Face) else bool(built[2 * patch.nodes].all())

    def _held(self, built: NDArray[np.bool_]) -> list[Constraint]:
        constraints = []
        for hold in self.holds:
            patch = locate(self.parts.mesh, hold.place, hold.source)
            if not self._exists(hold.place, patch, built):
                continue
            if hold.direction is None:
                constraints.append(Constraint(patch.turning(self.parts.mesh.nodes), hold.source, place=hold.place))
                continue
            way = unit(hold.direction)
            for mean in patch.means(hold.pivots):
                terms = {2 * node + i: share * way[i] for node, share in mean.items() for i in (0, 1) if way[i]}
                constraints.append(Constraint(terms, hold.source, hold.drive, place=hold.place))
        return constraints + self.parts.links.constraints(self.absent)
