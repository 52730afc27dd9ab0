"""The command that sets the design codes side by side."""

import optimizer
from optimizer.cli.commands import Out, Scenario


def compare(scenario: Scenario, out: Out = None) -> None:
    """Set one member under every design code, side by side."""
    from optimizer.reports import codes, save

    result = optimizer.compare(scenario)
    written = result.save(out)
    codes.show(result._comparison)
    print(*save.notices(written), sep="\n")
