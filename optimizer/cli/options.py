"""The command that compares a bridge owner's options."""

import typer

import optimizer
from optimizer.cli.commands import Out, Quotes, Scenario


def options(scenario: Scenario, out: Out = None, quotes: Quotes = None) -> None:
    """Compare the owner's options over their life."""
    from optimizer.reports import save
    from optimizer.reports.options import terminal

    result = optimizer.options(scenario, quotes=quotes or ())
    written = result.save(out)
    terminal.show(result._findings)
    print(*save.notices(written), sep="\n")
    raise typer.Exit(0 if result.recommended else 1)
