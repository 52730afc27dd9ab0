"""Many members as one job."""

from dataclasses import dataclass
from typing import Literal

from optimizer.model.costs import Bill, Rates
from optimizer.model.design import Part, Role
from optimizer.model.results import CheckResult
from optimizer.model.scenario import Scenario

RowStatus = Literal["adequate", "strengthened", "infeasible", "error"]
Way = Literal["own", "supplier", "one product", "two products"]
NoteKind = Literal["code", "warning", "recalled", "not checked"]


@dataclass(frozen=True)
class Case:
    """One member as it was read: its scenario, or its faults. `swept` holds the keys and values of a sweep."""

    name: str
    place: str
    scenario: Scenario | None = None
    faults: tuple[str, ...] = ()
    swept: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Checked:
    """Parts that the checker passed on their member, its governing check, and their marginal cost."""

    parts: tuple[Part, ...]
    governing: CheckResult
    cost: float


@dataclass(frozen=True)
class Row:
    """`bare` governs the member as it stands. `design` is the one to buy, and `typed` that of the types `marks`.

    Only a member of the job has types. `report` is a path within the batch's folder.
    """

    case: Case
    status: RowStatus
    message: str
    bare: CheckResult | None = None
    design: Checked | None = None
    notes: tuple[tuple[NoteKind, str], ...] = ()
    typed: Checked | None = None
    marks: tuple[str, ...] = ()
    report: str = ""


@dataclass(frozen=True)
class Type:
    """The parts of one role, as designed for the first of its `rows`. On the others, each end keeps its
    distance from the nearest support."""

    mark: str
    role: Role
    parts: tuple[Part, ...]
    rows: tuple[int, ...]


@dataclass(frozen=True)
class Alternative:
    """A way to buy the job. It has a total only where it serves every member: `missed` are the other rows."""

    way: Way
    supplier: str
    products: tuple[str, ...]
    total: float | None
    missed: tuple[int, ...] = ()


@dataclass(frozen=True)
class Order:
    """The strengthened members that share one set of rates. `bill` is of the first alternative, the cheapest."""

    rates: Rates
    alternatives: tuple[Alternative, ...]
    bill: Bill
    types: tuple[Type, ...]
    typed_bill: Bill


@dataclass(frozen=True)
class BatchFindings:
    """`reused` counts the rows that an earlier run had finished. With nothing to strengthen there is no order."""

    name: str
    rows: tuple[Row, ...]
    order: Order | None = None
    warnings: tuple[str, ...] = ()
    reused: int = 0
    traces: tuple[str, ...] = ()
    """Of faults of ours."""
