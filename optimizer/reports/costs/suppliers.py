"""The suppliers side by side, and their quotes as they were read."""

from collections.abc import Sequence
from typing import NamedTuple

from optimizer.messages import Text, joined
from optimizer.model.market.costs import Quote
from optimizer.model.results.findings import Findings, SupplierBest
from optimizer.reports.figures import total
from optimizer.reports.render import MONEY, Cell, Column, Sheet, Table

TITLE = "The suppliers side by side"
METHOD = (
    "The member is designed anew with each supplier's products alone. The discount is the further share off a "
    "supplier's goods at which that design would be the cheapest supplier's."
)
TERMS = (
    Column("Discount to win", 11),
    Column("Lead time", 11),
    Column("Exclusions", 18),
    Column("Missing prices", 22),
)


class Bid(NamedTuple):
    """`best` is None where the supplier's products give no whole design. `difference` is to the cheapest bid."""

    supplier: str
    best: SupplierBest | None
    quote: Quote | None
    difference: float = 0.0

    @property
    def terms(self) -> list[Text]:
        """For the columns `TERMS`."""
        quote, best = self.quote, self.best
        stated = (
            [quote.lead_time or "not stated", joined(quote.exclusions, "; ") or "none stated"]
            if quote
            else ["", ""]
        )
        return [_discount(best), *stated, joined(best.missing, "; ")] if best else ["", *stated, ""]


def bids(findings: Findings) -> list[Bid]:
    """Cheapest first, and then the quotes that give no design."""
    totals = [best.design.cost.total if best.design.cost else 0.0 for best in findings.by_supplier]
    found = [
        Bid(b.supplier, b, b.quote, t - totals[0]) for b, t in zip(findings.by_supplier, totals, strict=True)
    ]
    needed = findings.search is not None and findings.status != "adequate"
    named = {bid.supplier for bid in found}
    quotes = findings.scenario.rates.quotes if needed else ()
    return found + [Bid(quote.supplier, None, quote) for quote in quotes if quote.supplier not in named]


def comparison(offers: Sequence[Bid], currency: str) -> Table:
    """For a page or a screen."""
    table = Table(
        [Column("Supplier"), Column("Total", 0, MONEY, currency), Column("Difference", 0, MONEY), *TERMS]
    )
    for bid in offers:
        costs = (total(bid.best.design.cost), bid.difference) if bid.best else ("no design", None)
        table.add(bid.supplier, *costs, *bid.terms)
    return table


def quotes_sheet(quotes: Sequence[Quote]) -> Sheet:
    columns = [Column("Supplier", 22), Column("File", 22), Column("Row", 7, "0"), Column("Text", 36)]
    table = Table([*columns, Column("Read as", 34), Column("Remark", 56)], frozen=True, filtered=True)
    for quote in quotes:
        for line in quote.lines:
            remark = Cell(line.remark, "caution" * bool(line.remark))
            table.add(quote.supplier, line.file, line.row, line.text, line.meaning or "nothing", remark)
    return Sheet(
        "Quotes", [table], "The quotes as understood", ["The prices that are used are on the Rates sheet."]
    )


def _discount(best: SupplierBest) -> str:
    if best.discount is None:
        return "none would do"
    return f"{100 * best.discount:.1f} %" if best.discount else "cheapest"
