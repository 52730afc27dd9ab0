"""Everything that one job needs, validated."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from optimizer.model.design import ANCHORAGES, SHEAR_FACES, TENSION_FACES, Anchorage, Face, Part
from optimizer.model.loads import Demands, Load
from optimizer.model.member import Member
from optimizer.model.product import Product, Technique
from optimizer.model.traffic import Vehicle

RuleValue = float | str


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


@dataclass(frozen=True)
class SearchSpace:
    """The buildable steps that the search tries."""

    techniques: tuple[Technique, ...] = ("laminate", "sheet", "nsm")
    faces: tuple[Face, ...] = TENSION_FACES + SHEAR_FACES
    anchorages: tuple[Anchorage, ...] = ANCHORAGES
    shear_anchorages: tuple[Anchorage, ...] = ("bond", "mechanical")
    length_step: float = 100.0
    width_step: float = 50.0
    gaps: tuple[float, ...] = tuple(50.0 * step for step in range(9))
    angles: tuple[float, ...] = (90.0, 45.0)
    cut_sheets: bool = True
    max_layers: int = 5
    max_count: int | None = None
    zones: int = 3


@dataclass(frozen=True)
class Rates:
    """The simple cost model: labour is a share of material.

    `sheet_extra` is added to the material and labour of wet lay-up. `anchor` is the installed price of one
    mechanical anchor, None where there is none; with `anchors_excluded` they are used and left out of the cost.
    """

    currency: str = "EUR"
    labour: float = 1.12
    shear_labour: float = 1.12
    sheet_extra: float = 0.0
    anchor: float | None = None
    anchors_excluded: bool = False
    assumed: tuple[str, ...] = ()
    """The names of the fields above that hold our default and not the user's figure."""


@dataclass(frozen=True)
class Scenario:
    """`target_rating` scales the traffic, or the variable load where there is no traffic."""

    name: str
    code: str
    member: Member
    loads: tuple[Load, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    demands: Demands | None = None
    unit_weight: float = 0.0
    """Of the concrete, for its self-weight; 0 where that is not to be added."""
    target_rating: float = 1.0
    rules: Mapping[str, RuleValue] = field(default_factory=dict)
    overrides: tuple[Override, ...] = ()
    limits: Limits = Limits()
    products: tuple[Product, ...] = ()
    space: SearchSpace = SearchSpace()
    rates: Rates = Rates()
    design: tuple[Part, ...] = ()
    warnings: tuple[str, ...] = ()
    source: str = ""
