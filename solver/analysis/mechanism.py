"""Finds a motion that nothing resists, and names it. No factoriser reports one reliably."""

from collections.abc import Iterator

import numpy as np

from .. import ir
from ..ir.frames import NodeMove, NodeRelease
from ..mesh.mesh import Mesh
from ..results import Floats, Ints
from .system import System

NO_ENERGY = 1e-18
"""Strain energy over that of each unknown moved alone. Found from strains, a mechanism's is far below round-off."""


def _is_free(system: System, unknowns: Floats) -> bool:
    motion, energy = system.free @ unknowns, 0.0
    for block in system.blocks:
        strain = block.strains(motion)
        energy += np.einsum("ip,ijp,jp,p->", strain, block.elastic, strain, block.weights.ravel())
    return bool(energy < NO_ENERGY * (system.elastic[system.diagonal] * unknowns**2).sum())


def _candidates(system: System, translations: Ints) -> Iterator[Floats]:
    """The translations, whose names are the clearest, and then the softest motion by inverse iteration."""
    yield from (np.isin(system.kept, along).astype(float) for along in translations.T)
    diagonal, shifted = system.elastic[system.diagonal], system.elastic.copy()
    shifted[system.diagonal] *= 1 + 1e-13
    solve, motion = system.factorise(shifted), np.random.default_rng(0).standard_normal(system.unknowns)
    for _ in range(8):
        motion = solve(diagonal * motion)
        motion /= abs(motion).max()
    yield motion


def _describe(points: Floats, motion: Floats) -> str:
    middle, size = points.mean(axis=0), float(np.ptp(points, axis=0).max())
    arm, shift = points - middle, motion.mean(axis=0)
    turn = (arm[:, 0] * motion[:, 1] - arm[:, 1] * motion[:, 0]).sum() / (arm**2).sum()
    if abs(turn) * size > 1e-4 * np.linalg.norm(shift):
        x, y = np.round(middle + np.array([-shift[1], shift[0]]) / turn, 4) + 0.0
        return f"can turn about ({x:g} m, {y:g} m)"
    degrees = round(float(np.degrees(np.arctan2(shift[1], shift[0]))), 1) % 180
    return "can slide " + {0: "horizontally", 90: "vertically"}.get(round(degrees), f"at {degrees:g} deg")


def free_motion(system: System, translations: Ints) -> Floats | None:
    """Over all the displacements. `translations` are those (node, axis) of the nodes."""
    candidates = _candidates(system, translations) if system.unknowns else ()
    return next((system.free @ motion for motion in candidates if _is_free(system, motion)), None)


def may_be_loose(analysis: ir.Analysis, index: int) -> bool:
    """Whether a stage could be a mechanism though those before it are not. A move that pivots may replace a hold."""
    actions = analysis.stages[index].actions
    earlier = [it.at for stage in analysis.stages[:index] for it in stage.actions if isinstance(it, NodeMove)]
    pivoting = [it for it in actions if isinstance(it, ir.Move | NodeMove) and it.pivots]
    return (
        index == 0
        or any(isinstance(it, ir.Add | ir.Release | NodeRelease) for it in actions)
        or any(isinstance(it, ir.Move) or it.at in earlier for it in pivoting)
    )


def mechanism_error(blamed: object, stage: ir.Stage, motion: str) -> ir.ModelError:
    message = f"the model is a mechanism in stage `{stage.name}`: {motion}"
    return ir.ModelError(ir.Problem(blamed, None, message, "add a support that stops this"))


def refuse_mechanism(system: System, mesh: Mesh, absent: set[str], stage: ir.Stage, blamed: object) -> None:
    if (found := free_motion(system, np.arange(mesh.nodes.size).reshape(-1, 2))) is None:
        return
    motion = mesh.at_nodes(found)
    moving = []
    for region in mesh.regions:
        nodes = np.unique(mesh.quads[mesh.elements_of(region.name)])
        if region.name not in absent and abs(motion[nodes]).max() > 1e-4 * abs(motion).max():
            moving.append(f"`{region.name}` {_describe(mesh.nodes[nodes], motion[nodes])}")
    raise mechanism_error(blamed, stage, "; ".join(moving[:4]) or "the ground is loose")
