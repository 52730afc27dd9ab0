"""What a report says and draws differently for each kind of member."""

from optimizer.model.scenario import Scenario
from optimizer.reports.member.kinds.column import JacketedColumn
from optimizer.reports.member.kinds.frp_bar_beam import FrpBarBeam
from optimizer.reports.member.kinds.protocol import MemberReport
from optimizer.reports.member.kinds.strengthened_beam import StrengthenedBeam


def kind_of(scenario: Scenario) -> MemberReport:
    kinds: dict[str, MemberReport] = {
        "beam": StrengthenedBeam(),
        "frp-bar-beam": FrpBarBeam(),
        "column": JacketedColumn(),
    }
    return kinds[scenario.kind]
