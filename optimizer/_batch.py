"""The public function that designs many members as one job."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer._api import AnyPath, Quotes, paths
from optimizer.inputs import batch as inputs
from optimizer.inputs.scenario.options import read_budget
from optimizer.model.batch import BatchFindings
from optimizer.model.budget import Programme
from optimizer.model.errors import InputError
from optimizer.reports import save
from optimizer.reports.batch import document, terminal, words, workbook
from optimizer.reports.options import programme, programme_workbook
from optimizer.studies.batch import study
from optimizer.studies.options import stock

if TYPE_CHECKING:
    from pandas import DataFrame


class Batch:
    """What `batch` found."""

    def __init__(self, findings: BatchFindings | Programme, files: list[Path]) -> None:
        self._findings, self._files = findings, files

    @property
    def rows(self) -> DataFrame:
        """One row for each member, in input order, with a column for each key that is swept."""
        found = self._findings
        return programme.frame(found) if isinstance(found, Programme) else document.frame(found)

    @property
    def files(self) -> list[Path]:
        """The paths of summary.xlsx and summary.json."""
        return list(self._files)

    def to_dict(self) -> dict[str, Any]:
        """The content of summary.json."""
        found = self._findings
        return programme.document(found) if isinstance(found, Programme) else document.document(found)

    def __str__(self) -> str:
        found = self._findings
        return "\n".join(programme.answer(found) if isinstance(found, Programme) else words.answer(found))

    def __repr__(self) -> str:
        return f"<Batch {self._findings.name!r}: {len(self._findings.rows)} rows>"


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
) -> Batch:
    """Design a folder of scenarios, or a table of changes to `base`, and price the members as one job.

    Finished members and the summary are written into `out`, by default results/<name of the source>. A bad row
    raises nothing: its status is "error". `jobs` is the number of processes, and `scheduler` the address of a
    dask scheduler to use instead. With a `budget`, such as 500000 or "500000 EUR", each row is a bridge whose
    options are studied, and the money goes where it gives the most.
    """
    if jobs is not None and jobs < 1:
        raise InputError("jobs must be 1 or more")
    if jobs is not None and scheduler is not None:
        raise InputError(
            "--jobs counts local processes and --scheduler uses a cluster's workers; give one of them"
        )
    money = None if budget is None else read_budget(budget)
    path = inputs.locate(source)
    name = path.resolve().name if path.is_dir() else path.stem
    pending = inputs.members(path, base, paths(quotes))
    folder = Path("results") / save.folder_name(name) if out is None else Path(out)
    how: dict[str, Any] = {"jobs": jobs, "scheduler": scheduler, "resume": resume, "reports": reports}
    findings: BatchFindings | Programme
    with terminal.progress() as progress:
        if money is None:
            findings = study.run(name, pending, folder, progress, **how)
            book, record = workbook.render(findings), document.render(findings)
        else:
            findings = stock.run(name, pending, folder, progress, *money, **how)
            book, record = programme_workbook.render(findings), save.as_json(programme.document(findings))
    return Batch(findings, save.write({"summary.xlsx": book, "summary.json": record}, folder))
