"""Many members that are designed in one run and bought in one order."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from optimizer.messages import SI, Text, Units
from optimizer.model.conditions import Condition
from optimizer.model.design import Part, Role
from optimizer.model.market.costs import Bill, Rates
from optimizer.model.results.findings import CheckResult
from optimizer.model.scenario import Scenario

RowStatus = Literal["adequate", "strengthened", "infeasible", "error"]
Sourcing = Literal["own", "supplier", "one product", "two products"]
"""How the products of an order are chosen. With "own", each member gets its cheapest design."""
NoteKind = Literal["code", "warning", "recalled", "not checked"]
Note = tuple[NoteKind, Text]
Carried = tuple[tuple[str, str | float], ...]
"""The headings and values of an inventory's own columns."""


class SweptValue(NamedTuple):
    """A value of a swept key, as text and, where it is one, as a number in the `unit` that it was written in."""

    key: str
    text: str
    number: float | None = None
    unit: str = ""


@dataclass(frozen=True)
class Case:
    """One member as it was read: its scenario, or its faults. In a sweep, it is a variant of its row's member."""

    name: str
    place: str
    scenario: Scenario | None = None
    faults: tuple[Text, ...] = ()
    swept: tuple[SweptValue, ...] = ()
    variant_of: str = ""
    carried: Carried = ()

    @property
    def swept_texts(self) -> dict[str, str]:
        return {value.key: value.text for value in self.swept}


@dataclass(frozen=True)
class CheckedDesign:
    """Parts that the checker passed on their member, the governing check, and their marginal cost."""

    parts: tuple[Part, ...]
    governing: CheckResult
    cost: float
    conditions: tuple[Condition, ...] = ()


@dataclass(frozen=True)
class Row:
    """What was found for one member. With no `design`, it has a `fault` or an `obstacle`."""

    case: Case
    status: RowStatus
    fault: Text = ""
    bare: CheckResult | None = None
    """The governing check of the member as it stands."""
    obstacle: CheckResult | None = None
    """The check that blocks every design."""
    design: CheckedDesign | None = None
    alternatives: tuple[CheckedDesign, ...] = ()
    """Cheaper at the margin than the member's own cheapest design, each at the price of a condition."""
    notes: tuple[Note, ...] = ()
    exceeded: tuple[CheckResult, ...] = ()
    """The advisory limits that the design exceeds."""
    typed: CheckedDesign | None = None
    """The design that is made of the types named by `marks`. Only a member of the order has one."""
    marks: tuple[str, ...] = ()
    report: str = ""
    """A path within the batch's folder."""
    alone: CheckedDesign | None = None
    """Of a swept row: its cheapest design as a job of its own, at the whole cost of that job."""
    bare_rating: float | None = None
    rating: float | None = None
    """Of a swept row: the least rating factor as it stands, and with the design `alone`."""


@dataclass(frozen=True)
class DesignType:
    """The parts of one role, as designed for the first of its `rows`. On the others, each end keeps its
    distance from the nearest support."""

    mark: str
    role: Role
    parts: tuple[Part, ...]
    rows: tuple[int, ...]


@dataclass(frozen=True)
class Alternative:
    """A way to buy the order. It has no total where it leaves rows `unserved`."""

    sourcing: Sourcing
    supplier: str
    products: tuple[str, ...]
    total: float | None
    unserved: tuple[int, ...] = ()


@dataclass(frozen=True)
class Order:
    """The strengthened members that share one set of rates. `bill` is of the first alternative, the cheapest."""

    rates: Rates
    alternatives: tuple[Alternative, ...]
    bill: Bill
    types: tuple[DesignType, ...]
    typed_bill: Bill


@dataclass(frozen=True, kw_only=True)
class BatchRun:
    """What every batch reports of itself, with or without a budget."""

    name: str
    units: Units = SI
    warnings: tuple[Text, ...] = ()
    reused: int = 0
    """How many rows an earlier run had finished."""
    tracebacks: tuple[str, ...] = ()
    """Of faults in the program."""


@dataclass(frozen=True)
class BatchFindings(BatchRun):
    """With nothing to strengthen there is no order."""

    rows: tuple[Row, ...]
    order: Order | None = None
