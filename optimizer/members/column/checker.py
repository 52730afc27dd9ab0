"""Checks a column, with its jacket or without."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from optimizer.checks.products import COVERED
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.clause import figure_line, is_recording, record
from optimizer.codes.protocol.checks import Limit, Outcome, passes
from optimizer.codes.protocol.column_cases import Bending
from optimizer.members.column.analysis import ColumnAnalysis
from optimizer.messages import Text, say
from optimizer.model.arrays import Array
from optimizer.model.design import Part
from optimizer.model.results.findings import Step


class Check(NamedTuple):
    """`run` gives outcomes with an entry for each case of a bending. With `at_ties`, they hold at the weakest ties.

    A check with no `ceiling` is of the bare column, and is held to no reserve.
    """

    run: Callable[[Bending], Iterator[Outcome]]
    bending: Bending
    at_ties: bool = False
    ceiling: float | None = None

    def passes(self) -> bool:
        return all(
            passes(outcome.utilisation / (self.ceiling or 1.0)).all() for outcome in self.run(self.bending)
        )


def check(analysis: ColumnAnalysis, parts: Sequence[Part]) -> Verdicts:
    if parts:
        (jacket,) = parts
        return collected(analysis, whatever_the_jacket(analysis), of_jacket(analysis, jacket))
    checks = (
        strength_checks(analysis, None),
        stability_checks(analysis),
        bare_checks(analysis),
        fire_checks(analysis),
    )
    return collected(analysis, chain(*checks))


def of_jacket(analysis: ColumnAnalysis, jacket: Part) -> Verdicts:
    """The checks in which one jacket differs from another."""
    verdicts = collected(analysis, strength_checks(analysis, counted(analysis, [jacket])))
    for outcome in detailing(analysis, jacket):
        verdicts.add_single(outcome, 0.0, say("checked-jacket"))
    return verdicts


def whatever_the_jacket(analysis: ColumnAnalysis) -> Iterator[Check]:
    """The checks of a jacketed column that no jacket can cure. Fire is among them unless the jacket is insulated."""
    yield from chain(stability_checks(analysis), bare_checks(analysis), service_checks(analysis))
    if not analysis.scenario.protected:
        yield from fire_checks(analysis)


def counted(analysis: ColumnAnalysis, parts: Sequence[Part]) -> Part | None:
    """The jacket, if the code gives credit for its product."""
    return next((jacket for jacket in parts if not excluded(analysis, jacket)), None)


def collected(
    analysis: ColumnAnalysis, checks: Iterable[Check], verdicts: Verdicts | None = None
) -> Verdicts:
    """Keeps the worst case of each outcome."""
    verdicts = verdicts or Verdicts(np.array([0.0, analysis.column.length]))
    for run, bending, at_ties, ceiling in checks:
        cases = bending.cases
        for outcome in run(bending):
            if not np.any(outcome.applies):
                continue
            used = np.broadcast_to(outcome.utilisation, cases.force.shape)
            row = int(np.round(used, 11).argmax())
            demand, capacity = (
                np.broadcast_to(v, used.shape)[row] for v in (outcome.demand, outcome.capacity)
            )
            at_head = bending.sign * (cases.top[row] - cases.bottom[row]) > 0
            where = say("checked-case", case=str(cases.names[row]))
            where, note = (where, outcome.remark) if ceiling else (say("checked-bare-member"), where)
            verdicts.add_single(
                Outcome(outcome.limit, demand, capacity, note=note, ceiling=ceiling or 1.0),
                analysis.ties[0] if at_ties else analysis.column.length * bool(at_head),
                where,
                partial(_replay, run, bending, row),
            )
    return verdicts


def excluded(analysis: ColumnAnalysis, jacket: Part) -> Text | None:
    """Why this product earns nothing."""
    return analysis.code.uncovered(jacket.product, "confinement", "full-wrap", False)


def detailing(analysis: ColumnAnalysis, jacket: Part) -> Iterator[Outcome]:
    """A jacket needs contact and not bond, so there is no least strength of the concrete."""
    product, column, rules = jacket.product, analysis.column, analysis.code.detailing
    if reason := excluded(analysis, jacket):
        yield Outcome(COVERED, 1.0, 0.0, note=reason)
    fit = partial(Limit, clause=rules.source, unit="mm", kind="detailing", recalled=True)
    yield Outcome(fit("fit-layers", "Number of layers", unit=""), jacket.layers, rules.most_layers(product))
    if product.width > 0:
        yield Outcome(fit("fit-roll", "Cut width within the roll's"), jacket.width, product.width)
    if not column.is_round:
        least = Limit(
            "fit-corner", "Least radius of the corners", analysis.rules.sources["corner"], "mm", "detailing"
        )
        yield Outcome(least, analysis.rules.least_radius, jacket.corner_radius)
        title = "Radius of the corners within " + ("the stated one" if column.corner_radius else "the cover")
        most = Limit("fit-cover", title, "Our rule", "mm", "detailing")
        yield Outcome(most, jacket.corner_radius, column.greatest_radius)


def strength_checks(analysis: ColumnAnalysis, jacket: Part | None) -> Iterator[Check]:
    """The shear, which is quick to check, comes first."""
    ways, sources = analysis.bendings("uls"), analysis.rules.sources
    shear = Limit("shear", "Shear strength", sources["shear"], "kN", recalled=analysis.column.is_round)
    for way in _for_shear(ways):
        yield Check(partial(_shear, analysis, shear, jacket, None), way, True, analysis.ceiling)
    axial = Limit("axial", "Compression with bending", sources["axial"], "kN")
    for way in ways:
        yield Check(partial(_axial, analysis, axial, jacket), way, ceiling=analysis.ceiling)


def stability_checks(analysis: ColumnAnalysis) -> Iterator[Check]:
    def run(bending: Bending) -> Iterator[Outcome]:
        outcome = analysis.rules.stability(bending)
        yield replace(outcome, limit=_of(outcome.limit, bending))

    front, _, *side = analysis.bendings("uls")
    return (Check(run, way) for way in (front, *side) if analysis.rules.second_order)


def bare_checks(analysis: ColumnAnalysis) -> Iterator[Check]:
    """What the column must carry with its jacket lost."""
    return _without_jacket(analysis, "bare", "with the FRP lost", analysis.rules.sources["bare"], 1.0)


def fire_checks(analysis: ColumnAnalysis) -> Iterator[Check]:
    if fire := analysis.scenario.fire:
        source = f"{analysis.rules.sources['bare']}, with the stated hot strength"
        yield from _without_jacket(
            analysis, "fire", "in a fire, with the FRP lost", source, fire.hot_strength
        )


def service_checks(analysis: ColumnAnalysis) -> Iterator[Check]:
    """For a jacketed column that would be too weak without confinement."""
    if any((way.force > analysis.unconfined(way)[1]).any() for way in analysis.bendings("uls")):
        assert analysis.code.service
        for way in analysis.bendings(analysis.code.service)[:2]:
            yield Check(partial(_service, analysis), way, ceiling=analysis.ceiling)


def _without_jacket(
    analysis: ColumnAnalysis, situation: str, when: str, source: str, share: float
) -> Iterator[Check]:
    axial = Limit(f"{situation}-axial", f"Compression {when}", source, "kN")
    shear = Limit(f"{situation}-shear", f"Shear {when}", source, "kN")

    def run(bending: Bending) -> Iterator[Outcome]:
        yield _compression(axial, bending, share * analysis.unconfined(bending, accidental=True)[1])

    ways = analysis.bendings(situation)
    yield from (Check(run, way) for way in ways)
    yield from (Check(partial(_shear, analysis, shear, None, share), way, True) for way in _for_shear(ways))


def _axial(
    analysis: ColumnAnalysis, limit: Limit, jacket: Part | None, bending: Bending
) -> Iterator[Outcome]:
    strength = analysis.strength(bending, jacket)
    outcome, worst = _compression(_of(limit, bending), bending, strength), (strength / bending.force).argmin()
    if jacket and strength[worst] == analysis.unconfined(bending)[1][worst]:
        reason = analysis.rules.no_gain(bending.section, jacket) or say("jacket-earns-nothing-here")
        outcome = replace(outcome, note=reason)
    yield outcome


def _compression(limit: Limit, bending: Bending, strength: Array) -> Outcome:
    """A rating may turn the force into tension, for which there is no rule and so no strength."""
    force = bending.cases.force
    if is_recording():
        given = figure_line("P", force, "N"), figure_line("M", bending.moment, "N·mm")
        record(Step(say("column-entered"), "Section solve", (*given, figure_line("P_R", strength, "N"))))
    is_pulled = (force < 0) | ((force == 0) & (bending.moment > 0))
    return Outcome(limit, np.where(is_pulled, 1.0 - force, force), np.where(is_pulled, 0.0, strength))


def _shear(
    analysis: ColumnAnalysis, limit: Limit, jacket: Part | None, share: float | None, bending: Bending
) -> Iterator[Outcome]:
    """A `share` of the strength is given where the jacket is lost."""
    strength = analysis.rules.shear(bending.section, analysis.ties[1], jacket, accidental=share is not None)
    yield Outcome(limit, abs(bending.cases.shear), strength * (share or 1.0))


def _service(analysis: ColumnAnalysis, bending: Bending) -> Iterator[Outcome]:
    section, (of_concrete, of_steel, source) = bending.section, analysis.rules.service
    concrete, bars = section.elastic_stresses(analysis.code.concrete_modulus, bending.force, bending.moment)
    strengths = np.array([bar.yield_strength for bar in section.bars])
    layer = (bars / strengths[:, None]).argmax(axis=0)
    steel = bars[layer, np.arange(len(layer))]
    if is_recording():
        given = figure_line("P", bending.force, "N"), figure_line("M", bending.moment, "N·mm")
        found = figure_line("σ_c", concrete, "MPa"), figure_line("σ_s", steel, "MPa")
        record(Step(say("column-in-service"), "Section solve", (*given, *found)))
    limit = partial(Limit, clause=source, unit="MPa", kind="service", recalled=True)
    most = of_concrete * analysis.column.concrete.strength
    yield Outcome(limit("service-concrete", "Concrete stress in service"), concrete, most)
    yield Outcome(limit("service-steel", "Steel stress in service"), steel, of_steel * strengths[layer])


def _for_shear(ways: Sequence[Bending]) -> Sequence[Bending]:
    """Either face may be in tension, which matters only where the bars are not symmetric."""
    return ways[: 1 if ways[0].section == ways[1].section else 2] if ways[0].cases.shear.any() else ()


def _of(limit: Limit, bending: Bending) -> Limit:
    if not bending.sideways:
        return limit
    return replace(limit, id=f"{limit.id}-sideways", title=f"{limit.title}, about the other axis")


def _replay(run: Callable[[Bending], Iterator[Outcome]], bending: Bending, row: int) -> None:
    list(run(bending.take(row)))
