"""Ranges of stress under traffic, in the cracked elastic section."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.codes.common import solves
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import Limit, Outcome
from optimizer.codes.protocol.detailing import Detailing
from optimizer.mechanics.section import StrainState
from optimizer.model.arrays import Array, Num
from optimizer.model.design import Layouts

NO_LIMIT = "No limit is known under this code"


def steel_limit(source: str, recalled: bool = False) -> Limit:
    return Limit("steel-range", "Range of steel stress under traffic", source, "MPa", "service", recalled)


def frp_limit(source: str, recalled: bool = False) -> Limit:
    return Limit("frp-range", "Range of FRP stress under traffic", source, "MPa", "service", recalled)


@dataclass(frozen=True)
class Fatigue:
    """Ranges over the envelope of the situation "fatigue". `steel` and `frp` each hold a limit and its value."""

    E_c: float
    detailing: Detailing
    steel: tuple[Limit, float] | None = None
    frp: tuple[Limit, float] | None = None

    def ranges(self, sections: ControlSections, frp: Layouts | None) -> Iterator[Outcome]:
        high, low = self.states(sections, frp)
        applies = sections.forces("fatigue").M > 0
        if self.steel:
            spread = np.zeros_like(high.moment)
            for group, in_tension in enumerate(sections.properties.in_tension):
                spread = np.maximum(spread, in_tension * _range(high, low, group))
            yield Outcome(self.steel[0], spread, self.steel[1], applies)
        if self.frp and frp:
            yield Outcome(self.frp[0], _range(high, low, -1), self.frp[1], applies)

    def frp_range(self, sections: ControlSections, frp: Layouts) -> tuple[Array, Array]:
        """The range of the FRP's stress, and its peak."""
        high, low = self.states(sections, frp)
        return _range(high, low, -1), high.layer_stress(-1)

    def states(self, sections: ControlSections, frp: Layouts | None) -> tuple[StrainState, StrainState]:
        forces = sections.forces("fatigue")
        bonded = solves.bonded(sections, frp, self.E_c, self.detailing) if frp else None

        def under(title: str, moment: Num, axial: Num) -> StrainState:
            return solves.in_service(
                sections, f"under the {title} moment with traffic", self.E_c, moment, axial, bonded
            )

        cases = forces.axial_cases
        return under("greatest", np.maximum(forces.M, 0.0), cases[0]), under(
            "least", forces.M_least, cases[-1]
        )


def _range(high: StrainState, low: StrainState, layer: int) -> Array:
    """Where the other face has no bars to carry the least moment, this one is taken as unstressed."""
    return high.layer_stress(layer) - np.nan_to_num(low.layer_stress(layer))
