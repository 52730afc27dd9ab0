"""What the checker and the search need of a code that covers columns."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from optimizer.codes.clause import figure_line, is_recording, record
from optimizer.codes.protocol.checks import Outcome
from optimizer.codes.protocol.column_cases import Bending
from optimizer.codes.protocol.rules import switch
from optimizer.mechanics.interaction import ColumnSection, Diagram
from optimizer.messages import Text, say
from optimizer.model.arrays import Array, Num
from optimizer.model.column import as_column
from optimizer.model.design import Part
from optimizer.model.member import Stirrups
from optimizer.model.results.findings import Step

if TYPE_CHECKING:
    from optimizer.codes.protocol.code import Code

COLUMN_RULES = {"second_order": switch("add a column's second-order moments; off if the forces include them")}


class Confined(NamedTuple):
    """The diagram with a jacket. It counts up to the eccentricity `reach`.

    `strains` is the concrete's at failure plus the bars' at yield, which set the curvature that deflects the column.
    """

    diagram: Diagram
    reach: float
    strains: float


class ServiceLimits(NamedTuple):
    """Of stress, as shares of the strengths of the concrete and the bars."""

    concrete: float
    steel: float
    source: str


class ColumnRules(ABC):
    """One code's rules for one column. With `accidental`, a strength is that for the loss of the jacket."""

    sources: ClassVar[dict[str, str]]
    """The clauses of "axial", "shear", "bare" and "corner"."""
    trust: ClassVar[str]
    checks_slender: ClassVar[bool] = True
    """Whether it has rules for a slender column. If not, one that fails `stability` is refused."""
    has_least_eccentricity: ClassVar[bool] = False
    """Whether even a short column has one, which then holds about either axis."""
    heeded: ClassVar[str]
    """The names of those of the code's rules that bear on a column. A scenario may change no other."""

    def __init__(self, code: "Code") -> None:
        self.column = as_column(code.member)
        self.second_order = code.is_on("second_order")

    @property
    @abstractmethod
    def least_radius(self) -> float:
        """Of a corner under a jacket."""

    @property
    @abstractmethod
    def service(self) -> ServiceLimits:
        """For a column that relies on confinement."""

    @abstractmethod
    def eccentricity(self, bending: Bending) -> Array:
        """At which the bare column is checked: with the code's least one, and its second-order moments."""

    @abstractmethod
    def stability(self, bending: Bending) -> Outcome:
        """The code's limit on slenderness, as a force. No jacket changes it."""

    @abstractmethod
    def bare(self, section: ColumnSection, *, accidental: bool = False) -> Diagram: ...

    @abstractmethod
    def greatest_force(self, section: ColumnSection, jacket: Part | None) -> float:
        """The strength with no moment, which no point of a diagram exceeds."""

    @abstractmethod
    def no_gain(self, section: ColumnSection, jacket: Part) -> Text:
        """Why this jacket confines nothing; empty where it does."""

    @abstractmethod
    def confined(self, section: ColumnSection, jacket: Part) -> Confined:
        """With a jacket that does confine."""

    @abstractmethod
    def shear(
        self, section: ColumnSection, ties: Stirrups | None, jacket: Part | None, *, accidental: bool = False
    ) -> float: ...

    def warnings(self, bending: Bending) -> Iterator[Text]:
        return iter(())

    def assumptions(self) -> Iterator[Text]:
        return iter(())


def record_point(name: str, force: Num, moment: Num) -> None:
    """Shows a point of a diagram in the working."""
    if is_recording():
        lines = figure_line("P_R", force, "N"), figure_line("M_R", moment, "N·mm")
        record(Step(say("column-point", name=name), "Section solve", lines))
