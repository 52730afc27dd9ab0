"""The Working sheet."""

from optimizer.messages import Quantity, Units, joined, worded
from optimizer.model.results.findings import Findings, Step
from optimizer.reports.design.checks import outcome
from optimizer.reports.figures import CONFIRM
from optimizer.reports.member.chapters import checks, further_figures
from optimizer.reports.member.working.clause_units import METRIC_ONLY, conventions, worked
from optimizer.reports.render import Column, Gap, Heading, Sheet, Statement, Table


def sheet(findings: Findings, units: Units) -> Sheet:
    columns = [Column("Symbol", 28), Column("Formula", 46), Column("With numbers", 54)]
    table = Table([*columns, Column("Result", 13, "0.0"), Column("Unit", 9)], frozen=True)
    for heading, results in checks.groups(findings):
        table.insert(Heading(heading))
        for check in (check for check in results if check.working):
            table.insert(
                Statement(joined([check.title, outcome(check)], ": "), "band" if check.passed else "bad")
            )
            for step in check.working:
                _step(table, step, units)
            table.insert(Gap())
    if findings.further_figures:
        table.insert(Heading(further_figures.HEADING))
    for topic in (topic for topic in findings.further_figures if topic.rows):
        table.insert(Statement(joined([topic.title, topic.note], ". "), "band"))
        for name, value, unit in topic.rows:
            table.add(None, name, None, Quantity(value, unit), units.name(unit))
        table.insert(Gap())
    return Sheet("Working", [table], "Working", [conventions(units)])


def _step(table: Table, step: Step, units: Units) -> None:
    shown = worked(step, units)
    source = worded(joined([step.source, CONFIRM * step.recalled], "; "), units)
    title = worded(step.title, units)
    table.insert(
        Statement(f"{title.rstrip('.')} ({source})" if source else title, "bold" + " caution" * step.recalled)
    )
    if shown.metric_only:
        table.insert(Statement(METRIC_ONLY, "note"))
    for line in shown.lines:
        # The line is in the units that it was worked in, so its value is not converted again.
        table.add(line.symbol, line.formula, line.numbers, Quantity(line.value, ""), line.unit)
        if shown.metric_only and units.name(line.unit) != line.unit:
            table.add(None, None, "that is", Quantity(line.value, line.unit), units.name(line.unit))
