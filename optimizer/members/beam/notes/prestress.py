"""What a result with tendons or prestressed FRP rests on."""

from collections.abc import Iterator, Sequence

import numpy as np

from optimizer.codes.clause import scalar
from optimizer.codes.common.prestress import nsm_transfer
from optimizer.codes.common.prestress.clauses import LAMINATES, NSM
from optimizer.codes.common.prestress.rules import adhesive
from optimizer.codes.common.prestress.service import CrackingAndDuctility
from optimizer.codes.common.prestress.strips import PrestressedStrips
from optimizer.members.beam.acting_frp import peak_station, stacked
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, Text, say
from optimizer.model.design import Part

_FIFTY_YEARS = 50 * 8766.0
_ADVISED_DUCTILITY = 2.6


def warnings(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    tendons = [bar.tendon for bar in analysis.member.bars if bar.tendon]
    if any(tendon.transfer_length is None for tendon in tendons):
        yield say("tendons-anchored-at-ends")
    if any(not tendon.effective for tendon in tendons):
        yield say("tendon-losses-partial")
    for part in parts:
        if part.system is None or analysis.code.service is None:
            continue
        yield say("prestress-outside-code", source=NSM if part.layout.is_nsm else LAMINATES)
        if part.system.assumed:
            yield say("anchor-system-assumed", system=part.system.name)
        if part.system.hold == "bolts":
            yield say("bolts-must-miss-steel")
        if not part.layout.is_nsm and (ductility := _ductility(analysis, part, parts)) < _ADVISED_DUCTILITY:
            yield say(
                "ductility-below-advice", ductility=ductility, source=LAMINATES, advised=_ADVISED_DUCTILITY
            )
        if part.layout.is_nsm:
            yield say("prestressed-nsm-untried")
            if beyond := _outside_fit(analysis, part):
                yield say("transfer-outside-formula", figures=beyond)


def assumptions(analysis: BeamAnalysis, parts: Sequence[Part]) -> Iterator[Message]:
    if analysis.member.is_prestressed:
        yield say("tendons-draped-and-bonded" if analysis.member.is_draped else "tendons-straight-and-bonded")
    if parts and analysis.scenario.limits.cracking == "uncracked":
        yield say("uncracked-so-far")
    bonding = analysis.scenario.bonding
    for propped in {part.propped for part in parts}:
        share = bonding.propped_share if propped else bonding.share
        figures = {"share": share or 0, "propped": propped}
        yield say("whole-load-at-bonding" if share == 1 else "share-of-load-at-bonding", **figures)
    for part in parts:
        if part.system is None or analysis.code.service is None:
            continue
        yield say("prestress-lost-with-time", loss=part.loss)
        if not analysis.member.is_determinate:
            yield say("secondary-moments-adverse")
        yield _transfer(analysis, part)


def _ductility(analysis: BeamAnalysis, part: Part, parts: Sequence[Part]) -> float:
    """The ratio of the curvature at failure to that at yield, where the moment is greatest."""
    sections = analysis.sections[part.tension_face].take(np.array([peak_station(analysis, part)]))
    with np.errstate(all="ignore"):
        outcomes = CrackingAndDuctility(analysis.service_code).ductility(sections, stacked(part, parts))
        return min(scalar(outcome.capacity) for outcome in outcomes)


def _transfer(analysis: BeamAnalysis, part: Part) -> Message:
    name, f_t = part.product.name, analysis.service_code.tensile_strength
    strips, sections = (
        PrestressedStrips(analysis.service_code),
        analysis.section_at(part.tension_face, part.start),
    )
    with np.errstate(all="ignore"):
        if part.layout.is_nsm:
            tested, late = (
                scalar(strips.transfer_length(sections, part.product, h))
                for h in (nsm_transfer.TESTED_HOURS, _FIFTY_YEARS)
            )
            hours = analysis.code.number("curing_hours")
            return say("nsm-prestress-builds-up", product=name, tested=tested, late=late, hours=hours)
        shear, peeling, tension = map(scalar, strips.glue_line(sections, part.layout))
    verdict = "an" if tension > f_t else "no"
    return say("end-glued-alone", product=name, shear=shear, peeling=peeling, strength=f_t, verdict=verdict)


def _outside_fit(analysis: BeamAnalysis, part: Part) -> Sequence[Text]:
    product, section = part.product, analysis.section_at(part.tension_face, part.start).properties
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
