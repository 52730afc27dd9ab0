"""What every design code gives: its load combinations, its checks, and what it says about their scope."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar

from optimizer.codes.combinations import Combinations, Forces
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Checks
from optimizer.codes.protocol.column import ColumnRules
from optimizer.codes.protocol.detailing import Detailing
from optimizer.codes.protocol.rules import Rule
from optimizer.mechanics.actions import Action
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.deck import RatedLoad
from optimizer.model.design import Face, Part, Role
from optimizer.model.market.product import Product
from optimizer.model.results.findings import NotChecked
from optimizer.model.scenario import Scenario


class Code(ABC):
    """A design code, applied to one scenario."""

    name: ClassVar[str]
    title: ClassVar[str]
    trust: ClassVar[str]
    """How far its rules were checked against their source."""
    rules: ClassVar[Mapping[str, Rule]]
    """The keys of a scenario's [rules] that this code takes."""
    limits: ClassVar[tuple[str, ...]] = ()
    """The keys of a scenario's [limits] that this code checks."""
    service: ClassVar[str | None] = None
    """The situation of the whole service load. Only a `ServiceCode` has one."""
    compared: ClassVar[bool] = False
    """Whether it is one of the design codes for strengthening that are set side by side."""
    rates_bridges: ClassVar[bool] = False
    """Whether it takes a scenario's [rating]."""
    takes_precast: ClassVar[bool] = False
    """Whether it has rules for an I-girder that acts in two stages with its deck, and for draped tendons."""
    covers_fire: ClassVar[bool] = False
    """Whether it has the situation "fire", under which its `bare` checks are then run again."""
    deep_beam: ClassVar[float] = 3.0
    """The clear span, in heights, below which a member is a deep beam."""
    deep_load: ClassVar[float] = 0.0
    """The distance from a support's face, in heights, within which a point load makes a deep beam."""
    column_rules: ClassVar[type[ColumnRules] | None] = None
    """Its rules for columns, if it has any."""

    detailing: Detailing

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.member = scenario.member
        self.values = {name: rule.default for name, rule in self.rules.items()} | dict(scenario.rules)

    def number(self, rule: str) -> float:
        return float(self.values[rule])

    def choice(self, rule: str) -> str:
        return str(self.values[rule])

    def is_on(self, rule: str) -> bool:
        return self.values[rule] == "on"

    @abstractmethod
    def combinations(self) -> Combinations: ...

    @abstractmethod
    def checks(self) -> Checks: ...

    @property
    @abstractmethod
    def concrete_modulus(self) -> float:
        """The modulus of the concrete in service."""

    def live_factor(self, load: RatedLoad) -> float:
        """The load factor on one row of a rating table."""
        return max(case.axles for case in self.combinations()["uls"])

    def prestress_basis(self, product: Product) -> float:
        """The strength of which a level of prestress is a share."""
        return product.strength * product.guaranteed_share

    def axial_strength(self, sections: ControlSections) -> Num | None:
        """The strength in pure compression, where the code caps it."""
        return None

    @abstractmethod
    def uncovered(self, product: Product, role: Role, face: Face, anchored: bool) -> Text | None:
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

    def not_checked(self, parts: Sequence[Part]) -> Iterator[NotChecked]:
        return iter(())

    def warnings(self, parts: Sequence[Part]) -> Iterator[Text]:
        return iter(())

    def assumptions(self, parts: Sequence[Part]) -> Iterator[Text]:
        return iter(())

    def switched_off(self, *rules: str) -> Iterator[NotChecked]:
        for rule in rules:
            if not self.is_on(rule):
                yield NotChecked(rule.replace("_", "-"), say("check-switched-off"))
