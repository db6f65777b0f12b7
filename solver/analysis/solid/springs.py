"""Springs between places of solids, such as props."""

from collections.abc import Callable

import numpy as np

from ... import ir
from ...elements.block import Block
from ...ir.curves import JOINED
from ...ir.solids import NodeSpring
from ...materials import spring
from ...mesh.solid.mesh import SolidMesh
from ...mesh.solid.places import Places
from ...results import Floats


def spring_block(mesh: SolidMesh, places: Places, link: NodeSpring) -> Block:
    ends = [places.patch(place, link) for place in (link.at, link.to) if place]
    middles = np.array([end.weights @ mesh.nodes[end.nodes] for end in ends])
    if (miss := np.linalg.norm(np.cross(middles[-1] - middles[0], link.direction))) > 2 * JOINED:
        message = f"the middles of the two places are {miss * 1e3:.3g} mm out of line with the spring's direction"
        raise ir.ModelError(ir.Problem(link, "to", message))
    weights = np.concatenate([sign * end.weights for sign, end in zip((-1, 1), ends, strict=False)])
    pulling = 0.0 if link.compression_only else link.stiffness
    return Block(
        region="",
        dofs=mesh.dofs_of(np.concatenate([end.nodes for end in ends]))[None],
        matrix=np.outer(weights, link.direction).reshape(1, 1, 1, -1),
        weights=np.ones((1, 1)),
        law=spring.LAW,
        constants=spring.constants(*np.array([[pulling], [link.stiffness], [link.strength or np.inf]])),
    )


class Props:
    """The springs of one history, which its stages may add and jack."""

    def __init__(self, springs: dict[str, Block], stages: tuple[ir.Stage, ...]) -> None:
        self._springs = springs
        self._absent = {springs[it.region] for stage in stages for it in stage.actions if isinstance(it, ir.Add)}

    def built(self, blocks: list[Block]) -> list[Block]:
        return [block for block in blocks if block not in self._absent]

    def begin(self, stage: ir.Stage, displacement: Floats) -> Callable[[float], None]:
        """Adds the stage's springs. Gives what sets its jacks for some progress, and locks all other springs."""
        for block in (self._springs[it.region] for it in stage.actions if isinstance(it, ir.Add)):
            self._absent.discard(block)
            block.origin = displacement.copy()
        ends = {it.spring: -it.force for it in stage.actions if isinstance(it, ir.Jack)}
        starts = {name: float(self._springs[name].committed_stress[0, 0]) for name in ends}

        def follow(progress: float) -> None:
            for name, block in self._springs.items():
                block.constants[spring.JACKED] = name in ends
            for name, end in ends.items():
                self._springs[name].constants[spring.JACK_STRESS] = starts[name] + progress * (end - starts[name])

        return follow
