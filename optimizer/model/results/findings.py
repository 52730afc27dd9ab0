"""What a job found. Positions and sizes are in mm; other figures name their unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from optimizer.messages import Message, Text
from optimizer.model.anchoring import SpecialistAnchor
from optimizer.model.arrays import Array
from optimizer.model.conditions import Condition
from optimizer.model.deck import Level
from optimizer.model.design import Face, Part, Role
from optimizer.model.loads import GirderName
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.costs import Amount, Bill, Cost, Cut, Quote, Rate
from optimizer.model.market.product import Product
from optimizer.model.results.further_figures import FurtherFigures
from optimizer.model.results.interaction import Interaction
from optimizer.model.results.stages import Stages
from optimizer.model.scenario import Scenario

Command = Literal["run", "check", "assess"]
Status = Literal["adequate", "strengthened", "infeasible", "deficient"]
CheckKind = Literal["strength", "service", "detailing"]


@dataclass(frozen=True)
class Line:
    """One assignment of a clause. A result of a section solve has no formula and no numbers."""

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str


@dataclass(frozen=True)
class Step:
    """One clause or one section solve, as it was worked. Values are in N, mm and MPa.

    `given` holds a clause's arguments, and `remark` what it says of them.
    """

    title: Text
    source: str
    lines: tuple[Line, ...]
    recalled: bool = False
    given: tuple[Line, ...] = ()
    remark: Text = ""


@dataclass(frozen=True)
class CheckResult:
    """A check at its worst station.

    `demand` and `capacity` are in `unit`, and NaN where no solution exists. `utilisation` is infinite where
    there is no capacity. `where` names the face or the part; `note` explains an unusual result; `recalled`
    marks a rule to be confirmed against its source. `working` is filled for the assessment and the best design.
    """

    id: str
    title: str
    clause: str
    kind: CheckKind
    x: float
    demand: float
    capacity: float
    unit: str
    utilisation: float
    passed: bool
    where: Text = ""
    note: Text = ""
    recalled: bool = False
    working: tuple[Step, ...] = ()
    girder: GirderName | None = None


@dataclass(frozen=True)
class Profile:
    """Demand and capacity of one strength check along the member. Hogging has the face "top"."""

    id: str
    face: Face | None
    unit: str
    x: Array
    demand: Array
    capacity: Array
    girder: GirderName | None = None


@dataclass(frozen=True)
class Rating:
    """The factor on a vehicle, or on the variable load, at which the first strength check is reached.

    It is 0 where the member fails without that load, and infinite where no factor up to 100 fails it.

    A row of a bridge's rating table also has the factor of each check, and the vehicle's `weight` and load factor.
    A truck that `is_postable` is held to the weight `posting`, unless that is None. Weights are in N.
    """

    load: str
    factor: float
    check: str
    x: float
    girder: GirderName | None = None
    level: Level | None = None
    by_check: Mapping[str, float] = field(default_factory=dict, hash=False)
    weight: float | None = None
    live_factor: float | None = None
    is_postable: bool = False
    posting: float | None = None
    in_target: bool = True
    """Whether a design must carry this load."""


@dataclass(frozen=True)
class Quantities:
    """Net quantities of one part on one member, in mm and mm². In the search they are columns of candidates.

    `length` is that of all pieces in all layers, and `first_length` that of the layer on the concrete. `purchase`
    is the same material as a length of the product at its full width. `uncut` is what the pieces are cut from,
    before any is trimmed. `anchors` are mechanical ones and `fibre_anchors` together; a `stressed` strip has two
    prestress anchorages instead. `propped` is the length of member on props. `corners` is the length of edge that is
    rounded to `corner_radius` for a jacket.
    """

    pieces: Amount
    longest_piece: Amount
    width: Amount
    length: Amount
    first_length: Amount
    uncut: Amount
    purchase: Amount
    bonded_area: Amount
    groove_length: Amount
    anchors: Amount
    stressed: Amount = 0
    propped: Amount = 0
    fibre_anchors: Amount = 0
    corners: Amount = 0
    corner_radius: Amount = 0


@dataclass(frozen=True)
class Work:
    """What a bill needs to know of a part: no loads and no member. It is done `times` over, on like members.

    `protected` FRP gets fire protection. `groove` is the cross-section of a groove, in mm², and `system` anchors
    the stressed strips. `cuts` are its pieces on one member.
    """

    product: Product
    role: Role
    face: Face
    quantities: Quantities
    times: int = 1
    protected: bool = False
    groove: float = 0.0
    system: AnchorSystem | None = None
    cuts: tuple[Cut, ...] = ()


@dataclass(frozen=True)
class PricedPart:
    """`cost` is the part's share of the job's total, and None where the job is unpriced."""

    part: Part
    quantities: Quantities
    cost: float | None
    specialist: tuple[SpecialistAnchor, ...] = ()
    """Its anchors that the program does not design."""


@dataclass(frozen=True)
class Swing:
    """One rate moved down and up, with all else as it is.

    `low` and `high` are the winner's totals. `below` and `above` hold the nearest value of the rate at which
    another design is cheaper, with that design's rank; None where there is none within the swing.
    """

    rate: Rate
    low: float
    high: float
    below: tuple[float, int] | None
    above: tuple[float, int] | None


@dataclass(frozen=True)
class Design:
    """A checked design. It has no parts where none are needed, and no cost where one part has none."""

    parts: tuple[PricedPart, ...]
    bill: Bill
    checks: tuple[CheckResult, ...]
    ratings: tuple[Rating, ...] = ()
    profiles: tuple[Profile, ...] = ()
    stages: Stages | None = None
    conditions: tuple[Condition, ...] = ()
    """What must be settled before it is built. They are listed even where the scenario accepts them."""

    @property
    def cost(self) -> Cost | None:
        return self.bill.cost

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def governing(self) -> CheckResult:
        return governing(self.checks)


@dataclass(frozen=True)
class ProductBest:
    """A product's cheapest passing parts for one role and face, with their clamps.

    `main` is the strongest of them, and `force` (N) is what it gives at the station most in need: the FRP's
    tension in flexure, its shear resistance in shear. `stiffness` is E·A there (N), in shear for each mm of
    member. `bill` prices the parts as a job of their own, and need have no formulas. `cost_per_m` is for a metre of
    member wrapped like `main`, before whole packs, whole shifts and the sums of a job.
    """

    main: PricedPart
    parts: tuple[PricedPart, ...]
    bill: Bill
    force: float
    stiffness: float
    cost_per_m: Amount | None = None

    @property
    def cost(self) -> Cost:
        cost = self.bill.cost
        assert cost is not None
        return cost


@dataclass(frozen=True)
class SupplierBest:
    """The member designed with one supplier's products alone.

    `discount` is the further share off its goods at which this design would be the cheapest supplier's: 0 for
    the cheapest, None where free goods would not do. `missing` names what its quote leaves unpriced.
    """

    supplier: str
    design: Design
    discount: float | None = None
    quote: Quote | None = None
    missing: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rejection:
    product: Product
    role: Role
    reason: Text


@dataclass(frozen=True)
class NotChecked:
    id: str
    reason: Message


@dataclass(frozen=True)
class Basis:
    """The bare member on one of the assessment bases that a code offers. Shortfalls are in N."""

    name: str
    flexural_shortfall: float | None
    shear_shortfall: float
    rating_factor: float | None


@dataclass(frozen=True)
class Assessment:
    """The member as it stands. Shortfalls are in N; the flexural one only where the method gives a force."""

    checks: tuple[CheckResult, ...]
    ratings: tuple[Rating, ...]
    profiles: tuple[Profile, ...]
    flexural_shortfall: float | None
    shear_shortfall: float
    bases: tuple[Basis, ...] = ()
    girders: tuple["GirderForces", ...] = ()

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def rating_factor(self) -> float | None:
        return least_factor(self.ratings)


@dataclass(frozen=True)
class SearchSummary:
    """`candidates` counts the layouts in the space, `evaluated` those tabulated along the member, and
    `feasible` the whole designs: one for each choice of products. `unsolved` counts section solves that found
    no equilibrium, each of which made its candidate infeasible. `space` says in words what was covered."""

    method: str
    candidates: int
    evaluated: int
    feasible: int
    unsolved: int
    proven_cheapest: bool
    seconds: float
    space: tuple[Text, ...]
    reason: Text = ""
    """Why this method was used."""


@dataclass(frozen=True)
class TradeOff:
    """A passing design on the Pareto front. `reserve` is the share that its most used check has left."""

    design: Design
    reserve: float


@dataclass(frozen=True)
class Change:
    """One change to the scenario under which a search found a design, and that design's cost and conditions.

    `key` is the scenario's, and `value` is as the user would write it. `text` is a whole sentence.
    """

    key: str
    value: str
    text: Text
    cost: float | None = None
    conditions: tuple[Condition, ...] = ()


@dataclass(frozen=True)
class Obstacle:
    """Why nothing works. `load_share` is the share of the variable load or traffic that `nearest` can carry."""

    check: CheckResult
    nearest: Design
    load_share: float
    changes: tuple[Change, ...] = ()
    """Each gives a design by itself."""


@dataclass(frozen=True)
class Envelope:
    """Bounds of the forces at each station, in N and N·mm.

    The factored envelope also has the `accompanying` forces, under names such as "V_with_M_max": those of the load
    case that gives the extreme, or the largest in magnitude where several do. Where a station is not `concurrent`,
    a load was given as an envelope, and they are safe bounds.
    """

    M_max: Array
    M_min: Array
    V_max: Array
    V_min: Array
    N_max: Array
    N_min: Array
    accompanying: Mapping[str, Array] = field(default_factory=dict)
    concurrent: Array | None = None


@dataclass(frozen=True)
class GirderForces:
    """The stations and envelopes of one kind of girder of a deck."""

    name: GirderName
    x: Array
    envelopes: Mapping[str, Envelope]


@dataclass(frozen=True)
class Findings:
    """The whole result of `run`, `check` or `assess`.

    `x` holds the stations, twice where something steps. `envelopes` has the keys "uls", "permanent",
    "variable" and "traffic". `trust` says how far the code's rules were confirmed. From `check`, the status is
    "strengthened" or "infeasible", and `designs` holds the one design. An adequate member has one design with
    no parts, at zero cost.
    """

    command: Command
    status: Status
    scenario: Scenario
    code_title: str
    trust: str
    x: Array
    envelopes: Mapping[str, Envelope]
    assessment: Assessment
    not_checked: tuple[NotChecked, ...]
    warnings: tuple[Text, ...]
    designs: tuple[Design, ...] = ()
    alternatives: tuple[Design, ...] = ()
    """Cheaper than the first of `designs`, each at the price of a condition. The cheapest comes first."""
    search: SearchSummary | None = None
    by_product: tuple[ProductBest, ...] = ()
    by_supplier: tuple[SupplierBest, ...] = ()
    rejected: tuple[Rejection, ...] = ()
    obstacle: Obstacle | None = None
    assumptions: tuple[Text, ...] = ()
    swings: tuple[Swing, ...] = ()
    front: tuple[TradeOff, ...] = ()
    why_prestress: Text = ""
    """Why no passive design wins, where a prestressed one does."""
    further_figures: tuple[FurtherFigures, ...] = ()
    interaction: Interaction | None = None
    """Of a member in compression: as it stands, and with the best design or the nearest attempt."""
    advice: tuple[CheckResult, ...] = ()
    """The advisory checks of the best design, or of the bare member. They reject nothing, passed or not."""

    @property
    def works(self) -> bool:
        return self.status in ("adequate", "strengthened")


def governing(checks: tuple[CheckResult, ...]) -> CheckResult:
    """The worst failed check; where all pass, the most used of those that are not mere detailing."""
    return max(checks, key=lambda c: (not c.passed, c.kind != "detailing", c.utilisation))


def least_factor(ratings: tuple[Rating, ...]) -> float | None:
    """Under the loads that a design must carry."""
    return min((rating.factor for rating in ratings if rating.in_target), default=None)
