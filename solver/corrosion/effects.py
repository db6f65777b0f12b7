"""What bars do to the concrete around them as they rust: less steel, pressure on the cover, and weaker bond."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..elements.block import Block
from ..materials import bond, concrete, rust, steel
from ..materials.concrete_axis import STIFFENING_EXPONENT
from ..results import Floats, Ints

RIB_HEIGHT = 0.06
"""In bar diameters. Bond falls by a factor of e as rust lifts the concrete by this much."""
PITTING, LEAST_DUCTILITY = 5.5, 3.0
"""A rusted bar breaks at its deepest pit. Its mean strain is then less by exp(-PITTING × mass loss), after Imperatore,
Rinaldi and Drago (2017), not checked against that paper. It is at least LEAST_DUCTILITY times the strain at yield."""


def breaking_strain(ultimate: Floats, yielding: Floats, mass_loss: Floats) -> Floats:
    """Of rusted bars, from their strains at breaking and at yield when sound."""
    return np.asarray(np.maximum(ultimate * np.exp(-PITTING * mass_loss), LEAST_DUCTILITY * yielding))


def bond_left(swelling: Floats) -> Floats:
    """The share of a bar's bond that rust leaves, as it swells the bar's diameter by this strain."""
    return np.asarray(np.exp(-swelling / 2 / RIB_HEIGHT))


@dataclass(frozen=True)
class Bond:
    """`beside` takes the mean, at each point of the `block`, of values at the bar points.

    `slipping` are the bar points that slip, and `at_ends` those of them in an element where the bars are anchored.
    """

    block: Block
    beside: sparse.csr_array
    slipping: np.typing.NDArray[np.bool_]
    at_ends: np.typing.NDArray[np.bool_]


@dataclass
class Reinforcement:
    """The bars of one concrete block, point by point. `host` is the concrete point that each bar point shares.

    `owner` is the name of the bars that a point belongs to, and `element` its element in the mesh. Points with
    the same `section` stand for one length of the bars. Only the points `rusting` have a point in the `rust` block.
    """

    concrete: Block
    steel: Block
    bond: Bond | None
    rust: Block | None
    rusting: Ints
    host: Ints
    owner: np.typing.NDArray[np.str_]
    element: Ints
    section: Ints
    angle: Floats
    ratio: Floats
    bonded: Floats
    mass_loss: Floats
    swelling: Floats
    splitting: Floats | float = 1.0
    """Zero at bars whose rust lifts a cover that lies out of the plane, and so presses on nothing in it."""
    stretched: Floats | float = 0.0
    """The greatest strain so far at the bars' centres."""
    stiffening: Floats | float = 0.0
    """The share of tension stiffening, until the bars break."""

    @property
    def blocks(self) -> list[Block]:
        return [block for block in (self.steel, self.bond and self.bond.block, self.rust) if block]

    @property
    def unrusted(self) -> Floats:
        return bond_left(self.swelling)

    def after_commit(self) -> None:
        if self.rust is not None:
            weights = self.steel.weights.ravel()
            centres = np.bincount(self.section, weights * self.steel.strain[0]) / np.bincount(self.section, weights)
            self.stretched = np.maximum(self.stretched, centres[self.section])
            self._embrittle()
        self._weaken_bond()
        if (self.steel.old[steel.LONGEST] > self.steel.constants[steel.BREAKING]).any():
            self._stiffen()

    def _stiffen(self) -> None:
        unbroken = steel.unbroken(self.steel.constants, self.steel.old)
        self._set_bond(self.stiffening * unbroken)

    def _embrittle(self) -> None:
        """A pit feels the strain at the bars' centres. The edge of their strip has more, wherever a crack kinks it."""
        fy, es, eu = self.steel.constants[[steel.YIELD, steel.MODULUS, steel.ULTIMATE_STRAIN]]
        at_pit = breaking_strain(eu, fy / es, self.mass_loss)
        kink = np.maximum(self.steel.old[steel.LONGEST] - self.stretched, 0)
        self.steel.constants[steel.BREAKING] = np.minimum(at_pit + kink, eu)

    def _weaken_bond(self) -> None:
        """By rust, and by the bars' yielding so far."""
        if self.bond:
            fy, es, eu = self.steel.constants[[steel.YIELD, steel.MODULUS, steel.ULTIMATE_STRAIN]]
            stretch = self.bond.beside @ ((self.steel.old[steel.LONGEST] - fy / es) / (eu - fy / es))
            self.bond.block.constants[bond.REMAINING] = self.bond.beside @ self.unrusted * bond.after_yield(stretch)

    def corrode(self, mass_loss: Floats, swelling: Floats) -> None:
        """Sets the constants of the laws. With no loss, this gives sound reinforced concrete."""
        self.mass_loss, self.swelling = mass_loss, swelling
        ft, modulus = self.concrete.constants[[concrete.TENSILE, concrete.MODULUS]][:, self.host]
        fy, fu, eu, es = self.steel.constants[[steel.YIELD, steel.ULTIMATE, steel.ULTIMATE_STRAIN, steel.MODULUS]]
        ratio = np.maximum(self.ratio * (1 - mass_loss), 1e-12)

        # Bond can hand the concrete no more than the bars carry across a crack.
        stiffening = np.minimum(self.bonded, ratio * fy / ft) * self.unrusted
        if self.bond:
            # Where bars slip, their bond itself stresses the concrete between cracks.
            stiffening[self.bond.slipping] = 0
            self._weaken_bond()
        self.stiffening = stiffening

        def mean(bare: Floats, strain: Floats) -> Floats:
            """The bars' mean stress when it is `bare` at the cracks: less by what the concrete carries between them."""
            carried = stiffening * ft * np.minimum(2 * ft / modulus / strain, 1) ** STIFFENING_EXPONENT
            return np.asarray(np.maximum(bare - carried / ratio, 0.3 * fy))

        knee = np.minimum(steel.KNEE_STRESS * fy, mean(fu, steel.KNEE_STRAIN * fy / es))
        ultimate = np.maximum(mean(fu, eu), knee)
        self.steel.constants[[steel.MEAN_YIELD, steel.MEAN_KNEE, steel.MEAN_ULTIMATE]] = (
            mean(fy, fy / es),
            knee,
            ultimate,
        )
        self.steel.constants[steel.REMAINING] = 1 - mass_loss
        self._embrittle()
        self._stiffen()
        if self.rust is not None:
            pressing = rust.constants(modulus, self.ratio, swelling * self.splitting)
            self.rust.constants = np.ascontiguousarray(pressing[:, self.rusting])
            self._set_rust((1 + rust.ROUNDING) * pressing[rust.FREE_STRAIN])

    def _set_bond(self, shares: Floats) -> None:
        self._set_tensor(concrete.BOND, shares, self.angle)

    def _set_rust(self, openings: Floats) -> None:
        self._set_tensor(concrete.RUST, openings, self.angle + np.pi / 2)

    def _set_tensor(self, row: int, values: Floats, angle: Floats) -> None:
        """Sums values, each along its direction, into three of the concrete's constants."""
        cos, sin, constants = np.cos(angle), np.sin(angle), self.concrete.constants
        for offset, part in enumerate((cos * cos, sin * sin, cos * sin)):
            constants[row + offset] = np.bincount(self.host, values * part, constants.shape[1])
