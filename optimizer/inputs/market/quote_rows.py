"""What each row of one supplier's quote means."""

import re
from collections.abc import Sequence
from dataclasses import replace

from optimizer.inputs import units
from optimizer.inputs.files.columns import is_given
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market import price_units, prices
from optimizer.inputs.market.aliases import IGNORE, Aliases, named, plain, suggested
from optimizer.inputs.market.rates import no_exchange
from optimizer.model.costs import RESINS, Quote, QuoteLine, Rate
from optimizer.model.product import Product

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
"""How the rows that are no FRP are known."""
_NO_RESIN = r"\b(remover|cleaner|thinner|solvent|hardener|filler|(part|comp\w*\.?) [abc](?! ?[+&/]| and))\b"
_PLAIN_DISCOUNT = (
    r"\d[\d.,]* ?%|\b(discount|rebate|less|of|on|all|goods|trade|project|special|overall|general)\b|\W"
)
"""A discount whose name has other words may be for some goods only, or on a condition."""
_SUMS = ("", "sum", "lump sum", "ls", "lot", "each", "ea", "item", "job", "order", "delivery", "pc", "pcs")


def _label(row: Row) -> str:
    """A closing line often has its word in the supplier's column."""
    return row.text("product") or (row.text("supplier") if _kind(row.text("supplier")) else "")


def supplier_of(row: Row) -> str:
    return "" if _label(row) == row.text("supplier") else row.text("supplier")


def is_note(row: Row) -> bool:
    return row.is_blank("product") and sum(bool(cell.text) for cell in row.cells) == 1


def _kind(text: str) -> str:
    kind = next((kind for kind, pattern in _WORDS.items() if re.search(pattern, plain(text))), "")
    return "" if kind in RESINS and re.search(_NO_RESIN, plain(text)) else kind


class Reader:
    """The rows of one supplier. `currencies` are the job's own and those with an exchange rate."""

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
        self._stated = 0.0
        """The sum of the amounts so far."""
        self._usual = ""
        self._discounted = False
        """Whether a discount has closed some goods."""

    def quote(self, rows: Sequence[Row]) -> Quote:
        marks = {mark for row in rows for mark in prices.currency_marks(row, "price") if mark}
        self._usual = min(marks) if len({units.currencies_of(mark)[:1] for mark in marks}) == 1 else ""
        if self._currencies[0] in units.currencies_of("$")[1:] and self._usual == "$" and len(marks) == 1:
            rows[0].fault("price", f"'$' may be {self._currencies[0]} or USD; give the code")
        lines = tuple(
            self._note(row)
            if is_note(row)
            else QuoteLine(self._file, row.line, _label(row), *self._line(row))
            for row in rows
        )
        offers = []
        for product, own in self._offers.items():
            if price := prices.read_prices(own, product, self._usual, _discount_of):
                source = "; ".join(
                    filter(None, (f"Quoted by {self._supplier} in {self._file}", price.source))
                )
                offers.append(prices.priced(product, replace(price, source=source, supplier=self._supplier)))

        def all_of(column: str) -> tuple[str, ...]:
            unit = rows[0].table.unit(column)
            return tuple(
                dict.fromkeys(f"{row.text(column)} {unit}".strip() for row in rows if is_given(row, column))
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
        if text == self._supplier or is_given(row, "exclusions") or is_given(row, "lead time"):
            return QuoteLine(self._file, row.line, text, "supplier" if text == self._supplier else "terms")
        remark = (
            "is a note and is not used"
            + "; if it is a supplier, write it beside its first product" * bool(row.text("supplier"))
        )
        return QuoteLine(self._file, row.line, text, "", remark)

    def _line(self, row: Row) -> tuple[str, str]:
        """What the row was taken for, and what the user must know of it."""
        name = plain(_label(row))
        alias = self._aliases.get((plain(self._supplier), name)) or self._aliases.get(("", name))
        found = named(self._products, alias or name, "" if alias else row.text("manufacturer"))
        kind = "" if found else alias or _kind(name)
        if kind in ("total", "tax"):
            return kind, self._total(row) if kind == "total" else ""
        if kind == "discount":
            is_plain = alias or not re.sub(_PLAIN_DISCOUNT, "", name)
            if not is_plain or is_given(row, "from quantity") or is_given(row, "minimum order"):
                return (
                    "",
                    "may not hold for all goods and orders, and is not used; if it does, name it 'Discount'",
                )
            return self._discount(row)
        slip = self._add_up(row)
        if kind == IGNORE:
            return "left out by an alias", slip
        if kind in ("freight", "charges", "minimum_order"):
            return self._sum(row, kind, slip)
        if self._discounted and prices.has_price(row):
            slip = slip or "stands below the discount, which is taken off it too"
        if len(found) == 1:
            if size := _other_size(row, found[0]):
                return (
                    "",
                    f"has another {size} than in the catalog, and is not used; add that size to a catalog",
                )
            if is_given(row, "price") or is_given(row, "amount"):
                self._offers.setdefault(found[0], []).append(row)
            unpriced = found[0] in self._offers and not prices.has_price(row)
            return found[0].name, "has no unit price, so it is unpriced" if unpriced else slip
        if (price := _number(row, "price")) is not None and price < 0:
            row.fault("price", f"{price:g} is no price; give one above zero, or name the row as a discount")
        if kind in RESINS:
            return self._resin(row, kind, slip)
        if found:
            return (
                "",
                f"is made by {' and '.join(p.manufacturer for p in found)}, and is not used; name the manufacturer",
            )
        close = suggested(self._products, name)
        return (
            "",
            "matches nothing and is not used"
            + f"; if it is '{close}', add it to costs.aliases" * bool(close),
        )

    def _resin(self, row: Row, resin: str, slip: str) -> tuple[str, str]:
        if not prices.has_price(row) or (amount := row.amount("price")) is None:
            return resin, ""
        own = [unit for text in (row.text("unit"), amount[2]) if (unit := _per(text))]
        try:
            per = price_units.measure(row, own or [units.split_rate(row.table.unit("price"))[1]], None)
        except ValueError as error:
            return "", f"is not used as the {resin}: {error}"
        if amount[1] == 0:
            row.fault("price", "0 is no price; give one above zero, or leave it blank for unpriced")
        value = amount[1] * (1 - _discount_of(row)) / per.size
        self._keep(row, resin, value, "kg", self._currency(row, "price"))
        if per.pack:
            self._keep(row, f"{resin}_kit", per.pack, "kg", "")
        if least := price_units.least_order(row, None, per):
            self._keep(row, f"{resin}_minimum", least, "kg", "")
        return resin, slip

    def _sum(self, row: Row, name: str, slip: str) -> tuple[str, str]:
        """A spreadsheet gives the amount 0 to a row with no quantity, so that amount counts for nothing."""
        has_amount = is_given(row, "amount") and (_number(row, "amount") != 0 or row.is_blank("price"))
        column, title = "amount" if has_amount else "price", name.replace("_", " ")
        said = row.text(column) or _label(row).split(maxsplit=1)[-1]
        if plain(said).strip("()") in ("included", "incl.", "free"):
            self._keep(row, name, 0.0, "", "")
        elif (value := _number(row, column)) is not None:
            written = [units.split_amount(row.text(column))[2], row.text("unit") * (column == "price")]
            if any(_per(text).casefold() not in _SUMS for text in written) or row.text("unit") == "%":
                return "", "is not one sum for the job, and is not used"
            if has_amount and value == 0:
                return "", "has the amount 0 and no price, and is not used; if it is free, write 'included'"
            if value < 0:
                row.fault(column, f"{value:g} is no price; give zero or more")
            times = (_number(row, "quantity") or 1.0) if column == "price" else 1.0
            self._keep(row, name, value * times, "", self._currency(row, column))
        elif is_given(row, column):
            return "", "has no figure, and is not used"
        return title, slip.replace("the unit price", f"the {column}")

    def _discount(self, row: Row) -> tuple[str, str]:
        """A sum of money becomes the same share of the amounts above it, as the quantities will change."""
        in_name = re.search(r"(\d[\d.,]*) ?%", _label(row))
        columns = [c for c in ("discount", "price", "quantity") if _number(row, c) is not None]
        stated = [c for c in columns if "%" in row.text(c) + row.table.unit(c) + row.text("unit")]
        money = abs(_number(row, "amount") or (0.0 if stated else _number(row, "price") or 0.0))
        if stated or in_name:
            try:
                share = (
                    abs(_number(row, stated[0]) or 0.0 if stated or not in_name else units.number(in_name[1]))
                    / 100
                )
            except ValueError as error:
                row.fault("product", str(error))
                return "", ""
        elif money and self._stated:
            share = money / self._stated
        else:
            return (
                ("", "is not used: give it in %, or give the amounts that it comes off")
                if money
                else ("discount", "")
            )
        if share >= 1:
            row.fault("", f"a discount of {100 * share:g} % leaves no price; give less than 100 %")
        self._discounted = bool(self._offers)
        self._stated -= money or share * self._stated
        self._keep(row, "discount", share, "%", "")
        return f"discount of {100 * share:.3g} % on its goods", ""

    def _add_up(self, row: Row) -> str:
        count, price, amount = (_number(row, column) for column in ("quantity", "price", "amount"))
        product = None if count is None or price is None else count * price * (1 - _discount_of(row))
        self._stated += amount or product or 0.0
        if product is None or amount is None or abs(product - amount) <= 0.005 * abs(amount) + 0.01:
            return ""
        return f"has the amount {amount:,.2f}, but quantity × price is {product:,.2f}; the unit price is used"

    def _total(self, row: Row) -> str:
        total = _number(row, "amount") or _number(row, "price")
        with_tax = re.search("vat|tax|gst", plain(_label(row)))
        if total is None or with_tax or not self._stated or abs(total - self._stated) <= 1.0:
            return ""
        return (
            f"is {total:,.2f}, but the rows above it add up to {self._stated:,.2f} net; unit prices are used"
        )

    def _currency(self, row: Row, column: str) -> str:
        try:
            marks = prices.currency_marks(row, column)
            currency = units.currency(*(marks if any(marks) else [self._usual]))
            if currency not in self._currencies:
                raise ValueError(no_exchange(currency, self._currencies[0]))
        except ValueError as error:
            row.fault(column, str(error))
            return ""
        return currency

    def _keep(self, row: Row, name: str, value: float, unit: str, currency: str) -> None:
        title, origin = name.replace("_", " ").capitalize(), f"{self._file}, row {row.line}"
        earlier = self._terms.get(name)
        if name == "charges" and earlier and (earlier.currency == currency or not (earlier.value and value)):
            value, origin = earlier.value + value, f"{earlier.basis} and {row.line}"
            currency = currency if value > earlier.value else earlier.currency
        elif earlier and not name.endswith(("_kit", "_minimum")):
            remedy = f"keep one, or give the other the alias '{IGNORE}'"
            row.fault("", f"the {title.lower()} is already in {self._terms[name].basis}; {remedy}")
        key, title = f"{name} {self._supplier}", f"{title}, {self._supplier}"
        self._terms[name] = Rate(key, title, value, unit, currency, False, row.text("price date"), origin)


def _discount_of(row: Row) -> float:
    share = abs((row.quantity("discount", "ratio") or 0.0) if is_given(row, "discount") else 0.0)
    if share >= 1:
        row.fault("discount", "must be under 100 %; write it as in '5 %'")
    return share


def _other_size(row: Row, product: Product) -> str:
    """The column in which the row contradicts the catalog, or ""."""
    for column, known in (("width", product.width), ("thickness", product.thickness)):
        size = row.quantity(column, "length") if is_given(row, column) else None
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
