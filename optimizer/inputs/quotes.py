"""Quotes as suppliers send them. Every row is accounted for, and no name is guessed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from optimizer.inputs import price_units, prices, units
from optimizer.inputs.aliases import IGNORE, Aliases, named, plain, suggested
from optimizer.inputs.columns import adopt_names, all_names, is_given
from optimizer.inputs.once import once
from optimizer.inputs.rates import no_exchange, unexchanged
from optimizer.inputs.shipped import shipped_folder
from optimizer.inputs.tables import Row, read_table
from optimizer.model.costs import Quote, QuoteLine, Rate, Rates
from optimizer.model.errors import InputError
from optimizer.model.product import Product
from optimizer.model.scenario import Scenario

_COLUMNS = {
    **prices.LIST_COLUMNS,
    "supplier": ("vendor", "bidder", "seller"),
    "manufacturer": ("maker", "producer", "brand"),
    "product": ("product name", "name", "description", "item", "article"),
    "price": ("unit price", "rate", "unit rate"),
    "quantity": ("qty",),
    "amount": ("total", "line total"),
    "discount": (),
    "lead time": ("delivery time",),
    "exclusions": ("excluded", "excludes"),
}
_WORDS = {
    "total": r"^(grand |net |sub ?)?total\b|^sum$",
    "tax": r"^(vat|(sales )?tax|gst)\b",
    "discount": r"\b(discount|rebate)\b",
    "freight": r"^(freight|delivery(?! time)|shipping|transport|carriage)\b",
    "minimum_order": r"^minimum order\b",
    "primer": r"\bprimer\b",
    "saturant": r"\b(satura(nt|ting)|impregnat\w+|laminating)\b",
    "adhesive": r"\b(adhesive|glue)\b",
}
"""How the rows that are no FRP are known."""
_RESINS = ("adhesive", "saturant", "primer")
_SUMS = ("", "sum", "lump sum", "ls", "lot", "each", "ea", "item", "job", "order", "delivery", "pc", "pcs")


def locate(name: str, folder: Path) -> Path:
    """A file of the user's, or the name of one of the made-up ones."""
    shipped = {path.stem: path for path in (shipped_folder() / "catalogs" / "quotes").glob("*.csv")}
    return shipped.get(name, folder / name)


def with_quotes(scenario: Scenario, files: Iterable[Path]) -> Scenario:
    return replace(scenario, rates=add_quotes(scenario.rates, scenario.products, files))


def add_quotes(rates: Rates, products: Sequence[Product], files: Iterable[Path]) -> Rates:
    """The faults of all files are raised together. What one supplier sends in several files is one quote."""
    quotes, faults = {quote.supplier.casefold(): quote for quote in rates.quotes}, list[str]()
    for path in {path.resolve(): path for path in files}.values():
        try:
            for quote in once(
                _read, path, tuple(products), rates.aliases, rates.currency, tuple(rates.exchange)
            ):
                earlier = quotes.get(key := quote.supplier.casefold())
                quotes[key] = _joined(earlier, quote) if earlier and earlier != quote else quote
                faults += unexchanged(quote.products, rates)
        except InputError as error:
            faults += error.faults
    if (
        quotes
        and not faults
        and not rates.rank_unquoted
        and not any(quote.products for quote in quotes.values())
    ):
        faults += [
            f"{line.file}, row {line.row}: '{line.text}' {line.remark}"
            for q in quotes.values()
            for line in q.lines
            if line.remark
        ]
        faults += [
            f"{quote.file}: prices no product of the scenario's catalogs, so nothing can be ranked"
            for quote in quotes.values()
        ]
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return replace(rates, quotes=tuple(quotes.values()))


def _joined(first: Quote, second: Quote) -> Quote:
    known = {prices.identity(product): product.price for product in first.products}
    twice = [
        f"{product.price.origin}: '{product.name}' is already priced in {other.origin}; keep one"
        for product in second.products
        if product.price and (other := known.get(prices.identity(product)))
    ]
    twice += [
        f"{second.terms[name].basis}: {name} is already in {first.terms[name].basis}; keep one"
        for name in first.terms
        if name in second.terms
    ]
    if twice:
        raise InputError(*twice)
    renamed = (
        replace(p, price=p.price and replace(p.price, supplier=first.supplier)) for p in second.products
    )
    return Quote(
        first.supplier,
        f"{first.file}, {second.file}",
        (*first.products, *renamed),
        {**first.terms, **second.terms},
        "; ".join(filter(None, (first.lead_time, second.lead_time))),
        first.exclusions + second.exclusions,
        first.lines + second.lines,
    )


def _read(
    path: Path, products: Sequence[Product], aliases: Aliases, currency: str, others: Sequence[str]
) -> list[Quote]:
    table = read_table(path, all_names(_COLUMNS))
    prices.adopt_price_heading(table)
    adopt_names(table, _COLUMNS, required=("supplier", "product", "price"))
    table.raise_faults()
    rows = [
        row
        for row in table.rows
        if sum(bool(cell.text) for cell in row.cells) > 1 or not row.is_blank("product")
    ]
    # A supplier's name holds until the next one.
    names = [_supplier(row) for row in rows]
    if not (supplier := next(filter(None, names), "")):
        raise InputError(
            f"{table.label}: names no supplier; write the supplier's name in the first row of its column"
        )
    by_supplier: dict[str, tuple[str, list[Row]]] = {}
    for row, name in zip(rows, names, strict=True):
        supplier = name or supplier
        by_supplier.setdefault(supplier.casefold(), (supplier, []))[1].append(row)
    quotes = [
        _Reader(name, path.name, products, aliases, (currency, *others)).quote(own)
        for name, own in by_supplier.values()
    ]
    table.raise_faults()
    return quotes


def _label(row: Row) -> str:
    """A closing line often has its word in the supplier's column."""
    return row.text("product") or (row.text("supplier") if _kind(row.text("supplier")) else "")


def _supplier(row: Row) -> str:
    return "" if _label(row) == row.text("supplier") else row.text("supplier")


def _kind(text: str) -> str:
    return next((kind for kind, pattern in _WORDS.items() if re.search(pattern, plain(text))), "")


class _Reader:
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

    def quote(self, rows: Sequence[Row]) -> Quote:
        marks = {mark for row in rows for mark in prices.currency_marks(row, "price") if mark}
        self._usual = min(marks) if len({units.currencies_of(mark)[:1] for mark in marks}) == 1 else ""
        lines = tuple(QuoteLine(self._file, row.line, _label(row), *self._line(row)) for row in rows)
        offers = []
        for product, own in self._offers.items():
            if price := prices.read_prices(own, product, self._usual):
                share = 1 - self._share(own[0], "discount")
                lower = tuple((least, rate * share) for least, rate in price.breaks)
                source = price.source or f"Quoted by {self._supplier} in {self._file}"
                price = replace(
                    price,
                    per_metre=price.per_metre * share,
                    breaks=lower,
                    source=source,
                    supplier=self._supplier,
                )
                offers.append(prices.priced(product, price))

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

    def _line(self, row: Row) -> tuple[str, str]:
        """What the row was taken for, and what the user must know of it."""
        name = plain(_label(row))
        alias = self._aliases.get((plain(self._supplier), name)) or self._aliases.get(("", name))
        found = named(self._products, alias or name, "" if alias else row.text("manufacturer"))
        kind = "" if found else alias or _kind(name)
        if kind in ("total", "tax"):
            return kind, self._total(row) if kind == "total" else ""
        if kind == "discount":
            return self._discount(row)
        slip = self._add_up(row)
        if kind == IGNORE:
            return "left out by an alias", slip
        if kind in ("freight", "minimum_order"):
            return self._sum(row, kind)
        if len(found) == 1:
            if is_given(row, "price") or is_given(row, "amount"):
                self._offers.setdefault(found[0], []).append(row)
            unpriced = found[0] in self._offers and not prices.has_price(row)
            return found[0].name, "has no unit price, so it is unpriced" if unpriced else slip
        if (price := _number(row, "price")) is not None and price < 0:
            row.fault("price", f"{price:g} is no price; give one above zero, or name the row as a discount")
        if kind in _RESINS:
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
        own = [
            unit
            for text in (row.text("unit"), amount[2])
            if (unit := units.split_rate(text)[1] or _not_money(text))
        ]
        try:
            per = price_units.measure(row, own or [units.split_rate(row.table.unit("price"))[1]], None)
        except ValueError as error:
            return "", f"is not used as the {resin}: {error}"
        if amount[1] == 0:
            row.fault("price", "0 is no price; give one above zero, or leave it blank for unpriced")
        value = amount[1] * (1 - self._share(row, "discount")) / per.size
        self._keep(row, resin, value, "kg", self._currency(row, "price"))
        if per.pack:
            self._keep(row, f"{resin}_kit", per.pack, "kg", "")
        return resin, slip

    def _sum(self, row: Row, name: str) -> tuple[str, str]:
        column, title = "amount" if is_given(row, "amount") else "price", name.replace("_", " ")
        if row.text(column).casefold() in ("included", "incl.", "free"):
            self._keep(row, name, 0.0, "", "")
        elif (value := _number(row, column)) is not None:
            unit = units.split_rate(row.text("unit"))[1] or _not_money(row.text("unit"))
            if "%" in row.text(column) or (column == "price" and unit.casefold() not in _SUMS):
                return "", "is not one sum for the job, and is not used"
            if value < 0:
                row.fault(column, f"{value:g} is no price; give zero or more")
            times = (_number(row, "quantity") or 1.0) if column == "price" else 1.0
            self._keep(row, name, value * times, "", self._currency(row, column))
        return title, ""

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
        self._stated -= money or share * self._stated
        self._keep(row, "discount", share, "%", "")
        return f"discount of {100 * share:.3g} % on its goods", ""

    def _add_up(self, row: Row) -> str:
        count, price, amount = (_number(row, column) for column in ("quantity", "price", "amount"))
        product = (
            None if count is None or price is None else count * price * (1 - self._share(row, "discount"))
        )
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

    def _share(self, row: Row, column: str) -> float:
        share = abs((row.quantity(column, "ratio") or 0.0) if is_given(row, column) else 0.0)
        if share >= 1:
            row.fault(column, "must be under 100 %; write it as in '5 %'")
        return share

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
        if name in self._terms and not name.endswith("_kit"):
            remedy = f"keep one, or give the other the alias '{IGNORE}'"
            row.fault("", f"the {title.lower()} is already in {self._terms[name].basis}; {remedy}")
        key, title = f"{name} {self._supplier}", f"{title}, {self._supplier}"
        self._terms[name] = Rate(key, title, value, unit, currency, False, row.text("price date"), origin)


def _not_money(text: str) -> str:
    return "" if units.currencies_of(text) else text


def _number(row: Row, column: str) -> float | None:
    """None where the cell holds words."""
    amount = row.amount(column) if row.is_unreadable(column) or re.search(r"\d", row.text(column)) else None
    return amount[1] if amount else None
