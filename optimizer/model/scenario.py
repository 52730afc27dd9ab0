"""Everything that one job needs, validated."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

from optimizer.messages import Message, Text, say
from optimizer.model.deck import Deck, Girder, Layout, RatingBasis
from optimizer.model.design import (
    ANCHORAGES,
    SHEAR_FACES,
    TENSION_FACES,
    Anchorage,
    Face,
    Part,
    Tensioning,
    on_girder,
)
from optimizer.model.life import Outlook
from optimizer.model.loads import Demands, Load
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.costs import Rates
from optimizer.model.market.product import Fibre, Product, Technique
from optimizer.model.member import Member
from optimizer.model.traffic import Vehicle

RuleValue = float | str
Practice = Literal["standard", "free"]
Kind = Literal["beam", "frp-bar-beam", "column"]

NSM_PITCHES = (100.0, 125.0, 150.0, 175.0, 200.0, 250.0, 300.0, 350.0, 400.0, 500.0, 600.0)
"""Centres of NSM shear bars, square to them, in mm."""
_INCH = 25.4
US_STEPS: Mapping[str, Any] = {
    "length_step": 4 * _INCH,
    "width_step": 2 * _INCH,
    "gaps": tuple(2 * _INCH * step for step in range(9)),
    "nsm_pitches": tuple(_INCH * pitch for pitch in (4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24)),
    "round_step": _INCH / 2,
    "narrowest_sheet": 4 * _INCH,
    "wide_sheet": 8 * _INCH,
    "saw_room": 4 * _INCH,
}
"""What replaces the metric defaults of `SearchSpace` in a job with US units."""


@dataclass(frozen=True)
class Override:
    """A rule of the code that the scenario changes, with both values as the user would write them."""

    name: str
    meaning: str
    value: str
    default: str


@dataclass(frozen=True)
class Limits:
    """Service limits that replace the code's own. A deflection limit is the n of span/n."""

    crack_width: float | None = None
    deflection: float | None = None
    steel_range: float | None = None
    frp_range: float | None = None
    cracking: Literal["uncracked", "decompression"] | None = None
    ductility: float | None = None
    """The least ratio of the curvature at failure to that at yield, of a strengthened section."""


@dataclass(frozen=True)
class Bonding:
    """The share of the permanent load that acts while FRP is bonded, and on props where they are a choice."""

    share: float = 1.0
    propped_share: float | None = None


@dataclass(frozen=True)
class Fire:
    """`hot_strength` is the bare member's share of its cold strength. `protection` allows insulated FRP."""

    hot_strength: float
    protection: bool = False


@dataclass(frozen=True)
class SearchSpace:
    """The buildable steps that the search tries."""

    techniques: tuple[Technique, ...] = ("laminate", "sheet", "nsm")
    faces: tuple[Face, ...] = TENSION_FACES + SHEAR_FACES
    anchorages: tuple[Anchorage, ...] = ANCHORAGES
    shear_anchorages: tuple[Anchorage, ...] = ("bond", "mechanical", "fibre")
    length_step: float = 100.0
    width_step: float = 50.0
    gaps: tuple[float, ...] = tuple(50.0 * step for step in range(9))
    angles: tuple[float, ...] = (90.0, 45.0)
    cut_sheets: bool = True
    max_layers: int = 5
    max_count: int | None = None
    zones: int = 3
    max_utilisation: float = 1.0
    prestress: tuple[float, ...] = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
    """Levels, as shares of a product's guaranteed strength."""
    passive: bool = True
    """Off only to find the best prestressed design for an option study. No file sets it."""
    tensioning: tuple[Tensioning, ...] = ("member", "frame")
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    """Names of products, makers and fibres, in lower case."""
    practice: Practice = "standard"
    stated: tuple[str, ...] = ()
    """The keys of `[search]` that the scenario sets itself. Each goes before standard practice."""
    round_step: float = 10.0
    """Under standard practice, the centres of strips are multiples of this."""
    narrowest_sheet: float = 100.0
    """Under standard practice."""
    wide_sheet: float = 200.0
    """Under standard practice, a sheet that is cut narrower is not stacked high."""
    saw_room: float = 100.0
    """No saw cuts a groove to its depth any nearer than this to a support or a keep-out. Assumed."""
    nsm_pitches: tuple[float, ...] = NSM_PITCHES

    @property
    def is_standard(self) -> bool:
        return self.practice == "standard"

    def follows_practice(self, key: str) -> bool:
        """Whether standard practice, and not the scenario, decides what this key of `[search]` would."""
        return self.is_standard and key not in self.stated

    def leaves_out(self, product: Product) -> Message | None:
        """Why this product is not tried. Fibres narrow the products and makers that are included."""
        names = {product.name.casefold(), product.manufacturer.casefold()}
        if banned := (names | {product.fibre}) & set(self.exclude):
            return say("rejected-by-exclude", name=min(banned))
        fibres = set(self.include) & set(get_args(Fibre))
        others = set(self.include) - fibres
        if (fibres and product.fibre not in fibres) or (others and not names & others):
            return say("rejected-by-include")
        return None


@dataclass(frozen=True)
class Scenario:
    """`target_rating` scales the traffic, or the variable load where there is no traffic."""

    name: str
    code: str
    member: Member
    kind: Kind = "beam"
    """Of member, which decides how it is checked and searched."""
    loads: tuple[Load, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    demands: Demands | None = None
    unit_weight: float = 0.0
    """Of the concrete, for its self-weight; 0 where that is not to be added."""
    target_rating: float = 1.0
    deck: Deck | None = None
    """Makes it a whole bridge. `vehicles` are then for one whole lane, and `of_girder` gives what is analysed."""
    part_of: Layout | None = None
    """Of one girder: the deck that it belongs to, which tells how redundant it is."""
    rating: RatingBasis | None = None
    """Of a bridge that gets a rating table. `vehicles` are then those of its target."""
    rules: Mapping[str, RuleValue] = field(default_factory=dict)
    overrides: tuple[Override, ...] = ()
    limits: Limits = Limits()
    fire: Fire | None = None
    bonding: Bonding = Bonding()
    anchor_systems: tuple[AnchorSystem, ...] = ()
    products: tuple[Product, ...] = ()
    space: SearchSpace = SearchSpace()
    rates: Rates = field(default_factory=Rates)
    quantity: int = 1
    """How many like members are strengthened in one job."""
    protected: bool = False
    """Whether all FRP needs fire protection, because the bare member cannot carry the fire combination."""
    factored: bool = True
    """Off only to predict laboratory tests: factors that a code's rules cannot set are then 1. No file sets it."""
    best_estimate: bool = False
    """Whether results also say what the design would be likely to reach in a test."""
    outlook: Outlook | None = None
    """For option studies alone."""
    design: tuple[Part, ...] = ()
    warnings: tuple[Text, ...] = ()
    source: str = ""
    as_typed: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """Each table of the file, with its keys and values."""
    project: str = ""
    author: str = ""
    units: Literal["si", "us"] = "si"
    """Those that results are shown in."""

    def of_girder(self, girder: Girder) -> "Scenario":
        """One kind of girder of the deck, as a member with its shares of the traffic."""
        assert self.deck
        shares = self.deck.shares[girder.name]
        return replace(
            self,
            deck=None,
            part_of=self.deck.layout,
            member=girder.member,
            loads=girder.loads,
            bonding=girder.bonding,
            vehicles=tuple(map(shares.of, self.vehicles)),
            rating=self.rating and self.rating.shared(shares),
            quantity=self.quantity * girder.count,
            design=on_girder(self.design, girder.name),
        )

    def members_with(self, part: Part) -> int:
        """How many members of the job get this part."""
        counts = (g.count for g in self.deck.girders if part.girder in (None, g.name)) if self.deck else (1,)
        return self.quantity * sum(counts)
