"""What a report says and draws differently for each kind of member."""

from optimizer.model.member import Member
from optimizer.reports.member.kinds.frp_bar_beam import FrpBarBeam
from optimizer.reports.member.kinds.protocol import Kind
from optimizer.reports.member.kinds.strengthened_beam import StrengthenedBeam


def kind_of(member: Member) -> Kind:
    return FrpBarBeam() if member.is_new else StrengthenedBeam()
