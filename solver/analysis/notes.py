"""What the user should know about an answer: where it leans on, or leaves, the solver's assumptions."""

import numpy as np

from .. import ir
from ..corrosion.effects import Reinforcement
from ..ir.model import turns
from ..mesh.mesh import Mesh
from ..results import Arrays, Floats
from ..stall import StallError

LARGE, MEANINGLESS = 0.05, 0.5
"""Deformation, as `deformation` measures it, past which small-displacement theory is doubtful, and void."""
LEAP = 0.025
"""Deformation in one jump, after which reinforced concrete stands only on elements that are crushed flat."""
UNBALANCED = 0.02
LOOSE = 0.6
"""The share of the bond that is left, below which cracks have been seen to miss the section of greatest moment."""
ARCHING = 0.0015
"""The growth of rusting bars' diameter over the radius of their face, past which cover nears half its strength."""
SLID = 0.15
"""A shear strain past that at which any soil reaches its strength."""


def subject_nodes(mesh: Mesh) -> np.typing.NDArray[np.bool_]:
    """The structure's nodes, or all of them if there is only ground."""
    quads = mesh.quads[mesh.part < len(mesh.regions)] if mesh.regions else mesh.quads
    return np.isin(np.arange(len(mesh.nodes)), quads)


_CURVES = {"ohsaki": "Ohsaki's curve", "hyperbolic": "a hyperbola to its failure strain"}


def deformation(nodes: Floats, displacement: Floats) -> float:
    """The spread of the displacements, over the size of what moved."""
    return float(np.ptp(displacement, axis=0).max() / np.ptp(nodes, axis=0).max())


def meaningful_deformation(nodes: Floats, displacement: Floats) -> float:
    """`deformation`, or the end of the analysis if it is too great to mean anything."""
    if (found := deformation(nodes, displacement)) > MEANINGLESS:
        raise StallError("the model deforms by over half its size, where small-displacement theory means nothing")
    return found


def on_model(model: ir.Model) -> list[str]:
    return [
        f"layer {number} has a shear modulus under {1 / soil.failure_strain:.3g} times its strength, which "
        f"{_CURVES[soil.backbone]} cannot have; it is taken as elastic up to its strength. Check the units of both"
        for number, layer in enumerate(model.ground.layers if model.ground else (), start=1)
        if isinstance(soil := layer.soil, ir.Clay)
        and soil.shear_modulus < 1 / soil.failure_strain * soil.shear_strength
    ]


def on_weightless_ground(analysis: ir.Analysis) -> list[str]:
    ground = analysis.model.ground
    if ground is None or any(isinstance(action, ir.Gravity) for action in analysis.actions):
        return []
    if any(isinstance(layer.soil, ir.Sand) for layer in ground.layers) or (ground.burial and not ground.burial.bonded):
        return ["there is no gravity, so nothing but the loads confines sand or presses the ground on a structure"]
    return []


def on_anchorage(reinforcement: list[Reinforcement]) -> list[str]:
    rusted = {
        name for bars in reinforcement if bars.bond for name in bars.owner[bars.bond.at_ends & (bars.mass_loss > 0)]
    }
    return [
        f"the bars `{name}` have rusted right to an end. Unless a support or stirrups hold that end, it loses its "
        "anchorage as the cover splits, and the member is far weaker than its remaining steel"
        for name in sorted(rusted)
    ]


def on_lost_bond(reinforcement: list[Reinforcement]) -> list[str]:
    loose = {
        name for bars in reinforcement if bars.bond for name in bars.owner[bars.bond.slipping & (bars.unrusted < LOOSE)]
    }
    if not loose:
        return []
    return [
        f"rust has taken over {1 - LOOSE:.0%} of the bond of {', '.join(f'`{name}`' for name in sorted(loose))}, so "
        "cracks are few, and may miss the section of greatest moment. The member then leans on the concrete's tension, "
        "and can come out a quarter too strong. Run it again with `expansion = 1`, which keeps the bond, and take the "
        "lesser strength"
    ]


def on_arching_cover(mesh: Mesh, reinforcement: list[Reinforcement]) -> list[str]:
    """Rust drives the cover of a lining's inner face on to a smaller circle, and so compresses it along its length."""
    arching = set()
    for layer in mesh.model.structure.bars if mesh.model.structure else ():
        if not isinstance(layer, ir.BarLayer) or layer.along.side != "inner":
            continue
        region = next((each for each in mesh.regions if each.name == layer.along.region), None)
        for bars in reinforcement:
            own = bars.owner == layer.name
            middles = mesh.nodes[mesh.quads[bars.element[own]]].mean(axis=1) @ np.array([1, 1j])
            for centre, radius in _inner_circles(region):
                beside = abs(abs(middles - centre) - radius - layer.depth) < layer.depth
                if (bars.swelling[own][beside] * layer.diameter > ARCHING * radius).any():
                    arching.add(layer.name)
    return [
        f"rust on `{name}` drives its curved cover inward, where it acts as an arch and bends the lining the other "
        "way. Those moments can pass the loads' own, and would go if the cover fell. Run it again with "
        "`expansion = 1`, which has no swelling, and take the worse result"
        for name in sorted(arching)
    ]


def _inner_circles(region: object) -> list[tuple[complex, float]]:
    if isinstance(region, ir.Ring):
        return [(0j, region.outer_diameter / 2 - region.thickness)]
    stretches = region.inner if isinstance(region, ir.Band) else ()
    return [(complex(it.centre.x, it.centre.y), it.radius) for it in stretches if isinstance(it, ir.Curve)]


def on_energy(series: dict[str, Floats]) -> list[str]:
    if "energy_error" not in series or abs(error := series["energy_error"][-1]) <= UNBALANCED:
        return []
    return [f"the energy of the shaking balances only to {abs(error):.0%}: try a shorter `time_step`"]


def on_sliding(fields: Arrays) -> list[str]:
    """Of ground that has been shaken."""
    if "worst_strain" not in fields or not (ground := fields["in_ground"]).any():
        return []
    corners = fields["nodes"][fields["bricks" if "bricks" in fields else "quads"][ground]]
    strains = np.array([fields[name][ground] for name in ("strain", "worst_strain")])
    normal, shear = np.split(strains, [corners.shape[2]], axis=2)
    distortion = 2 * ((normal - normal.mean(axis=2, keepdims=True)) ** 2).sum(axis=2) + (shear**2).sum(axis=2)
    slid, low, high = (distortion > SLID**2).any(axis=0), corners[..., 1].min(axis=1), corners[..., 1].max(axis=1)
    in_plan = corners[..., ::2]
    areas, whole = np.ptp(in_plan, axis=1).prod(axis=1), np.ptp(in_plan, axis=(0, 1)).prod()
    for level in np.unique((low + high)[slid] / 2):
        if areas[slid & (low < level) & (level < high)].sum() > whole / 2:
            return [
                f"the ground slides, {high.max() - level:.3g} m down. That limits the shaking above, so try a stronger "
                "soil as well; and the strain in the sliding row of elements depends on its height"
            ]
    return []


def on_deformation(model: ir.Model, largest: float) -> list[str]:
    parts = model.structure.parts if model.structure else ()
    followed = model.large_displacements if model.solid else parts and all(turns(model, part) for part in parts)
    if largest <= LARGE or followed:
        return []
    return [
        f"the model deforms by {largest:.0%} of its size, but equilibrium is taken in its first shape: the real "
        "structure would be weaker. Try `large_displacements = true`"
    ]


def on_leap(largest: float) -> list[str]:
    if largest <= LEAP:
        return []
    return [
        f"the structure gives way: in one jump it deforms by {largest:.0%} of its size. The steps after that, and any "
        "peak among them, mean nothing"
    ]


def beyond_range(reasons: list[str]) -> Arrays:
    """The field that keeps any rule from passing on a result, if there is a reason."""
    return {"beyond_range": np.array(reasons)} if reasons else {}


def on_snaps(count: int) -> list[str]:
    note = f"{count} sudden jump(s) to a new equilibrium were crossed by viscous relaxation, without inertia"
    return [note] if count else []
