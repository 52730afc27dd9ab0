"""A bill as contractors price it: FRP by its installed quantity, with its resins and labour in the rate."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, isnan

from optimizer.costing.items import Market
from optimizer.messages import Text, Units, say, worded
from optimizer.model.market.costs import Bill, BillLine, Rates
from optimizer.model.results.findings import Work
from optimizer.model.results.tender import PayItem

SECTIONS = {
    1: "Mobilisation, access and traffic control",
    2: "Tests",
    3: "Repairs and finishes (provisional, to be remeasured)",
    4: "Preparation",
    5: "FRP, supplied and installed",
    6: "Anchors and stressing",
    7: "Coating and protection",
    8: "Other work",
}
_SECTION_OF_RATE = {"surfacing": 3, "repair": 3, "injection": 3, "coating": 7}
_SECTION_OF_ORDER = {3: 4, 5: 6, 6: 7, 7: 1, 8: 2}
"""By the tens of an item's place in the bill."""
_LABOUR = 40
"""The place of labour in the bill."""


@dataclass
class _Sums:
    """Of one pay item, in SI units and at direct cost."""

    quantity: float = 0.0
    amount: float = 0.0
    hours: float = 0.0
    wages: float = 0.0
    rate_name: str = ""


_Key = tuple[int, Text, str]
"""A section, a description and a unit."""


def pay_items(bill: Bill, rates: Rates, units: Units) -> tuple[PayItem, ...]:
    """Their estimates add up to the bill without its contingency and its design fees."""
    market, lines = Market(rates), {line.key: line for line in bill.lines if line.stage == "direct"}
    uses = [(work, [use for use in market.uses(work) if float(use.gross)]) for work in bill.works]
    gross: dict[str, float] = defaultdict(float)
    for use in (use for _, used in uses for use in used):
        gross[use.item.key] += float(use.gross)

    mobilisation = sum(float(line.amount) for line in bill.lines if line.stage == "mobilisation")
    found: dict[_Key, _Sums] = defaultdict(_Sums)
    found[1, "Mobilisation", "sum"] = _Sums(1.0, mobilisation, rate_name="least_mobilisation")
    for work, used in uses:
        installed = _Sums()
        for item, _, quantity in used:
            amount = float(lines[item.key].amount) * float(quantity) / gross[item.key]
            if item.kind == "material" or item.order == _LABOUR:
                installed.amount += amount
                if item.key == "wage":
                    installed.hours, installed.wages = float(quantity), amount
            elif item.order // 10 != 7 or amount:
                _add_line(found, lines[item.key], _SECTION_OF_ORDER.get(item.order // 10, 8), rates)
        for key, quantity, share in _installed(work, rates):
            sums = found[key]
            sums.quantity += quantity
            sums.amount += share * installed.amount
            sums.hours += share * installed.hours
            sums.wages += share * installed.wages

    others = [line for line in bill.lines if line.stage == "direct" and line.key not in gross]
    for line in (line for line in others if not line.supplier):
        _add_line(found, line, 8, rates)
    # A supplier's freight and discount belong to the FRP.
    frp = [sums for (section, _, _), sums in found.items() if section == 5]
    terms, whole = sum(float(x.amount) for x in others if x.supplier), sum(sums.amount for sums in frp)
    for sums in frp if terms else ():
        sums.amount += terms * sums.amount / whole
    return tuple(_numbered(found, 1 + overhead(rates), units))


def overhead(rates: Rates) -> float:
    return rates.rate("overhead").value if rates.model == "itemised" else 0.0


def _add_line(found: dict[_Key, _Sums], line: BillLine, section: int, rates: Rates) -> None:
    name = line.key if line.key in rates.table else ""
    sums = _Sums(float(line.ordered), float(line.amount), rate_name=name)
    key = _SECTION_OF_RATE.get(name, section), line.description, line.unit or "sum"
    if section == 8 and key in found:
        sums = replace(
            sums, quantity=sums.quantity + found[key].quantity, amount=sums.amount + found[key].amount
        )
    found[key] = sums


def _installed(work: Work, rates: Rates) -> Iterator[tuple[_Key, float, float]]:
    """Each pay item of the FRP itself, with its net quantity and its share of the cost."""
    product, net = work.product, work.quantities
    named = {
        "product": product.name,
        "maker": None if product.name.startswith(product.manufacturer) else product.manufacturer,
    }
    top = work.face == "top"
    if product.technique != "sheet":
        size = (
            say("pay-item-round", diameter=product.width)
            if product.is_round
            else say("pay-item-flat", width=product.width, thickness=product.thickness)
        )
        text = say(f"pay-frp-{product.technique}", size=size, top=top, stressed=bool(net.stressed), **named)
        yield (5, text, "m"), work.times * net.length / 1e3, 1.0
        return
    plies, first = net.length * net.width, net.bonded_area
    further = 1 - first / plies
    if further > 1e-9:
        on_plies = replace(work, quantities=replace(net, bonded_area=0.0))
        cost, whole = (_installing(each, rates) for each in (on_plies, work))
        share = further * cost / whole if whole > 0 else further
        yield (
            (5, say("pay-fabric", ply="further plies, each", top=top, **named), "m2"),
            work.times * (plies - first) / 1e6,
            share,
        )
    else:
        share = 0.0
    if first > 0:
        yield (
            (5, say("pay-fabric", ply="first ply", top=top, **named), "m2"),
            work.times * first / 1e6,
            1 - share,
        )


def _installing(work: Work, rates: Rates) -> float:
    """The cost of material and labour, with nothing rounded up."""
    uses = Market(rates).uses(work)
    return sum(
        float(u.gross * u.item.rate) for u in uses if u.item.kind == "material" or u.item.order == _LABOUR
    )


def _numbered(found: dict[_Key, _Sums], mark_up: float, units: Units) -> Iterator[PayItem]:
    """Measured quantities are rounded up to a tenth. A section of 100 items or more goes on as 5100."""
    counts: Counter[int] = Counter()
    ordered = sorted(found.items(), key=lambda e: (e[0][0], str(e[0][1]) * (e[0][0] == 5)))
    for (section, text, unit), sums in ordered:
        counts[section] += 1
        yield PayItem(
            f"{section}{counts[section]:02}",
            worded(text, units),
            units.name(unit).replace("m2", "m²"),
            ceil(round(10 * sums.quantity * units.factor(unit), 6)) / 10,
            None if isnan(sums.amount) else sums.amount * mark_up,
            sums.rate_name,
            sums.hours,
            0.0 if isnan(sums.wages) else sums.wages,
        )
