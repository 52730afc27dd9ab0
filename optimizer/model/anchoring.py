"""The anchors of a part: fibre anchors that the program sizes, and metal ones that a specialist designs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FibreAnchors:
    """The like anchors at each anchored end of each strip of a part. Each is rolled from the part's own fabric.

    `across` anchors stand side by side, each in the middle of its share of the strip's width. There are so many
    `rows` of them, `pitch` apart; the first is `offset` from the strip's end, measured along the fibres. A dowel of
    this cured `diameter` goes `embedment` deep into a `hole`, whose edge is rounded to `edge_radius`. Its fan lies on
    the strip and points away from the strip's end. One anchor takes a piece of fabric `fabric_width` wide.
    """

    across: int
    rows: int
    pitch: float
    offset: float
    diameter: float
    hole: float
    edge_radius: float
    embedment: float
    fan_length: float
    fan_width: float
    fabric_width: float

    @property
    def count(self) -> int:
        """At one end of one strip."""
        return self.across * self.rows

    @property
    def length(self) -> float:
        """From the strip's end to the tip of the last fan."""
        return self.offset + (self.rows - 1) * self.pitch + self.fan_length


@dataclass(frozen=True)
class SpecialistAnchor:
    """What a specialist needs in order to design `count` like anchors of a part. Forces are in N, for each anchor.

    The anchors lie between `start` and `end` along the member. Each takes up `length` along its strip and `width`
    across it. `jack_room` is the free length that a jack needs beyond one of the strip's two ends. `embedment` is the
    least depth of the bolts. `service_force` is None where the code has no service load or the anchor holds a wrap,
    and `resistance` is None unless a tested one was given.
    """

    start: float
    end: float
    count: int
    force: float
    service_force: float | None
    length: float
    width: float
    embedment: float
    jack_room: float = 0.0
    resistance: float | None = None
