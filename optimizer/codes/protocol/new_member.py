"""What the checker and the search need of a code for new members, whose only bars are FRP."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Outcome
from optimizer.codes.protocol.code import Code
from optimizer.messages import Text
from optimizer.model.arrays import Array
from optimizer.model.design import Face
from optimizer.model.frp_bars import Bars
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup
from optimizer.model.results.further_figures import FurtherFigures

BarsByFace = Mapping[Face, Bars]
"""The bars of whole designs: the same row of every face belongs to one design."""


@dataclass(frozen=True, eq=False)
class DeflectedSpan:
    """A span or cantilever, which deflects towards `face`.

    `sag` turns curvatures at all stations of the member, with a row for each design, into a column of the
    greatest deflections.
    """

    index: int
    face: Face
    length: float
    sag: Callable[[Array], Array]


class NewMemberCode(Code):
    """Its section checks, of flexure and of shear, take the `Bars` of the face in tension."""

    @property
    @abstractmethod
    def is_tie(self) -> bool:
        """Whether the member is checked for pure tension, and not as a beam."""

    @abstractmethod
    def least_inset(self, product: Product) -> float:
        """The least distance from a face to the centre of the outer layer."""

    @abstractmethod
    def candidates(self, product: Product, face: Face) -> Iterator[Bars]:
        """The layouts that the search tries at this face: one set of plain bars, and one of any tendons."""

    @abstractmethod
    def space(self) -> tuple[Text, ...]:
        """The candidates, in words."""

    @abstractmethod
    def cannot_stress(self, product: Product) -> Text | None:
        """Why this product cannot be a tendon in this member; None where it can."""

    @abstractmethod
    def section_strength(self, bars: BarGroup) -> tuple[float, bool]:
        """The moment of a laboratory beam whose bars rupture at `yield_strength`, and whether they do."""

    @abstractmethod
    def design_force(self, bars: Bars) -> float:
        """The design strength in tension of one layout."""

    @abstractmethod
    def span_checks(
        self, sections: Mapping[Face, ControlSections], bars_at: BarsByFace, span: DeflectedSpan
    ) -> Iterator[Outcome]:
        """The checks that need whole designs."""

    @abstractmethod
    def further_figures(
        self, sections: Mapping[Face, ControlSections], bars_at: BarsByFace, span: DeflectedSpan
    ) -> Iterator[FurtherFigures]:
        """What a report adds about one design, in one span."""
