"""The member that a scenario describes. Each kind of member has a module here, and a line in `READERS`."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from optimizer.inputs.faults import Faults
from optimizer.inputs.members import beam, frp_bar_beam
from optimizer.inputs.schema.scenario import PartKeys, ScenarioKeys
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.scenario import Kind, Scenario


class Reader(Protocol):
    def describes(self, keys: ScenarioKeys) -> bool:
        """Whether the scenario is of this kind."""

    def read_member(self, keys: ScenarioKeys, faults: Faults) -> Member:
        """A key that this kind would ignore is a fault."""

    def place_part(self, part: Part, keys: PartKeys, earlier: Sequence[Part], scenario: Scenario) -> Part:
        """Complete a part of a design, which has its product, face and extent. A ValueError refuses it."""


READERS: Mapping[Kind, Reader] = {"frp-bar-beam": frp_bar_beam, "beam": beam}
"""By `Scenario.kind`. The first that describes a scenario reads it."""


def kind_of(keys: ScenarioKeys) -> Kind:
    return next(kind for kind, reader in READERS.items() if reader.describes(keys))
