"""What a design code is: a list of checks, with its own combinations, design values and rules."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.combinations import Combinations, Forces
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks, Limit
from optimizer.codes.protocol.detailing import Detailing
from optimizer.codes.protocol.rules import Rule
from optimizer.codes.protocol.strengthening import BOND_ALONE
from optimizer.mechanics.actions import Action
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Face, Layouts, Part, Role
from optimizer.model.member import BarGroup
from optimizer.model.product import Product
from optimizer.model.results import NotChecked
from optimizer.model.scenario import RuleValue, Scenario


class Code(ABC):
    """A design code, applied to one scenario."""

    name: ClassVar[str]
    title: ClassVar[str]
    trust: ClassVar[str]
    rules: ClassVar[Mapping[str, Rule]] = {
        "ply_stagger": Rule(150.0, "how much earlier each further ply ends", quantity="length", high=1000.0),
    }
    end_anchorages: ClassVar[tuple[Anchorage, ...]] = ("bond", "u-wrap", "mechanical")
    limits: ClassVar[tuple[str, ...]] = ()
    """The keys of a scenario's [limits] that this code checks."""
    service: ClassVar[str | None] = None
    """The situation of the whole service load. A code with none takes no tendons and no prestressed FRP."""
    compared: ClassVar[bool] = False
    """Whether it is one of the design codes for strengthening that are set side by side."""
    covers_fire: ClassVar[bool] = False
    """Whether it has the situation "fire", under which its `bare` checks are then run again."""
    deep_beam: ClassVar[float] = 3.0
    """The clear span, in heights, below which a member is a deep beam."""
    deep_load: ClassVar[float] = 0.0
    """The distance from a support's face, in heights, within which a point load makes a deep beam."""
    curtails_plies: ClassVar[bool] = False
    """Whether outer plies may end in cracked concrete. Where they may not, stopping them early saves nothing."""
    bases: ClassVar[Mapping[str, Mapping[str, RuleValue]]] = {}
    """Sets of rules on which an assessment is repeated side by side."""

    steel_range: tuple[Limit, float] | None = None
    """A limit on the range of steel stress under traffic that the code advises."""

    detailing: Detailing

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.member = scenario.member
        self.values = {name: rule.default for name, rule in self.rules.items()} | dict(scenario.rules)
        self.stagger = float(self.values.get("ply_stagger", 0.0))

    def number(self, rule: str) -> float:
        return float(self.values[rule])

    def choice(self, rule: str) -> str:
        return str(self.values[rule])

    @abstractmethod
    def combinations(self) -> Combinations: ...

    @abstractmethod
    def checks(self) -> Checks: ...

    @property
    @abstractmethod
    def concrete_modulus(self) -> float:
        """In service."""

    @property
    def tensile_strength(self) -> float:
        """At which the concrete cracks. Codes with a `service` situation give it, and `ultimate`."""
        raise NotImplementedError

    @property
    def release_tension(self) -> float:
        """What the concrete may take when a prestress is released."""
        return self.tensile_strength

    @property
    def cracking_situation(self) -> str:
        """Under which a scenario's ban on cracks holds."""
        return str(self.service)

    def prestress_basis(self, product: Product) -> float:
        """The strength of which a level of prestress is a share."""
        return product.strength * product.guaranteed_share

    def ultimate(self, sections: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        """The design laws that hold from no load up to failure: the concrete, then the steel and last the FRP."""
        raise NotImplementedError

    def axial_strength(self, sections: ControlSections) -> Num | None:
        """In pure compression, where the code caps it."""
        return None

    def design_moment(self, sections: ControlSections) -> Array:
        """The factored moment that sets the force in the tension chord."""
        return sections.forces("uls").M

    @abstractmethod
    def bar_development(self, bar: BarGroup) -> tuple[float, float]:
        """From a curtailed bar's end: the length that carries nothing, and that at which it is developed."""

    @abstractmethod
    def development_length(self, frp: Layouts) -> Num:
        """From the end of the outermost ply, the length within which flexural FRP is not counted."""

    @abstractmethod
    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> str | None:
        """Why the code gives no credit for this use of a product; None where it does."""

    def tension_faces(self) -> tuple[Face, ...]:
        return ("soffit", "top")

    def near_support(self, to_line: float, to_face: float) -> float:
        """The share of a point load near a support that counts in the reduced shear."""
        return 1.0

    def at_supports(self, forces: Mapping[str, Forces], x: Array, side: Array) -> Mapping[str, Forces]:
        """The forces of each situation, with the moments over the supports as the code lets them be taken."""
        return forces

    def further_actions(self, actions: Sequence[Action]) -> list[Action]:
        """Actions that the code adds to the scenario's."""
        return []

    def anchored_force(self, frp: Layouts, length: float) -> Num | None:
        """What bonded FRP anchors over this length; None where the code has no rule for it."""
        return None

    def nsm_anchored_force(self, frp: Layouts, length: Num, anchorage: Anchorage) -> Num:
        """What NSM anchors over this length. Without limit where its development length sees to the whole force."""
        return np.inf

    def is_held(self, frp: Layouts) -> Array | bool:
        """Whether the stated resistance of a bolted anchorage covers the whole force of its strip at failure."""
        if not (frp.system and frp.is_bolted and np.isfinite(frp.system.force_limit)):
            return False
        product, strength = frp.product, self.prestress_basis(frp.product)
        with recording(False):
            force = np.minimum(self.clamp_demand(None, frp), frp.area * strength)  # type: ignore[arg-type]
        stressed = frp.prestrain * product.modulus >= (BOND_ALONE - 1e-4) * strength
        return np.asarray(stressed & (force / frp.count <= frp.system.force_limit))

    def clamp_demand(self, sections: ControlSections, frp: Layouts) -> Num:
        """The force that a U-wrap at the end of flexural FRP must hold."""
        return np.inf

    def clamp_capacity(self, sections: ControlSections, wrap: Layouts) -> Num:
        """What `wrap.count` U-wraps side by side hold as a clamp. It may depend on the section's depths alone."""
        return 0.0

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        return iter(())

    def warnings(self, parts: Sequence[Part]) -> Iterator[str]:
        return iter(())

    def assumptions(self, parts: Sequence[Part]) -> Iterator[str]:
        return iter(())

    def switched_off(self, *rules: str) -> Iterator[NotChecked]:
        for rule in rules:
            if self.choice(rule) == "off":
                yield NotChecked(rule.replace("_", "-"), "The scenario switches this check off.")

    @property
    def shear_from_d(self) -> bool:
        """Never under traffic: an axle can stand within d of the support."""
        return self.choice("shear_at_d") == "on" and not self.scenario.vehicles

    def shear_at_d_note(self) -> Iterator[str]:
        if self.shear_from_d:
            yield (
                "The supports compress the member's ends, so shear is taken at d from their faces where no point "
                'load lies between. For a hung end, set rules.shear_at_d = "off".'
            )

    def undeveloped(self, frp: Layouts, plies: Num | None = None) -> Array:
        """From a part's end, the length within which it is not counted. `plies` end there; by default, all."""
        plies = frp.layers if plies is None else plies
        by_bond = np.where(self.is_held(frp), 0.0, self.development_length(frp) + self.stagger * (plies - 1))
        return frp.anchor_length + by_bond + np.zeros_like(frp.layers)
