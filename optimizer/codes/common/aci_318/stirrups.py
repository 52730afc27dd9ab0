"""ACI: what the old stirrups carry, and how far apart they may lie to do so (ACI 318, 9.7.6.2.2)."""

from collections.abc import Iterator

import numpy as np

from optimizer.codes.clause import recording
from optimizer.codes.common.aci_318 import clauses
from optimizer.codes.common.aci_318.materials import Materials
from optimizer.codes.control_sections import ControlSections
from optimizer.codes.protocol.checks import ROUND_OFF
from optimizer.messages import Text, say
from optimizer.model.arrays import Num
from optimizer.model.member import Section, Stirrups


def leg_spacing(zone: Stirrups, section: Section) -> float:
    """The spacing of evenly spread legs across the web. Two are assumed where their number is not known."""
    legs = zone.legs or 2
    if section.shape == "slab":
        return section.width / legs
    return (section.width - 2 * (section.cover or 0.0) - (zone.diameter or 0.0)) / max(legs - 1, 1)


def widest(materials: Materials, zone: Stirrups, d: Num, h: Num) -> tuple[Num, Num]:
    """The greatest spacing along the member, and that of the legs across it. Heavy shear halves both."""
    along, across = (0.75 * h, 1.5 * h) if materials.prestressed == 1 else (d / 2, d)
    along = np.maximum(along, d / 2 * (1 + 1 / np.tan(np.radians(zone.angle))))
    most = 2 * materials.edition.foot * (1 + ROUND_OFF)
    return np.minimum(along * (1 + ROUND_OFF), most), np.minimum(across * (1 + ROUND_OFF), most)


def steel_shear(materials: Materials, sections: ControlSections) -> tuple[Num, Num]:
    """V_s of stirrups and bent-up bars, and the stirrups' area as a share of the minimum."""
    edition, section, web = materials.edition, sections.properties, materials.web(sections)
    most = edition.stirrup_yield if materials.factored else np.inf
    V_s: Num = 0.0
    V_open: Num = 0.0
    r_v: Num = 0.0
    # Zones that overlap lie between one another, so that together they are closer than each alone.
    per_length = sum((area > 0) / zone.spacing for zone, area in sections.stirrups())
    for zone, area in sections.stirrups():
        along, across = widest(materials, zone, section.d, section.h)
        legs = leg_spacing(zone, sections.member.section) if zone.legs and materials.factored else 0.0
        # A crack can pass between stirrups that lie further apart than it is long.
        crossed = zone.spacing <= np.maximum(section.d * (1 + 1 / np.tan(np.radians(zone.angle))), along)
        shear, share = edition.form(clauses.stirrup_shear)(
            A_v=area * crossed * across / np.maximum(legs, across),
            s=zone.spacing,
            f_yt=min(zone.yield_strength, most),
            alpha=zone.angle,
            **web,
        )
        is_open = materials.factored & ((per_length * along < 2) | (legs > across / 2))
        V_s, V_open, r_v = V_s + shear * ~is_open, V_open + shear * is_open, r_v + share
    with recording(False):
        is_held = np.any(edition.form(clauses.open_stirrup_shear)(V_open=V_open, **web) < V_open)
    V_s = V_s + (edition.form(clauses.open_stirrup_shear)(V_open=V_open, **web) if is_held else V_open)
    for bars, angle, area in sections.bends():
        V_s = V_s + edition.form(clauses.bent_bar_shear)(
            A_v=area, f_y=min(bars.yield_strength, most), alpha=angle, **web
        )
    return V_s, r_v


def warnings(materials: Materials) -> Iterator[Text]:
    member, most = materials.member, 2 * materials.edition.foot
    d, h = _depth(materials), member.section.height
    along_rule, across_rule = ("0.75 h", "1.5 h") if materials.prestressed == 1 else ("d/2", "d")
    for zone in member.stirrups:
        along, across = widest(materials, zone, d, h)
        if zone.spacing > along:
            yield (say("aci-stirrups-far-apart", rule=along_rule, most=most))
        if leg_spacing(zone, member.section) > across:
            yield say("aci-legs-far-apart" if zone.legs else "aci-legs-unknown", rule=across_rule, most=most)
    if materials.prestressed == 1 and min(_least_shares(materials), default=0.0) < 1:
        yield (say("aci-too-few-stirrups"))


def assumptions(materials: Materials) -> Iterator[Text]:
    section = materials.member.section
    for zone in materials.member.stirrups:
        across = widest(materials, zone, _depth(materials), section.height)[1]
        if zone.legs is None and across / 2 < leg_spacing(zone, section) <= across:
            yield say("aci-legs-assumed-close")


def _depth(materials: Materials) -> float:
    """The effective depth, in sagging or in hogging, whichever is greater."""
    height, bars = materials.member.section.height, materials.member.bars
    lower = [(bar.depth, bar.area * bar.yield_strength) for bar in bars if bar.depth >= height / 2]
    upper = [(height - bar.depth, bar.area * bar.yield_strength) for bar in bars if bar.depth < height / 2]
    return max(sum(d * F for d, F in side) / sum(F for _, F in side) for side in (lower, upper) if side)


def _least_shares(materials: Materials) -> Iterator[Num]:
    edition, section = materials.edition, materials.member.section
    for zone in materials.member.stirrups:
        yield edition.form(clauses.stirrup_shear)(
            A_v=zone.area,
            s=zone.spacing,
            f_yt=min(zone.yield_strength, edition.stirrup_yield),
            alpha=zone.angle,
            d=section.height,
            b_w=section.width,
            f_c=materials.f_c,
        )[1]
