"""Installed work: the bill that contractors price, their bids, and the bids levelled.

Quantities and rates are in the units in which the bill was sent out, and money is in its currency.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from optimizer.messages import Text

Basis = Literal["bid", "included", "highest rival", "estimate", "unpriced"]
"""Where a levelled rate comes from."""


@dataclass(frozen=True)
class PayItem:
    """The hundreds of its `number` are its section.

    `estimate` is our amount, with overhead and profit and without contingency. `rate_name` is the rate of the
    table that prices it alone. For FRP, `hours` and `wages` are the part of the estimate's direct cost that is time.
    """

    number: str
    description: str
    unit: str
    quantity: float
    estimate: float | None = None
    rate_name: str = ""
    hours: float = 0.0
    wages: float = 0.0


@dataclass(frozen=True)
class Tender:
    """`reference` ties returned bills to it. `members` has each one's name, their number, and their parts.

    `overhead` and `mobilisation` are the shares in the estimate.
    """

    name: str
    reference: str
    currency: str
    items: tuple[PayItem, ...]
    exchange: Mapping[str, float] = field(default_factory=dict)
    overhead: float = 0.0
    mobilisation: float = 0.0
    members: tuple[tuple[str, int, tuple[Text, ...]], ...] = ()
    warnings: tuple[Text, ...] = ()

    @property
    def estimate(self) -> float | None:
        amounts = [item.estimate for item in self.items if item.estimate is not None]
        return sum(amounts) if len(amounts) == len(self.items) else None


@dataclass(frozen=True)
class Bid:
    """One returned bill as it was read.

    `rates` are by item number, and None where an item is included in others. `additions` are the bidder's own
    rows with their amounts. `discount` is a share of it all, and `deduction` a sum.
    """

    bidder: str
    file: str
    rates: Mapping[str, float | None]
    additions: tuple[tuple[str, float], ...] = ()
    discount: float = 0.0
    deduction: float = 0.0
    stated_total: float | None = None
    remarks: tuple[tuple[int, Text], ...] = ()
    """Each with its row in the file."""


@dataclass(frozen=True)
class LevelledRate:
    """`usual` is the median of the other bids' rates and the estimate's."""

    rate: float
    basis: Basis
    usual: float | None = None
    is_unbalanced: bool = False


@dataclass(frozen=True)
class LevelledBid:
    """`rates` follow the tender's items. `corrected` is the bid's own price, and `left_out` that of its gaps."""

    bid: Bid
    rates: tuple[LevelledRate, ...]
    discount: float
    corrected: float
    left_out: float

    @property
    def evaluated(self) -> float:
        return self.corrected + self.left_out


@dataclass(frozen=True)
class Levelling:
    """The whole result of `bids`, the lowest evaluated bid first. `rates_of` is the one whose rates are kept."""

    tender: Tender
    bids: tuple[LevelledBid, ...]
    warnings: tuple[Text, ...]
    rates_of: LevelledBid | None = None
