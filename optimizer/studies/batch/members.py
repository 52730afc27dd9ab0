"""The members that could be read, ready to be sent to workers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from optimizer.model.batch import Case
from optimizer.model.scenario import Scenario
from optimizer.studies.batch import pricing
from optimizer.studies.batch.plain import Plain
from optimizer.studies.batch.state import digest
from optimizer.studies.batch.workers import Ask


@dataclass(eq=False)
class Member:
    """`row` is its place in the batch. `inputs` is a digest of all in its scenario but the name and the source,
    so that a member that is renamed or moved is not designed again."""

    row: int
    scenario: Scenario
    inputs: str
    codec: Plain

    def ask(self, data: Any = None) -> Ask:
        return Ask(self.scenario, self.inputs, data)


def prepare(cases: Iterable[Case]) -> Iterator[tuple[Case, Member | None]]:
    """Members with the same products and rates are given one copy of them, and share one codec."""
    markets: dict[str, tuple[Scenario, Plain]] = {}
    for row, case in enumerate(cases):
        if (scenario := case.scenario) is None:
            yield case, None
            continue
        if (market := digest(scenario.products, scenario.rates)) not in markets:
            markets[market] = scenario, Plain(pricing.products(scenario))
        first, codec = markets[market]
        inputs = digest(market, replace(scenario, name="", source="", products=(), design=()))
        scenario = replace(scenario, products=first.products, rates=first.rates, design=())
        yield replace(case, scenario=scenario), Member(row, scenario, inputs, codec)
