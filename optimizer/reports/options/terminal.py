"""An option study on screen."""

from optimizer.messages import Units, joined
from optimizer.model.results.options import OptionFindings
from optimizer.reports.options import answer, tables
from optimizer.reports.render import Block, Document, Gap, Heading, Statement, terminal
from optimizer.reports.title_block import override


def show(findings: OptionFindings) -> None:
    scenario = findings.scenario
    blocks: list[Block] = [
        Heading(scenario.name, 1),
        Statement(joined([findings.code_title, findings.trust], ". ")),
        *(Statement(override(change), "caution", "Override") for change in scenario.overrides),
        tables.with_columns(tables.Costs(findings).options(narrow=True), 0, 1, 2, 3, -3, -2, -1),
        Statement(answer.basis(findings)),
        Gap(),
        answer.verdict(findings),
        *map(Statement, answer.reasons(findings)),
    ]
    if findings.curve and findings.curve.steps:
        blocks += [
            Gap(),
            tables.with_columns(tables.capacity(findings.curve, scenario.rates.currency), 0, 1, 3),
            Gap(),
        ]
    blocks += [Statement(warning, "caution", "Warning") for warning in findings.warnings]
    terminal.show(Document(scenario.name, blocks, Units.named(scenario.units)))
