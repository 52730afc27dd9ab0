"""What each row of one supplier's quote means."""

import re
from collections.abc import Sequence
from dataclasses import replace

from optimizer.inputs import units
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market import price_units, prices
from optimizer.inputs.market.aliases import IGNORE, Aliases, named, plain, suggested
from optimizer.inputs.market.rates import no_exchange
from optimizer.messages import Text, say
from optimizer.model.market.costs import RESINS, Quote, QuoteLine, Rate
from optimizer.model.market.product import Product

_WORDS = {
    "total": r"^(grand |net |sub ?)?total\b|^sum$",
    "tax": r"^(vat|(sales )?tax|gst)\b",
    "discount": r"\b(discount|rebate)\b",
    "freight": r"^(freight|delivery(?! time)|shipping|transport|carriage)\b",
    "minimum_order": r"^minimum order\b",
    "charges": r"^(packag\w+|packing|handling|unloading|customs|import dut\w+|insurance)\b|(charge|\bfee)s?$",
    "primer": r"\bprimer\b",
    "saturant": r"\b(satura(nt|ting)|impregnat\w+|laminating)\b",
    "adhesive": r"\b(adhesive|glue)\b",
}
"""The words that identify a row which is not an FRP product."""
_NO_RESIN = r"\b(remover|cleaner|thinner|solvent|hardener|filler|(part|comp\w*\.?) [abc](?! ?[+&/]| and))\b"
_PLAIN_DISCOUNT = (
    r"\d[\d.,]* ?%|\b(discount|rebate|less|of|on|all|goods|trade|project|special|overall|general)\b|\W"
)
"""A discount whose name has other words may be for some goods only, or on a condition."""
_SUMS = ("", "sum", "lump sum", "ls", "lot", "each", "ea", "item", "job", "order", "delivery", "pc", "pcs")


def _label(row: Row) -> str:
    """The row's description. That of a total or a discount often stands in the supplier's column."""
    return row.text("product") or (row.text("supplier") if _kind(row.text("supplier")) else "")


def supplier_of(row: Row) -> str:
    return "" if _label(row) == row.text("supplier") else row.text("supplier")


def is_note(row: Row) -> bool:
    return row.is_blank("product") and sum(bool(cell.text) for cell in row.cells) == 1


def _kind(text: str) -> str:
    kind = next((kind for kind, pattern in _WORDS.items() if re.search(pattern, plain(text))), "")
    return "" if kind in RESINS and re.search(_NO_RESIN, plain(text)) else kind


class QuoteReader:
    """The rows of one supplier. `currencies` are the scenario's, then those with an exchange rate."""

    def __init__(
        self,
        supplier: str,
        file: str,
        products: Sequence[Product],
        aliases: Aliases,
        currencies: Sequence[str],
    ) -> None:
        self._supplier, self._file, self._aliases, self._currencies = supplier, file, aliases, currencies
        self._products = products
        self._terms: dict[str, Rate] = {}
        self._offers: dict[Product, list[Row]] = {}
        self._subtotal = 0.0
        """The sum of the amounts so far."""
        self._usual_currency = ""
        self._discounted = False
        """Whether a discount stands below some products already."""

    def quote(self, rows: Sequence[Row]) -> Quote:
        marks = {mark for row in rows for mark in prices.currency_marks(row, "price") if mark}
        self._usual_currency = (
            min(marks) if len({units.currencies_of(mark)[:1] for mark in marks}) == 1 else ""
        )
        if (
            self._currencies[0] in units.currencies_of("$")[1:]
            and self._usual_currency == "$"
            and len(marks) == 1
        ):
            rows[0].fault("price", say("quote-row-dollar-unclear", currency=self._currencies[0]))
        lines = tuple(
            self._note(row)
            if is_note(row)
            else QuoteLine(self._file, row.line, _label(row), *map(str, self._line(row)))
            for row in rows
        )
        offers = []
        for product, priced_in in self._offers.items():
            if price := prices.read_prices(priced_in, product, self._usual_currency, _discount_of):
                source = "; ".join(
                    filter(None, (f"Quoted by {self._supplier} in {self._file}", price.source))
                )
                offers.append(prices.priced(product, replace(price, source=source, supplier=self._supplier)))

        def all_of(column: str) -> tuple[str, ...]:
            unit = rows[0].table.unit(column)
            return tuple(
                dict.fromkeys(f"{row.text(column)} {unit}".strip() for row in rows if row.is_given(column))
            )

        return Quote(
            self._supplier,
            self._file,
            tuple(offers),
            self._terms,
            "; ".join(all_of("lead time")),
            all_of("exclusions"),
            lines,
        )

    def _note(self, row: Row) -> QuoteLine:
        text = next(cell.text for cell in row.cells if cell.text)
        if text == self._supplier or row.is_given("exclusions") or row.is_given("lead time"):
            return QuoteLine(self._file, row.line, text, "supplier" if text == self._supplier else "terms")
        remark = say("quote-row-note", in_supplier_column=bool(row.text("supplier")))
        return QuoteLine(self._file, row.line, text, "", str(remark))

    def _line(self, row: Row) -> tuple[Text, Text]:
        """The meaning that the row is given, and a remark for the user if there is anything to check."""
        name = plain(_label(row))
        alias = self._aliases.get((plain(self._supplier), name)) or self._aliases.get(("", name))
        found = named(self._products, alias or name, "" if alias else row.text("manufacturer"))
        kind = "" if found else alias or _kind(name)
        if kind in ("total", "tax"):
            return kind, self._total(row) if kind == "total" else ""
        if kind == "discount":
            is_plain = alias or not re.sub(_PLAIN_DISCOUNT, "", name)
            if not is_plain or row.is_given("from quantity") or row.is_given("minimum order"):
                return "", say("quote-row-discount-conditional")
            return self._discount(row)
        if kind in ("freight", "charges", "minimum_order"):
            return self._sum(row, kind)
        remark = self._add_up(row)
        if kind == IGNORE:
            return "left out by an alias", remark
        if self._discounted and prices.has_price(row):
            remark = remark or say("quote-row-below-discount")
        if len(found) == 1:
            if size := _other_size(row, found[0]):
                return "", say("quote-row-other-size", size=size)
            if row.is_given("price") or row.is_given("amount"):
                self._offers.setdefault(found[0], []).append(row)
            unpriced = found[0] in self._offers and not prices.has_price(row)
            return found[0].name, say("quote-row-unpriced") if unpriced else remark
        if (price := _number(row, "price")) is not None and price < 0:
            row.fault("price", say("quote-row-negative-price", price=price))
        if kind in RESINS:
            return self._resin(row, kind, remark)
        if found:
            return "", say("quote-row-several-makers", makers=[p.manufacturer for p in found])
        return "", say("quote-row-unmatched", close=suggested(self._products, name))

    def _resin(self, row: Row, resin: str, remark: Text) -> tuple[Text, Text]:
        if not prices.has_price(row) or (amount := row.amount("price")) is None:
            return resin, ""
        written = [unit for text in (row.text("unit"), amount[2]) if (unit := _per(text))]
        try:
            per = price_units.price_unit(row, written or [units.split_rate(row.table.unit("price"))[1]], None)
        except ValueError as error:
            return "", say("quote-row-resin-unusable", resin=resin, error=error)
        if amount[1] == 0:
            row.fault("price", say("quote-row-zero-price"))
        value = amount[1] * (1 - _discount_of(row)) / per.size
        self._keep(row, resin, value, "kg", self._currency(row, "price"))
        if per.pack:
            self._keep(row, f"{resin}_kit", per.pack, "kg", "")
        if least := price_units.least_order(row, None, per):
            self._keep(row, f"{resin}_minimum", least, "kg", "")
        return resin, remark

    def _sum(self, row: Row, name: str) -> tuple[Text, Text]:
        """A spreadsheet gives the amount 0 to a row with no quantity, so that amount counts for nothing."""
        has_amount = row.is_given("amount") and (_number(row, "amount") != 0 or row.is_blank("price"))
        column, title = "amount" if has_amount else "price", name.replace("_", " ")
        remark = self._add_up(row, column)
        said = row.text(column) or _label(row).split(maxsplit=1)[-1]
        if plain(said).strip("()") in ("included", "incl.", "free"):
            self._keep(row, name, 0.0, "", "")
        elif (value := _number(row, column)) is not None:
            written = [units.split_amount(row.text(column))[2], row.text("unit") * (column == "price")]
            if any(_per(text).casefold() not in _SUMS for text in written) or row.text("unit") == "%":
                return "", say("quote-row-not-a-sum")
            if has_amount and value == 0:
                return "", say("quote-row-zero-amount")
            if value < 0:
                row.fault(column, say("quote-row-negative-sum", value=value))
            times = (_number(row, "quantity") or 1.0) if column == "price" else 1.0
            self._keep(row, name, value * times, "", self._currency(row, column))
        elif row.is_given(column):
            return "", say("quote-row-no-figure")
        return title, remark

    def _discount(self, row: Row) -> tuple[Text, Text]:
        """A sum of money becomes the same share of the amounts above it, as the quantities will change."""
        in_name = re.search(r"(\d[\d.,]*) ?%", _label(row))
        columns = [c for c in ("discount", "price", "quantity") if _number(row, c) is not None]
        stated = [c for c in columns if "%" in row.text(c) + row.table.unit(c) + row.text("unit")]
        money = abs(_number(row, "amount") or (0.0 if stated else _number(row, "price") or 0.0))
        if stated or in_name:
            try:
                percent = (
                    _number(row, stated[0]) or 0.0 if stated or not in_name else units.number(in_name[1])
                )
            except ValueError as error:
                row.fault("product", str(error))
                return "", ""
            share = abs(percent) / 100
        elif money and self._subtotal:
            share = money / self._subtotal
        elif money:
            return "", say("quote-row-discount-no-base")
        else:
            return "discount", ""
        if share >= 1:
            row.fault("", say("quote-row-discount-too-large", share=share))
        self._discounted = bool(self._offers)
        self._subtotal -= money or share * self._subtotal
        self._keep(row, "discount", share, "%", "")
        return f"discount of {100 * share:.3g} % on its goods", ""

    def _add_up(self, row: Row, used: str = "unit price") -> Text:
        """Add the row to the subtotal, and remark on an amount that does not fit the column that is `used`."""
        count, price, amount = (_number(row, column) for column in ("quantity", "price", "amount"))
        product = None if count is None or price is None else count * price * (1 - _discount_of(row))
        self._subtotal += amount or product or 0.0
        if product is None or amount is None or abs(product - amount) <= 0.005 * abs(amount) + 0.01:
            return ""
        return say("quote-row-amount-differs", amount=amount, product=product, used=used)

    def _total(self, row: Row) -> Text:
        total = _number(row, "amount") or _number(row, "price")
        with_tax = re.search("vat|tax|gst", plain(_label(row)))
        if total is None or with_tax or not self._subtotal or abs(total - self._subtotal) <= 1.0:
            return ""
        return say("quote-row-total-differs", total=total, subtotal=self._subtotal)

    def _currency(self, row: Row, column: str) -> str:
        with row.at(column):
            marks = prices.currency_marks(row, column)
            currency = units.currency(*(marks if any(marks) else [self._usual_currency]))
            if currency not in self._currencies:
                raise ValueError(no_exchange(currency, self._currencies[0]))
            return currency
        return ""

    def _keep(self, row: Row, name: str, value: float, unit: str, currency: str) -> None:
        title, origin = name.replace("_", " ").capitalize(), f"{self._file}, row {row.line}"
        earlier = self._terms.get(name)
        if name == "charges" and earlier and (earlier.currency == currency or not (earlier.value and value)):
            value, origin = earlier.value + value, f"{earlier.basis} and {row.line}"
            currency = currency if value > earlier.value else earlier.currency
        elif earlier and not name.endswith(("_kit", "_minimum")):
            row.fault("", say("quote-row-term-twice", what=title.lower(), other=earlier.basis))
        key, title = f"{name} {self._supplier}", f"{title}, {self._supplier}"
        self._terms[name] = Rate(key, title, value, unit, currency, False, row.text("price date"), origin)


def _discount_of(row: Row) -> float:
    share = abs(row.optional("discount", "ratio") or 0.0)
    if share >= 1:
        row.fault("discount", say("quote-row-discount-range"))
    return share


def _other_size(row: Row, product: Product) -> str:
    """The column in which the row contradicts the catalog, or ""."""
    for column, known in (("width", product.width), ("thickness", product.thickness)):
        size = row.optional(column, "length")
        if size and known and abs(size - known) > 0.02 * known:
            return column
    return ""


def _per(text: str) -> str:
    """A unit without its currency."""
    return units.split_rate(text)[1] or ("" if units.currencies_of(text) else text)


def _number(row: Row, column: str) -> float | None:
    """None where the cell holds words."""
    amount = row.amount(column) if row.is_unreadable(column) or re.search(r"\d", row.text(column)) else None
    return amount[1] if amount else None
