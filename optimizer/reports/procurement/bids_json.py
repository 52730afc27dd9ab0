"""The content of bids.json, and a bid's rates as a table for the next job."""

import csv
import io
from collections.abc import Iterator

from optimizer._version import __version__
from optimizer.model.results.tender import LevelledBid, Levelling, Tender
from optimizer.reports.procurement.bids import answer, findings
from optimizer.reports.records import Record

FORMAT = 1


def record(found: Levelling) -> Record:
    tender = found.tender
    names = "number", "description", "unit", "quantity", "estimate"
    return {
        "format": FORMAT,
        "version": __version__,
        "name": tender.name,
        "reference": tender.reference or None,
        "answer": list(map(str, answer(found))),
        "currency": tender.currency,
        "estimate": tender.estimate,
        "items": [{name: getattr(item, name) for name in names} for item in tender.items],
        "bids": [_bid(each, tender) for each in found.bids],
        "warnings": list(map(str, found.warnings)),
    }


def totals(each: LevelledBid) -> Record:
    sums = {"corrected": each.corrected, "left_out": each.left_out, "evaluated": each.evaluated}
    stated = {"bidder": each.bid.bidder, "file": each.bid.file, "stated": each.bid.stated_total}
    return stated | {name: round(amount, 2) for name, amount in sums.items()}


def _bid(each: LevelledBid, tender: Tender) -> Record:
    rates = [
        {"number": item.number, "rate": rate.rate, "amount": round(item.quantity * rate.rate, 2)}
        | {"basis": rate.basis, "unbalanced": rate.is_unbalanced}
        for item, rate in zip(tender.items, each.rates, strict=True)
    ]
    return totals(each) | {
        "discount": each.discount,
        "additions": [{"description": text, "amount": amount} for text, amount in each.bid.additions],
        "rates": rates,
        "remarks": [{"row": line, "text": str(text)} for line, text in findings(each, tender)],
    }


def rates_table(each: LevelledBid, tender: Tender) -> bytes:
    """For `costs.rates_file`."""
    content, basis = io.StringIO(), f"Bid of {each.bid.bidder} for {tender.name}"
    rows = (
        (name, f"{value:.4f}", unit, "no", f"{basis}{how}") for name, value, unit, how in _rates(each, tender)
    )
    csv.writer(content).writerows([("rate", "value", "unit", "assumed", "basis"), *rows])
    return content.getvalue().encode("utf-8-sig")


def _rates(each: LevelledBid, tender: Tender) -> Iterator[tuple[str, float, str, str]]:
    """They are net of the discount, and of the overhead that the next estimate adds again.

    A bid does not part material from labour, so the wage is the one at which our build-up gives its price for FRP.
    """
    net = each.corrected / (each.corrected + each.discount) / (1 + tender.overhead)
    pairs = list(zip(tender.items, each.rates, strict=True))
    own = [(item, rate.rate * net) for item, rate in pairs if rate.basis in ("bid", "included")]
    for item, rate in own:
        # Work that this bid included in other items is not free in a job with more of it.
        if item.rate_name and (rate or item.rate_name == "least_mobilisation"):
            yield item.rate_name, rate, tender.currency + f"/{item.unit}" * (item.unit != "sum"), ""
        if item.rate_name == "least_mobilisation":
            direct = each.evaluated / (1 + tender.overhead) - rate
            yield (
                "mobilisation",
                100 * min(tender.mobilisation, rate / direct if direct > 0 else 0.0),
                "%",
                ", at most",
            )
    frp = [(item, rate) for item, rate in own if item.hours]
    goods = sum((item.estimate or 0.0) / (1 + tender.overhead) - item.wages for item, _ in frp)
    if frp and (wages := sum(item.quantity * rate for item, rate in frp) - goods) > 0:
        wage = wages / sum(item.hours for item, _ in frp)
        yield "wage", wage, f"{tender.currency}/h", ": its price for FRP less our material, over our hours"
    yield "overhead", 100 * tender.overhead, "%", ": as in our estimate, and taken out of the other rates"
