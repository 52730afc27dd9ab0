"""Rating factors before and after, and what the member lacks on each basis of assessment."""

import math

from optimizer.messages import Text, say
from optimizer.messages.numbers import rounded_down
from optimizer.model.results.findings import Findings, Rating
from optimizer.reports import figures
from optimizer.reports.member import answer
from optimizer.reports.render import Block, Cell, Column, Entry, Heading, Statement, Table


def blocks(findings: Findings) -> list[Block]:
    found: list[Block] = []
    bare, design = findings.assessment, answer.design_to_build(findings)
    if bare.ratings and findings.scenario.rating is None:
        after = {_load(rating): _rated(rating) for rating in design.ratings} if design else {}
        columns = [Column("Load"), Column("As it stands", number="0.00"), Column("Governed by")]
        columns += [Column("With the FRP", number="0.00"), Column("Governed by")] if after else []
        rows = ((_load(before), *_rated(before), *after.get(_load(before), ())) for before in bare.ratings)
        note = "The factor on that load at which the first strength check is reached, rounded down."
        found += [Heading("Rating factors"), Table(columns, rows), Statement(note, "note")]
    if bare.bases:
        lacking = [Column(f"{force} lacking", number="0.00", unit="kN") for force in ("Tension", "Shear")]
        table = Table([Column("Basis"), *lacking, Column("Rating factor", number="0.00")])
        for basis in bare.bases:
            tension = basis.flexural_shortfall and basis.flexural_shortfall / 1e3
            table.add(basis.name, tension, basis.shear_shortfall / 1e3, _factor(basis.rating_factor))
        found += [Heading("The member as it stands, on each basis", 3), table]
    return found


def _load(rating: Rating) -> str:
    return rating.load + f", {rating.girder} girder" * bool(rating.girder)


def _rated(rating: Rating) -> tuple[Entry, Text]:
    known = rating.check and math.isfinite(rating.factor) and math.isfinite(rating.x)
    place = say("rating-governed-by", check=figures.in_words(rating.check), x=rating.x) if known else ""
    return _factor(rating.factor), place


def _factor(factor: float | None) -> Entry:
    if factor is None or not math.isfinite(factor):
        return figures.rating(factor)
    return Cell(rounded_down(factor, 2), "bad" * bool(factor < 1))
