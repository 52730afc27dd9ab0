"""The working as the appendix of the page: each check as clause, formula, numbers and result."""

from collections.abc import Iterator

from markupsafe import Markup

from optimizer.messages import Units, worded
from optimizer.model.results.findings import CheckResult, Findings, Line, Step
from optimizer.reports.design.checks import outcome
from optimizer.reports.figures import CONFIRM
from optimizer.reports.member.chapters import checks
from optimizer.reports.member.working import forces, mathml
from optimizer.reports.member.working.clause_units import (
    METRIC_ONLY,
    Worked,
    conventions,
    is_trivial,
    restated,
    worked,
)
from optimizer.reports.render import Block, Group, Heading, Html, Statement
from optimizer.reports.render.page import tag


def appendix(findings: Findings, units: Units) -> Block:
    """Of the first group of checks. A step that several checks share is worked once."""
    if not (groups := checks.groups(findings)):
        return Group([])
    (heading, results), *others = groups
    note = (
        f"{conventions(units)} A section solve is an iteration: it prints the strains and forces that it found, whose "
        f"balance can be checked.{' The workbook has the working of the bare member too.' * bool(others)}"
    )
    blocks = [
        Heading(f"Working: {heading.lower()}"),
        Statement(note, "note"),
        *forces.printed(findings, results, units),
    ]
    first_seen: dict[Step, int] = {}
    for number, check in enumerate(results, 1):
        if check.working:
            content = _check(check, number, first_seen, units)
            blocks.append(Html(tag("section", *content, look="check", id=f"check-{number}")))
    return Group(blocks, "appendix")


def _check(check: CheckResult, number: int, first_seen: dict[Step, int], units: Units) -> Iterator[str]:
    title, where = worded(check.title, units), f" ({worded(check.where, units)})" if check.where else ""
    yield tag("h3", f"{number}. {title}{where} ", tag("span", worded(check.clause, units), look="source"))
    for step in check.working:
        shown, name = worked(step, units), mathml.prose(worded(step.title, units).rstrip("."))
        if (first := first_seen.setdefault(step, number)) != number:
            link = tag("a", f"check {first}", href=f"#check-{first}")
            results = [", " + _given(line, units) for line in shown.lines[-2:] if line.formula]
            yield tag("p", name, ": as under ", link, *results, ".", look="again")
        else:
            confirm = " " + tag("span", CONFIRM, look="caution") if step.recalled else ""
            head = tag(
                "h4", tag("span", name), " ", tag("span", worded(step.source, units), confirm, look="source")
            )
            yield tag(
                "div", head, *(_clause(step, shown, units) if step.given else [_solve(shown)]), look="step"
            )
    ending, look = (", passes.", "good") if check.passed else (".", "bad")
    yield tag("p", f"{title}: {worded(outcome(check), units)}{ending}", look=f"outcome {look}")


def _solve(shown: Worked) -> Markup:
    figures = (
        tag(
            "p",
            tag("span", mathml.symbol(line.symbol)),
            " ",
            tag("span", _figure(line.value, line.unit), look="figure"),
        )
        for line in shown.lines
    )
    return tag("div", *figures, look="solve")


def _clause(step: Step, shown: Worked, units: Units) -> Iterator[Markup]:
    given = Markup("; ").join(_given(line, units) for line in shown.given)
    metric = " " + tag("b", METRIC_ONLY) if shown.metric_only else ""
    yield tag("p", "With ", given, ". ", mathml.prose(worded(step.remark, units)), metric, look="known")
    for index, line in enumerate(shown.lines):
        forms = [mathml.formula(line.formula)]
        forms += [] if is_trivial(line) else [mathml.formula(line.formula, shown.known_at(index))]
        result = tag("span", "= ", _amount(line, units), look="result")
        right = Markup(" ").join([*(tag("span", "= ", form) for form in forms), result])
        yield tag("div", tag("div", mathml.symbol(line.symbol)), tag("div", right), look="line")


def _given(line: Line, units: Units) -> Markup:
    return tag("span", mathml.symbol(line.symbol), " = ", _amount(line, units), look="given")


def _amount(line: Line, units: Units) -> Markup:
    return Markup(" = ").join(_figure(*pair) for pair in [(line.value, line.unit), *restated(line, units)])


def _figure(value: float, unit: str) -> Markup:
    return mathml.number(value) + " " * (unit not in ("", "°")) + unit
