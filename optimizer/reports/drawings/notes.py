"""The notes for the site. A limit that the calculation does not hold says that it is recalled or assumed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from optimizer.messages import Text, say, worded
from optimizer.model.design import SURFACES
from optimizer.model.results.findings import Findings
from optimizer.model.scenario import Scenario
from optimizer.reports.drawings import setting_out
from optimizer.reports.drawings.contents import Notes
from optimizer.reports.drawings.paper import INCH, Paper
from optimizer.reports.drawings.pieces import mark, parts_of
from optimizer.reports.member.drawings.positions import held_corners


def _is_american(scenario: Scenario) -> bool:
    return scenario.code.startswith(("aci", "aashto"))


def corner_radius(scenario: Scenario) -> float:
    """The least under a wrap: recalled from ACI 440.2R, or the larger of those recalled from European guides."""
    if not _is_american(scenario):
        return 25.0
    return INCH / 2 if scenario.units == "us" else 13.0


def of_bonded_frp(findings: Findings, paper: Paper) -> list[Notes]:
    groups = {
        "General": [*_general(findings, paper), say("site-survey")],
        "Preparation": _preparation(findings, paper),
        "Laying": _laying(findings, paper),
        "Tests and records": _tests(findings, paper),
        "Protection": protection(findings, paper),
    }
    return [hold_points(findings, paper), *(_notes(*group, paper) for group in groups.items())]


def of_new_member(findings: Findings, paper: Paper) -> list[Notes]:
    bars = [
        *_stirrups(findings, paper),
        say("site-bars-cut"),
        say("site-bars-tied"),
        say("site-bars-inspected"),
    ]
    return [
        hold_points(findings, paper, say("site-bars-ends")),
        _notes("General", _general(findings, paper), paper),
        _notes("Bars", bars, paper),
    ]


def hold_points(findings: Findings, paper: Paper, *further: Text) -> Notes:
    """The design's conditions."""
    texts = [*(condition.text for condition in findings.designs[0].conditions), *further]
    return replace(
        _notes(
            "Hold points of this design: the engineer clears them before anything is ordered", texts, paper
        ),
        hold=True,
    )


def _notes(title: str, texts: Iterable[Text], paper: Paper) -> Notes:
    return Notes(title, [worded(text, paper.units) for text in texts])


def _general(findings: Findings, paper: Paper) -> Iterator[Text]:
    member, section = findings.scenario.member, findings.scenario.member.section
    yield say("site-code", code=findings.code_title)
    cover = paper.in_text(paper.length(section.cover)) if section.cover else None
    yield say("site-concrete", strength=member.concrete.strength, cover=cover)
    if not all(width for _, width in member.supports):
        yield say("site-knife-edge")
    if section.shape == "slab":
        yield say(
            "site-slab-strip",
            width=paper.in_text(paper.length(section.width)),
            count=findings.scenario.quantity,
        )
    yield say("site-support-a")
    yield say("site-labels")


def _stirrups(findings: Findings, paper: Paper) -> Iterator[Text]:
    member = findings.scenario.member
    for zone in member.stirrups:
        size = f"{zone.legs} legs of Ø {paper.product_size(zone.diameter)}" if zone.diameter else ""
        partial = zone.end - zone.start < member.length
        start, end = (
            setting_out.in_words(member, x, paper) if partial else None for x in (zone.start, zone.end)
        )
        yield say(
            "site-stirrups",
            size=size or f"{paper.quantity(zone.area, 'mm²')} in all legs",
            strength=zone.yield_strength,
            modulus=findings.scenario.rules.get("stirrup_modulus"),
            spacing=paper.in_text(paper.length(zone.spacing)),
            start=start,
            end=end,
        )


def _preparation(findings: Findings, paper: Paper) -> Iterator[Text]:
    parts, either, member = parts_of(findings), paper.either, findings.scenario.member
    yield say("site-repair", width=either("0.3 mm", "0.01 in"))
    if any(part.plies for part in parts):
        yield say("site-grind", margin=either("25 mm", "1 in"))
        yield say("site-level", flatness=either("5 mm in 2 m", "3/16 in over 6 ft"))
    if any(len(SURFACES.get(part.face, ())) > 1 for part in parts):
        yield say("site-corners", radius=paper.in_text(paper.fine(corner_radius(findings.scenario))))
    if any(part.product.technique == "nsm" for part in parts):
        yield say("site-scan", clear=either("5 mm", "3/16 in"))
    if member.has_cut_strands:
        yield say("site-cut-strands")
    for start, end in sorted({(damage.start, damage.end) for damage in member.damage if damage.cut}):
        left, right = (setting_out.in_words(member, x, paper) for x in (start, end))
        yield say("site-cut-place", start=left, end=right if end > start else None)
    if corners := sorted({depth for part in parts for depth in held_corners(member, part)}):
        heights = (paper.in_text(paper.length(member.section.height - depth)) for depth in corners)
        yield say("site-corner-anchors", heights=heights)
    if corners or any(set(part.anchorage) - {"bond", "u-wrap"} for part in parts):
        yield say("site-drill")


def _laying(findings: Findings, paper: Paper) -> Iterator[Text]:
    parts, bonding = parts_of(findings), findings.scenario.bonding
    techniques = {part.product.technique for part in parts}
    yield say("site-order")
    yield say(
        "site-weather", range=paper.either("10 to 35 °C", "50 to 95 °F"), margin=paper.either("3 °C", "5 °F")
    )
    yield say("site-load", share=bonding.share)
    if propped := [mark(part, k) for k, part in enumerate(parts) if part.propped]:
        yield say("site-props", marks=propped, share=bonding.propped_share)
    if "laminate" in techniques:
        yield say("site-laminate")
    if "nsm" in techniques:
        yield say("site-nsm")
    if "sheet" in techniques:
        yield say("site-sheet", lap=paper.in_text(paper.length(findings.scenario.member.lap)))
    if any(part.anchors for part in parts):
        yield say("site-fibre-anchors")
    if any(part.system for part in parts):
        yield say("site-stress")


def _tests(findings: Findings, paper: Paper) -> Iterator[Text]:
    """A pull-off strength that the design relies on goes before the guides' least."""
    parts, stated = parts_of(findings), findings.scenario.member.concrete.pull_off_strength
    american = 0.2 / paper.units.factor("MPa") if paper.units.us else 1.4
    least = max(american if _is_american(findings.scenario) else 1.5, stated or 0.0)
    strength = paper.either(f"{least:.3g} MPa", f"{1e3 * least * paper.units.factor('MPa'):.0f} psi")
    yield say(
        "site-pull-off", area=paper.either("50 m²", "500 ft²"), strength=strength, recalled=least != stated
    )
    if any(part.plies for part in parts):
        yield say("site-tap")
    if any(part.product.technique == "sheet" for part in parts):
        yield say("site-witness")
    yield say("site-records")


def protection(findings: Findings, paper: Paper) -> Iterator[Text]:
    if findings.scenario.protected:
        yield say("site-fire-protected")
    else:
        yield say("site-fire-bare" if findings.scenario.fire else "site-fire-unchecked")
    yield say("site-heat", margin=paper.either("15 °C", "27 °F"))
    if any(part.face == "top" for part in parts_of(findings)):
        yield say("site-top-face")
    yield say("site-coat")
