"""An option study in an owner's words."""

from collections.abc import Iterator

from optimizer.messages import Text, joined, say
from optimizer.messages.numbers import trimmed
from optimizer.model.market import formula
from optimizer.model.market.costs import Amount, Rate
from optimizer.model.results.options import (
    DISCOUNT_RATES,
    NO_WORKS,
    Curve,
    Designer,
    Measure,
    Option,
    OptionFindings,
    ranked,
)
from optimizer.reports import figures
from optimizer.reports.design import checks, conditions, parts, ratings
from optimizer.reports.figures import money
from optimizer.reports.render import Statement

ON_CONDITIONS = ", CONDITIONAL"
OVER_ADVICE = ", but over an advisory limit"
_REACHED: dict[str | None, str] = {
    "legal": "for legal loads",
    "emergency": "for legal loads and EVs",
    "operating": "at the operating level",
    "inventory": "at the inventory level",
}
_TARGETS = {
    "legal": "the legal and SU trucks",
    "emergency": "the legal, SU and emergency vehicles",
    "operating": "HL-93 at the operating level, and the legal and SU trucks",
    "inventory": "HL-93 at the inventory level, and the legal and SU trucks",
}


def title(findings: OptionFindings) -> str:
    return f"{findings.scenario.name}: the owner's options"


def in_order(findings: OptionFindings) -> list[Option]:
    """Those that may be recommended, best first, and then the rest."""
    return [*ranked(findings.options, findings.rate), *(o for o in findings.options if not o.is_eligible)]


def percent(rate: float) -> str:
    return f"{trimmed(100 * rate, 2)} %"


def marked(name: str, designer: Designer) -> str:
    return name + {"user": " (user's figure)", "both": " (partly user's figure)"}.get(designer, "")


def name(measure: Measure) -> str:
    return measure.name if measure.cost is None else marked(measure.name, measure.designer)


def safety(measure: Measure, target: float) -> str:
    if not measure.safe:
        return "UNSAFE" if measure.cost is not None else "no design passes"
    if measure.designer != "frp-optimizer":
        return "as stated"
    share = target if measure.posted is None and target < 1 else measure.posted
    held = ON_CONDITIONS * bool(measure.conditions)
    extent = (
        "as posted"
        if measure.postings
        else _REACHED.get(measure.level, f"at {percent(share)} load" if share else "yes")
    )
    return extent + held + OVER_ADVICE * bool(measure.exceeded)


def needs_caution(measure: Measure) -> bool:
    return measure.designer != "frp-optimizer" or bool(measure.exceeded or measure.conditions)


def description(measure: Measure) -> Text:
    """What it is and which advisory limits it exceeds, or why it is not safe."""
    if check := measure.failed:
        return say(
            "option-fails" if measure.kind == "nothing" else "option-fails-without-traffic",
            title=check.title,
            outcome=checks.outcome(check),
        )
    passed_over = "It is not ranked, as other FRP passes with fewer conditions." * measure.set_aside
    signs = say("option-signs", limits=ratings.signs(measure.postings)) if measure.postings else ""
    return joined([measure.description, signs, cautions(measure), passed_over], " ")


def cautions(measure: Measure) -> Text:
    """Its conditions, and the advisory limits that it exceeds."""
    return joined([conditions.sentences(measure.conditions), checks.exceeded(measure.exceeded)], " ")


def part_sentences(measure: Measure) -> list[Text]:
    return [
        joined([text, "."], "") for text in parts.described(measure.design.parts if measure.design else ())
    ]


def description_with_parts(measure: Measure) -> Text:
    return joined([description(measure), *part_sentences(measure)], " ")


def life(findings: OptionFindings, measure: Measure) -> int | None:
    """Until the next works. None where that is unknown, or the measure cannot be taken."""
    lives = measure.life, None if measure.kind == "replacement" else findings.outlook.remaining_life
    return min(filter(None, lives), default=None) if measure.safe else None


def basis(findings: OptionFindings) -> str:
    rating = findings.scenario.rating
    load = _TARGETS[rating.target] if rating else "the whole load of the scenario"
    return (
        f"Sums are in {findings.scenario.rates.currency}. Present values are over {findings.outlook.period} years "
        f"at {percent(findings.rate)}. The target rating is {findings.scenario.target_rating:g}. "
        f"A rating of 1.00 means that the bridge has the strength for {load}."
    )


def lines(findings: OptionFindings) -> list[Text]:
    """The verdict first, then one paragraph to an item."""
    return [recommendation(findings), *reasons(findings)]


def verdict(findings: OptionFindings) -> Statement:
    best = findings.recommended
    look = "bad" if best is None else "caution" if best.measure.exceeded else "good"
    look = "conditional" if best and best.measure.conditions else look
    return Statement(recommendation(findings), f"verdict {look}")


def reasons(findings: OptionFindings, *, brief: bool = False) -> list[Text]:
    """With `brief`, the ceiling is given without its check."""
    best, bare, target = findings.recommended, findings.options[0].measure, findings.scenario.target_rating
    passes = "passes every check" + f" under {percent(target)} of the load" * (target < 1)
    state = passes if bare.safe else "is not safe for the target load"
    state = f"is safe {_REACHED[bare.level]}, but short of its target" if bare.level else state
    rated = "" if bare.rating is None else f", and its rating is {figures.rating(bare.rating)}"
    return [
        joined([f"As it stands the bridge {state}{rated}.", checks.exceeded(bare.exceeded)], " "),
        *((*_why(findings, best), _at_other_rates(findings)) if best else ()),
        *([ceiling(findings.curve, brief=brief)] if findings.curve else []),
    ]


def recommendation(findings: OptionFindings) -> Text:
    if (best := findings.recommended) is None:
        return "No option is both safe and priced."
    return joined([f"Recommended: {name(best.measure)}.", cautions(best.measure)], " ")


def _why(findings: OptionFindings, best: Option) -> Iterator[Text]:
    rate, currency, measure = findings.rate, findings.scenario.rates.currency, best.measure
    order, total = ranked(findings.options, rate), best.present_value(rate) or 0.0
    text = f"The recommended option costs {money(float(measure.cost or 0))} {currency} now"
    if len(order) > 1:
        lead = (order[1].present_value(rate) or 0.0) - total
        text += (
            f", and over the period {money(lead)} {currency} less than the next, '{name(order[1].measure)}'"
        )
    yield f"{text}."
    if measure.designer != "frp-optimizer" or measure.kind in ("posting", "closure"):
        yield description(measure) if measure.postings else measure.description
    if measure.level:
        yield _target_costs(findings)
    if measure.assumed_percent:
        yield say("option-not-quoted", percent=measure.assumed_percent)
    if measure.kind not in NO_WORKS and not findings.options[0].measure.safe:
        limit = next(
            (o.measure for o in findings.options if o.measure.kind == "posting" and o.measure.safe), None
        )
        if limit and limit.postings:
            yield say("option-post-meanwhile", limits=ratings.signs(limit.postings))
        elif limit and limit.posted:
            yield f"Until the works are done, limit the load to {100 * limit.posted:.0f} %."
        else:
            yield "Until the works are done, it is not safe for any traffic."
    for_owner = min(order, key=lambda option: round(option.present_value(rate, "owner") or 0.0, 4))
    if for_owner is not best:
        more = (for_owner.present_value(rate, "users") or 0.0) - (best.present_value(rate, "users") or 0.0)
        yield (
            f"For the owner alone, '{name(for_owner.measure)}' is cheaper, but it costs the road users "
            f"{money(more)} {currency} more."
        )


def _target_costs(findings: OptionFindings) -> str:
    """Beside a recommendation that falls short of the target."""
    full = (o.measure for o in ranked(findings.options, findings.rate) if o.measure.kind not in NO_WORKS)
    if (best := next((measure for measure in full if not measure.level), None)) is None:
        return "It does not reach the target, and nor does any other option that is safe and priced."
    cost = f"{money(float(best.cost or 0))} {findings.scenario.rates.currency}"
    return f"It does not reach the target. The best option that does is '{name(best)}', at {cost} now."


def _at_other_rates(findings: OptionFindings) -> str:
    best = {rate: ranked(findings.options, rate)[0] for rate in DISCOUNT_RATES}
    if all(option is findings.recommended for option in best.values()):
        *lower, last = (trimmed(100 * rate) for rate in DISCOUNT_RATES)
        return f"The recommendation is the same at discount rates of {', '.join(lower)} and {last} %."
    each = "; ".join(f"at {percent(rate)}, {name(option.measure)}" for rate, option in best.items())
    return f"The recommendation depends on the discount rate: {each}."


def ceiling(curve: Curve, *, brief: bool = False) -> Text:
    if curve.limit is None:
        return f"No check sets a ceiling up to a target rating of {curve.ceiling:g}."
    reach = f"can raise the target rating to {curve.ceiling:.2f}" if curve.steps else "adds no capacity"
    if brief:
        return f"Within the search, FRP {reach}."
    return say(
        "option-ceiling",
        reach=reach,
        title=curve.limit.title,
        clause=curve.limit.clause,
        recalled=checks.is_recalled(curve.limit),
        bare=curve.bare_limit,
    )


def rates_used(findings: OptionFindings) -> list[Rate]:
    """Every figure that a first cost or a present value follows from."""
    amounts: list[Amount] = [flow.amount for option in findings.options for flow in option.flows or ()]
    amounts += [amount for o in findings.options for amount in (o.measure.cost, o.measure.closure_days)]
    return [findings.outlook.discount_rate, *formula.rates_in(amounts).values()]


def lives(findings: OptionFindings) -> str:
    outlook = findings.outlook
    text = f"FRP lasts {outlook.frp_life} years, and no longer than the bridge."
    if outlook.remaining_life is None or all(o.measure.kind != "replacement" for o in findings.options):
        return text
    return (
        f"{text} Strengthened or not, the old bridge is replaced after {outlook.remaining_life} years, by the "
        "replacement with the least present value."
    )
