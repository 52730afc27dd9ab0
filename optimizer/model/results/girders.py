"""The findings for a whole bridge, seen one kind of girder at a time."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from optimizer.messages.units import TONS
from optimizer.model.deck import Girder
from optimizer.model.loads import GirderName
from optimizer.model.results.findings import CheckResult, Design, Findings, Profile, Rating

Found = TypeVar("Found", CheckResult, Profile, Rating)
LEAST_POSTING = 3 * TONS["us"]
"""Three US tons. A rated bridge that cannot be posted for so much is closed (recalled from the MBE)."""


def each_girder(findings: Findings) -> list[tuple[GirderName | None, Findings]]:
    """Findings as those of a single member, for whatever is drawn or worked girder by girder.

    Bills stay those of the whole job. A member with no deck comes back as it is, with no girder.
    """
    if (deck := findings.scenario.deck) is None:
        return [(None, findings)]
    return [(girder.name, _of_girder(findings, girder)) for girder in deck.girders]


def _of_girder(findings: Findings, girder: Girder) -> Findings:
    name, bare, obstacle = girder.name, findings.assessment, findings.obstacle
    forces = next(each for each in bare.girders if each.name == name)
    # The stages of loading are worked out for the girder whose stations the findings have.
    has_stages = forces.x is findings.x

    def design(whole: Design) -> Design:
        return replace(
            whole,
            parts=tuple(priced for priced in whole.parts if priced.part.girder in (None, name)),
            checks=_own(whole.checks, name),
            ratings=_own(whole.ratings, name),
            profiles=_own(whole.profiles, name),
            stages=whole.stages if has_stages else None,
        )

    return replace(
        findings,
        scenario=findings.scenario.of_girder(girder),
        x=forces.x,
        envelopes=forces.envelopes,
        assessment=replace(
            bare,
            checks=_own(bare.checks, name),
            ratings=_own(bare.ratings, name),
            profiles=_own(bare.profiles, name),
            girders=(),
        ),
        designs=tuple(map(design, findings.designs)),
        obstacle=obstacle and replace(obstacle, nearest=design(obstacle.nearest)),
        advice=_own(findings.advice, name),
    )


def _own(results: Iterable[Found], name: GirderName) -> tuple[Found, ...]:
    return tuple(result for result in results if result.girder == name)


def governing_ratings(ratings: Iterable[Rating]) -> list[Rating]:
    """For each load and level, the rating of the girder that is weakest under it."""
    least: dict[object, Rating] = {}
    for rating in ratings:
        known = least.setdefault((rating.load, rating.level), rating)
        least[rating.load, rating.level] = rating if rating.factor < known.factor else known
    return list(least.values())


def must_close(trucks: Iterable[Rating]) -> bool:
    """Whether none of these trucks may pass with the least weight that is posted."""
    allowed = [(truck.weight or 0.0) if truck.posting is None else truck.posting for truck in trucks]
    return bool(allowed) and max(allowed) < LEAST_POSTING
