"""What a design code is: a list of checks, with its own combinations, design values and rules."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import ClassVar

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.combinations import Combinations, Forces
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.detailing import Detailing
from optimizer.mechanics.actions import Action
from optimizer.mechanics.laws import ConcreteLaw, Layer
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Anchorage, Face, Layouts, Part, Role
from optimizer.model.member import BarGroup
from optimizer.model.product import Product
from optimizer.model.results import CheckKind, NotChecked
from optimizer.model.scenario import RuleValue, Scenario

ROUND_OFF = 1e-9
"""A utilisation may pass 1 by this much, so that a 12 in sheet fits a 304.8 mm soffit."""
TOKEN_PRESTRESS = 0.01
"""Below this share of its strength, a strip's prestress counts as none."""
BOND_ALONE = 0.05
"""The share that bond alone releases. A strip with less needs no anchorage for it, and earns nothing by one."""


@dataclass(frozen=True)
class Rule:
    """Something that a scenario's [rules] may change: a choice of words, or a quantity between bounds."""

    default: RuleValue
    meaning: str
    choices: tuple[str, ...] = ()
    quantity: str = "ratio"
    low: float = 0.0
    high: float = 10.0


def switch(meaning: str, default: str = "on") -> Rule:
    return Rule(default, meaning, ("on", "off"))


def least_strength(default: float) -> Rule:
    return Rule(default, "of concrete that FRP may be bonded to", quantity="stress", low=8.0, high=50.0)


SHEAR_AT_D = switch("take the shear at d from a support that compresses the member's end")
DEFLECTION_RULE = switch("check the deflection")


@dataclass(frozen=True)
class Limit:
    """What a check is called and where it comes from. `unit` is the one that results are shown in."""

    id: str
    title: str
    clause: str
    unit: str
    kind: CheckKind = "strength"
    recalled: bool = False


@dataclass(frozen=True, eq=False)
class Outcome:
    """A check on columns, in N and mm. `frp_force` is the FRP's own part of a strength, for the reports.

    `ceiling` is the utilisation allowed, which lies below 1 where the scenario asks for a reserve.
    """

    limit: Limit
    demand: Num
    capacity: Num
    applies: Array | bool = True
    frp_force: Num | None = None
    note: str = ""
    ceiling: float = 1.0

    @property
    def utilisation(self) -> Array:
        """Infinite where there is no capacity or no solution, so that no comparison can pass it."""
        demand, capacity = self.demand, self.capacity
        if isinstance(demand, float) and isinstance(capacity, float) and 0 <= demand < inf and capacity > 0:
            ratio = np.asarray(demand / capacity)
        else:
            with np.errstate(all="ignore"):
                ratio = np.asarray(np.maximum(demand, 0.0) / capacity)
            # NaN fails both comparisons.
            if not (ratio.size and ratio.min() >= 0 and np.asarray(capacity).min() > 0):
                ratio = np.where(np.greater(capacity, 0) & ~np.isnan(ratio), ratio, np.inf)
                ratio = np.where(np.less_equal(capacity, 0) & np.less_equal(demand, capacity), 0.0, ratio)
        return ratio if self.applies is True else np.where(self.applies, ratio, 0.0)


def passes(utilisation: Num) -> Array:
    return np.asarray(utilisation) <= 1.0 + ROUND_OFF


@dataclass(frozen=True)
class End:
    """An end of flexural FRP. `inward` is +1 at its start and -1 at its end.

    `outer_plies` marks the end of plies that lie on others which run on; the layout then holds them all.
    `held` says of each layout whether its anchorage is known to hold its whole force, in place of the rules for ends.
    """

    inward: int
    anchorage: Anchorage
    outer_plies: bool = False
    held: Array | bool = False

    def may_peel(self, frp: Layouts) -> Array | bool:
        """Whether nothing holds the end down. Bolts that are too weak for the whole force do not."""
        return np.logical_not(self.held) if frp.is_bolted else self.anchorage == "bond"


SectionCheck = Callable[[ControlSections, Layouts | None], Iterable[Outcome]]
MemberCheck = Callable[[ControlSections], Iterable[Outcome]]
EndCheck = Callable[[ControlSections, Layouts, End], Iterable[Outcome]]


@dataclass(frozen=True)
class Deflection:
    """A limit of span/`ratio` on the deflection that follows from a curvature at each station."""

    limit: Limit
    ratio: float
    curvature: Callable[[ControlSections, Layouts | None], Array]
    doubles_cantilevers: bool = False
    """Whether a cantilever's span is twice its clear projection."""


@dataclass(frozen=True)
class Checks:
    """A code's checks by scope, which is all that the search knows of them.

    `section` checks take layouts × stations, and None for the bare section; the first of a role is its strength.
    `bare` checks must hold without
    any FRP, so that none can cure them. `end` checks take layouts × positions, each end alone.
    `deflections` need whole designs. `advice` holds checks that only warn.
    """

    section: Mapping[Role, Sequence[SectionCheck]]
    bare: Mapping[Role, Sequence[MemberCheck]]
    end: Sequence[EndCheck]
    deflections: Sequence[Deflection] = ()
    advice: "Checks | None" = None

    def with_section(self, role: Role, *more: SectionCheck) -> "Checks":
        return replace(self, section={**self.section, role: [*self.section.get(role, ()), *more]})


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

    def ultimate(self, sites: ControlSections, frp: Layouts | None) -> tuple[ConcreteLaw, list[Layer]]:
        """The design laws that hold from no load up to failure: the concrete, then the steel and last the FRP."""
        raise NotImplementedError

    def axial_strength(self, sites: ControlSections) -> Num | None:
        """In pure compression, where the code caps it."""
        return None

    def design_moment(self, sites: ControlSections) -> Array:
        """The factored moment that sets the force in the tension chord."""
        return sites.forces("uls").M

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

    def clamp_demand(self, sites: ControlSections, frp: Layouts) -> Num:
        """The force that a U-wrap at the end of flexural FRP must hold."""
        return np.inf

    def clamp_capacity(self, sites: ControlSections, wrap: Layouts) -> Num:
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
