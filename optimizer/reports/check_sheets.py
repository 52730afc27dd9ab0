"""The sheets that hold checks, and the working behind them."""

import math
from collections.abc import Sequence

from optimizer.model.results import CheckResult, Findings, Step
from optimizer.reports import asides, figures, words
from optimizer.reports.sheet import Book, Cell, Column, Sheet, Styled, measured
from optimizer.reports.units import Verbatim
from optimizer.reports.working import METRIC_ONLY, worked

BARE = "The member as it stands"


def utilisation(check: CheckResult) -> Cell:
    """The number itself; its format says so where it fails, however it rounds."""
    style = "" if check.passed else "bad"
    if not math.isfinite(check.utilisation):
        return Styled(figures.utilisation(check), style)
    return Styled(check.utilisation, style, "0.000" if check.passed else '0.000" fails"')


def checks(book: Book, findings: Findings) -> None:
    columns = [
        *(Column("Check", 34), Column("Clause", 36), Column("Where", 30), Column("At [m]", 9, "0.000")),
        *(Column("Demand", 12, "0.0"), Column("Capacity", 12, "0.0"), Column("Unit", 8)),
        *(Column("Utilisation", 14, "0.000"), Column("Result", 9), Column("Note", 30)),
    ]
    sheet = Sheet(book, "Checks", columns)
    sheet.title(
        "Checks", "Each check at its worst station. A capacity is the design value, after every factor."
    )
    sheet.header(freeze=True)
    for label, results in _subjects(findings):
        sheet.heading(label)
        for check in results:
            result = Styled("passes", "good") if check.passed else Styled("FAILS", "bad")
            note = Styled(words.remark(check), "caution" if words.is_recalled(check) else "")
            scale = book.units.factor(check.unit)
            sheet.line(
                [
                    *(
                        check.title,
                        check.clause,
                        check.where,
                        check.x / 1e3 if math.isfinite(check.x) else None,
                    ),
                    *(measured(check.demand * scale), measured(check.capacity * scale)),
                    *(book.units.name(check.unit), utilisation(check), result, note),
                ]
            )


def working(book: Book, findings: Findings) -> None:
    columns = [Column("Symbol", 28), Column("Formula", 46), Column("With numbers", 54)]
    columns += [Column("Result", 13, "0.0"), Column("Unit", 9)]
    sheet = Sheet(book, "Working", columns)
    sheet.title("Working", f"Each check at its worst station. {words.signs(book.units)}")
    sheet.header(freeze=True)
    for label, results in _subjects(findings):
        sheet.heading(label)
        for check in (check for check in results if check.working):
            sheet.paragraph(
                f"{check.title}: {words.outcome(check, book.units)}", "band" if check.passed else "bad"
            )
            for step in check.working:
                _step(sheet, step)
            sheet.gap()
    asides.write(sheet, findings.asides)


def _step(sheet: Sheet, step: Step) -> None:
    shown = worked(step, sheet.book.units)
    sheet.paragraph(words.step_title(step), "bold caution" if step.recalled else "bold")
    if shown.metric_only:
        sheet.paragraph(METRIC_ONLY, "note")
    for line in shown.lines:
        sheet.line(
            [line.symbol, Verbatim(line.formula), Verbatim(line.numbers), measured(line.value), line.unit]
        )
        if (also := shown.also) and also.name(line.unit) != line.unit:
            sheet.line(
                [None, None, "that is", measured(line.value * also.factor(line.unit)), also.name(line.unit)]
            )


def _subjects(findings: Findings) -> list[tuple[str, Sequence[CheckResult]]]:
    shown = words.examined(findings)
    bare = [] if findings.scenario.member.is_new else [(BARE, findings.assessment.checks)]
    return [*([(shown[0], shown[1].checks)] if shown else []), *bare]
