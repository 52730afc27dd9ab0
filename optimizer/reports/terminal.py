"""The summary on screen."""

from optimizer.model.results import Findings
from optimizer.reports import figures, procurement, words
from optimizer.reports.console import Screen
from optimizer.reports.units import Units

TOP = 5
VERDICTS = {"good": "bold green", "caution": "bold yellow", "bad": "bold red"}


def show(findings: Findings) -> None:
    units = Units.of(findings.scenario)
    screen = Screen(units)
    screen.say(findings.scenario.name, "bold")
    screen.say(f"{findings.code_title}. {findings.trust}")
    for override in findings.scenario.overrides:
        screen.say(f"Override: {words.override(override)}.", "yellow")
    screen.say()
    verdict, *reasons = words.answer(findings, units)
    screen.say(verdict, VERDICTS[words.tone(findings)])
    for line in reasons:
        screen.say(line)
    if len(findings.designs) > 1:
        screen.say()
        _ranking(screen, findings)
    if findings.scenario.rates.quotes and procurement.bids(findings):
        screen.say()
        _suppliers(screen, findings)
    if findings.warnings:
        screen.say()
    for warning in findings.warnings:
        screen.say(f"Warning: {warning}", "yellow")


def _suppliers(screen: Screen, findings: Findings) -> None:
    headers = ["Supplier", findings.scenario.rates.currency, "Difference", *procurement.HEADERS]
    screen.table(headers, [bid.row for bid in procurement.bids(findings)], figures=(1, 2))


def _ranking(screen: Screen, findings: Findings) -> None:
    rows = [
        [
            str(rank),
            figures.total(design.cost),
            words.products_of(design.parts, "*"),
            design.governing.id,
            figures.utilisation(design.governing),
        ]
        for rank, design in enumerate(findings.designs[:TOP], 1)
    ]
    headers = ["Rank", findings.scenario.rates.currency, "Products", "Governing", "Utilisation"]
    screen.table(headers, rows, figures=(0, 1, 4))
    if footnote := words.footnote(findings.designs[:TOP]):
        screen.say(footnote)
