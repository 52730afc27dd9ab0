"""A column's load combinations, each with the forces that act together. Compression is positive."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from itertools import compress, product

import numpy as np

from optimizer.codes.combinations import Combination
from optimizer.mechanics.interaction import BarLayer, ColumnSection
from optimizer.model.arrays import Array
from optimizer.model.column import Column, ColumnDemands, ColumnLoad, as_column
from optimizer.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Cases:
    """An entry of each array is one combination. `sustained` is the permanent part of its force."""

    names: Array
    force: Array
    top: Array
    bottom: Array
    shear: Array
    sideways: Array
    bulge: Array
    sustained: Array

    def take(self, rows: Array | list[int]) -> "Cases":
        return Cases(*(getattr(self, field.name)[rows] for field in fields(self)))

    @property
    def moment(self) -> Array:
        """The greater end moment, with its sign."""
        return np.where(abs(self.top) > abs(self.bottom), self.top, self.bottom)


@dataclass(frozen=True, eq=False)
class Bending:
    """The cases as they bend a column towards one face: +1 compresses the front, -1 the back, and 0 a side."""

    section: ColumnSection
    sign: int
    length: float
    """The effective one."""
    cases: Cases

    def take(self, row: int) -> "Bending":
        return replace(self, cases=self.cases.take([row]))

    @property
    def sideways(self) -> bool:
        return not self.sign

    @cached_property
    def force(self) -> Array:
        """Never zero, so that there is an eccentricity."""
        return np.maximum(self.cases.force, 1e-3)

    @property
    def moment(self) -> Array:
        """The greatest first-order moment that compresses this face."""
        if self.sideways:
            return self.cases.sideways
        at_ends = np.maximum(self.sign * self.cases.top, self.sign * self.cases.bottom)
        return np.maximum(at_ends + self.cases.bulge, 0.0)

    @property
    def end_ratio(self) -> Array:
        """The lesser end moment over the greater: 1 in uniform single curvature.

        It is also 1 with a load between the ends, and with moments too small to set the column's shape: those that
        an imperfection of l/400 would give.
        """
        squared = self.cases.moment**2 * abs(self.sign)
        both = self.cases.top * self.cases.bottom
        shaped = (squared > (self.force * self.length / 400) ** 2) & (self.cases.bulge == 0)
        return np.divide(both, squared, out=np.ones_like(both), where=shaped)


def combine(scenario: Scenario, combinations: Sequence[Combination], scale: float) -> Cases:
    """Each combination with the permanent load at its greatest and least, and each variable load on and off.

    `scale` multiplies the variable loads. The column's own weight acts at its foot, and not at its head, whether
    it is worked out here or lies within a load.
    """
    loads = [load for load in scenario.loads if isinstance(load, ColumnLoad)]
    effects = np.reshape([_effects(load) for load in loads], (-1, 6))
    lasting = np.array([load.kind != "variable" for load in loads], dtype=bool)
    weight = scenario.unit_weight * section_of(as_column(scenario.member), 1).area * scenario.member.length
    gained = np.array([load.gained for load in loads])
    found: dict[tuple[float, ...], str] = {}
    for combination in combinations:
        for name, dead, factors in _patterns(loads, combination, scale):
            found.setdefault((dead * weight, *factors), name)
            found.setdefault((-float(gained @ factors), *factors), f"{name}, at the head")
    table = np.array(list(found))
    own, factor = table[:, 0], table[:, 1:]
    force, top, bottom, shear, sideways, bulge = (factor @ effects).T
    sustained = own + factor[:, lasting] @ effects[lasting, 0]
    return Cases(
        np.array(list(found.values())), force + own, top, bottom, shear, abs(sideways), abs(bulge), sustained
    )


def factored(scenario: Scenario, combinations: Sequence[Combination], scale: float) -> Cases:
    """The code's combinations, and those of an analysis program.

    Of the latter, what is beyond the code's factored permanent load counts as variable load, and is scaled.
    """
    by_code = combine(scenario, combinations, scale)
    if not isinstance(scenario.demands, ColumnDemands) or not (given := scenario.demands.factored):
        return by_code
    dead = combine(scenario, [max(combinations, key=lambda case: case.variable)], 0.0)
    names, *still, sustained = (column[0] for column in vars(dead).values())
    rows = np.array(still) + scale * (np.array([_effects(load) for load in given]) - still)
    force, top, bottom, shear, sideways, bulge = rows.T
    names = np.array([load.name for load in given])
    stated = Cases(
        names, force, top, bottom, shear, abs(sideways), abs(bulge), np.full(len(given), sustained)
    )
    return Cases(*map(np.concatenate, zip(vars(stated).values(), vars(by_code).values(), strict=True)))


def _effects(load: ColumnLoad) -> tuple[float, ...]:
    return -load.axial, load.top, load.bottom, load.shear, load.sideways, load.bulge


def _patterns(
    loads: Sequence[ColumnLoad], combination: Combination, scale: float
) -> Iterator[tuple[str, float, list[float]]]:
    """The name, the factor on permanent load, and the factor on each load."""
    variable = [k for k, load in enumerate(loads) if load.kind == "variable"]
    paved, live = any(load.kind == "pavement" for load in loads), scale * combination.variable
    switches = product((True, False) if live else (False,), repeat=len(variable))
    for dead, paving, on in product(
        combination.factors("permanent"), combination.factors("pavement"), switches
    ):
        acting = list(compress(variable, on))
        terms = [f"{dead:.3g} × permanent", *[f"{paving:.3g} × pavement"] * paved]
        terms += [f"{live:.3g} × {loads[k].name}" for k in acting]
        by_kind = {"permanent": dead, "pavement": paving}
        factors = [by_kind.get(load.kind, live * (k in acting)) for k, load in enumerate(loads)]
        yield " + ".join(terms), dead, factors


def bendings(column: Column, cases: Cases) -> list[Bending]:
    """Towards the front, the back and a side."""
    lengths = {1: column.effective_length, -1: column.effective_length, 0: column.sideways_length}
    return [Bending(section_of(column, sign), sign, length, cases) for sign, length in lengths.items()]


@lru_cache(maxsize=12)
def section_of(column: Column, sign: int) -> ColumnSection:
    """The worst corrosion of each group of bars is taken over the whole height."""
    width, height = column.section.width, column.section.height
    areas: dict[tuple[float, float, float], float] = defaultdict(float)
    for group, (bars, places) in enumerate(zip(column.bars, column.places, strict=True)):
        loss = max((d.loss for d in column.damage if (d.steel, d.group) == ("bars", group)), default=0.0)
        for across, depth in places:
            inward = {1: depth, -1: height - depth, 0: width / 2 + across}[sign]
            areas[round(inward, 3), bars.yield_strength, bars.modulus] += (1 - loss) * bars.area / len(places)
    layers = tuple(BarLayer(depth, round(area, 6), *steel) for (depth, *steel), area in sorted(areas.items()))
    return ColumnSection(*((width, height) if sign else (height, width)), column.is_round, layers)
