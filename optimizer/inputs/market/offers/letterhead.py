"""What the lines around the table of prices say: who sends it, in which currency, and whether with tax."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from optimizer.inputs import units
from optimizer.inputs.faults import fault
from optimizer.inputs.market import prices
from optimizer.inputs.market.offers import cells, words
from optimizer.inputs.market.offers.sheets import Offer
from optimizer.messages import say
from optimizer.model.errors import InputError

_SENDER = "letterhead.sender", "column.supplier"
_NO_NAME = "letterhead.title", "word.prices", "word.tax"
_LONGEST_NAME = 70


def sender(offer: Offer) -> str:
    """The firm that is labelled as the sender, or else the first line that can be a name, or else the file's name."""
    lines = list(offer.letterhead.values())
    for texts in lines:
        pieces = [piece.strip() for text in texts for piece in text.split(":", 1) if piece.strip()]
        for label, name in pairwise(pieces):
            if words.is_one_of(label, *_SENDER) and not words.holds(name, "word.prices"):
                return name
    return next(_names(lines), offer.path.stem)


def _names(lines: Sequence[Sequence[str]]) -> Iterator[str]:
    for first, *_ in lines:
        is_firm_name = words.holds(first, "letterhead.firm") and not re.search(
            ":|^spett|^messrs", first, re.I
        )
        if words.holds(first, "letterhead.addressee") and not is_firm_name:
            return  # What follows is the customer's address.
        pieces = re.split(r"\s[-–—·|•]\s|\s(?:from|by|von)\s", first)
        for piece in pieces:
            head, *rest = piece.split(", ")
            name = f"{head}, {rest[0]}" if rest and words.is_one_of(rest[0], "letterhead.firm") else head
            is_firm = words.holds(name, "letterhead.firm")
            is_text = (
                re.search(r"[^\W\d]{2}", name) and not re.search("[:=`]", name) and len(name) <= _LONGEST_NAME
            )
            is_text = is_text and (is_firm or len(first) <= 2 * _LONGEST_NAME)
            is_other = words.holds(name, *_NO_NAME) or words.is_one_of(name, *_SENDER)
            if (
                is_text
                and not is_other
                and (is_firm or (piece is pieces[0] and not re.search(r"\d{2}", name)))
            ):
                yield name.strip()


def notes(offer: Offer) -> list[tuple[int, str]]:
    """The lines outside the table, and those within it that have no price."""
    inside = [(row.line, cells.as_prose(row)) for row in offer.rows if not cells.has_money(row)]
    return [*offer.margins, *inside]


def refuse_tax(offer: Offer, lines: Sequence[tuple[int, str]]) -> None:
    """Prices with tax cannot be compared with those without."""
    priced = (row for row in offer.rows if cells.has_money(row))
    labels = [
        (row.line, " ".join([cells.cell_at(row, "product").text, *cells.details(row)])) for row in priced
    ]
    for line, text in (*lines, *labels):
        is_gross = words.holds(text, "word.prices") and words.holds(text, "word.gross")
        if (is_gross or words.includes_tax(text)) and cells.kind_of(text) not in ("total", "tax"):
            raise InputError(fault(offer.path, say("offer-prices-with-tax", note=text), row=line))


def usual_currency(offer: Offer, lines: Sequence[tuple[int, str]], known: Sequence[str]) -> str | None:
    """That of the prices which name none: "" where the file has several, and None where it has none.

    `known` are the job's currency and those with an exchange rate. They settle a sign such as "kr".
    """
    marks = _marks(offer, "price") or _marks(offer, "amount")
    said = [(line, text, {mark for _, mark in words.currency_marks(text)}) for line, text in lines]
    stated = [
        each
        for each in said
        if words.holds(each[1], "word.prices") and not re.search(r"\d\d\d|\d[.,]\d", each[1])
    ]
    for line, text, found in stated:
        if len(found) == 1 and _agreed(marks) and not _agreed(marks | found):
            raise InputError(
                fault(offer.path, say("offer-currency-conflict", note=text, mark=min(marks)), row=line)
            )
    marks |= {mark for _, _, found in stated if len(found) == 1 for mark in found}
    totals = (
        cells.as_prose(row)
        for row in offer.rows
        if cells.kind_of(cells.cell_at(row, "product").text) == "total"
    )
    marks = marks or {mark for text in totals for _, mark in words.currency_marks(text)}
    marks = marks or {mark for _, _, found in said for mark in found}
    if not marks:
        return None
    agreed = _agreed(marks)
    if marks == {"$"} and known and known[0] in agreed[1:]:
        row = offer.rows[0]
        row.fault("price", say("quote-row-dollar-unclear", currency=known[0]))
    if len(agreed) > 1 and "$" not in marks:
        agreed = [code for code in agreed if code in known]
        return agreed[0] if len(agreed) == 1 else min(marks)
    return agreed[0] if agreed else ""


def _marks(offer: Offer, column: str) -> set[str]:
    return {
        mark
        for row in offer.rows
        if not row.is_unreadable(column)
        for mark in prices.currency_marks(row, column)
        if mark
    }


def _agreed(marks: set[str]) -> list[str]:
    meant = [units.currencies_of(mark) for mark in sorted(marks)]
    return [code for code in (meant[0] if meant else ()) if all(code in codes for codes in meant)]
