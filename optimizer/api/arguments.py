"""What the public functions take. A scenario is a path, the name of a shipped one, or a mapping of a file's keys."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from optimizer import files
from optimizer.inputs import scenario as scenarios
from optimizer.inputs.faults import worded_in
from optimizer.inputs.market.quotes import with_quotes
from optimizer.model.scenario import Scenario

AnyPath = str | os.PathLike[str]
Quotes = AnyPath | Iterable[AnyPath]
DEFAULT_SCENARIO = "floor-girder"


def paths(quotes: Quotes) -> list[Path]:
    return [Path(quotes)] if isinstance(quotes, str | os.PathLike) else [Path(quote) for quote in quotes]


def results_folder(name: str, given: AnyPath | None = None) -> Path:
    return Path("results") / files.folder_name(name) if given is None else Path(given)


@contextmanager
def loaded(source: scenarios.Source, quotes: Quotes = (), *, priced: bool = True) -> Iterator[Scenario]:
    """The scenario with its quotes. Bad input that is found while it is in use is worded in its units."""
    scenario = scenarios.load(source, priced=priced)
    with worded_in(scenario.units):
        yield with_quotes(scenario, paths(quotes))
