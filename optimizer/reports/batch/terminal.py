"""A batch on screen: its progress, and its summary."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn, TimeRemainingColumn

from optimizer.model.results.batch import BatchFindings, BatchRun
from optimizer.reports.batch import answer
from optimizer.reports.figures import counted, money
from optimizer.reports.render import MONEY, Block, Column, Document, Gap, Heading, Statement, Table, terminal

MOST_SHOWN = 30
_MOST_WARNINGS = 5


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """A bar with the time left, on a terminal only."""
    console = Console(stderr=True)
    columns = (
        TextColumn("{task.description}"),
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
        "left",
    )
    bar = Progress(*columns, console=console, transient=True, refresh_per_second=4, speed_estimate_period=120)
    stages: dict[tuple[str, int], TaskID] = {}

    def tell(stage: str, done: int, total: int) -> None:
        if (stage, total) not in stages:
            if stages:
                bar.remove_task(stages.popitem()[1])
            stages[stage, total] = bar.add_task(stage, total=total)
        bar.update(stages[stage, total], completed=done)

    if not console.is_terminal:
        yield lambda stage, done, total: None
        return
    with bar:
        yield tell


def show(findings: BatchFindings) -> None:
    costs = ["Marginal cost", *["As a job of its own"] * any(row.alone for row in findings.rows)]
    table = Table(
        [
            Column("Member"),
            Column("Status"),
            *(Column(cost, number=MONEY) for cost in costs),
            Column("Design"),
        ]
    )
    for row in findings.rows[:MOST_SHOWN]:
        scenario, designs = row.case.scenario, (row.design, row.alone)[: len(costs)]
        shown = (f"{money(d.cost)} {scenario.rates.currency}" if d and scenario else "" for d in designs)
        table.add(
            row.case.name, row.status, *shown, "see below" if row.status == "error" else answer.outcome(row)
        )
    notes = answer.notes(findings, findings.units)
    warnings = [
        Statement(text, "caution", f"Warning for {answer.names(findings, rows)}")
        for (kind, text), rows in notes.items()
        if kind == "warning"
    ]
    more = "The sheet 'Notes' lists all warnings, the rules that rest on recall, and what was not checked."
    notices = [*warnings[:_MOST_WARNINGS], Statement(more * bool(notes))]
    show_summary(findings, table, len(findings.rows), answer.statements(findings), notices)


def show_summary(
    run: BatchRun, table: Table, rows: int, verdict: Sequence[Block], notices: Sequence[Block]
) -> None:
    """The layout of every batch, with or without a budget. The `table` holds the first of so many `rows`."""
    blocks = [
        Heading(run.name, 1),
        Statement(f"Resumed: {counted(run.reused, 'row')} had been finished before." * bool(run.reused)),
        table,
        Statement(f"and {rows - MOST_SHOWN:,} more." * (rows > MOST_SHOWN)),
        Gap(),
        *verdict,
        *(Statement(warning, "caution", "Warning") for warning in run.warnings),
        *notices,
    ]
    terminal.show(Document(run.name, blocks, run.units))


def abridged(faults: Sequence[str]) -> list[str]:
    hidden = len(faults) - MOST_SHOWN
    return [*faults[:MOST_SHOWN], *[f"and {hidden:,} more rows, which the summary lists"] * (hidden > 0)]
