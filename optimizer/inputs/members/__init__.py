"""The member that a scenario describes. Each kind of member has a module here, and a line in `READERS`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol

from optimizer.inputs.faults import Faults
from optimizer.inputs.members import beam, column, frp_bar_beam
from optimizer.inputs.members.loads import Forces
from optimizer.inputs.schema.column import ColumnKeys
from optimizer.inputs.schema.scenario import MemberKeys, PartKeys, ScenarioKeys
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.scenario import Kind, Scenario


class Reader(Protocol):
    def describes(self, keys: ScenarioKeys) -> bool:
        """Whether the scenario is of this kind."""

    def read_member(self, keys: ScenarioKeys, faults: Faults) -> Member:
        """A key that this kind would ignore is a fault."""

    def member_table(self, keys: ScenarioKeys) -> MemberKeys | ColumnKeys:
        """The table that says how many members there are, and whether their weight is added."""

    def read_forces(self, keys: ScenarioKeys, member: Member, folder: Path, faults: Faults) -> Forces: ...

    def check_scope(self, scenario: Scenario, faults: Faults) -> None:
        """Refuse, or warn of, what this kind's rules cannot judge."""

    def place_part(self, part: Part, keys: PartKeys, earlier: Sequence[Part], scenario: Scenario) -> Part:
        """Complete a part of a design, which has its product, face and extent. A ValueError refuses it."""


READERS: Mapping[Kind, Reader] = {"column": column, "frp-bar-beam": frp_bar_beam, "beam": beam}
"""By `Scenario.kind`. The first that describes a scenario reads it."""


def kind_of(keys: ScenarioKeys) -> Kind:
    return next(kind for kind, reader in READERS.items() if reader.describes(keys))
