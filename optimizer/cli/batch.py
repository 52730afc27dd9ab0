"""The command that designs many members as one order."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import optimizer
from optimizer.cli.commands import Quotes
from optimizer.files import notice
from optimizer.messages import say, worded

INTERRUPTED = 130


def batch(
    source: Annotated[
        str,
        typer.Argument(
            metavar="INPUT",
            help="A folder of scenarios, a .csv or .xlsx table of changes, or a shipped batch.",
        ),
    ],
    base: Annotated[
        str | None, typer.Option(metavar="SCENARIO", help="What the rows change, unless they name their own.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. By default results/<input name>.")
    ] = None,
    quotes: Quotes = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes. By default all cores.")
    ] = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Redo only the members that are unfinished or have changed.")
    ] = False,
    reports: Annotated[bool, typer.Option("--reports", help="Write each member's report too.")] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Use the workers of this dask scheduler.")
    ] = None,
    budget: Annotated[
        str | None,
        typer.Option(
            metavar="AMOUNT", help="Study each bridge's options, and spend this where it gives most."
        ),
    ] = None,
    years: Annotated[int, typer.Option(metavar="N", help="Spread the budget evenly over so many years.")] = 1,
    carry: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN", help="Copy a column of your own into the summary. Repeat it, or give 'all'."
        ),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Of a table that is not in Unicode, such as windows-1250."),
    ] = None,
) -> None:
    """Design many members, and price them as one order."""
    from optimizer.reports.batch.terminal import abridged

    try:
        result = optimizer.batch(
            source,
            base=base,
            out=out,
            quotes=quotes or (),
            jobs=jobs,
            resume=resume,
            reports=reports,
            scheduler=scheduler,
            budget=budget,
            years=years,
            carry=carry or (),
            encoding=encoding,
        )
    except KeyboardInterrupt:
        print("Stopped. The finished members are kept: add --resume to go on.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    findings = result._findings
    result._show()
    print(*map(notice, result.files), sep="\n")
    faults = [worded(row.fault, findings.units) for row in findings.rows if row.status == "error"]
    for line in abridged(faults):
        print(line, file=sys.stderr)
    if findings.tracebacks:
        print(findings.tracebacks[0], say("program-fault", error=None), sep="\n", file=sys.stderr)
    raise typer.Exit(3 if findings.tracebacks else 2 if faults else 0)
