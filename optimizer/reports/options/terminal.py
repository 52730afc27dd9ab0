"""An option study on screen."""

from optimizer.model.options import OptionFindings
from optimizer.reports import words as single
from optimizer.reports.console import Screen
from optimizer.reports.figures import money
from optimizer.reports.options import words
from optimizer.reports.terminal import VERDICTS
from optimizer.reports.units import Units

_HEADERS = ["Option", "Safe?", "Rating", "First cost", "Owner", "Road users", "Present value"]


def show(findings: OptionFindings) -> None:
    screen = Screen(Units.of(findings.scenario))
    screen.say(findings.scenario.name, "bold")
    screen.say(f"{findings.code_title}. {findings.trust}")
    for change in findings.scenario.overrides:
        screen.say(f"Override: {single.override(change)}.", "yellow")
    rows = (words.row(findings, option) for option in words.in_order(findings))
    screen.table(_HEADERS, [[*row[:4], *row[-3:]] for row in rows], figures=(2, 3, 4, 5, 6))
    screen.say(words.basis(findings))
    screen.say()
    verdict, *lines = words.answer(findings)
    screen.say(verdict, VERDICTS[words.tone(findings)])
    for line in lines:
        screen.say(line)
    if findings.curve and findings.curve.steps:
        steps = [
            [f"{target:.2f}", money(cost), check] for target, cost, _, check, _ in words.steps(findings.curve)
        ]
        screen.say()
        screen.table(["Target rating", "Cheapest FRP", "Governing check"], steps, figures=(0, 1))
        screen.say()
    for warning in findings.warnings:
        screen.say(f"Warning: {warning}", "yellow")
