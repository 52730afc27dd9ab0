"""What a result with tendons or prestressed FRP rests on."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.codes.common.prestress import nsm_transfer
from optimizer.codes.common.prestress.clauses import LAMINATES, NSM
from optimizer.codes.common.prestress.rules import adhesive
from optimizer.codes.common.prestress.service import CrackingAndDuctility
from optimizer.codes.common.prestress.strips import Strips
from optimizer.codes.control_sections import ControlSections
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.checker import peak_station, stacked
from optimizer.model.design import Part
from optimizer.model.results import NotChecked

_FIFTY_YEARS = 50 * 8766.0
_ADVISED_DUCTILITY = 2.6


def not_checked(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[NotChecked]:
    if analysis.member.is_prestressed:
        yield NotChecked(
            "tendon-ends", "Splitting at the tendons' ends, and the member at transfer, are not checked."
        )
    if any(part.system for part in parts):
        reason = (
            "The anchorages are held to their catalog's limits, not designed; nor is the order of stressing."
        )
        yield NotChecked("prestress-anchorages", reason)
        yield NotChecked("camber", "The lift from prestress is not limited.")
    if any(part.propped for part in parts):
        yield NotChecked(
            "props", "The props, and the member where they bend it the other way, are not checked."
        )


def warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[str]:
    tendons = [bar.tendon for bar in analysis.member.bars if bar.tendon]
    if any(tendon.transfer_length is None for tendon in tendons):
        yield "Tendons with no transfer_length are taken as anchored at the member's ends. Pretensioned ones are not."
    if any(not tendon.effective for tendon in tendons):
        yield "The tendons' loss to creep is counted in deflection only. Give effective_prestress to count all losses."
    for part in parts:
        if part.system is None or analysis.code.service is None:
            continue
        source = NSM if part.layout.is_nsm else LAMINATES
        yield f"The code has no rule for prestressed FRP. Its level, release and ends follow {source}."
        if part.system.assumed:
            yield f"The anchorage '{part.system.name}' has assumed figures: confirm them with its supplier."
        if part.system.hold == "bolts":
            yield "The bolts of the anchorages must miss all bars and tendons: scan first."
        if not part.layout.is_nsm and (ductility := _ductility(analysis, part, parts)) < _ADVISED_DUCTILITY:
            yield f"The section's ductility is {ductility:.2f}, where {LAMINATES} ask for {_ADVISED_DUCTILITY}."
        if part.layout.is_nsm:
            yield "Prestressed NSM is laboratory practice: the rig of its tests cannot be used on site."
            if beyond := _outside_fit(analysis, part):
                yield f"The transfer length is found outside the range of its formula: {'; '.join(beyond)}."


def assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[str]:
    if analysis.member.is_prestressed:
        yield "The tendons are straight and bonded. Their rules are recalled: confirm against the source."
    if parts and analysis.scenario.limits.cracking == "uncracked":
        yield 'No variable load has cracked the member so far. If one may have, ask for "decompression".'
    bonding = analysis.scenario.bonding
    for propped in {part.propped for part in parts}:
        share = bonding.propped_share if propped else bonding.share
        load = "The whole" if share == 1 else f"{100 * (share or 0):.0f} % of the"
        yield f"{load} permanent load acts while the FRP is bonded{' on props' * propped}."
    for part in parts:
        if part.system is None or analysis.code.service is None:
            continue
        yield f"Beyond its elastic loss, the FRP loses {100 * part.loss:g} % of its prestress with time."
        if not analysis.member.is_determinate:
            yield "Secondary moments of the prestress count where they are adverse, and never where they relieve."
        yield _transfer(analysis, part)


def _ductility(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> float:
    """Where the moment is greatest."""
    sections = analysis.sections[part.tension_face].take(np.array([peak_station(analysis, part)]))
    with np.errstate(all="ignore"):
        return min(
            scalar(outcome.capacity)
            for outcome in CrackingAndDuctility(analysis.service_code).ductility(
                sections, stacked(part, parts)
            )
        )


def _end_of(analysis: BeamAnalysis, part: Part) -> ControlSections:
    return analysis.sections[part.tension_face].take(
        analysis.stations.last[[analysis.stations.index_of(part.start)]]
    )


def _transfer(analysis: BeamAnalysis, part: Part) -> str:
    strips, sections = Strips(analysis.service_code), _end_of(analysis, part)
    with np.errstate(all="ignore"):
        if part.layout.is_nsm:
            tested, late = (
                scalar(strips.transfer_length(sections, part.product, h))
                for h in (nsm_transfer.TESTED_HOURS, _FIFTY_YEARS)
            )
            return (
                f"{part.product.name} builds up its prestress over {tested:.0f} mm. The adhesive's creep was tested "
                f"for 1,000 h; carried on to 50 years it would give {late:.0f} mm. It cures for "
                f"{analysis.code.number('curing_hours'):g} h at 20 °C before release."
            )
        shear, peeling, tension = map(scalar, strips.glue_line(sections, part.layout))
    verdict = "an" if tension > analysis.service_code.tensile_strength else "no"
    return (
        f"Glued alone, the end of {part.product.name} would have {shear:.1f} MPa of shear and {peeling:.1f} MPa of "
        f"peeling, against a tensile strength of {analysis.service_code.tensile_strength:.1f} MPa: {verdict} anchorage is required."
    )


def _outside_fit(analysis: BeamAnalysis, part: Part) -> list[str]:
    product, section = part.product, _end_of(analysis, part).properties
    return nsm_transfer.outside_fit(
        thickness=product.thickness,
        width=product.width,
        count=part.count,
        E_c=analysis.code.concrete_modulus,
        E_f=product.modulus,
        E_a=scalar(adhesive(analysis.service_code).modulus()),
        eps_p=part.prestrain,
        A_s=scalar(section.A_s),
        w_g=analysis.code.detailing.groove(product)[0],
        b=analysis.member.section.width,
        h=scalar(section.h),
    )
