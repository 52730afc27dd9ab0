"""summary.xlsx of a batch with a budget."""

from io import BytesIO

from xlsxwriter import Workbook

from optimizer.model.budget import Course, Programme
from optimizer.reports import figures
from optimizer.reports.options import programme as words
from optimizer.reports.rates import MONEY
from optimizer.reports.sheet import Book, Cell, Column, Sheet, Styled

_LOOKS = {
    "adequate": "good",
    "strengthened": "good",
    "deficient": "caution",
    "infeasible": "bad",
    "error": "bad",
}


def render(programme: Programme) -> bytes:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook, programme.name)
        _programme(book, programme)
        if programme.upgrades:
            _upgrades(book, programme)
        _options(book, programme)
        sheet = Sheet(book, "Notes", [Column("Note", 100), Column("Bridges", 44)])
        sheet.title("Warnings, codes, and what was not checked")
        sheet.header(freeze=True)
        for note, bridges in words.notes(programme).items():
            sheet.line([note, "all" if len(bridges) == len(programme.rows) else words.names(bridges)])
    return content.getvalue()


def _sums(programme: Programme, *titles: str) -> list[Column]:
    return [Column(f"{title} [{programme.currency}]", 14, MONEY) for title in titles]


def _name(course: Course) -> Cell:
    look = "bad" if not course.safe else "caution" * (words.name(course) != course.name)
    return Styled(words.name(course), look)


def _programme(book: Book, programme: Programme) -> None:
    columns = [Column("Bridge", 22), Column("Status", 14), Column("Option", 28)]
    sheet = Sheet(
        book, "Programme", [*columns, *_sums(programme, "First cost", "Benefit"), Column("What it is", 80)]
    )
    sheet.title(programme.name, words.BENEFIT)
    for line in words.answer(programme):
        sheet.paragraph(line, "bad" if line.startswith("UNSAFE") else "")
    for warning in programme.warnings:
        sheet.paragraph(f"Warning: {warning}", "caution")
    sheet.gap()
    sheet.header()
    first = sheet.row
    for bridge in programme.rows:
        course, funded = bridge.course, bridge.funded
        sheet.line(
            [
                *(
                    bridge.name,
                    Styled(bridge.status, _LOOKS[bridge.status]),
                    _name(course) if course else None,
                ),
                *((funded.cost, funded.benefit) if funded else (None, None)),
                course.description if course else bridge.message,
            ]
        )
    sheet.filter(first)


def _upgrades(book: Book, programme: Programme) -> None:
    further, benefit, needed = _sums(programme, "Further cost", "Further benefit", "Budget needed")
    columns = [Column("Bridge", 22), Column("Option", 36), Column("In place of", 36), further, benefit]
    sheet = Sheet(book, "Next money", [*columns, Column("Net benefit over cost", 11, "0.0"), needed])
    sheet.title(
        words.NEXT,
        "The programme is kept, and each line is added to those above it. A new run with that budget may do better.",
    )
    sheet.header(freeze=True)
    for step in programme.upgrades:
        now = _name(step.bridge.course) if step.bridge.course else None
        sums = step.cost, step.benefit, step.benefit / step.cost, step.budget
        sheet.line([step.bridge.name, _name(step.course), now, *sums])


def _options(book: Book, programme: Programme) -> None:
    columns = [Column("Bridge", 22), Column("Option", 40), Column("Chosen", 10), Column("Rating", 10, "0.00")]
    sums = _sums(programme, "First cost", "Owner's present value", "Users' present value", "Benefit")
    sheet = Sheet(book, "Options", [*columns, *sums])
    sheet.title(
        "Each bridge's fall-back and its safe works",
        "The figures are those of the run. With --reports, each bridge gets a workbook that follows its rates.",
    )
    sheet.header(freeze=True)
    first = sheet.row
    for bridge in programme.rows:
        for own in (bridge.fallback, *bridge.works) if bridge.fallback else ():
            rating = figures.rating(own.rating)
            chosen = "yes" if own is bridge.course else None
            shown = float(rating) if rating[0].isdigit() else rating
            sheet.line([bridge.name, _name(own), chosen, shown, own.cost, own.owner, own.users, own.benefit])
    sheet.filter(first)
