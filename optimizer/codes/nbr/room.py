"""Where the bars lie, whether they fit, and the layouts that the search tries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product as every

import numpy as np

from optimizer.codes.clause import Mm, Ratio, clause
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.nbr.clauses import STUDY
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.detailing import Detailing
from optimizer.messages import say
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Face, Layouts
from optimizer.model.frp_bars import LEAST_GAP, Bars, layer_pitch
from optimizer.model.market.product import Product
from optimizer.model.member import Member
from optimizer.model.scenario import SearchSpace

_SOURCE = f"{STUDY}, Eq. 3.2 to 3.4"
GAP = Limit("fit-gap", "Clear gap between bars", _SOURCE, "mm", "detailing")
WIDTH = Limit("fit-width", "Room across the face", _SOURCE, "mm", "detailing")
COVER = Limit("fit-cover", "From the face to the outer bars' centre", _SOURCE, "mm", "detailing")
LAYERS = Limit("fit-layers", "Room for the layers", _SOURCE, "mm", "detailing")
SPREAD = Limit(
    "fit-spread", "Centres of a slab's bars", "NBR 6118:2014, 20.1", "mm", "detailing", recalled=True
)

ASSUMED_STIRRUP = 10.0
"""The diameter of stirrups that have none given, in mm."""
RAISE_STEP = 25.0


@clause(_SOURCE)
def row_width(*, n: Ratio, phi: Mm, gap: Mm, edge: Mm) -> Mm:
    """Width that one layer of bars takes up, with its cover."""
    b_needed: Mm = n * phi + (n - 1) * gap + 2 * edge
    return b_needed


@dataclass(frozen=True)
class BarPlacing(Detailing):
    """`to_bars` is the cover with the stirrups, and `aggregate` the size of the coarsest stones."""

    to_bars: float = 0.0
    aggregate: float = 19.0

    def least_gap(self, product: Product) -> float:
        return max(LEAST_GAP, product.width, 1.2 * self.aggregate)

    def least_inset(self, product: Product) -> float:
        return self.to_bars + product.width / 2

    def even_gap(self, frp: Layouts, member: Member) -> Array:
        """The outer bars of a beam lie in the stirrups' corners, to the whole mm. A slab's strip repeats."""
        face = member.face_width(frp.face)
        if member.section.shape == "slab":
            gap = face / frp.count - frp.width
        else:
            gap = np.floor(
                (face - 2 * self.to_bars - frp.count * frp.width) / np.maximum(frp.count - 1, 1) + 1e-6
            )
        return np.where(frp.count > 1, np.maximum(gap, self.least_gap(frp.product)), 0.0)

    def fit(self, sections: ControlSections, bars: Bars) -> Iterator[Outcome]:
        product, section = bars.product, sections.member.section
        least = self.least_gap(product)
        yield Outcome(GAP, least, bars.gap, bars.count > 1)
        yield Outcome(COVER, self.least_inset(product), bars.inset)
        edge = least / 2 if section.shape == "slab" else self.to_bars
        needed = row_width(n=bars.count, phi=product.width, gap=bars.gap, edge=edge)
        yield Outcome(WIDTH, needed, sections.face_width)
        if section.shape == "slab":
            centres = bars.width + bars.gap
            widest = np.maximum(centres, sections.face_width - (bars.count - 1) * centres)
            yield Outcome(SPREAD, widest, np.minimum(2 * sections.h, 200.0))
        room: Num = (sections.h - layer_pitch(product)) / 2
        if sections.face_width > sections.b_w:
            in_flange = np.minimum(room, sections.h_f - self.least_inset(product))
            room = np.where(needed > sections.b_w, in_flange, room)
        yield Outcome(LAYERS, bars.innermost, room, note=say("nbr-note-layers"))

    def layouts(
        self,
        member: Member,
        space: SearchSpace,
        product: Product,
        face: Face,
        strains: Sequence[float],
        raised: bool,
    ) -> Bars:
        """At each of these prestrains, fewest bars first. They may be `raised` off the cover."""
        abreast = int(member.face_width(face) / (product.width + self.least_gap(product))) + 1
        most = min(abreast, space.max_count or abreast)
        counts = range(min(1 if any(strains) else 2, most), most + 1)
        least = self.least_inset(product)
        insets = (
            np.arange(least, max(member.section.height / 2, least + 1), RAISE_STEP) if raised else [least]
        )
        sizes = sorted(
            every(counts, range(1, space.max_layers + 1)), key=lambda size: (size[0] * size[1], size[1])
        )
        rows = np.array(
            [(*size, 0.0, inset, strain) for size, inset, strain in every(sizes, insets, strains)]
        )
        rows[:, 2] = self.even_gap(Bars.columns(product, face, rows), member).ravel()
        return Bars.columns(product, face, rows)
