"""The bill of an order. Rolls, kits, shifts and mobilisation are counted once, however many members it has."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from optimizer.costing import quantities
from optimizer.costing.items import Market, Use
from optimizer.model.design import Part
from optimizer.model.geometry import greatest_height
from optimizer.model.market.costs import DESIGN, EXTRAS, Amount, Bill, BillLine, Cut, Extra, Kind, Rates
from optimizer.model.market.formula import added, greater, rates_in, whole
from optimizer.model.results.findings import PricedPart, Work
from optimizer.model.scenario import Scenario


def of_works(works: Sequence[Work], rates: Rates, *, formulas: bool = True) -> Bill:
    """The works may be those of any number of members.

    Without `formulas` it is quicker, but the bill knows neither what it rests on nor what is assumed.
    """
    if not works:
        return Bill()
    market = Market(rates, formulas=formulas)
    uses: dict[str, list[tuple[int, Use]]] = defaultdict(list)
    for k, work in enumerate(works):
        for use in market.uses(work):
            if float(use.gross) != 0:
                uses[use.item.key].append((k, use))

    lines, borne = [], np.zeros(len(works))
    with np.errstate(all="ignore"):
        for users in sorted(uses.values(), key=lambda users: users[0][1].item.order):
            lines.append(line := _line([use for _, use in users]))
            used = np.array([float(use.gross) for _, use in users])
            np.add.at(borne, [k for k, _ in users], float(line.amount) * used / used.sum())
        goods = sum(line.kind == "material" for line in lines)
        lines[goods:goods] = _suppliers(lines, market)
        extras = () if rates.marginal else rates.extras
        lines += [_extra(extra, market) for extra in extras if extra.key != DESIGN]
        if rates.model == "itemised":
            lines += _mobilisation_and_mark_up(added(line.amount for line in lines), market)
        works_total = added(line.amount for line in lines) if extras else 0.0
        lines += [_fee(extra, works_total, market) for extra in extras if extra.key == DESIGN]
        shares = borne / borne.sum() if borne.sum() else np.full(len(works), 1 / len(works))
        days, closure_days = _days(works, rates)
    rests_on = tuple(rates_in(line.amount for line in lines).values())
    return Bill(
        tuple(lines),
        tuple(shares.tolist()),
        _cuts(works),
        days,
        closure_days,
        _carbon(works, rates),
        rests_on,
        tuple(works),
        _left_out(works, rates),
    )


def of_design(
    parts: Sequence[Part], scenario: Scenario, *, formulas: bool = True
) -> tuple[tuple[PricedPart, ...], Bill]:
    works = quantities.works(parts, scenario)
    bill = of_works(works, scenario.rates, formulas=formulas)
    cost = bill.cost
    priced = (
        PricedPart(part, work.quantities, None if cost is None else share * cost.total)
        for part, work, share in zip(parts, works, bill.shares, strict=True)
    )
    return tuple(priced), bill


def total(bill: Bill) -> Amount:
    """As a formula of the rates; NaN where a line is unpriced."""
    return added(line.amount for line in bill.lines)


def amount(works: Sequence[Work], rates: Rates) -> float:
    """The total as a plain number; NaN where a line is unpriced."""
    return float(total(of_works(works, rates, formulas=False)))


def marginal(works: Sequence[Work], others: Sequence[Work], rates: Rates) -> float:
    """What these works add to an order that has the others; NaN where either is unpriced."""
    return amount([*others, *works], rates) - amount(others, rates)


def running_cost(work: Work, rates: Rates) -> Amount:
    """The direct cost before whole packs, whole shifts and the lump sums."""
    uses = Market(rates, formulas=True).uses(work)
    return added(use.gross * use.item.rate for use in uses if float(use.gross) != 0 and not use.item.lump_sum)


def per_metre(part: Part, scenario: Scenario) -> Amount:
    """The running cost of a metre of one member wrapped like this shear part."""
    height, metres = (
        greatest_height(scenario.member, part.start, part.end),
        quantities.MANY * part.spacing / 1e3,
    )
    net = quantities.single(quantities.transverse(part.layout, scenario.member, height, 1e3 * metres))
    return (
        running_cost(replace(quantities.work(part, part.role, net, scenario), times=1), scenario.rates)
        / metres
    )


def _line(uses: Sequence[Use]) -> BillLine:
    item = uses[0].item
    net = added(use.net for use in uses)
    gross = net if all(use.gross is use.net for use in uses) else added(use.gross for use in uses)
    if item.lump_sum:
        net = gross = 1.0
    ordered, rate = item.bought(gross)
    return BillLine(
        item.key,
        "direct",
        item.kind,
        item.description,
        item.unit,
        *(net, gross, ordered, rate, ordered * rate),
        _is_assumed(net, rate),
        item.supplier,
    )


def _suppliers(lines: Sequence[BillLine], market: Market) -> list[BillLine]:
    """Each quote's discount, what is missing from its minimum order, its freight and its other charges."""
    found = []
    for supplier in dict.fromkeys(line.supplier for line in lines if line.supplier):
        goods, currency = (
            added(line.amount for line in lines if line.supplier == supplier),
            market.rates.currency,
        )
        terms = []
        if (discount := market.term(supplier, "discount")) is not None:
            terms.append(_sum("discount", f"Discount, {supplier}", "material", 0 - discount, goods, currency))
            goods = goods + terms[-1].amount
        per_order = not market.rates.marginal
        if per_order and (minimum := market.term(supplier, "minimum_order")) is not None:
            short = greater(minimum - goods, 0.0)
            terms.append(_sum("minimum_order", f"Up to the minimum order, {supplier}", "material", short))
        for name in ("freight", "charges") if per_order else ():
            if (charge := market.term(supplier, name)) is not None:
                line = _sum(name, f"{name.capitalize()}, {supplier}", "material", charge)
                terms.append(replace(line, assumed=_is_assumed(charge)))
        found += [replace(line, supplier=supplier) for line in terms]
    return found


def _extra(extra: Extra, market: Market) -> BillLine:
    rate = extra.rate
    line = _sum(rate.name, rate.title, "other", market.figure(rate), extra.quantity, rate.unit or "sum")
    return replace(line, key=extra.key or rate.name, assumed=rate.assumed)


def _fee(extra: Extra, works_total: Amount, market: Market) -> BillLine:
    """It is the owner's own cost, so it bears no overhead. A share is one of the works with their mark-up."""
    line = _extra(extra, market)
    if extra.rate.unit == "%":
        line = _sum(DESIGN, line.description, "other", line.rate, works_total, market.rates.currency)
    return replace(line, stage="mark-up")


def _left_out(works: Sequence[Work], rates: Rates) -> tuple[str, ...]:
    given = {extra.key for extra in rates.extras}
    is_new = all(work.product.technique == "rebar" for work in works)
    usual = [
        title.lower() for key, title in EXTRAS.items() if key not in given and (key == DESIGN or not is_new)
    ]
    by_share = ["resins", "preparation", "access", "mobilisation"] * (rates.model == "share" and not is_new)
    return (*by_share, *(["concrete", "formwork"] * is_new), *usual, "VAT")


def _mobilisation_and_mark_up(direct: Amount, market: Market) -> Iterator[BillLine]:
    rates = market.rates
    share = direct * market.figure("mobilisation")
    least = 0.0 if rates.marginal else market.figure("least_mobilisation")
    line = _sum("mobilisation", "Mobilisation", "other", greater(share, least))
    governs = "least_mobilisation" if float(share) < float(least) else "mobilisation"
    yield replace(line, stage="mobilisation", assumed=rates.rate(governs).assumed)
    so_far = direct + line.amount
    for name in ("overhead", "contingency"):
        line = _sum(name, rates.rate(name).title, "other", market.figure(name), so_far, rates.currency)
        yield replace(line, stage="mark-up", assumed=rates.rate(name).assumed)
        so_far = so_far + line.amount


def _sum(
    key: str, description: str, kind: Kind, rate: Amount, of: Amount = 1.0, unit: str = "sum"
) -> BillLine:
    return BillLine(key, "direct", kind, description, unit, of, of, of, rate, of * rate)


def _is_assumed(*amounts: Amount) -> bool:
    return any(rate.assumed for rate in rates_in(amounts).values())


def _days(works: Iterable[Work], rates: Rates) -> tuple[float, float]:
    """Shifts in all, and those with a closure. The top face is worked apart from the rest."""
    market, hours = Market(rates), defaultdict[str, float](float)
    for work in works:
        hours["top" if work.face == "top" else "below"] += market.hours(work)
    shifts = {where: float(whole(market.shifts(time))) for where, time in hours.items()}
    closed = (days for where, days in shifts.items() if rates.rate(f"closure_{where}").value > 0)
    return sum(shifts.values()), sum(closed, 0.0)


def _carbon(works: Iterable[Work], rates: Rates) -> float:
    """Of what is used or wasted. The rest of a roll or kit is not counted."""
    market, carbon = Market(rates), 0.0
    for work in works:
        product, net = work.product, work.quantities
        area = net.width * product.thickness if product.technique == "sheet" else product.area
        mass = work.times * net.length * area / 1e6 * product.density * (1 + market.waste(product))
        resin = sum(kilograms for _, kilograms in market.resins(work)) * (1 + market.figure("resin_waste"))
        factor = "cfrp_carbon" if product.fibre in ("carbon", "aramid") else "gfrp_carbon"
        carbon += mass * market.figure(factor) + resin * market.figure("epoxy_carbon")
    return float(carbon)


def _cuts(works: Iterable[Work]) -> tuple[Cut, ...]:
    """By product, longest first, to the next whole mm."""
    pieces: Counter[Cut] = Counter()
    for work in works:
        for cut in work.cuts:
            pieces[replace(cut, length=float(np.ceil(cut.length - 1e-6)), pieces=0)] += (
                work.times * cut.pieces
            )
    cuts = (replace(cut, pieces=count) for cut, count in pieces.items())
    return tuple(
        sorted(cuts, key=lambda cut: (cut.product.name, cut.product.supplier, -cut.length, -cut.width))
    )
