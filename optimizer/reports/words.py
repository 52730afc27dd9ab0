"""The answer in plain words, the same on screen, in the workbook and in the report."""

import math
from collections.abc import Iterable, Sequence

from optimizer.model.design import Part
from optimizer.model.product import Product
from optimizer.model.results import (
    CheckResult,
    Design,
    Findings,
    Obstacle,
    PricedPart,
    Rating,
    Step,
    governing,
)
from optimizer.model.scenario import Override
from optimizer.reports import bars, cost_words, figures
from optimizer.reports.figures import CONFIRM, counted, metres, trimmed
from optimizer.reports.units import SI, Units

RATING = "The factor on that load at which the first strength check is reached, rounded down."

EXCEEDS = "It EXCEEDS"
"""Opens the sentence on advisory limits, which stands beside every verdict."""

RISES = {1: "left", -1: "right", 0: None}

_ENDS = {"bond": "held by bond alone", "u-wrap": "clamped by U-wraps", "mechanical": "mechanically anchored"}
_NEAR_END = 50.0
"""In mm: a wrap that starts this near to the end of flexural FRP still lies on that end."""
_FACES = {"soffit": "the soffit", "top": "the top face"}
_WRAPS = {"sides": "strip", "u-wrap": "U-wrap", "full-wrap": "full wrap"}


def answer(findings: Findings, units: Units = SI) -> list[str]:
    """The verdict first, then one paragraph to an item."""
    design = chosen(findings)
    lines = [f"{verdict(findings)} {exceeded(findings.advice, units)}".strip()]
    if design is not None and design.parts:
        lines += _cost(findings, design)
        lines += [f"{number}. {text}." for number, text in enumerate(described(design.parts), 1)]
        lines += [findings.why_prestress] if findings.why_prestress else []
        lines.append(_utilisation(design.checks, "With the FRP", units))
    if findings.obstacle is not None:
        lines += _obstacle(
            findings.obstacle, "traffic" if findings.scenario.vehicles else "variable load", units
        )
        if findings.scenario.rates.quotes and not findings.scenario.rates.rank_unquoted:
            lines.append("Only quoted products were tried. With costs.rank_unquoted, the others are too.")
    new = findings.scenario.member.is_new
    lines += [*(_new_rating(design) if new else [_bare_member(findings, units)]), *_reservations(findings)]
    return list(map(units.text, lines))


def chosen(findings: Findings) -> Design | None:
    """The design that the answer is about: the first ranked, or the one checked."""
    return findings.designs[0] if findings.designs else None


def examined(findings: Findings) -> tuple[str, Design] | None:
    """The FRP whose checks are shown beside the bare member's, with what to call it."""
    if (design := chosen(findings)) and design.parts:
        label = "Checked design" if findings.command == "check" else "Best design"
        return label if design.passed else f"{label} (fails)", design
    if findings.obstacle and findings.obstacle.nearest.parts:
        return "Nearest attempt (fails, not a solution)", findings.obstacle.nearest
    return None


def succeeded(findings: Findings) -> bool:
    design = chosen(findings)
    return findings.works and (design is None or design.passed)


def verdict(findings: Findings) -> str:
    design = chosen(findings)
    if design is not None and not design.passed:
        return "This design FAILS. It must not be built as it is."
    if findings.status == "deficient":
        return "The member falls short as it stands."
    if findings.status == "infeasible":
        return "No design in the search makes this member work."
    if findings.command == "assess":
        return "The member is adequate as it stands: it passes every check made."
    if findings.status == "adequate":
        return "The member is adequate as it stands: no strengthening is needed, at zero cost."
    if findings.command == "check" or findings.scenario.member.is_new:
        return "This design passes every check made."
    return "The member can be strengthened. This design passes every check made."


def exceeded(advice: Iterable[CheckResult], units: Units = SI) -> str:
    """The advisory limits that are exceeded; empty where none is."""
    over = [check for check in advice if not check.passed]
    listed = "; ".join(
        f"{_in_sentence(check.title)} ({outcome(check, units).removesuffix(' fails')}; {check.clause})"
        for check in over
    )
    return (
        f"{EXCEEDS} {counted(len(over), 'advisory limit')}, for the engineer to judge: {listed}."
        if over
        else ""
    )


def tone(findings: Findings) -> str:
    """How the verdict is coloured: good, caution or bad."""
    if not succeeded(findings):
        return "bad"
    return "good" if all(check.passed for check in findings.advice) else "caution"


def product_name(product: Product) -> str:
    if product.name.casefold().startswith(product.manufacturer.casefold()):
        return product.name
    return f"{product.name} ({product.manufacturer})"


def offer_name(product: Product) -> str:
    """With the supplier, where that is not the maker."""
    return product_name(product) + f" from {product.supplier}" * (product.supplier != product.manufacturer)


def described(parts: Sequence[PricedPart]) -> list[str]:
    """Each part of one design."""
    return [describe(priced.part, [other.part for other in parts]) for priced in parts]


def describe(part: Part, design: Sequence[Part] = ()) -> str:
    """A part as a drawing note would give it, among the other parts of its `design`."""
    text = _flexural(part) if part.role == "flexure" else _transverse(part)
    if ends := [f"{metres(x)} m" for x in _clamped_ends(part, design)]:
        text += f", also clamping the end{'s' * (len(ends) > 1)} of the flexural FRP at {_listed(ends)}"
    if part.product.technique == "rebar" and part.depth is not None:
        text = bars.describe(part, product_name(part.product))
    return text if part.product.confirmed else f"{text} (product figures: {CONFIRM})"


def products_of(parts: Iterable[PricedPart], mark: str = f" [{CONFIRM}]") -> str:
    """The products of a design with their roles, on one line. `mark` follows an unconfirmed one."""
    roles: dict[str, dict[str, None]] = {}
    for part in (priced.part for priced in parts):
        name = offer_name(part.product) + ("" if part.product.confirmed else mark)
        roles.setdefault(name, {})["clamps" if part.role == "anchorage" else part.role] = None
    return "; ".join(f"{', '.join(uses)}: {name}" for name, uses in roles.items()) or "no FRP"


def footnote(designs: Iterable[Design]) -> str:
    """For a ranking whose unconfirmed products are marked with a star."""
    confirmed = all(priced.part.product.confirmed for design in designs for priced in design.parts)
    return "" if confirmed else f"* Product figures: {CONFIRM}."


def is_recalled(check: CheckResult) -> bool:
    return check.recalled or any(step.recalled for step in check.working)


def remark(check: CheckResult) -> str:
    return "; ".join(filter(None, (check.note.rstrip("."), CONFIRM if is_recalled(check) else "")))


def outcome(check: CheckResult, units: Units = SI) -> str:
    """Demand against capacity, where, and how it ends."""
    facts = ["utilisation " * math.isfinite(check.utilisation) + figures.utilisation(check)]
    if math.isfinite(check.demand) and math.isfinite(check.capacity):
        capacity = units.with_unit(check.capacity, check.unit)
        place = f" at {units.position(check.x)} {units.name('m')}" if math.isfinite(check.x) else ""
        facts.insert(0, f"{units.number(check.demand, check.unit)} against {capacity}{place}")
    return ", ".join(facts)


def signs(units: Units) -> str:
    system = "kip, in and ksi, unless a clause says otherwise" if units.us else "N, mm and MPa"
    return f"In {system}. Tension and sagging are positive, and depths run from the top face."


def step_title(step: Step) -> str:
    source = "; ".join(filter(None, (step.source, CONFIRM if step.recalled else "")))
    return f"{step.title.rstrip('.')} ({source})" if source else step.title


def ratings(findings: Findings) -> list[tuple[Rating, Rating | None]]:
    """Each load's rating before, and after where the answer has FRP."""
    design = chosen(findings)
    after = {rating.load: rating for rating in design.ratings} if design and design.parts else {}
    return [(before, after.get(before.load)) for before in findings.assessment.ratings]


def governed_by(rating: Rating) -> str:
    known = rating.check and math.isfinite(rating.factor) and math.isfinite(rating.x)
    return f"{rating.check} at {metres(rating.x)} m" if known else ""


def override(change: Override) -> str:
    return f"{change.name} ({change.meaning}) is {change.value} in place of {change.default}"


def search(findings: Findings) -> list[str]:
    """What the search covered, and so what "cheapest" means."""
    summary = findings.search
    if summary is None:
        return []
    counts = (
        f"Method: {summary.method}. {summary.reason}".strip()
        + f" Of {counted(summary.candidates, 'layout')}, {summary.evaluated:,} "
        f"went on to be checked along the member, giving {counted(summary.feasible, 'passing design')}."
    )
    if summary.unsolved:
        counts += f" Counted as failing: {counted(summary.unsolved, 'section')} with no equilibrium."
    if summary.proven_cheapest and findings.status == "strengthened":
        counts += " The first is proven cheapest within this space:"
    return [counts, *summary.space]


def cost_sentence(findings: Findings, design: Design) -> tuple[str, str]:
    """The words before and after the amount, apart so that the workbook can keep the amount live."""
    assumed = " at assumed prices" if cost_words.assumed(design.bill) else ""
    members = findings.scenario.quantity
    cost = f"Cost of {members} like members: " if members > 1 else "Cost: "
    if findings.search is None or not design.passed:
        return cost, f"{assumed}."
    if findings.search.proven_cheapest:
        return cost, f", the cheapest{assumed} within the space searched."
    return cost, f", the cheapest{assumed} among the designs tried; a cheaper one may exist."


def cost_line(findings: Findings, design: Design) -> str:
    before, after = cost_sentence(findings, design)
    if design.cost is None:
        return f"{before}{figures.UNPRICED}."
    return f"{before}{figures.money(design.cost.total)} {findings.scenario.rates.currency}{after}"


def _anchors(design: Design) -> int:
    return int(sum(priced.quantities.anchors for priced in design.parts))


def _listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def _cost(findings: Findings, design: Design) -> list[str]:
    rates, anchors = findings.scenario.rates, _anchors(design)
    lines = [cost_line(findings, design)]
    if design.cost is None:
        return [*lines, cost_words.unpriced(design.bill)]
    if assumed := cost_words.assumed(design.bill):
        lines.append(assumed)
    if len(findings.designs) > 1 and findings.swings:
        lines.append(cost_words.sureness(findings.swings))
    if rates.model == "itemised" and not findings.scenario.member.is_new:
        lines.append(f"It takes {cost_words.effort(design.bill)}")
    if anchors and rates.anchors_excluded:
        lines.append(f"The scenario leaves {counted(anchors, 'mechanical anchor')} out of the cost.")
    return lines


def _check(check: CheckResult, units: Units) -> str:
    return f"{_in_sentence(check.title)} ({outcome(check, units)})"


def _in_sentence(title: str) -> str:
    return title[0].lower() + title[1:] if title[1:2].islower() else title


def _utilisation(checks: tuple[CheckResult, ...], opening: str, units: Units) -> str:
    if failed := [check for check in checks if not check.passed]:
        listed = "; ".join(_check(check, units) for check in failed)
        return f"{opening} it fails {counted(len(failed), 'check')}: {listed}."
    return f"{opening}, the governing check is {_check(governing(checks), units)}."


def _new_rating(design: Design | None) -> list[str]:
    factors = [rating.factor for rating in design.ratings] if design else []
    return [f"Its rating factor, by strength alone, is {figures.rating(min(factors))}."] if factors else []


def _bare_member(findings: Findings, units: Units) -> str:
    bare = findings.assessment
    text = _utilisation(bare.checks, "As it stands", units)
    shortfalls = [
        f"{units.with_unit(force / 1e3, 'kN')} {what}"
        for force, what in ((bare.flexural_shortfall, "of tension force"), (bare.shear_shortfall, "in shear"))
        if force is not None and 0 < force < math.inf
    ]
    if shortfalls:
        text += f" It lacks {_listed(shortfalls)}."
    if bare.rating_factor is not None:
        text += f" Its rating factor is {figures.rating(bare.rating_factor)}"
        if (design := chosen(findings)) and design.parts and design.ratings:
            text += f", and {figures.rating(min(r.factor for r in design.ratings))} with the FRP"
        text += "."
    return text


def _obstacle(obstacle: Obstacle, load: str, units: Units) -> list[str]:
    note = remark(obstacle.check)
    lines = [
        f"What blocks it: {_check(obstacle.check, units)}, {obstacle.check.clause}{'; ' * bool(note)}{note}."
    ]
    carrier = "The nearest attempt" if obstacle.nearest.parts else "The bare member"
    if 0 < obstacle.load_share < 1:
        share = trimmed(figures.rounded_down(100 * obstacle.load_share, 0), 0)
        lines.append(f"{carrier} could carry {share} % of the {load}.")
    elif obstacle.load_share >= 1:
        lines.append(f"{carrier} has the strength for the whole {load}, but still fails the check above.")
    else:
        lines.append(f"{carrier} could carry none of the {load} and still pass every check.")
    if obstacle.nearest.parts:
        lines.append("That attempt fails and is not a solution. It has these parts:")
        lines += [f"– {text}." for text in described(obstacle.nearest.parts)]
    return lines


def _reservations(findings: Findings) -> list[str]:
    shown = examined(findings)
    checks = (*findings.assessment.checks, *(shown[1].checks if shown else ()))
    lines = []
    if recalled := {check.title for check in checks if is_recalled(check)}:
        some = f"{len(recalled)} checks rest" if len(recalled) > 1 else "One check rests"
        lines.append(f"{some} on recalled rules, marked in the table of checks: {CONFIRM}.")
    if findings.not_checked:
        lines.append(f"Not checked: {', '.join(dict.fromkeys(item.id for item in findings.not_checked))}.")
    return lines


def _clamped_ends(wrap: Part, design: Sequence[Part]) -> list[float]:
    """The ends of flexural FRP that this shear wrap holds, for want of a clamp of their own."""

    def covers(part: Part, x: float, inward: int) -> bool:
        near, far = sorted((inward * (part.start - x), inward * (part.end - x)))
        return near <= _NEAR_END and far > 0

    if wrap.role != "shear" or wrap.face == "sides":
        return []
    ends = {
        x
        for part in design
        if part.role == "flexure" and part.face != "top"
        for x, inward, anchorage in zip((part.start, part.end), (1, -1), part.anchorage, strict=True)
        if anchorage == "u-wrap"
        and covers(wrap, x, inward)
        and not any(other.role == "anchorage" and covers(other, x, inward) for other in design)
    }
    return sorted(ends)


def _size(part: Part) -> str:
    product = part.product
    if product.is_round:
        return f"diameter {trimmed(product.width, 2)} mm"
    if product.technique == "sheet":
        return f"{trimmed(part.width)} mm wide"
    return f"{trimmed(part.width)} × {trimmed(product.thickness, 3)} mm"


def _flexural(part: Part) -> str:
    product = part.product
    in_grooves = product.technique == "nsm"
    noun = {"laminate": "laminate", "sheet": "sheet", "rebar": "bar"}.get(
        product.technique, "NSM bar" if product.is_round else "NSM strip"
    )
    words = [f"Flexure: {counted(part.count, noun)} of {product_name(product)}", _size(part)]
    if part.layers > 1 or product.technique == "sheet":
        words.append(f"in {counted(part.layers, 'layer')}")
    if part.middle_gap:
        words.append(f"half on each side of a clear width of {trimmed(part.middle_gap)} mm")
    if part.count > (2 if part.face == "sides" or part.middle_gap else 1):
        words.append(f"{trimmed(part.gap)} mm apart" if part.gap else "side by side")
    face = _FACES.get(part.face, "the sides of the web, half on each,")
    words.append(f"{'in grooves in' if in_grooves else 'on'} {face} {figures.stretch(part.start, part.end)}")
    if part.depth is not None:
        words.append(f"centred {trimmed(part.depth)} mm from the top face")
    if part.stagger and part.layers > 1:
        words.append(f"each further layer {trimmed(part.stagger)} mm shorter at each end")
    if part.propped:
        words.append("bonded while the member is propped")
    if part.prestrain > 0:
        return ", ".join([*words, *_prestress(part)])
    left, right = (_ENDS[end] for end in part.anchorage)
    words.append(f"both ends {left}" if left == right else f"left end {left}, right end {right}")
    return ", ".join(words)


def _prestress(part: Part) -> list[str]:
    force = part.product.modulus * part.layout.area.item() / (part.count * part.layers) * part.prestrain
    against = "the member" if part.tensioning == "member" else "a separate frame"
    return [
        f"prestrained to {trimmed(100 * part.prestrain, 3)} % against {against} ({trimmed(force / 1e3)} kN in each "
        f"strip, elongation {trimmed(part.prestrain * part.length)} mm)",
        *([f"anchored by {part.system.name}"] if part.system else []),
        *(["both ends clamped by U-wraps"] if set(part.anchorage) == {"u-wrap"} else []),
    ]


def _transverse(part: Part) -> str:
    product = part.product
    noun = _WRAPS.get(part.face, "strip")
    if product.technique == "nsm":
        noun = "NSM bar" if product.is_round else "NSM strip"
    pieces = counted(part.count, noun)
    words = [f"{'Shear' if part.role == 'shear' else 'End clamp'}: {pieces} of {product_name(product)}"]
    words.append(_size(part))
    if part.face == "sides":
        words.append("on each side")
    if product.technique != "nsm":
        words.append(f"in {counted(part.layers, 'layer')}")
    if part.count > 1:
        words.append(f"at {trimmed(part.spacing)} mm centres" if part.gap else "edge to edge")
    rising = f" rising to the {RISES[part.sign]}" if part.sign else ""
    words += [f"fibres at {trimmed(part.angle)}°{rising}", figures.stretch(part.start, part.end)]
    if "mechanical" in part.anchorage:
        words.append("free ends mechanically anchored")
    return ", ".join(words)
