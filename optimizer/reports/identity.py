from typing import Any

from optimizer.model.input_hash import input_hash as input_hash
from optimizer.model.scenario import Scenario
from optimizer.reports import title_block as moved


def title_block(scenario: Scenario, command: str) -> Any:
    return moved.title_block(scenario, command).rows
