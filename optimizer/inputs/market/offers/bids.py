"""Contractors' returned bills, with each row tied to an item of the tender."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.faults import Faults, fault, refusal
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market import prices, tender_file
from optimizer.inputs.market.offers import bid_items, cells, letterhead, quoted_units, subtotals, words
from optimizer.inputs.market.offers.bid_items import plain_unit, readable
from optimizer.inputs.market.offers.cells import number, number_if_clear
from optimizer.inputs.market.offers.sheets import Offer, read_offer
from optimizer.inputs.market.quotes import sender_and_file
from optimizer.messages import Text, say
from optimizer.model.results.tender import Bid, PayItem, Tender

_REFERENCE = re.compile(r"\bFRP-[0-9A-F]{8}\b")


def read_bids(files: Sequence[Path], estimate: Path | None) -> tuple[Tender, list[Bid]]:
    """Each file may be given as "NAME=FILE". With no estimate to be found, the tender is made of the bids' rows."""
    faults, offers = Faults(), []
    for name, path in {path.resolve(): (name, path) for name, path in map(sender_and_file, files)}.values():
        with faults.at():
            offer = read_offer(path)
            offers.append((name or letterhead.sender(offer), offer))
    faults.raise_any()
    references = {
        found: o.path for _, o in offers for _, text in o.margins for found in _REFERENCE.findall(text)
    }
    reference = next(iter(references), "")
    paths = [offer.path for _, offer in offers]
    tender = tender_file.read_tender(estimate) if estimate else tender_file.find_tender(reference, paths)
    tender = tender or bid_items.tender_of([offer for _, offer in offers], reference)
    for other, path in references.items():
        if other != tender.reference:
            raise refusal(path, say("bid-other-tender", reference=other, wanted=tender.reference))

    bids: dict[str, Bid] = {}
    for name, offer in offers:
        with faults.at():
            bid = _BidReader(name, offer, tender).bid()
            if (first := bids.setdefault(name.casefold(), bid)) is not bid:
                faults.found.append(fault(offer.path, say("bid-bidder-twice", bidder=name, other=first.file)))
    faults.raise_any()
    return tender, list(bids.values())


@dataclass
class _BidReader:
    bidder: str
    offer: Offer
    tender: Tender
    rates: dict[str, float | None] = field(default_factory=dict)
    additions: list[tuple[str, float]] = field(default_factory=list)
    remarks: list[tuple[int, Text]] = field(default_factory=list)
    discount: float = 0.0
    deduction: float = 0.0
    stated_total: float | None = None
    usual_currency: str = ""

    def bid(self) -> Bid:
        offer, notes = self.offer, letterhead.notes(self.offer)
        letterhead.refuse_tax(offer, notes)
        usual = letterhead.usual_currency(offer, notes, [self.tender.currency, *self.tender.exchange])
        self.usual_currency = self.tender.currency if usual is None else usual
        for table in offer.tables:
            table.decimal = table.decimal or "unknown"
        matched = bid_items.matched(offer.rows, self.tender.items, self.remarks)
        present = {item.number for item in matched.values()}
        missing = {plain_unit(item.unit): item for item in self.tender.items if item.number not in present}
        is_taxed, totals = False, subtotals.unnamed_totals(offer.rows)
        for row in offer.rows:
            kind = (
                ""
                if row in matched
                else "total"
                if row in totals
                else cells.kind_of(readable(row, "product"))
            )
            is_taxed |= kind == "tax"
            if row in matched:
                self._item(row, matched[row])
            elif kind == "total" and not is_taxed:
                self._total(row)
            elif kind == "discount":
                self._discount(row)
            elif kind not in ("total", "tax"):
                self._other(row, missing)
        offer.raise_faults()
        if not any(self.rates.values()):
            raise refusal(offer.path, say("bid-prices-nothing"))
        self.remarks += [
            (line, say("quote-row-remark", text=text, remark=why)) for line, text, why in offer.left_out
        ]
        self.remarks += [
            (line, say("bid-qualification", text=text)) for line, text in offer.margins if _qualifies(text)
        ]
        return Bid(
            self.bidder,
            offer.path.name,
            self.rates,
            tuple(self.additions),
            self.discount,
            self.deduction,
            self.stated_total,
            tuple(sorted(self.remarks, key=lambda remark: remark[0])),
        )

    def _item(self, row: Row, item: PayItem) -> None:
        """The rate governs. Where only the amount is given, the rate follows from it."""
        if said := " ".join(cells.details(row)):
            self.remarks.append((row.line, say("bid-item-remark", number=item.number, text=said)))
        written = (
            row.text("price") if row.is_given("price") else readable(row, "amount") * row.is_given("amount")
        )
        has_figure = re.match(r"\D{0,4}\d", written) and not words.holds(written, "word.included")
        is_worded = bool(written) and not has_figure
        rate = None if is_worded else number(row, "price")
        amount = (
            None
            if is_worded
            else (number_if_clear if rate is not None or row.is_unreadable("amount") else number)(
                row, "amount"
            )
        )
        if rate is None and not amount:
            text = written if is_worded else said
            if words.holds(text, "word.excluded", "word.on_request"):
                return
            if words.holds(text, "word.included", "word.free") and (
                is_worded or not words.holds(text, "word.condition")
            ):
                self.rates[item.number] = None
            elif is_worded:
                row.fault("price", say("bid-rate-unreadable", text=written))
            return
        count = number_if_clear(row, "quantity")
        size = self._size(row, item, count)
        count = count or item.quantity / size
        if rate is None:
            rate = (amount or 0.0) / count
            self.remarks += [(row.line, say("bid-rate-from-amount", number=item.number))] * (count != 1)
        else:
            share = cells.own_discount(row)
            rate *= 1 - share
            if share >= 1:
                row.fault("discount", say("quote-row-discount-range"))
            if amount is not None and abs(amount - count * rate) > 0.51 + 0.005 * count:
                self.remarks.append(
                    (
                        row.line,
                        say("bid-amount-corrected", number=item.number, amount=amount, right=count * rate),
                    )
                )
        if rate < 0:
            row.fault("price", say("quote-row-negative-sum", value=rate))
        if plain_unit(item.unit) == "sum":
            size = item.quantity / count
        elif abs(count * size - item.quantity) > 0.005 * item.quantity:
            self.remarks.append(
                (
                    row.line,
                    say("bid-quantity-changed", number=item.number, given=count * size, right=item.quantity),
                )
            )
        self.rates[item.number] = (
            rate / size * self._worth(row, "price" if row.is_given("price") else "amount")
        )

    def _size(self, row: Row, item: PayItem, count: float | None) -> float:
        """How many of the item's units one of the row's holds."""
        wanted, size = plain_unit(item.unit), 1.0
        for unit in {plain_unit(unit) for unit in quoted_units.units_of(row)} - {wanted}:
            shared = {*units.quantities_of(unit)} & {*units.quantities_of(wanted)} & {"length", "area"}
            if shared:
                size = units.factor(unit, min(shared)) / units.factor(wanted, min(shared))
            elif unit == "sum" and count in (None, 1):
                size = item.quantity
                self.remarks.append((row.line, say("bid-lump-sum", number=item.number)))
            elif wanted != "sum" and (count != item.quantity or unit in words.meanings("unit")):
                row.fault("unit", say("bid-other-unit", unit=unit, number=item.number, wanted=item.unit))
        return size

    def _worth(self, row: Row, column: str) -> float:
        with row.at(column):
            currency = prices.currency_of(prices.currency_marks(row, column), self.usual_currency)
            if currency != self.tender.currency and currency not in self.tender.exchange:
                raise ValueError(say("bid-other-currency", other=currency, currency=self.tender.currency))
            return self.tender.exchange.get(currency, 1.0)
        return 1.0

    def _total(self, row: Row) -> None:
        label, column = row.text("product"), "amount" if number_if_clear(row, "amount") else "price"
        total = number_if_clear(row, column)
        if total and not (words.includes_tax(label) or words.holds(label, "word.gross")):
            self.stated_total = total * self._worth(row, column)

    def _discount(self, row: Row) -> None:
        """A share goes before its amount, which the corrections may change."""
        label = " ".join([row.text("product"), *cells.details(row)])
        if not cells.is_general_discount(row):
            self.remarks.append((row.line, say("bid-discount-conditional", text=label)))
            return
        texts = [label, *(readable(row, column) for column in ("discount", "price", "quantity", "amount"))]
        figures = [readable(row, column) for column in ("price", "quantity") if "%" in readable(row, "unit")]
        found = re.search(rf"({words.NUMBER}) ?%", " ".join([*texts, *(f"{text} %" for text in figures)]))
        with row.at("product"):
            chain = cells.chained_discount("; ".join(texts))
            share = chain or (units.number(found[1]) / 100 if found else 0.0)
            if (chain or found) and share < 1:
                self.discount = 1 - (1 - self.discount) * (1 - share)
            elif share:
                raise ValueError(say("quote-row-discount-too-large", share=share))
            else:
                column = "price" if row.is_given("price") else "amount"
                self.deduction += abs(number(row, column) or 0.0) * self._worth(row, column)

    def _other(self, row: Row, missing: dict[str, PayItem]) -> None:
        """A row of the bidder's own: an addition where it has a price, and else a qualification or a heading."""
        text, is_share = (
            readable(row, "product"),
            "%" in readable(row, "price") + readable(row, "unit") + readable(row, "quantity"),
        )
        count, rate = number_if_clear(row, "quantity"), None if is_share else number_if_clear(row, "price")
        amount = rate * count if rate and count else number_if_clear(row, "amount") or rate
        is_priced = any(re.search(r"\d", readable(row, column)) for column in ("price", "amount"))
        if not amount and (
            is_share or (is_priced and (count or row.is_given("unit")) and 0 not in (rate, amount))
        ):
            row.fault("amount", say("bid-addition-unreadable"))
        elif not amount:
            if (text and not row.is_given("number")) or _qualifies(cells.as_prose(row)):
                self.remarks.append((row.line, say("bid-qualification", text=cells.as_prose(row))))
        elif subtotals.is_option(row):
            self.remarks.append(
                (row.line, say("quote-row-remark", text=text, remark=say("quote-row-optional")))
            )
        elif not text:
            row.fault("product", say("bid-amount-unnamed"))
        elif item := missing.get(plain_unit(readable(row, "unit")) or "sum"):
            row.fault(
                "product", say("bid-row-doubtful", text=text, number=item.number, item=item.description)
            )
        else:
            self.additions.append((text, amount * self._worth(row, "price" if rate else "amount")))
            self.remarks.append((row.line, say("bid-addition", text=text, amount=self.additions[-1][1])))


def _qualifies(text: str) -> bool:
    """Whether a note holds something back, or names a share. One on tax alone does not."""
    kept = [
        re.sub(r"\b\w\b", "", clause) for clause in words.clauses(text) if not words.holds(clause, "word.tax")
    ]
    return any(
        "%" in clause or words.holds(clause, "word.excluded", "column.exclusions", "row.discount")
        for clause in kept
    )
