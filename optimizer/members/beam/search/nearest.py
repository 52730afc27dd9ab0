"""The design that comes nearest to passing, where none does."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from optimizer.checks.products import named
from optimizer.checks.verdicts import Verdicts
from optimizer.codes.protocol.checks import Limit
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.placing import PLIES, crossings, shared_length
from optimizer.members.beam.search import combining, exact
from optimizer.members.beam.search.deficiencies import Deficiency
from optimizer.members.beam.search.flexure.clamps import Clamps
from optimizer.model.design import Part, in_order
from optimizer.model.results.findings import CheckResult
from optimizer.search.terms import in_turn

_TRIES = 8
"""How many of the products' nearest attempts are checked in full."""
_MAX_LAYERS = Limit(
    "max-layers", "Plies on one spot that the search allows", "search.max_layers", "", "detailing"
)


def nearest(analysis: BeamAnalysis, found: combining.SearchResults) -> list[Part]:
    """The cheapest remedy of each deficiency that has one, and the nearest attempt at each that has none."""
    exact.complete(found)
    curable = [group for group in found.by_deficiency if any(result.best for result in group[1])]
    together = exact.rank(replace(found, by_deficiency=curable, secondary_check=None, later=()), 1)
    parts = list(together[0].parts) if together else []
    for deficiency, results in found.by_deficiency:
        if solutions := [result.best for result in results if result.best]:
            parts += () if together else min(solutions, key=lambda solution: round(solution.cost, 4)).parts
            continue
        exact.find_attempts(results)
        attempts = sorted((r.attempt for r in results if r.attempt.parts), key=lambda a: a.utilisation)
        tried = (some for a in attempts[:_TRIES] for some in _as_tried(analysis, found.clamps, a.parts))
        parts += _nearest_of(analysis, deficiency, tried)
    wraps, member = [part for part in parts if part.role == "shear"], analysis.member
    if any(p.role == "anchorage" and shared_length(member, p, w) for p in parts for w in wraps):
        by_wraps = [part for part in parts if part.role != "anchorage"]
        ways = by_wraps, [_anchored_instead(part) for part in by_wraps]
        parts = min(ways, key=lambda way: max(c.utilisation for c in checker.check(analysis, way).results()))
    return list(in_order(parts))


def too_many_plies(analysis: BeamAnalysis, parts: Sequence[Part]) -> tuple[CheckResult, ...]:
    """Remedies that were found apart can have more plies where they cross than `search.max_layers`."""
    verdicts = Verdicts(analysis.stations.x)
    for wrap, outcome in crossings(analysis.member, parts, analysis.scenario.space.max_layers):
        if outcome.limit is PLIES:
            verdicts.add_single(
                replace(outcome, limit=_MAX_LAYERS), wrap.start, named(wrap.product, wrap.face)
            )
    return tuple(check for check in verdicts.results() if not check.passed)


def _nearest_of(
    analysis: BeamAnalysis, deficiency: Deficiency, tried: Iterable[tuple[Part, ...]]
) -> tuple[Part, ...]:
    """The least overloaded. Where that is the bare member, FRP that cures it but fails another check says more."""
    checks = {
        parts: checker.of_role(analysis, deficiency.role, deficiency.face, parts) for parts in ((), *tried)
    }

    def utilisation(parts: tuple[Part, ...]) -> float:
        return max(check.utilisation for check in checks[parts])

    lacking = {check.id for check in checks[()] if not check.passed}
    curing = (parts for parts in checks if all(c.passed for c in checks[parts] if c.id in lacking))
    return min(checks, key=utilisation) or min(curing, key=utilisation, default=())


def _anchored_instead(part: Part) -> Part:
    """Where an attempt's shear FRP leaves no room for clamps, so that their absence is not named as what blocks."""
    start, end = ("mechanical" if kind == "u-wrap" else kind for kind in part.anchorage)
    return replace(part, anchorage=(start, end))


def _as_tried(
    analysis: BeamAnalysis, clamps: Clamps | None, parts: tuple[Part, ...]
) -> Iterator[tuple[Part, ...]]:
    """An attempt has no clamps of its own, so it is tried with them as well. They go before a specialist's anchors."""
    passive = all(part.role == "flexure" and part.face == "soffit" and not part.system for part in parts)
    if clamps and passive and "u-wrap" in analysis.code.end_anchorages:
        demands = [demand for part in parts for demand in clamps.demands_of(part)]
        for terms in in_turn(analysis.scenario.space):
            numbers, _ = clamps.options(demands, clamps.admitted(terms, parts[0].product.manufacturer))
            if len(numbers):
                held = (replace(part, anchorage=("u-wrap", "u-wrap"), anchors=None) for part in parts)
                yield (*held, *clamps.parts(demands, numbers[0]))
                break
    yield parts
