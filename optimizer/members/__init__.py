"""The kinds of member. Each is a package behind `protocol.PreparedMember`, and is listed here."""

from collections.abc import Sequence

from optimizer.members.protocol import PreparedMember
from optimizer.model.design import Part
from optimizer.model.scenario import Kind, Scenario


def kind_of(scenario: Scenario) -> type[PreparedMember]:
    from optimizer.members.beam.kind import StrengthenedBeam
    from optimizer.members.bridge.kind import Bridge
    from optimizer.members.column.kind import JacketedColumn
    from optimizer.members.frp_bar_beam.kind import FrpBarBeam

    kinds: dict[Kind, type[PreparedMember]] = {
        "beam": StrengthenedBeam,
        "frp-bar-beam": FrpBarBeam,
        "column": JacketedColumn,
    }
    return Bridge if scenario.deck else kinds[scenario.kind]


def prepare(scenario: Scenario, parts: Sequence[Part] = ()) -> PreparedMember:
    """`parts` are those of a design to be checked."""
    return kind_of(scenario)(scenario, parts)
