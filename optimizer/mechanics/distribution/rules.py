"""Which rule shares out a deck's traffic. That follows from its vehicles, and not from the design code."""

from collections.abc import Sequence
from itertools import pairwise

from optimizer.mechanics import two_stages, vehicles
from optimizer.mechanics.distribution import load_model_1, lrfd
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.messages import Text, say
from optimizer.model.deck import Layout, Shares
from optimizer.model.loads import GirderName
from optimizer.model.member import Member, Section
from optimizer.model.traffic import Vehicle


def distribute(
    layout: Layout, member: Member, traffic: Sequence[Vehicle], is_rated: bool
) -> tuple[dict[GirderName, Shares], Text]:
    """The shares of each kind of girder, and the rule in words. Of several spans, the worst counts throughout."""
    lines = [line for line, _ in member.supports]
    spans = [end - start for start, end in pairwise(lines)]
    if not spans:
        raise ValueError(say("deck-is-cantilever"))
    if is_rated or all(vehicles.is_one_of(vehicle, vehicles.AMERICAN) for vehicle in traffic):
        found = [_by_lrfd(layout, member.section, span) for span in spans]
        method = say(
            "deck-by-lrfd" if layout.girders else "deck-by-strips", lanes=lrfd.design_lanes(layout.roadway)
        )
    elif layout.girders and all(vehicles.is_one_of(vehicle, ("lm1",)) for vehicle in traffic):
        found = [load_model_1.shares(layout, span) for span in spans]
        method = say(f"deck-by-{load_model_1.method(layout, min(spans))}", lanes=load_model_1.lanes(layout))
    else:
        raise ValueError(say("deck-has-no-rule"))
    return {name: _worst([shares[name] for shares in found]) for name in found[0]}, method


def stiffness(section: Section) -> float:
    """K_g is the second moment of a T-beam's stem, or of an I-girder, about the middle of the slab."""
    if section.precast:
        girder = two_stages.girder_alone(section)
        e_g = girder.centroid - section.flange_thickness / 2
        return float(girder.inertia + girder.area * e_g**2) / section.precast.modular_ratio
    whole, width, slab = (
        gross(outline(section, section.height)),
        section.flange_width,
        section.flange_thickness,
    )
    return float(whole.inertia + whole.area * (whole.centroid - slab / 2) ** 2 - width * slab**3 / 12)


def _by_lrfd(layout: Layout, section: Section, span: float) -> dict[GirderName, Shares]:
    if not layout.girders:
        return {"interior": lrfd.slab_shares(layout, span, section.width)}
    if section.shape not in ("tee", "i-girder"):
        raise ValueError(say("deck-needs-a-slab"))
    return lrfd.Girders(layout, span, section.flange_thickness, stiffness(section)).shares()


def _worst(shares: Sequence[Shares]) -> Shares:
    moment, shear = max(each.moment for each in shares), max(each.shear for each in shares)
    lane_moment, lane_shear = (
        max(filter(None, (getattr(each, name) for each in shares)), default=None)
        for name in ("lane_moment", "lane_shear")
    )
    return Shares(moment, shear, lane_moment, lane_shear)
