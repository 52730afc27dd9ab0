"""What a code for strengthening beams and slabs gives, beyond what every code does."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import ClassVar, NamedTuple

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.rules import Rule
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.model.arrays import Array, Num
from optimizer.model.design import ANCHORAGES, Anchorage, Layouts
from optimizer.model.member import BarGroup
from optimizer.model.scenario import RuleValue, Scenario

TOKEN_PRESTRESS = 0.01
"""Below this share of its strength, a strip's prestress counts as none."""
BOND_ALONE = 0.05
"""The share of its strength that a strip can be prestressed to and held by bond. Below it, bolts earn nothing."""


class ServiceTension(NamedTuple):
    """A limit on the tension in a prestressed member that is stated and rated, but rejects no design.

    Both functions take the factor on the live load, which is `design_load_factor` under the code's design load.
    """

    design_load_factor: float
    check: Callable[[float, ControlSections], Iterator[Outcome]]
    rating_factors: Callable[[float, ControlSections], Num]


class StrengtheningCode(Code):
    """A code for FRP that is bonded to a member with steel bars."""

    rules: ClassVar[Mapping[str, Rule]] = {
        "ply_stagger": Rule(150.0, "how much earlier each further ply ends", quantity="length", high=1000.0)
    }
    end_anchorages: ClassVar[tuple[Anchorage, ...]] = ANCHORAGES
    curtails_plies: ClassVar[bool] = False
    """Whether outer plies may end in cracked concrete. Where they may not, stopping them early saves nothing."""
    bases: ClassVar[Mapping[str, Mapping[str, RuleValue]]] = {}
    """Sets of rules on which an assessment is repeated side by side."""
    steel_range: tuple[Limit, float] | None = None
    """A limit on the range of steel stress under traffic that the code advises."""
    service_tension: ClassVar[ServiceTension | None] = None
    anchored_wrap_stiffness: ClassVar[float | None] = None
    """Set where fibre anchors earn more than the code itself allows: the greatest E t of a wrap that does so."""
    nominal_shear_share = False
    """Whether the FRP's share of the shear is reported before the code's factors, which then apply to the sum."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self.stagger = self.number("ply_stagger")
        self.detailing = replace(self.detailing, least_strength=self.number("least_strength"))

    @property
    def shear_from_d(self) -> bool:
        """Whether shear is taken at d from a support. Never under traffic: an axle can stand within d of it."""
        return self.is_on("shear_at_d") and not self.scenario.vehicles

    @abstractmethod
    def bar_development(self, bar: BarGroup) -> tuple[float, float]:
        """From a curtailed bar's end: the length that carries nothing, and that at which it is developed."""

    @abstractmethod
    def development_length(self, frp: Layouts) -> Num:
        """From the end of the outermost ply, the length within which flexural FRP is not counted."""

    def anchored_force(self, frp: Layouts, length: float) -> Num | None:
        """What bonded FRP anchors over this length; None where the code has no rule for it."""
        return None

    def nsm_anchored_force(self, frp: Layouts, length: Num, anchorage: Anchorage) -> Num:
        """What NSM anchors over this length. Without limit where its development length sees to the whole force."""
        return np.inf

    def clamp_capacity(self, sections: ControlSections, wrap: Layouts) -> Num:
        """What `wrap.count` U-wraps side by side hold as a clamp. It may depend on the section's depths alone."""
        return 0.0

    def undeveloped(self, frp: Layouts, plies: Num | None = None) -> Array:
        """From a part's end, the length within which it is not counted. `plies` end there; by default, all."""
        plies = frp.layers if plies is None else plies
        by_bond = np.where(self.is_held(frp), 0.0, self.development_length(frp) + self.stagger * (plies - 1))
        return frp.anchor_length + by_bond + np.zeros_like(frp.layers)

    def clamp_demand(self, frp: Layouts) -> Num:
        """The force that a U-wrap at the end of flexural FRP must hold."""
        return np.inf

    def is_held(self, frp: Layouts) -> Array | bool:
        """Whether the stated resistance of a bolted anchorage covers the whole force of its strip at failure."""
        if not (frp.system and frp.is_bolted and np.isfinite(frp.system.force_limit)):
            return False
        product, strength = frp.product, self.prestress_basis(frp.product)
        with recording(False):
            force = np.minimum(self.clamp_demand(frp), frp.area * strength)
        stressed = frp.prestrain * product.modulus >= (BOND_ALONE - 1e-4) * strength
        return np.asarray(stressed & (force / frp.count <= frp.system.force_limit))


class ServiceCode(StrengtheningCode):
    """A code that also has a service load and material laws. Only such a code takes tendons or prestressed FRP."""

    service: ClassVar[str]

    @property
    @abstractmethod
    def tensile_strength(self) -> float:
        """The stress at which the concrete cracks."""

    @abstractmethod
    def ultimate(self, sections: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        """The design laws that hold from no load up to failure: the concrete, then the steel and last the FRP."""

    @property
    def release_tension(self) -> float:
        """The tension that the concrete may take when a prestress is released."""
        return self.tensile_strength

    @property
    def cracking_situation(self) -> str:
        """The situation under which a scenario's ban on cracks holds."""
        return self.service

    def design_moment(self, sections: ControlSections) -> Array:
        """The factored moment that sets the force in the tension chord."""
        return sections.forces("uls").M
