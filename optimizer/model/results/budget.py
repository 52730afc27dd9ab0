"""A stock of bridges under one budget."""

from dataclasses import dataclass
from typing import Literal

from optimizer.messages import Text
from optimizer.model.results.batch import BatchRun, Carried
from optimizer.model.results.options import Designer, Kind

BridgeStatus = Literal["adequate", "strengthened", "deficient", "infeasible", "error"]


@dataclass(frozen=True)
class OptionSummary:
    """`owner` and `users` are present values, and `benefit` is what they save against the bridge's fall-back."""

    name: str
    kind: Kind
    designer: Designer
    safe: bool
    exceeds_advice: bool
    is_conditional: bool
    description: Text
    rating: float | None
    cost: float
    owner: float
    users: float
    benefit: float
    warnings: tuple[Text, ...]
    year: int | None = None
    """That of the works, counted from 1, under a budget that is spread over years."""


@dataclass(frozen=True)
class Bridge:
    """`fallback` is what happens with no money, and is None only where there is a `fault`. `works` are all safe."""

    name: str
    place: str
    fault: Text = ""
    fallback: OptionSummary | None = None
    works: tuple[OptionSummary, ...] = ()
    funded: OptionSummary | None = None
    notes: tuple[Text, ...] = ()
    omissions: tuple[Text, ...] = ()
    """What its present values leave out."""
    report: str = ""
    """A path within the batch's folder."""
    carried: Carried = ()

    @property
    def chosen(self) -> OptionSummary | None:
        return self.funded or self.fallback

    @property
    def status(self) -> BridgeStatus:
        if self.fallback is None:
            return "error"
        if self.funded:
            return "strengthened"
        return "adequate" if self.fallback.kind == "nothing" else "deficient" if self.works else "infeasible"


@dataclass(frozen=True)
class Upgrade:
    """A better option for one bridge, what it adds to cost and benefit, and the budget that it takes together
    with the upgrades before it."""

    bridge: Bridge
    option: OptionSummary
    cost: float
    benefit: float
    budget: float


@dataclass(frozen=True)
class Programme(BatchRun):
    budget: float
    currency: str
    rows: tuple[Bridge, ...]
    upgrades: tuple[Upgrade, ...]
    optimality_gap: float = 0.0
    """The benefit that a better choice could add; 0 where this one is proven the best."""
    years: int = 1
    """The budget comes in so many equal parts, one at the start of each year. What is not spent is kept."""

    @property
    def funded(self) -> list[OptionSummary]:
        return [bridge.funded for bridge in self.rows if bridge.funded]

    @property
    def spent(self) -> float:
        return sum((option.cost for option in self.funded), 0.0)

    @property
    def by_year(self) -> list[float]:
        """What is spent in each."""
        years = range(1, self.years + 1)
        return [sum((option.cost for option in self.funded if (option.year or 1) == k), 0.0) for k in years]

    @property
    def benefit(self) -> float:
        return sum((option.benefit for option in self.funded), 0.0)
