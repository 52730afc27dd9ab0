"""The notes for the site. A limit that the calculation does not hold says that it is recalled or assumed."""

from collections.abc import Iterator

from optimizer.costing.quantities import LAP
from optimizer.model.design import SURFACES
from optimizer.model.results.findings import Findings
from optimizer.model.scenario import Scenario
from optimizer.reports.design.parts import product_name
from optimizer.reports.drawings import setting_out
from optimizer.reports.drawings.contents import Notes
from optimizer.reports.drawings.paper import INCH, Paper
from optimizer.reports.drawings.pieces import mark, parts_of


def _is_american(scenario: Scenario) -> bool:
    return scenario.code.startswith(("aci", "aashto"))


def corner_radius(scenario: Scenario) -> float:
    """The least under a wrap: recalled from ACI 440.2R, or the larger of those recalled from European guides."""
    if not _is_american(scenario):
        return 25.0
    return INCH / 2 if scenario.units == "us" else 13.0


def of_bonded_frp(findings: Findings, paper: Paper) -> list[Notes]:
    return [
        hold_points(findings, paper),
        Notes("General", list(_general(findings, paper))),
        Notes("Preparation", list(_preparation(findings, paper))),
        Notes("Laying", list(_laying(findings, paper))),
        Notes("Tests and records", list(_tests(findings, paper))),
        Notes("Protection", list(_protection(findings, paper))),
    ]


def of_new_member(findings: Findings, paper: Paper) -> list[Notes]:
    member, bars = findings.scenario.member, []
    for zone in member.stirrups:
        size = f"{zone.legs} legs of Ø {paper.product_size(zone.diameter)}" if zone.diameter else ""
        size = size or f"{paper.quantity(zone.area, 'mm²')} in all legs"
        start, end = (setting_out.in_words(member, x, paper) for x in (zone.start, zone.end))
        extent = "all along" if zone.end - zone.start >= member.length else f"starting {start} and ending {end}"
        bars.append(
            f"Stirrups, which are not in the schedule: {size}, strength {paper.quantity(zone.yield_strength, 'MPa')}, "
            f"at {paper.in_text(paper.length(zone.spacing))} centres, {extent}."
        )
    bars += [
        "Do not bend, heat or splice FRP bars on site. Cut them with a saw, never with shears (recalled).",
        "Tie the bars down, as they float in fresh concrete. Use ties and chairs that do not rust (recalled).",
        "Keep the certificate of each batch. The engineer inspects the bars and their cover before casting.",
    ]
    held = hold_points(findings, paper)
    ends = "The bars are scheduled over the length calculated, which ends at the centre lines of the end supports. "
    ends += "The engineer adds their anchorage beyond, and any bars that only carry the stirrups, before they are ordered."
    return [
        Notes(held.title, [*held.items, ends], hold=True),
        Notes("General", list(_general(findings, paper))),
        Notes("Bars", bars),
    ]


def hold_points(findings: Findings, paper: Paper) -> Notes:
    parts, items = parts_of(findings), []
    if anchored := [mark(part, k) for k, part in enumerate(parts) if "mechanical" in part.anchorage]:
        items.append(f"The anchors of {', '.join(anchored)} are not designed here. A specialist must design and detail them.")
    for product in dict.fromkeys(part.product for part in parts if not part.product.confirmed):
        items.append(f"The figures of {product_name(product)} are unconfirmed. Hold them against the maker's data sheet.")
    return Notes("Hold points: the engineer clears these before anything is ordered", items, hold=True)


def _general(findings: Findings, paper: Paper) -> Iterator[str]:
    scenario, member = findings.scenario, findings.scenario.member
    strength, cover = paper.quantity(member.concrete.strength, "MPa"), member.section.cover
    yield f"Designed to {findings.code_title}."
    covered = f", and a cover to the stirrups of {paper.in_text(paper.length(cover))}" if cover else ""
    yield f"The design takes concrete of {strength} (cylinder){covered}."
    if scenario.kind != "frp-bar-beam":
        yield "Measure the member before cutting anything. Tell the engineer of any difference, crack, spalling or rust."
    if not all(width for _, width in member.supports):
        yield "A support whose width is not drawn is set out from its centre line."
    if member.section.shape == "slab":
        width = paper.in_text(paper.length(member.section.width))
        yield f"One member is a strip of the slab, {width} wide. The pieces are counted for {scenario.quantity} of these."
    yield (
        "Limits marked (recalled) come from guides that were not at hand, and those marked (assumed) are ordinary "
        "practice. The engineer confirms both. The maker's instructions govern where they are stricter."
    )


def _preparation(findings: Findings, paper: Paper) -> Iterator[str]:
    parts, either = parts_of(findings), paper.either
    yield f"Remove finishes. Repair unsound concrete and rusting steel. Inject cracks over {either('0.3 mm', '0.01 in')} (recalled)."
    if any(part.plies for part in parts):
        yield (
            f"Grind or blast to open aggregate, {either('25 mm', '1 in')} beyond each edge of the FRP (assumed). "
            "Leave it dry and free of dust."
        )
        yield f"Level to {either('5 mm in 2 m', '3/16 in over 6 ft')}, and fill hollows: FRP peels off a concave face (recalled)."
    if any(len(SURFACES.get(part.face, ())) > 1 for part in parts):
        radius = paper.in_text(paper.fine(corner_radius(findings.scenario)))
        yield f"Round each corner under a wrap to a radius of {radius} at least (recalled)."
    if any(part.product.technique == "nsm" for part in parts):
        yield (
            f"Scan the cover before sawing. Each groove stays {either('5 mm', '3/16 in')} clear of all steel (assumed); "
            "stop and ask where it cannot. Clean and dry the grooves."
        )
    if any(set(part.anchorage) - {"bond", "u-wrap"} for part in parts):
        yield "Find the bars before drilling for anchors. Cut no bar, stirrup or tendon."


def _laying(findings: Findings, paper: Paper) -> Iterator[str]:
    parts, bonding = parts_of(findings), findings.scenario.bonding
    techniques = {part.product.technique for part in parts}
    yield "Lay the marks in the schedule's order. Use each FRP only with the resins of its maker's system."
    yield (
        f"Lay at {paper.either('10 to 35 °C, 3 °C', '50 to 95 °F, 5 °F')} above the dew point, on concrete with "
        "at most 4 % of moisture (recalled)."
    )
    share = "the permanent load alone" if bonding.share == 1 else f"{100 * bonding.share:.0f} % of the permanent load"
    yield f"The design takes {share} to act while the FRP is bonded. Keep other load off until it has cured: up to 7 days (recalled)."
    if propped := [mark(part, k) for k, part in enumerate(parts) if part.propped]:
        yield (
            f"Before bonding {', '.join(propped)}, jack the member on props until it carries only "
            f"{100 * (bonding.propped_share or 0):.0f} % of its permanent load. Leave the props until full cure. "
            "The engineer approves the propping."
        )
    if "laminate" in techniques:
        yield "Clean each laminate, and roll it into the adhesive until that shows along both edges. Never splice one."
    if "nsm" in techniques:
        yield "Half fill each groove, press the FRP into its middle, fill it and strike it flush. Never splice the FRP."
    if "sheet" in techniques:
        yield (
            "Saturate each ply and roll the air out, with the fibres straight. Sheets side by side need no lap. "
            f"A joint along the fibres needs the engineer's consent, and laps {paper.in_text(paper.fine(LAP))} (assumed)."
        )
    if any(part.system for part in parts):
        yield "Stress the strips as the table gives, evenly about the centre line. Nobody stands in line with a stressed strip."


def _tests(findings: Findings, paper: Paper) -> Iterator[str]:
    parts, scenario = parts_of(findings), findings.scenario
    least = max(1.4 if _is_american(scenario) else 1.5, scenario.member.concrete.pull_off_strength or 0.0)
    recalled = " (recalled)" * (least != scenario.member.concrete.pull_off_strength)
    strength = paper.either(f"{least:.3g} MPa", f"{1e3 * least * paper.units.factor('MPa'):.0f} psi")
    yield (
        f"Before laying, make pull-off tests on the prepared concrete: a set of three for every "
        f"{paper.either('50 m²', '500 ft²')} or less (assumed). Each reaches {strength}{recalled} and breaks in the "
        "concrete. If one does not, stop and ask."
    )
    if any(part.plies for part in parts):
        yield "After cure, tap all FRP for voids and report them. Repeat the pull-off tests on a trial patch, never on the work."
    if any(part.product.technique == "sheet" for part in parts):
        yield "Make a witness panel of each sheet on each day of laying, for tensile tests (assumed)."
    yield "Record batch numbers, temperatures, humidity and times of mixing. Keep a cured sample of each mix."


def _protection(findings: Findings, paper: Paper) -> Iterator[str]:
    if findings.scenario.protected:
        yield "All FRP needs tested fire protection: the member alone cannot carry the load in a fire. The engineer specifies it."
    elif findings.scenario.fire:
        yield "The FRP is counted as lost in a fire, and the design needs no fire protection on it."
    else:
        yield "Fire was not checked, and no fire protection is shown. The engineer says whether any is needed."
    yield f"In service the FRP stays {paper.either('15 °C', '27 °F')} below the resin's glass transition (recalled)."
    yield "Coat FRP that the sun reaches. Keep carbon off steel. Mark the finished work: no drilling, no cutting."
