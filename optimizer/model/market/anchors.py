"""The ways in which the force of a prestressed strip is passed to the concrete."""

from dataclasses import dataclass
from math import inf
from typing import Literal

from optimizer.model.market.product import Technique

Hold = Literal["bond", "wrap", "bolts", "ramp"]
"""By the glue alone, by the glue under a U-wrap, by bolted metal, or by a force that is fed in gradually."""


SLIP, BESIDE = 2.0, 50.0
"""Assumed, in mm: how far a strip slips in bolted metal, and how far a plate or a jack stands out beside it."""
BOLT_ROW = 40.0
"""Assumed, in mm: what a row of bolts takes beside or between passive strips, which may share one plate."""


@dataclass(frozen=True)
class AnchorSystem:
    """One row of the anchorage catalog. Limits, length and price are those of one end of one strip.

    `share_limit` bounds the prestress as a share of the strip's guaranteed strength. `length` is what the
    anchorage takes up of the strip, and `room` what the jack needs beyond the strip's end. Anchorage and jack
    stand out `beside` the strip on both sides. `slip` is what the strip loses of its elongation, at both ends together.
    """

    name: str
    hold: Hold
    techniques: tuple[Technique, ...]
    length: float
    room: float
    price: float
    """In the scenario's currency."""
    force_limit: float = inf
    share_limit: float = 1.0
    assumed: bool = True
    source: str = ""
    beside: float = 0.0
    slip: float = 0.0

    @property
    def takes_prestress(self) -> bool:
        """Whether the prestress is held by more than a plain glue line, so that debonding bounds only what is added."""
        return self.hold in ("bolts", "ramp")
