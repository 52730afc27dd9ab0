"""Which item of the tender each row of a bid answers."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from optimizer.inputs import units
from optimizer.inputs.faults import refusal
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market.offers import cells, letterhead, quoted_units, subtotals, words
from optimizer.inputs.market.offers.cells import number_if_clear
from optimizer.inputs.market.offers.sheets import Offer
from optimizer.messages import Text, say
from optimizer.model.results.tender import PayItem, Tender

_COUNTED = ("piece", "kit")
_NO_ITEM = ("total", "tax", "discount")


def readable(row: Row, column: str) -> str:
    """The cell's text; none for a formula that was saved without its value."""
    return "" if row.is_unreadable(column) else row.text(column)


def plain_unit(text: str) -> str:
    """Pieces and sets are both counted."""
    english = quoted_units.per(text)
    return "piece" if english in _COUNTED else english.casefold()


def tender_of(offers: Sequence[Offer], reference: str) -> Tender:
    """The items that at least half of the bids have, each with its most usual quantity."""
    rows: dict[str, list[Row]] = defaultdict(list)
    keys: dict[str, str] = {}
    for row in (row for offer in offers for row in offer.rows):
        name = words.bare(readable(row, "product"))
        if name and number_if_clear(row, "quantity") and cells.kind_of(name) not in _NO_ITEM:
            rows[keys.setdefault(name, readable(row, "number") or name)].append(row)
    items = []
    for key, alike in rows.items():
        if 2 * len(alike) >= len(offers):
            measures = Counter(
                (number_if_clear(row, "quantity") or 0.0, readable(row, "unit")) for row in alike
            )
            (quantity, unit), _ = measures.most_common(1)[0]
            items.append(PayItem(key, alike[0].text("product"), unit, quantity))
    usual = [letterhead.usual_currency(offer, letterhead.notes(offer), ()) for offer in offers]
    currencies = Counter(code for code in usual if code and units.currencies_of(code) == (code,))
    if not (items and currencies):
        raise refusal(offers[0].path, say("bid-needs-estimate"))
    return Tender("bids", reference, currencies.most_common(1)[0][0], tuple(items))


def _work_of(row: Row) -> tuple[str, ...]:
    """A heading or an option answers no item."""
    is_item = cells.has_money(row) and row.is_given("unit") and not subtotals.is_option(row)
    return words.found_in(readable(row, "product"), "work") if is_item else ()


def matched(
    rows: Sequence[Row], items: Sequence[PayItem], remarks: list[tuple[int, Text]]
) -> dict[Row, PayItem]:
    """By its description, its number, a unit and a quantity that no other item has, or else its kind of work."""
    found: dict[Row, PayItem] = {}
    taken: dict[str, Row] = {}
    ways = (
        (lambda item: words.bare(item.description), lambda row: words.bare(readable(row, "product"))),
        (lambda item: item.number, lambda row: readable(row, "number").rstrip(".")),
        (
            lambda item: (plain_unit(item.unit), item.quantity) if item.quantity != 1 else None,
            lambda row: (plain_unit(readable(row, "unit")), number_if_clear(row, "quantity")),
        ),
        (lambda item: words.found_in(item.description, "work") or None, _work_of),
    )
    for way, (of_item, of_row) in enumerate(ways):
        free: dict[object, list[PayItem]] = defaultdict(list)
        for item in items:
            if item.number not in taken:
                free[of_item(item)].append(item)
        for row in (row for row in rows if row not in found):
            if len(fitting := free.get(of_row(row), [])) != 1 or (
                way and cells.kind_of(readable(row, "product")) in _NO_ITEM
            ):
                continue
            item = found[row] = fitting[0]
            if (first := taken.setdefault(item.number, row)) is not row:
                row.fault("product", say("bid-item-twice", number=item.number, row=first.line))
            elif way:
                remarks.append(
                    (row.line, say("bid-reworded", text=readable(row, "product"), number=item.number))
                )
    return found
