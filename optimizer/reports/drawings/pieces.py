"""The marks of a design's parts, and the pieces that each is made of."""

import math
from dataclasses import dataclass

from optimizer.costing.quantities import works
from optimizer.model.design import ROLES, Part
from optimizer.model.market.costs import Cut
from optimizer.model.results.findings import Findings
from optimizer.reports.member.drawings import positions

_LETTERS = {"flexure": "F", "shear": "S", "anchorage": "C"}


@dataclass(frozen=True)
class Piece:
    """One ply of a flexural part, or all the like strips of another. `cut` counts them on one member."""

    mark: str
    part: Part
    cut: Cut
    start: float
    end: float
    ply: int
    """How many plies of flexural FRP lie beneath it."""

    @property
    def length(self) -> float:
        """As the cutting list has it, up to the next whole mm."""
        return math.ceil(self.cut.length - 1e-6)

    @property
    def turn(self) -> tuple[bool, bool, int, int]:
        """Pieces are laid in this order: grooves first, strips that are stressed or propped, plies, wraps, clamps."""
        part = self.part
        role = ROLES.index(part.role)
        return part.product.technique != "nsm", not (part.system or part.propped), role, self.ply


def parts_of(findings: Findings) -> list[Part]:
    return [priced.part for priced in findings.designs[0].parts]


def mark(part: Part, index: int) -> str:
    """Its number is the one that the report's drawing gives the part. In a deck, its girder's initial leads."""
    girder = f"{part.girder[0].upper()}-" if part.girder else ""
    return f"{girder}{'B' if part.product.technique == 'rebar' else _LETTERS.get(part.role, 'J')}{index + 1}"


def pieces(findings: Findings) -> list[Piece]:
    parts, found = parts_of(findings), []
    for index, (part, work) in enumerate(zip(parts, works(parts, findings.scenario), strict=True)):
        plies = positions.plies(part) if part.role == "flexure" else []
        for k, cut in enumerate(work.cuts):
            name = mark(part, index) + chr(ord("a") + k % 26) * (len(work.cuts) > 1) * (1 + k // 26)
            if k < len(plies):
                found.append(Piece(name, part, cut, *plies[k], k + positions.plies_beneath(part, parts)))
            else:
                found.append(Piece(name, part, cut, part.start, part.end, 0))
    return found
