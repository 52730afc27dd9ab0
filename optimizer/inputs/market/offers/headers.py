"""What the headers of a quote or bid mean, and which column is the one to use where several could be."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from optimizer.inputs.files.tables import split_heading
from optimizer.inputs.market.offers import words

PRICES = ("unit price", "price", "list price")
NAMES = ("product", "description", "item")
"""Each in the order of preference."""
_MONEY = (*PRICES, "amount")


class Header(NamedTuple):
    """`meaning` is a column of words.toml, or "" for a header that is not known."""

    text: str
    meaning: str = ""
    unit: str = ""
    is_net: bool = False
    with_tax: bool = False


@lru_cache(maxsize=2048)
def header_of(text: str) -> Header:
    if not text or len(text) > 80:
        return Header(text)
    if text == "#":
        return Header(text, "number")
    if whole := _read(text):
        return whole
    name, unit = split_heading(text, ())
    named = _read(name) if unit else None
    return named._replace(text=text, unit=words.english_unit(unit)) if named else Header(text)


def _read(text: str) -> Header | None:
    marks, rest = words.currency_marks(text, any_case=True), text
    marks = [
        (written, mark)
        for written, mark in marks
        if not words.is_one_of(written, "unit.piece") or written.isupper()
    ]
    for written, _ in marks:
        rest = rest.replace(written, " ", 1)
    money = marks[0][1] if len({mark for _, mark in marks}) == 1 else " ".join(mark for _, mark in marks)
    with_tax = words.includes_tax(rest) or words.holds(rest, "word.gross")
    if words.holds(rest, "word.tax"):
        rest = re.sub(rf"{words.NUMBER} ?%", " ", rest)
        if words.without(rest, "word.tax") in ("", "rate", "amount", "satz", "taux", "code"):
            return Header(text, "unused")
        rest = words.without(rest, "word.tax", "word.excluded", "word.included", "word.with")
    rest = re.sub(r"^(netto|brutto)(?=\w)", r"\1 ", words.bare(rest))
    is_net, with_tax = words.holds(rest, "word.net"), with_tax or words.holds(rest, "word.gross")
    if not words.is_one_of(rest, "column.discount"):  # With no accent, "remise" is "remisé" too.
        rest = words.without(rest, "word.net", "word.gross")
    rest = re.sub(r"(^| )(in|en|em|i)$", "", rest) if money or "%" in text else rest

    name, per = _name_and_unit(rest, bool(money))
    if not name and (is_net or with_tax) and not rest:
        name = "amount"
    if "%" in text and name == "description":
        name = "discount"
    if name in _MONEY:
        return Header(text, name, f"{money}/{per}" if per else money, is_net, with_tax)
    return Header(text, name, per or money or "%" * ("%" in text)) if name else None


def _name_and_unit(text: str, has_currency: bool) -> tuple[str, str]:
    """Of "preis pro lfm" or "menge m2". With a currency, a unit alone is a price, as in "EUR/m"."""
    if has_currency and (not text or words.is_one_of(words.without(text, "word.of"), "column.unit")):
        return "unit price" if text else "price", ""
    if name := words.named_by(text, "column"):
        return name, ""
    parts = text.split()
    for count in range(len(parts) - 1, -1, -1):
        per = words.english_unit(" ".join(parts[count:]))
        per = "piece" if words.is_one_of(" ".join(parts[count:]), "column.unit") else per
        if per in words.meanings("unit"):
            head = re.sub(rf" ?{words.pattern('word.of').pattern}$", "", " ".join(parts[:count]))
            if name := words.named_by(head, "column") or "price" * (has_currency and not head):
                return "unit price" if name == "price" else name, "" if per == "piece" else per
    return "", ""


def score(headers: Sequence[Header]) -> int:
    """How well a row would serve as the header; 0 unless it has something like a name or a price."""
    found = {header.meaning for header in headers} - {"", "unused"}
    return len(found) + 5 * bool(found & {*NAMES}) + 5 * bool(found & {*PRICES}) if len(found) > 1 else 0


def holding(headers: Sequence[Header], *meanings: str) -> list[int]:
    """The places of the columns that have the first of these meanings that any has. Prices with tax do not count."""
    for meaning in meanings:
        if places := [k for k, h in enumerate(headers) if h.meaning == meaning and not h.with_tax]:
            return places
    return []
