"""Each check at its worst station, and what was not checked."""

import math
from collections.abc import Iterator, Sequence

from optimizer.messages import Quantity, Units, joined
from optimizer.model.results.findings import CheckResult, Findings
from optimizer.reports.design.checks import is_recalled, remark, utilisation_cell
from optimizer.reports.figures import in_words
from optimizer.reports.member import answer
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.render import Block, Cell, Column, Entry, Heading, Sheet, Statement, Table

_NOTE = "Each check at its worst station. A capacity is the design value, after every factor."
_FIGURES = (
    *(
        Column("At", 9, "0.000", "m", as_drawn=True),
        Column("Demand", 12, "0.0"),
        Column("Capacity", 12, "0.0"),
    ),
    *(Column("Unit", 8), Column("Utilisation", 14, "0.000")),
)


def groups(findings: Findings) -> list[tuple[str, Sequence[CheckResult]]]:
    """The checks of the design and those of the member as it stands, each under its heading."""
    examined, existing = (
        answer.examined(findings),
        kind_of(findings.scenario).existing_checks(findings),
    )
    of_design = [(examined[0], examined[1].checks)] if examined else []
    return [*of_design, *([("The member as it stands", existing)] if existing else [])]


def sheet(findings: Findings, units: Units) -> Sheet:
    columns = [Column("Check", 34), Column("Clause", 36), Column("Where", 30), *_FIGURES]
    table = Table([*columns, Column("Result", 9), Column("Note", 30)], frozen=True)
    for heading, checks in groups(findings):
        table.insert(Heading(heading))
        for check in checks:
            result = Cell("passes", "good") if check.passed else Cell("FAILS", "bad")
            note = Cell(remark(check), "caution" * is_recalled(check))
            table.add(check.title, check.clause, check.where, *_figures(check, units), result, note)
    return Sheet("Checks", [table], "Checks", [_NOTE])


def printed(findings: Findings, units: Units) -> Iterator[Block]:
    """The checks of the first group are numbered, and lead to their working."""
    yield from (Heading("Checks"), Statement(_NOTE, "note"))
    for index, (heading, checks) in enumerate(groups(findings)):
        table = Table([Column("Check"), Column("Clause"), *_FIGURES])
        for number, check in enumerate(checks, 1):
            where = Statement(check.where and joined(["(", check.where, ")"], ""))
            title = Cell(
                check.title if index else joined([f"{number}.", check.title], " "),
                notes=[where, Statement(remark(check), "caution" * is_recalled(check))],
                link=f"check-{number}" if check.working and not index else "",
            )
            table.add(title, check.clause, *_figures(check, units))
        yield from (Heading(heading, 3), table)


def not_checked(findings: Findings) -> Sheet:
    rows = ((in_words(item.id), item.reason) for item in findings.not_checked)
    table = Table([Column("Check", 28), Column("Reason", 80)], rows, frozen=True)
    if not findings.not_checked:
        table.insert(Statement("The code lists nothing as left out for this member."))
    note = "These have neither passed nor failed. They are left to the engineer."
    return Sheet("Not checked", [table], "Not checked", [note], portrait=True)


def _figures(check: CheckResult, units: Units) -> list[Entry]:
    x = check.x / 1e3 if math.isfinite(check.x) else None
    demand, capacity = Quantity(check.demand, check.unit), Quantity(check.capacity, check.unit)
    return [x, demand, capacity, units.name(check.unit), utilisation_cell(check)]
