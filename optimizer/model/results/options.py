"""What an option study found, for one bridge."""

from dataclasses import dataclass
from math import ceil
from typing import Literal

from optimizer.messages import Text
from optimizer.model.conditions import Condition
from optimizer.model.deck import Group
from optimizer.model.life import Outlook
from optimizer.model.market.costs import Amount
from optimizer.model.results.findings import CheckResult, Design, NotChecked, Rating
from optimizer.model.scenario import Scenario

DISCOUNT_RATES = (0.02, 0.035, 0.06)
"""Every recommendation is tried at these too."""

Kind = Literal["nothing", "posting", "closure", "frp", "other", "replacement"]
Payer = Literal["owner", "users"]
Designer = Literal["frp-optimizer", "user", "both"]
NO_WORKS = ("nothing", "posting", "closure")
LEVELS: tuple[Group, ...] = ("legal", "emergency", "operating", "inventory")
"""Those of a rated bridge, in the order in which an owner would reach for them."""
NAMES = {
    "nothing": "Do nothing",
    "posting": "Post a load limit",
    "closure": "Close the bridge",
    "laminate": "FRP laminates",
    "sheet": "FRP fabric",
    "nsm": "FRP in grooves (NSM)",
    "mixed": "FRP, mixed techniques",
    "prestressed": "Prestressed FRP",
    "legal": "FRP to lift the posting",
    "emergency": "FRP for emergency vehicles",
    "operating": "FRP to the operating level",
    "inventory": "FRP to the inventory level",
}
"""Of the options that the program designs, by kind, technique or level. A user's option cannot take one."""


@dataclass(frozen=True)
class Measure:
    """One thing that could be done now. Where it is not `safe`, `failed` or else `description` says why.

    `rating` is by the strength checks; `posted` is the factor on the load that a posting allows. `cost` is None
    where nothing could be designed. `life` is None for a measure that lasts as long as the bridge.
    """

    name: str
    kind: Kind
    safe: bool
    description: Text = ""
    rating: float | None = None
    cost: Amount | None = None
    life: int | None = None
    upkeep: Amount = 0.0
    closure_days: Amount = 0.0
    full_closure: bool = False
    carbon: float | None = None
    designer: Designer = "frp-optimizer"
    risk: str = ""
    design: Design | None = None
    posted: float | None = None
    warnings: tuple[Text, ...] = ()
    failed: CheckResult | None = None
    """The check that the bare member fails under this measure."""
    exceeded: tuple[CheckResult, ...] = ()
    """The advisory limits that a safe measure exceeds."""
    level: str | None = None
    """The one of `LEVELS` that a safe measure reaches, where that is less than the target."""
    postings: tuple[Rating, ...] = ()
    """Of a rated bridge's load limit: each truck, with the weight that it is held to."""
    set_aside: bool = False
    """Whether its design has a condition that the scenario has not accepted, while other FRP does without."""

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self.design.conditions if self.design else ()

    @property
    def assumed_percent(self) -> int:
        """How much of its design's cost rests on assumed rates, rounded up."""
        return ceil(100 * self.design.bill.assumed_share - 1e-9) if self.design else 0


@dataclass(frozen=True)
class Flow:
    """A sum that falls in each year from `first` to `last`. Year 0 is now, and a credit is negative."""

    title: str
    payer: Payer
    first: int
    last: int
    amount: Amount

    def factor(self, rate: float) -> float:
        return sum((1 + rate) ** -year for year in range(self.first, self.last + 1))


@dataclass(frozen=True, eq=False)
class Option:
    """A measure with all that follows from it. `flows` is None where that cannot be priced."""

    measure: Measure
    flows: tuple[Flow, ...] | None

    @property
    def is_eligible(self) -> bool:
        """Whether it may be recommended."""
        return self.measure.safe and self.flows is not None and not self.measure.set_aside

    def present_value(self, rate: float, payer: Payer | None = None) -> float | None:
        if self.flows is None:
            return None
        borne = (flow for flow in self.flows if payer in (None, flow.payer))
        return sum((float(flow.amount) * flow.factor(rate) for flow in borne), 0.0)


@dataclass(frozen=True)
class CapacityStep:
    """The cheapest FRP for one target rating."""

    target: float
    design: Design


@dataclass(frozen=True)
class Curve:
    """Up to `bare` no FRP is needed; it is None where the bare member carries no load at all.

    `ceiling` is the greatest target that the search meets, and `limit` the check that blocks the next hundredth,
    if any does. `bare_limit` says that this check must hold without FRP.
    """

    bare: float | None
    steps: tuple[CapacityStep, ...]
    ceiling: float
    limit: CheckResult | None
    bare_limit: bool = False


@dataclass(frozen=True)
class OptionFindings:
    scenario: Scenario
    outlook: Outlook
    code_title: Text
    trust: Text
    options: tuple[Option, ...]
    omissions: tuple[Text, ...]
    """What the present values leave out."""
    assumptions: tuple[Text, ...]
    not_checked: tuple[NotChecked, ...]
    curve: Curve | None = None
    ratings: tuple[Rating, ...] = ()
    """The rating table of a rated bridge as it stands."""

    @property
    def rate(self) -> float:
        return self.outlook.discount_rate.value

    @property
    def recommended(self) -> Option | None:
        return next(iter(ranked(self.options, self.rate)), None)

    @property
    def warnings(self) -> tuple[Text, ...]:
        """With those of the recommended option, or else of the bridge as it stands."""
        return (*self.omissions, *(self.recommended or self.options[0]).measure.warnings)


def ranked(options: tuple[Option, ...], rate: float) -> list[Option]:
    """The safe, priced options by their present value to owner and users together. Of equals, the first leads."""
    return sorted((o for o in options if o.is_eligible), key=lambda o: round(o.present_value(rate) or 0.0, 4))
