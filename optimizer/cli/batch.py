"""The command that designs many members as one job."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.commands import Quotes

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
) -> None:
    """Design many members, and price them as one job."""
    from optimizer import _batch
    from optimizer.model.budget import Programme
    from optimizer.reports import save
    from optimizer.reports.batch import terminal
    from optimizer.reports.options import programme

    try:
        result = _batch.batch(
            source,
            base=base,
            out=out,
            quotes=quotes or (),
            jobs=jobs,
            resume=resume,
            reports=reports,
            scheduler=scheduler,
            budget=budget,
        )
    except KeyboardInterrupt:
        print("Stopped. The finished members are kept: add --resume to go on.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    findings = result._findings
    if isinstance(findings, Programme):
        programme.show(findings)
    else:
        terminal.show(findings)
    print(*save.notices(result.files), sep="\n")
    faults = [row.message for row in findings.rows if row.status == "error"]
    for line in terminal.abridged(faults):
        print(line, file=sys.stderr)
    if findings.traces:
        print(findings.traces[0], file=sys.stderr)
        print("This is a fault in frp-optimizer, not in your input. Please report it.", file=sys.stderr)
    raise typer.Exit(3 if findings.traces else 2 if faults else 0)
