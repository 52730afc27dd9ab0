"""A batch on screen: its progress, and its summary."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn, TimeRemainingColumn

from optimizer.model.batch import BatchFindings
from optimizer.reports import figures
from optimizer.reports.batch import words
from optimizer.reports.console import Screen
from optimizer.reports.terminal import VERDICTS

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
    screen = Screen()
    screen.say(findings.name, "bold")
    if findings.reused:
        screen.say(f"Resumed: {figures.counted(findings.reused, 'row')} had been finished before.")
    rows = [
        [
            row.case.name,
            row.status,
            f"{figures.money(row.design.cost)} {row.case.scenario.rates.currency}"
            if row.design and row.case.scenario
            else "",
            "see below" if row.status == "error" else words.message(row),
        ]
        for row in findings.rows[:MOST_SHOWN]
    ]
    screen.table(["Member", "Status", "Marginal cost", "Design"], rows, figures=(2,))
    if len(findings.rows) > MOST_SHOWN:
        screen.say(f"and {len(findings.rows) - MOST_SHOWN:,} more.")
    screen.say()
    tally, *lines = words.answer(findings)
    screen.say(tally, VERDICTS[words.tone(findings.rows)])
    for line in lines:
        screen.say(line)
    for warning in findings.warnings:
        screen.say(f"Warning: {warning}", "yellow")
    warnings = [(text, rows) for (kind, text), rows in words.notes(findings).items() if kind == "warning"]
    for text, own in warnings[:_MOST_WARNINGS]:
        screen.say(f"Warning for {words.names(findings, own)}: {text}", "yellow")
    if any(row.notes for row in findings.rows):
        screen.say(
            "The sheet 'Notes' lists all warnings, the rules that rest on recall, and what was not checked."
        )


def abridged(faults: Sequence[str]) -> list[str]:
    more = [f"and {len(faults) - MOST_SHOWN:,} more rows, which the summary lists"] * (
        len(faults) > MOST_SHOWN
    )
    return [*faults[:MOST_SHOWN], *more]
