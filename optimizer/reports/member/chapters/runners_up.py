"""The ranking of the report. On a screen, choosing a design shows its elevation and its parts."""

from collections.abc import Iterator

from optimizer.messages import Units, joined
from optimizer.model.results.findings import Design, Findings
from optimizer.reports.design import facts
from optimizer.reports.design.checks import summary, utilisation_cell
from optimizer.reports.design.parts import described, footnote, products_of
from optimizer.reports.figures import total
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.render import MONEY, Block, Bullets, Cell, Column, Group, Heading, Statement, Table


def printed(findings: Findings, units: Units) -> Iterator[Block]:
    designs = labelled(findings)
    yield Statement("Choose a design to see its elevation and parts.", "note screen")
    yield table(designs, findings.scenario.rates.currency)
    letters = "Letters mark cheaper designs with a condition. " * bool(findings.alternatives)
    yield Statement(letters + footnote(designs.values()), "note")
    for label, design in designs.items():
        yield Group(list(_shown(findings, label, design, units)), "choice", f"design-{label}")


def labelled(findings: Findings) -> dict[str, Design]:
    """The ranked designs by their rank, and then the alternatives by a letter."""
    ranked = {str(rank): design for rank, design in enumerate(findings.designs, 1)}
    return ranked | facts.lettered(findings.alternatives)


def table(designs: dict[str, Design], currency: str, *, narrow: bool = False) -> Table:
    """A `narrow` one leaves out what governs."""
    columns = [Column("Rank", number="0"), Column("Cost", 0, MONEY, currency), Column("Products")]
    columns += [] if narrow else [Column("Governing"), Column("Utilisation", number="0.000")]
    has_conditions = any(design.conditions for design in designs.values())
    ranks = Table(columns + [Column("Conditions")] * has_conditions)
    for label, design in designs.items():
        check, link = design.governing, f"design-{label}"
        named = (
            Cell(label, link=link),
            total(design.cost),
            Cell(products_of(design.parts, "*"), "chosen", link=link),
        )
        more = () if narrow else (check.title, utilisation_cell(check))
        conditions = Cell(facts.conditions(design), "caution" * bool(design.conditions))
        ranks.add(*named, *more, *[conditions] * has_conditions)
    return ranks


def _shown(findings: Findings, label: str, design: Design, units: Units) -> Iterator[Block]:
    scenario, parts = findings.scenario, [priced.part for priced in design.parts]
    name = f"Rank {label}" if label.isdigit() else f"Alternative {label}"
    yield Heading(f"{name}: {total(design.cost)} {scenario.rates.currency}", 3)
    yield from kind_of(scenario).elevations(scenario.member, parts, units)[-1:]
    yield Bullets(
        [joined([f"({number})", text], " ") for number, text in enumerate(described(design.parts), 1)]
    )
    yield Statement(summary(design.checks, "With the FRP"))
    yield from (Statement(condition.text, "caution", "Condition") for condition in design.conditions)
