"""The codes side by side, on screen and as compare.xlsx."""

from collections.abc import Iterable, Iterator

from optimizer.messages import Text, joined
from optimizer.model.results.comparison import CodeComparison, UnderCode
from optimizer.reports import figures
from optimizer.reports.design import conditions, parts
from optimizer.reports.render import (
    Block,
    Cell,
    Column,
    Document,
    Gap,
    Heading,
    Sheet,
    Statement,
    Table,
    terminal,
    workbook,
)


def lines(comparison: CodeComparison) -> list[str]:
    return [f"{entry.code}: {_outcome(entry)}" for entry in comparison.codes]


def _outcome(entry: UnderCode) -> str:
    return entry.status + conditions.mark(entry.best.conditions if entry.best else ())


def show(comparison: CodeComparison) -> None:
    blocks: list[Block] = [
        Heading(_title(comparison), 1),
        _table(comparison, _figures(comparison), "0"),
        Gap(),
    ]
    notes = [Statement(joined([e.trust, *e.notes], " "), label=e.code) for e in comparison.codes]
    terminal.show(
        Document(comparison.name, [*blocks, *map(Statement, _sample(comparison)), *notes], comparison.units)
    )


def render(comparison: CodeComparison) -> bytes:
    table = _table(comparison, [*_figures(comparison), *_texts(comparison)], "")
    sheet = Sheet("Codes", [table], _title(comparison), _sample(comparison))
    return workbook.render(Document(comparison.name, [sheet], comparison.units))


def _title(comparison: CodeComparison) -> str:
    return f"{comparison.name}, under each code"


def _table(comparison: CodeComparison, rows: Iterable[tuple[str, Iterable[Text]]], number: str) -> Table:
    columns = [Column("", 30), *(Column(entry.code, 30, number) for entry in comparison.codes)]
    return Table(columns, ([Cell(label, "bold"), *texts] for label, texts in rows))


def _sample(comparison: CodeComparison) -> list[Text]:
    return [
        "Each code has its own load factors and checks. `frpopt run` gives the whole result under one.",
        *(
            joined(["Sample design.", parts.describe(part, comparison.sample)], " ")
            for part in comparison.sample
        ),
    ]


def _figures(comparison: CodeComparison) -> Iterator[tuple[str, list[Text]]]:
    codes, units = comparison.codes, comparison.units
    for effect in ("axial", "flexure", "shear"):
        if any(checks := [entry.bare_check(effect) for entry in codes]):
            yield (
                f"Bare: {effect} utilisation",
                [figures.utilisation(check) if check else "" for check in checks],
            )
    yield (
        "Bare: rating factor",
        [figures.rating(e.findings.assessment.rating_factor) if e.findings else "" for e in codes],
    )
    yield "Outcome", [_outcome(entry) for entry in codes]
    yield (
        f"Cheapest design, {comparison.currency}",
        [figures.total(e.best.cost) if e.best else "" for e in codes],
    )
    cheaper = [entry.findings.alternatives if entry.findings else () for entry in codes]
    if any(cheaper):
        yield (
            f"Cheaper on conditions, {comparison.currency}",
            [f"{figures.total(d[0].cost)} ({conditions.ids(d[0].conditions)})" if d else "" for d in cheaper],
        )
    if comparison.sample:
        stresses: list[Text] = [
            f"{e.frp_stress * units.factor('MPa'):.0f}" if e.frp_stress else "" for e in codes
        ]
        if any(stresses):
            yield f"Sample: FRP at failure, {units.name('MPa')}", stresses
        yield (
            "Sample: all checks",
            [{True: "passes", False: "fails", None: ""}[e.sample_passes] for e in codes],
        )


def _texts(comparison: CodeComparison) -> Iterator[tuple[str, list[Text]]]:
    codes = comparison.codes
    yield "Its parts", [joined(parts.described(e.best.parts if e.best else ()), "\n") for e in codes]
    yield "Its conditions", [conditions.sentences(e.best.conditions if e.best else ()) for e in codes]
    yield "Code", [entry.title for entry in codes]
    yield "How far it can be trusted", [entry.trust for entry in codes]
    yield "Notes", [joined(entry.notes, " ") for entry in codes]
