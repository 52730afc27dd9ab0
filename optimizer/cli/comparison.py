"""The command that sets the design codes side by side."""

import optimizer
from optimizer.cli.commands import Out, Quotes, Scenario


def compare(scenario: Scenario, out: Out = None, quotes: Quotes = None) -> None:
    """Set one member under every design code, side by side."""
    from optimizer.reports import codes, save

    result = optimizer.compare(scenario, quotes=quotes or ())
    written = result.save(out)
    codes.show(result._comparison)
    print(*save.notices(written), sep="\n")
