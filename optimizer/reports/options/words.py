"""An option study in an owner's words."""

from collections.abc import Iterator
from math import ceil

from optimizer.model import formula
from optimizer.model.costs import Amount, Rate
from optimizer.model.options import (
    DISCOUNT_RATES,
    NO_WORKS,
    Curve,
    Designer,
    Flow,
    Measure,
    Option,
    OptionFindings,
    ranked,
)
from optimizer.reports import figures
from optimizer.reports import words as single
from optimizer.reports.figures import UNPRICED, money

RATING = "A rating of 1.00 means that the bridge has the strength for the whole load of the scenario."
METHOD = (
    "A present value adds the first cost, upkeep, renewals, the later replacement and the road users' losses, "
    "each discounted from the end of its year, and credits the life that is left when the period ends. "
    "Works are taken to start at once: a load limit or closure until then is not priced. "
    "Carbon is that of the first works alone; for FRP, of the fibre and resin."
)
OVER_ADVICE = ", but over an advisory limit"
HEADERS = (
    *("Option", "Safe?", "Rating", "First cost", "Closure [days]", "Life [years]", "CO₂e [kg]"),
    *("Owner's present value", "Users' present value", "Total present value"),
)


def in_order(findings: OptionFindings) -> list[Option]:
    """Those that may be recommended, best first, and then the rest."""
    return [*ranked(findings.options, findings.rate), *(o for o in findings.options if not o.is_open)]


def percent(rate: float) -> str:
    return f"{figures.trimmed(100 * rate, 2)} %"


def marked(title: str, designer: Designer) -> str:
    return title + {"user": " (user's figure)", "both": " (partly user's figure)"}.get(designer, "")


def name(measure: Measure) -> str:
    return measure.name if measure.cost is None else marked(measure.name, measure.designer)


def safety(measure: Measure, target: float) -> str:
    if not measure.safe:
        return "UNSAFE" if measure.cost is not None else "no design passes"
    if measure.designer != "frp-optimizer":
        return "as stated"
    share = target if measure.posted is None and target < 1 else measure.posted
    return (f"at {percent(share)} load" if share else "yes") + OVER_ADVICE * bool(
        exceeded(measure.description)
    )


def exceeded(description: str) -> str:
    """The sentence on exceeded advisory limits that ends an option's description; empty where there is none."""
    return "".join(description.partition(single.EXCEEDS)[1:])


def needs_caution(measure: Measure) -> bool:
    return measure.designer != "frp-optimizer" or bool(exceeded(measure.description))


def tone(findings: OptionFindings) -> str:
    """How the verdict is coloured: good, caution or bad."""
    best = findings.recommended
    return "bad" if best is None else "caution" if exceeded(best.measure.description) else "good"


def life(findings: OptionFindings, measure: Measure) -> int | None:
    """Until the next works. None where that is unknown, or the measure cannot be taken."""
    lives = measure.life, None if measure.kind == "replacement" else findings.outlook.remaining_life
    return min(filter(None, lives), default=None) if measure.safe else None


def row(findings: OptionFindings, option: Option) -> list[str]:
    """Under `HEADERS`. An unsafe option has no present value to be tempted by."""
    measure = option.measure
    rating = "" if measure.rating is None else figures.rating(measure.rating)
    head = name(measure), safety(measure, findings.scenario.target_rating), rating
    if not measure.safe:
        return [*head, *[""] * 7]
    values = (option.present_value(findings.rate, payer) for payer in ("owner", "users", None))
    owner, users, total = (UNPRICED if value is None else money(value) for value in values)
    return [
        *head,
        UNPRICED if measure.cost is None else money(float(measure.cost)),
        money(float(measure.closure_days)),
        str(life(findings, measure) or ""),
        "unknown" if measure.carbon is None else money(measure.carbon),
        *(owner, users if findings.outlook.road else "left out", total),
    ]


def basis(findings: OptionFindings) -> str:
    return (
        f"Sums are in {findings.scenario.rates.currency}. Present values are over {findings.outlook.period} years "
        f"at {percent(findings.rate)}. The target rating is {findings.scenario.target_rating:g}. {RATING}"
    )


def answer(findings: OptionFindings) -> list[str]:
    """The verdict first, then one paragraph to an item."""
    best, bare = findings.recommended, findings.options[0].measure
    target = findings.scenario.target_rating
    passes = "passes every check" + f" under {percent(target)} of the load" * (target < 1)
    state = passes if bare.safe else "is not safe for the target load"
    rated = "" if bare.rating is None else f", and its rating is {figures.rating(bare.rating)}"
    lines = [f"As it stands the bridge {state}{rated}. {exceeded(bare.description)}".strip()]
    if best is None:
        return ["No option is both safe and priced.", *lines, *ceiling(findings.curve)]
    verdict = f"Recommended: {name(best.measure)}. {exceeded(best.measure.description)}".strip()
    return [verdict, *lines, *_why(findings, best), _sureness(findings), *ceiling(findings.curve)]


def _why(findings: OptionFindings, best: Option) -> Iterator[str]:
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
        yield measure.description.removesuffix(exceeded(measure.description)).strip()
    yield from assumed(measure)
    if measure.kind not in NO_WORKS and not findings.options[0].measure.safe:
        limit = next((own.measure.posted for own in findings.options if own.measure.posted), None)
        meanwhile = f"limit the load to {100 * limit:.0f} %" if limit else "it is not safe for any traffic"
        yield f"Until the works are done, {meanwhile}."
    own = min(order, key=lambda option: round(option.present_value(rate, "owner") or 0.0, 4))
    if own is not best:
        more = (own.present_value(rate, "users") or 0.0) - (best.present_value(rate, "users") or 0.0)
        yield (
            f"For the owner alone, '{name(own.measure)}' is cheaper, but it costs the road users "
            f"{money(more)} {currency} more."
        )


def assumed(measure: Measure) -> list[str]:
    """How much of a design's cost is not quoted."""
    if not (measure.design and measure.design.bill.assumed_share):
        return []
    share = ceil(100 * measure.design.bill.assumed_share - 1e-9)
    return [f"The FRP is not quoted in full: {share} % of its cost rests on assumed rates."]


def _sureness(findings: OptionFindings) -> str:
    best = {rate: ranked(findings.options, rate)[0] for rate in DISCOUNT_RATES}
    if all(option is findings.recommended for option in best.values()):
        *lower, last = (figures.trimmed(100 * rate) for rate in DISCOUNT_RATES)
        return f"The recommendation is the same at discount rates of {', '.join(lower)} and {last} %."
    each = "; ".join(f"at {percent(rate)}, {name(option.measure)}" for rate, option in best.items())
    return f"The recommendation depends on the discount rate: {each}."


def ceiling(curve: Curve | None) -> list[str]:
    if curve is None:
        return []
    if curve.limit is None:
        return [f"No check sets a ceiling up to a target rating of {curve.ceiling:g}."]
    reach = f"can raise the target rating to {curve.ceiling:.2f}" if curve.steps else "adds no capacity"
    why = ", which the member must pass without its FRP" * curve.bare_limit
    recalled = f"; {figures.CONFIRM}" * single.is_recalled(curve.limit)
    return [
        f"Within the search, FRP {reach}. The ceiling is set by the check '{curve.limit.title}' "
        f"({curve.limit.clause}{recalled}){why}."
    ]


def steps(curve: Curve) -> Iterator[tuple[float, float, float, str, str]]:
    """Each target, its first cost, what that adds to the step before, its governing check and its products."""
    before = 0.0
    if curve.bare is not None:
        yield curve.bare, 0.0, 0.0, "", "no FRP"
    for step in curve.steps:
        if cost := step.design.cost:
            products = single.products_of(step.design.parts)
            yield step.target, cost.total, cost.total - before, step.design.governing.title, products
            before = cost.total


def further_warnings(findings: OptionFindings, measure: Measure) -> list[str]:
    """Of one design, beyond those on the first page."""
    return [text for text in measure.warnings if text not in findings.warnings] if measure.design else []


def years(flow: Flow) -> str:
    return str(flow.first) if flow.first == flow.last else f"{flow.first} to {flow.last}"


def rates_used(findings: OptionFindings) -> list[Rate]:
    """Every figure that a first cost or a present value follows from."""
    amounts: list[Amount] = [flow.amount for option in findings.options for flow in option.flows or ()]
    amounts += [own for o in findings.options for own in (o.measure.cost, o.measure.closure_days)]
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
