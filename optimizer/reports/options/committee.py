"""The one sheet for a committee: the recommendation, the options side by side, and the cost of each rating."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.messages import Text, Units, joined
from optimizer.model.results.girders import governing_ratings
from optimizer.model.results.options import OptionFindings
from optimizer.reports.design import ratings
from optimizer.reports.figures import counted
from optimizer.reports.member.first_page.room import clipped
from optimizer.reports.member.first_page.warnings import calling_for_action
from optimizer.reports.options import answer, tables
from optimizer.reports.render import Block, Bullets, Cell, Facts, Group, Heading, Html, Statement, page

_MOST_OPTIONS, _MOST_WARNINGS, _WORDS, _LETTERS = 10, 3, 28, 34


def sheet(findings: OptionFindings, costs: tables.Costs, units: Units) -> Group:
    return Group(list(_blocks(findings, costs, units)), "first-page")


def _blocks(findings: OptionFindings, costs: tables.Costs, units: Units) -> Iterator[Block]:
    scenario, verdict = findings.scenario, answer.verdict(findings)
    yield Heading(clipped(answer.title(findings), 12), 1)
    yield Statement(clipped(answer.recommendation(findings), 2 * _WORDS, units), verdict.look)
    yield Bullets(answer.reasons(findings, brief=True))
    options = tables.with_columns(costs.options(narrow=True), 0, 1, 2, 3, 4, 5, -1)
    for row in (row for row in options.rows if isinstance(row, list)):
        row[:2] = map(_on_one_line, row[:2])
    if left := len(options.rows[_MOST_OPTIONS:]):
        del options.rows[_MOST_OPTIONS:]
        options.insert(Statement(f"And {counted(left, 'more option')}, overleaf.", "note"))
    yield from (options, Statement(answer.basis(findings), "note"))
    if (curve := findings.curve) and curve.steps:
        yield tables.capacity_chart(tables.capacity(curve, scenario.rates.currency), curve, findings)
    rows: dict[str, list[Text | Statement]] = {
        "Rated today": [ratings.summary(governing_ratings(findings.ratings), units)]
        if findings.ratings
        else [],
        "Act on": list(_warnings(findings, units)),
        "Code": [joined([findings.code_title, _overridden(findings)], ". ")],
    }
    yield Facts([(label, lines) for label, lines in rows.items() if lines])
    yield Statement(
        "Overleaf: each option, why some fail, what the figures rest on, and what was not checked.", "note"
    )
    lines = (page.tag("p", f"{step} by, date") for step in ("Prepared", "Approved"))
    yield Html(page.tag("div", *lines, look="signatures"))


def _on_one_line(cell: Cell) -> Cell:
    return replace(cell, look=f"{cell.look} unbroken".strip()) if len(str(cell.value)) <= _LETTERS else cell


def _warnings(findings: OptionFindings, units: Units) -> Iterator[Statement]:
    """Those on the recommended option's safety come before what the present values leave out."""
    own = (findings.recommended or findings.options[0]).measure.warnings
    warnings = [*calling_for_action(own), *findings.omissions]
    yield from (
        Statement(clipped(warning, _WORDS, units), "caution") for warning in warnings[:_MOST_WARNINGS]
    )
    if left := len(warnings[_MOST_WARNINGS:]):
        yield Statement(f"And {left} more.", "bad")


def _overridden(findings: OptionFindings) -> str:
    count = len(findings.scenario.overrides)
    return f"{counted(count, 'rule')} OVERRIDDEN." * bool(count)
