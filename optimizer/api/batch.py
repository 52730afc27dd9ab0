"""Many members in one run: as one order, or as a stock of bridges under a budget."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer import files
from optimizer.api import options
from optimizer.api.arguments import AnyPath, Quotes, paths, results_folder
from optimizer.api.base import Outcome, Reports, frame
from optimizer.inputs import batch as inputs
from optimizer.inputs.scenario.options import read_budget
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.results.batch import BatchFindings
from optimizer.model.results.budget import Programme
from optimizer.reports.batch import answer, summary_json, terminal, workbook
from optimizer.reports.member.files import contents as member_files
from optimizer.reports.options import programme, programme_json, programme_workbook
from optimizer.reports.options.answer import description_with_parts
from optimizer.reports.records import Record, as_json
from optimizer.studies.batch import study
from optimizer.studies.batch.workers import Settings
from optimizer.studies.options import stock

if TYPE_CHECKING:
    from pandas import DataFrame


class Batch(Outcome[Any]):
    """What `batch` found. Making it writes the summary into `folder`."""

    def __init__(self, findings: BatchFindings | Programme, folder: Path) -> None:
        reports: Reports[Any]
        self._row: Callable[[Any], Record]
        if isinstance(findings, Programme):
            reports = Reports(programme_json.record, programme.lines, programme.show, _programme_files)
            self._row = programme_json.frame_row
        else:
            reports = Reports(summary_json.record, answer.lines, terminal.show, _order_files)
            self._row = summary_json.frame_row
        super().__init__(findings, reports, findings.name)
        self._files = files.write(reports.files(findings), folder)

    @property
    def rows(self) -> DataFrame:
        """One row for each member, in input order, with a column for each key that is swept."""
        return frame(map(self._row, self._findings.rows))

    @property
    def files(self) -> list[Path]:
        """The paths of summary.xlsx and summary.json."""
        return list(self._files)


def batch(
    source: AnyPath,
    *,
    base: AnyPath | None = None,
    out: AnyPath | None = None,
    quotes: Quotes = (),
    jobs: int | None = None,
    resume: bool = False,
    reports: bool = False,
    scheduler: str | None = None,
    budget: float | str | None = None,
    carry: str | Sequence[str] = (),
    encoding: str | None = None,
    years: int = 1,
) -> Batch:
    """Design a folder of scenarios, or a table of changes to `base`, and price the members as one order.

    Finished members and the summary are written into `out`, by default results/<name of the source>. A bad row
    raises nothing: its status is "error". `jobs` is the number of processes, and `scheduler` the address of a
    dask scheduler to use instead. With a `budget`, such as 500000 or "500000 EUR", each row is a bridge whose
    options are studied, and the money goes where it gives the most. `carry` names the table's own columns that
    go into the summary, or is "all". `encoding` is that of a table that is not in Unicode, such as "windows-1250".
    A budget may come in equal parts over `years`.
    """
    if jobs is not None and jobs < 1:
        raise InputError(say("argument-under-one", names="jobs"))
    if jobs is not None and scheduler is not None:
        raise InputError(say("batch-jobs-and-scheduler"))
    if not (isinstance(years, int) and 1 <= years <= (1 if budget is None else stock.MOST_YEARS)):
        raise InputError(say("budget-years", most=stock.MOST_YEARS))
    money = None if budget is None else read_budget(budget)
    path = inputs.locate(source)
    name = path.resolve().name if path.is_dir() else path.stem
    readers = inputs.members(
        path, base, paths(quotes), [carry] if isinstance(carry, str) else carry, encoding
    )
    folder, warnings = results_folder(name, out), inputs.encoding_warnings(path, encoding)
    found: BatchFindings | Programme
    with terminal.progress() as progress:
        settings = Settings(folder, progress, jobs, scheduler, resume)
        if money is None:
            found = study.run(name, readers, settings, member_files if reports else None)
        else:
            render = options.files if reports else None
            found = stock.run(name, readers, settings, render, description_with_parts, *money, years)
        progress("Writing the summary", 0, 1)
        return Batch(replace(found, warnings=(*warnings, *found.warnings)), folder)


def _order_files(findings: BatchFindings) -> dict[str, bytes]:
    return {"summary.xlsx": workbook.render(findings), "summary.json": summary_json.render(findings)}


def _programme_files(found: Programme) -> dict[str, bytes]:
    return {
        "summary.xlsx": programme_workbook.render(found),
        "summary.json": as_json(programme_json.record(found)),
    }
