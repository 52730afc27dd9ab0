"""A column with its load combinations, and its strength with and without a jacket."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Self

import numpy as np

from optimizer.codes import CODES
from optimizer.codes.clause import Mm, Ratio, clause, is_recording
from optimizer.codes.protocol import column_cases
from optimizer.codes.protocol.column import Confined
from optimizer.codes.protocol.column_cases import Bending
from optimizer.mechanics.interaction import ColumnSection, Diagram
from optimizer.model.arrays import Array
from optimizer.model.column import Column, as_column
from optimizer.model.design import Part
from optimizer.model.member import Stirrups
from optimizer.model.scenario import Scenario


@clause("Our rule, after Jiang and Teng (2013)")
def confined_eccentricity(*, e_1: Mm, e_code: Mm, l_e: Mm, eps_sum: Ratio, d: Mm) -> Mm:
    """Eccentricity of a confined column, which bends further before it fails.

    eps_sum is the concrete's ultimate strain plus the bars' yield strain.
    """
    e_2: Mm = l_e**2 * eps_sum / (np.pi**2 * d)
    e: Mm = np.maximum(e_1 + e_2, e_code)
    return e


class ColumnAnalysis:
    """`scale` multiplies the variable loads, and `ceiling` is the utilisation allowed."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.column = scenario, as_column(scenario.member)
        self.code = CODES[scenario.code](scenario)
        assert self.code.column_rules
        self.rules, self.combinations = self.code.column_rules(self.code), self.code.combinations()
        self.scale, self.ceiling = scenario.target_rating, scenario.space.max_utilisation
        self.ties = _weakest_ties(self.column)
        self._bare: Callable[..., Diagram] = lru_cache(maxsize=None)(self.rules.bare)
        self._confined = lru_cache(maxsize=256)(self._with_jacket)
        self._forget()

    def scaled(self, scale: float, ceiling: float = 1.0) -> Self:
        other = copy(self)
        other.scale, other.ceiling = scale, ceiling
        other._forget()
        return other

    def _forget(self) -> None:
        self._bendings: dict[str, list[Bending]] = {}
        self._unconfined: dict[tuple[Bending, bool], tuple[Array, Array]] = {}

    def bendings(self, situation: str) -> list[Bending]:
        """Towards the front and the back; and towards a side where the column may deflect or is bent that way."""
        if situation not in self._bendings:
            combine = column_cases.factored if situation == "uls" else column_cases.combine
            cases = combine(self.scenario, self.combinations[situation], self.scale)
            ways = column_cases.bendings(self.column, cases)
            bent = self.rules.second_order or self.rules.has_least_eccentricity or cases.sideways.any()
            self._bendings[situation] = ways if bent else ways[:2]
        return self._bendings[situation]

    def bare(self, section: ColumnSection, *, accidental: bool = False) -> Diagram:
        return (self.rules.bare if is_recording() else self._bare)(section, accidental=accidental)

    def confined(self, section: ColumnSection, jacket: Part | None) -> Confined | None:
        """None where there is no jacket, or it confines nothing."""
        solve = self._with_jacket if is_recording() else self._confined
        return solve(section, jacket) if jacket else None

    def _with_jacket(self, section: ColumnSection, jacket: Part) -> Confined | None:
        return None if self.rules.no_gain(section, jacket) else self.rules.confined(section, jacket)

    def unconfined(self, bending: Bending, *, accidental: bool = False) -> tuple[Array, Array]:
        """For each case: the eccentricity, and the force that the bare column carries there."""
        if (bending, accidental) not in self._unconfined:
            eccentricity = self.rules.eccentricity(bending)
            strength = self.bare(bending.section, accidental=accidental).at(eccentricity)
            self._unconfined[bending, accidental] = eccentricity, strength
        return self._unconfined[bending, accidental]

    def eccentricity(self, bending: Bending, confined: Confined) -> Array:
        """At which the confined diagram is entered."""
        by_code = self.unconfined(bending)[0]
        if not self.rules.second_order:
            return by_code
        first_order, d = bending.moment / bending.force, bending.section.farthest.depth
        return np.asarray(
            confined_eccentricity(
                e_1=first_order, e_code=by_code, l_e=bending.length, eps_sum=confined.strains, d=d
            )
        )

    def strength(self, bending: Bending, jacket: Part | None) -> Array:
        """The force that is carried at each case's eccentricity. It is never less than without the jacket."""
        bare = self.unconfined(bending)[1]
        if (confined := self.confined(bending.section, jacket)) is None:
            return bare
        return np.maximum(bare, self.gained(confined, self.eccentricity(bending, confined)))

    def gained(self, confined: Confined, eccentricity: Array) -> Array:
        """The force by the confined diagram; none beyond its reach."""
        return confined.diagram.at(eccentricity) * (eccentricity <= confined.reach) * self._centring

    @cached_property
    def _centring(self) -> float:
        """Below 1 where the bars are so lopsided that a force at the middle bends the section, and weakens it."""
        diagrams = [self._bare(way.section, accidental=False) for way in self.bendings("uls")[:2]]
        strengths = [float(diagram.at(0.0)) for diagram in diagrams]
        return min(strengths) / max(strengths)


def _weakest_ties(column: Column) -> tuple[float, Stirrups | None]:
    """Their position, and the ties with the area that corrosion leaves. None where a stretch has none."""
    rust = [damage for damage in column.damage if damage.steel == "stirrups"]
    stretches = [(zone.start, zone.end) for zone in column.stirrups] + [(d.start, d.end) for d in rust]
    ends = {0.0, column.length, *(x for stretch in stretches for x in stretch)}
    found: list[tuple[float, Stirrups]] = []
    for start, end in pairwise(sorted(ends)):
        if end - start <= 1.0:
            continue
        x = (start + end) / 2
        zones = [(k, zone) for k, zone in enumerate(column.stirrups) if zone.start < x < zone.end]
        if not zones:
            return x, None
        group, zone = zones[0]
        loss = sum(damage.loss for damage in rust if damage.group == group and damage.start < x < damage.end)
        found.append((x, replace(zone, area=zone.area * max(1 - loss, 0.0))))
    x, least = min(found, key=lambda pair: pair[1].area * pair[1].yield_strength / pair[1].spacing)
    # The codes limit both spacing and strength, so the worst of each goes with the least area for each length.
    spacing, strength = max(z.spacing for _, z in found), min(z.yield_strength for _, z in found)
    area = spacing * min(zone.area / zone.spacing for _, zone in found)
    return x, replace(least, area=area, spacing=spacing, yield_strength=strength)
