"""Laboratory tests: what was built, what was measured, and how a model's predictions compare."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from optimizer.messages import Text
from optimizer.model.design import Layouts
from optimizer.model.member import BarGroup, Member

Kind = Literal["flexure", "shear", "bond", "frp-bars"]


@dataclass(frozen=True, eq=False)
class Beam:
    """A simple span with a load `shear_span` from each support. Its FRP stops `end_distance` short of them."""

    member: Member
    frp: Layouts
    shear_span: float
    end_distance: float = 0.0
    anchored: bool = False


@dataclass(frozen=True, eq=False)
class Joint:
    """FRP bonded over `length` to a block as wide as the member, and pulled along it."""

    member: Member
    frp: Layouts
    length: float
    adhesive_strength: float | None = None
    """In tension, where it was measured."""


@dataclass(frozen=True)
class BarBeam:
    """A rectangle reinforced with FRP bars, whose `yield_strength` is the stress at which they rupture."""

    width: float
    concrete_strength: float
    bars: BarGroup
    compression_bars: BarGroup | None = None


Specimen = Beam | Joint | BarBeam


@dataclass(frozen=True, eq=False)
class Record:
    """One row of a table. A prediction is given the `specimen` alone, which holds nothing that was measured.

    `labels` are the groups that the row belongs to, such as its series. `frp_share` is the gain in shear.
    """

    line: int
    cells: tuple[str, ...]
    specimen: Specimen
    measured: float
    mode: str = ""
    frp_share: float | None = None
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def size(self) -> tuple[str, float]:
        """The name and value of the dimension by which figures are split."""
        specimen = self.specimen
        if isinstance(specimen, Beam):
            return "height", specimen.member.section.height
        if isinstance(specimen, Joint):
            return "FRP width", specimen.frp.product.width
        return "depth", specimen.bars.depth


@dataclass(frozen=True, eq=False)
class Records:
    """`unit` is that of the test column, and `scale` its size in N and mm."""

    source: str
    kind: Kind
    header: tuple[str, ...]
    rows: tuple[Record, ...]
    unit: str
    scale: float
    decimal_comma: bool = False
    notes: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Prediction:
    """`value` is None where the model does not cover the test, and `note` then says why.

    `with_end_check` is the value that is left once the code's limit on the shear at an unclamped end holds too.
    """

    value: float | None
    mode: str = ""
    note: Text = ""
    frp_share: float | None = None
    with_end_check: float | None = None


@dataclass(frozen=True)
class Statistics:
    """Of test/predicted. `over_predicted` and `mode_hit_rate` are shares, and the last is of rows with a mode."""

    count: int
    mean: float
    cov: float | None
    median: float | None
    least: float
    over_predicted: float
    mode_hit_rate: float | None = None


@dataclass(frozen=True, eq=False)
class ValidationFindings:
    """`subsets` are the statistics of some of the rows, or of another quantity;
    `modes` counts observed, then predicted modes."""

    records: Records
    model: str
    title: str
    predictions: tuple[Prediction, ...]
    ratios: tuple[float | None, ...]
    doubtful: tuple[bool, ...]
    overall: Statistics
    subsets: Mapping[str, Statistics]
    splits: Mapping[str, Mapping[str, Statistics]]
    modes: Mapping[str, Mapping[str, int]]
    not_predicted: Mapping[Text, int]
