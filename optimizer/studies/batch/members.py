"""Reads the members of a batch, and makes them ready to be sent to workers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from optimizer.inputs.cache import caching_reads
from optimizer.messages import SI, US, Units
from optimizer.model.errors import InputError
from optimizer.model.input_hash import digest
from optimizer.model.results.batch import Case
from optimizer.model.scenario import Scenario
from optimizer.studies.batch import pricing
from optimizer.studies.batch.codec import Codec
from optimizer.studies.batch.workers import Progress, TaskInput

Readers = Sequence[Callable[[], Case]]
"""Each reads one member when it is called."""


@dataclass(eq=False)
class BatchMember:
    """`row` is its place in the batch. `inputs` is a digest of all in its scenario but the name and the source,
    so that a member that is renamed or moved is not designed again."""

    row: int
    scenario: Scenario
    inputs: str
    codec: Codec

    def task_input(self, data: Any = None) -> TaskInput:
        return TaskInput(self.scenario, self.inputs, data)


def read_all(readers: Readers, progress: Progress) -> tuple[list[Case], list[BatchMember]]:
    """Every row, and the members of those that have no fault."""
    with caching_reads():
        read = list(_read(readers, progress))
    cases = [case for case, _ in read]
    # A fault that every row shares is in a catalog or a quote, and must not replace earlier results.
    if len(cases) > 1 and (common := set.intersection(*(set(case.faults) for case in cases))):
        raise InputError(*(fault for fault in cases[0].faults if fault in common))
    return cases, [member for _, member in read if member]


def units_of(members: Sequence[BatchMember]) -> Units:
    """A summary is in US units where all its members ask for them."""
    return US if {member.scenario.units for member in members} == {"us"} else SI


def _read(readers: Readers, progress: Progress) -> Iterator[tuple[Case, BatchMember | None]]:
    """Members with the same products and rates are given one copy of them, and share one codec."""
    markets: dict[str, tuple[Scenario, Codec]] = {}
    for row, read in enumerate(readers):
        case = read()
        progress("Reading", row + 1, len(readers))
        if (scenario := case.scenario) is None:
            yield case, None
            continue
        if (market := digest(scenario.products, scenario.rates)) not in markets:
            markets[market] = scenario, Codec(pricing.products(scenario))
        first, codec = markets[market]
        inputs = digest(market, replace(scenario, name="", source="", products=(), design=()))
        scenario = replace(scenario, products=first.products, rates=first.rates, design=())
        yield replace(case, scenario=scenario), BatchMember(row, scenario, inputs, codec)
