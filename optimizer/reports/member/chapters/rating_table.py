"""The rating table that a bridge's owner files, and the shares of the traffic that it rests on."""

from collections.abc import Iterator, Sequence

from optimizer.messages import Text, Units, joined, say
from optimizer.model.results.findings import Findings, Rating
from optimizer.model.results.girders import governing_ratings
from optimizer.reports import figures
from optimizer.reports.design import ratings as words
from optimizer.reports.member import answer
from optimizer.reports.render import Block, Cell, Column, Entry, Group, Heading, Sheet, Statement, Table

_LIMIT_STATES = {"flexure": "Flexure", "shear": "Shear", "longitudinal": "Longitudinal"}
_NOTE = (
    "Factors and weights are rounded down. A capacity is the factor times the vehicle's weight. Legal and SU trucks "
    "are posted at W (RF − 0.3)/0.7, and barred below a factor of 0.3; no posting is worked out for emergency vehicles."
)
_OTHER = (
    "'FRP' is the least of the checks on the FRP's ends and on the member with its FRP lost. Where these leave less "
    "than the bare member has, the row is that of the bare member."
)


def blocks(findings: Findings, units: Units) -> Iterator[Block]:
    """Nothing where the member has no deck."""
    if findings.scenario.deck is None:
        return
    yield Group([Heading("Shares of the traffic"), *shares(findings)])
    if findings.scenario.rating is None:
        return
    yield Group([Heading("Load rating of the bridge"), of_bridge(findings, units), Statement(_NOTE, "note")])
    for heading, rated in _states(findings):
        yield Group(
            [
                Heading(f"By girder and limit state: {heading[0].lower()}{heading[1:]}", 3),
                _by_limit_state(rated),
            ]
        )
    if answer.design_to_build(findings):
        yield Statement(_OTHER, "note")


def sheets(findings: Findings, units: Units) -> list[Sheet]:
    found = list(blocks(findings, units))
    return [Sheet("Rating", found, findings.scenario.name, widths=(22, *[13] * 8))] if found else []


def shares(findings: Findings) -> list[Block]:
    deck = findings.scenario.deck
    assert deck
    apart = any(each.lane_moment for each in deck.shares.values())
    effects = ["Moment", "Shear", *(["Moment, uniform load", "Shear, uniform load"] if apart else [])]
    table = Table(
        [Column("Girder"), Column("Number", number="0"), *(Column(e, number="0.000") for e in effects)]
    )
    for name, each in deck.shares.items():
        lanes = [each.lane_moment or each.moment, each.lane_shear or each.shear] if apart else []
        count = deck.layout.count(name, findings.scenario.member)
        table.add(
            name.capitalize() + " strip" * (not deck.layout.girders), count, each.moment, each.shear, *lanes
        )
    return [table, Statement(joined(["In lanes for one girder.", deck.method], " "), "note")]


def of_bridge(findings: Findings, units: Units) -> Table:
    """For each load, the girder that governs."""
    states = [governing_ratings(rated) for _, rated in _states(findings)]
    tons = units.name("t")
    columns = [
        Column("Load"),
        Column("Load factor", number="0.00"),
        Column(f"Weight [{tons}]", number="0.0#"),
    ]
    for state in ("As it stands", "With the FRP")[: len(states)]:
        columns += [Column(state, number="0.00")]
        columns += [Column(f"{title} [{tons}]", number="0.0") for title in ("Capacity", "Posting")]
    table = Table(columns)
    for row in zip(*states, strict=True):
        weight = row[0].weight and words.in_tons(row[0].weight, units, 2)
        table.add(
            words.name(row[0]), row[0].live_factor, weight, *(e for r in row for e in _outcome(r, units))
        )
    return table


def in_brief(findings: Findings, units: Units) -> list[Text]:
    """For page one: the design load's factors, and the postings, before and after."""
    if findings.scenario.rating is None:
        return []
    states, basis = _states(findings), findings.scenario.rating
    lines: list[Text] = [
        joined([f"{heading}:" * (len(states) > 1), words.summary(governing_ratings(rated), units)], " ")
        for heading, rated in states
    ]
    return lines + ["The target, and so each utilisation, is the rating before the damage."] * bool(
        basis and basis.as_before
    )


def _states(findings: Findings) -> list[tuple[str, Sequence[Rating]]]:
    """A design that fails is not to be built, so it gets no rating to file."""
    design = answer.design_to_build(findings)
    after = [("With the FRP", design.ratings)] if design and design.passed else []
    return [("As it stands", findings.assessment.ratings), *after]


def _outcome(rating: Rating, units: Units) -> Iterator[Entry]:
    yield words.factor_cell(rating.factor)
    yield words.in_tons(rating.weight * min(rating.factor, 100.0), units) if rating.weight else None
    if rating.posting is None:
        yield "none" if rating.is_postable else None
    else:
        yield Cell(words.in_tons(rating.posting, units) or "barred", "bad")


def _by_limit_state(ratings: Sequence[Rating]) -> Table:
    others = any(rating.by_check.keys() - _LIMIT_STATES.keys() for rating in ratings)
    titles = [*_LIMIT_STATES.values(), *(["FRP"] if others else []), "Rating"]
    table = Table(
        [Column("Load"), *(Column(title, number="0.00") for title in titles), Column("Governed by")]
    )
    table.spans = [*[1] * (len(titles) + 1), 2]
    for girder in dict.fromkeys(rating.girder for rating in ratings):
        table.insert(Heading(f"{girder} girder".capitalize()))
        for rating in (rating for rating in ratings if rating.girder == girder):
            factors = [rating.by_check.get(check) for check in _LIMIT_STATES]
            rest = (factor for check, factor in rating.by_check.items() if check not in _LIMIT_STATES)
            factors += [min(rest, default=None)] * others
            place = say("rating-governed-by", check=figures.in_words(rating.check), x=rating.x)
            table.add(words.name(rating), *map(words.factor_cell, (*factors, rating.factor)), place)
    return table
