"""What work and materials cost, and the bill that results. Bills are in m, m², kg and hours."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import isnan, nan
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from optimizer.model.market.product import Product

if TYPE_CHECKING:
    from optimizer.model.results.findings import Work

Amount: TypeAlias = Any
"""A number, a column of candidates, or a number that remembers its formula."""

Model = Literal["itemised", "share"]
Site = Literal["building", "bridge", "night"]
WholeRolls = Literal["sheets", "all", "none"]
Resin = Literal["adhesive", "saturant", "primer"]
RESINS: tuple[Resin, ...] = ("adhesive", "saturant", "primer")
Kind = Literal["material", "labour", "other"]
DESIGN = "design"
EXTRAS = {
    "repair": "Concrete repair",
    "injection": "Crack injection",
    "coating": "Coating",
    DESIGN: "Design fees",
}
"""The titles of what a job usually needs beside its FRP."""


@dataclass(frozen=True)
class Rate:
    """One figure that a bill rests on; NaN where it is unknown. With a `currency`, it is money per `unit`."""

    name: str
    title: str
    value: float = nan
    unit: str = ""
    currency: str = ""
    assumed: bool = False
    date: str = ""
    basis: str = ""

    @property
    def full_unit(self) -> str:
        return "/".join(filter(None, (self.currency, self.unit)))


@dataclass(frozen=True)
class MakersResin:
    """A maker's own resin for the products whose names begin with one of `products`. With no `name`, they need none.

    `use` is for the first layer, by area or by length. A figure that is None is taken from the generic rates.
    """

    manufacturer: str
    products: tuple[str, ...]
    role: Resin
    name: str
    use: Rate | None = None
    further_use: Rate | None = None
    kit: Rate | None = None
    confirmed: bool = True


@dataclass(frozen=True)
class Extra:
    """Work that no design decides, by its quantity in the unit of its rate. `key` is one of `EXTRAS`, or ""."""

    key: str
    quantity: float
    rate: Rate


@dataclass(frozen=True)
class QuoteLine:
    """How one row of a quote was read. `meaning` is empty where it matched nothing."""

    file: str
    row: int
    text: str
    meaning: str
    remark: str = ""


@dataclass(frozen=True)
class Quote:
    """One supplier's offer. `terms` holds, under the names of the rates table, its resins with their kits and
    least orders, and "freight", "charges", "discount" and "minimum_order". One that is `assumed` was not
    quoted: another supplier's stands in. `listed` has the catalog's price for a metre of each product, in the
    job's currency, by its maker and name."""

    supplier: str
    file: str
    products: tuple[Product, ...]
    terms: Mapping[str, Rate] = field(default_factory=dict)
    lead_time: str = ""
    exclusions: tuple[str, ...] = ()
    lines: tuple[QuoteLine, ...] = ()
    listed: Mapping[tuple[str, str], float] = field(default_factory=dict)

    def states(self, term: str) -> bool:
        return term in self.terms and not self.terms[term].assumed


@dataclass(frozen=True)
class Rates:
    """The cost model with all its figures.

    The "share" model takes labour as a share of material; the "itemised" one builds the cost up. `exchange`
    holds what one unit of each other currency is worth. With `anchors_excluded`, anchors are used
    and left out of the cost. `groove` gives the width and depth of a product's groove. `marginal` rates leave out
    all that an order pays once or rounds up, so that the costs of parts add up.
    """

    currency: str = "EUR"
    model: Model = "itemised"
    table: Mapping[str, Rate] = field(default_factory=dict)
    exchange: Mapping[str, Rate] = field(default_factory=dict)
    site: Site = "building"
    whole_rolls: WholeRolls = "sheets"
    anchors_excluded: bool = False
    groove: Callable[[Product], tuple[float, float]] | None = None
    marginal: bool = False
    quotes: tuple[Quote, ...] = ()
    rank_unquoted: bool = False
    aliases: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By supplier (or "") and the name in its quote, both normalised."""
    resins: tuple[MakersResin, ...] = ()
    extras: tuple[Extra, ...] = ()

    def resin_of(self, product: Product, role: Resin) -> MakersResin | None:
        """None where the maker's own is not known."""
        made = (r for r in self.resins if r.manufacturer == product.manufacturer and r.role == role)
        return next((resin for resin in made if product.name.startswith(resin.products)), None)

    def rate(self, name: str) -> Rate:
        return self.table.get(name) or Rate(name, name)

    def knows(self, name: str) -> bool:
        rate = self.rate(name)
        return not isnan(rate.value) and rate.currency in ("", self.currency, *self.exchange)

    def quote_of(self, product: Product) -> Quote | None:
        supplier = product.price.supplier if product.price else ""
        return next((quote for quote in self.quotes if quote.supplier == supplier), None)


@dataclass(frozen=True)
class Cost:
    """Of a whole bill. `other` holds anchors, access, tests, mobilisation and the mark-up."""

    material: float
    labour: float
    other: float

    @property
    def total(self) -> float:
        return self.material + self.labour + self.other


@dataclass(frozen=True, eq=False)
class BillLine:
    """`gross` adds waste and offcuts to `net`, and `ordered` rounds that up to what can be bought.

    `amount` is NaN where the line has no price. `assumed` says that its rate, or a consumption or working time
    behind its net quantity, is an assumption.
    """

    key: str
    stage: Literal["direct", "mobilisation", "mark-up"]
    kind: Kind
    description: str
    unit: str
    net: Amount
    gross: Amount
    ordered: Amount
    rate: Amount
    amount: Amount
    assumed: bool = False
    supplier: str = ""


@dataclass(frozen=True)
class Cut:
    """Like pieces of one product, in mm. With a `lap`, two of them make one sloping wrap, and overlap by so much."""

    product: Product
    length: float
    width: float
    pieces: int
    lap: float = 0.0


@dataclass(frozen=True, eq=False)
class Bill:
    """An order's bill of quantities. `shares` is the share of the total that each of its works bears.

    `days` are whole shifts, and `carbon` is the kg CO₂e of the FRP and its resins. `rests_on` holds every
    figure that the lines use. `left_out` names what a whole job may need, and no line has.
    """

    lines: tuple[BillLine, ...] = ()
    shares: tuple[float, ...] = ()
    cuts: tuple[Cut, ...] = ()
    days: float = 0.0
    closure_days: float = 0.0
    carbon: float = 0.0
    rests_on: tuple[Rate, ...] = ()
    works: tuple["Work", ...] = ()
    left_out: tuple[str, ...] = ()

    @property
    def cost(self) -> Cost | None:
        """None where any line has no price."""
        kinds = ("material", "labour", "other")
        cost = Cost(*(sum(float(x.amount) for x in self.lines if x.kind == kind) for kind in kinds))
        return None if isnan(cost.total) else cost

    @property
    def net_cost(self) -> float:
        """Before overhead, profit and contingency."""
        return sum(float(line.amount) for line in self.lines if line.stage != "mark-up")

    @property
    def assumed_share(self) -> float:
        total = sum(float(line.amount) for line in self.lines)
        assumed = sum(float(line.amount) for line in self.lines if line.assumed)
        return min(max(assumed / total, 0.0), 1.0) if total else 0.0
