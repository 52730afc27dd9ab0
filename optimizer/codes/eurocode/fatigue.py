"""Annex J's rules for fatigue of the FRP. They are unsure, so they warn and never reject."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.common import fatigue
from optimizer.codes.common.fatigue import Fatigue
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.eurocode import bond
from optimizer.codes.eurocode.cracks import Cracks
from optimizer.codes.eurocode.ends import EndAnchorage
from optimizer.codes.protocol.checks import End, Limit, Outcome
from optimizer.model.design import Layouts

_SOURCE = f"{bond.ANNEX_J}, J.10"
NSM_RANGE = fatigue.frp_limit(_SOURCE, recalled=True)
NSM_PEAK = Limit("fatigue-nsm", "Peak force in NSM where it is first needed", _SOURCE, "kN", "service", True)
AT_END = Limit("fatigue-end", "Range of FRP stress at the last crack", _SOURCE, "MPa", "service", True)
AT_CRACKS = Limit(
    "fatigue-cracks", "Range of the rise in FRP stress between cracks", _SOURCE, "MPa", "service", True
)


@dataclass(frozen=True, eq=False)
class FrpFatigue:
    fatigue: Fatigue
    cracks: Cracks
    ends: EndAnchorage

    @property
    def share(self) -> float:
        """The share of the static bond resistance that a range of stress may take."""
        return 0.35 * self.ends.flexure.materials.f_surface**0.25

    def section(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        if frp is None:
            return
        forces, (spread, _) = sections.forces("fatigue"), self.fatigue.frp_range(sections, frp)
        if frp.is_nsm:
            yield Outcome(NSM_RANGE, spread, 500 / frp.product.thickness, forces.M > 0)
            return
        # Between two cracks the moment swings by the range of the shear times their spacing.
        spacing, capacity = self.cracks.resistance(sections, frp)
        per_moment = spread / np.maximum(np.maximum(forces.M, 0.0) - np.maximum(forces.M_least, 0.0), 1.0)
        rise = np.minimum(per_moment * forces.V_range * spacing, spread)
        yield Outcome(AT_CRACKS, rise, self.share * capacity, forces.M > 0)

    def end(self, sections: ControlSections, frp: Layouts, end: End) -> Iterator[Outcome]:
        if np.all(end.held):
            return
        distance, capacity = self.ends.resistance(sections, frp, end)
        spread, peak = self.fatigue.frp_range(sections.nearest(sections.x + end.inward * distance), frp)
        if frp.is_nsm:
            yield Outcome(NSM_PEAK, peak * frp.area, 0.6 * capacity)
        else:
            yield Outcome(AT_END, spread, self.share * capacity)
