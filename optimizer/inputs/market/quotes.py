"""Quotes as suppliers send them. Every row is accounted for, and no name is guessed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from optimizer.inputs.cache import cached
from optimizer.inputs.files.columns import adopt_names, all_names
from optimizer.inputs.files.tables import Row, read_table
from optimizer.inputs.market import prices
from optimizer.inputs.market.aliases import Aliases
from optimizer.inputs.market.quote_rows import Reader, is_note, supplier_of
from optimizer.inputs.market.rates import unexchanged
from optimizer.inputs.shipped import shipped_folder
from optimizer.model.costs import RESINS, Quote, Rate, Rates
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
    "width": ("roll width",),
    "thickness": (),
    "lead time": ("delivery time",),
    "exclusions": ("excluded", "excludes"),
}


def locate(name: str, folder: Path) -> Path:
    """A file of the user's, or the name of one of the made-up ones."""
    shipped = {path.stem: path for path in (shipped_folder() / "catalogs" / "quotes").glob("*.csv")}
    return shipped.get(name, folder / name)


def with_quotes(scenario: Scenario, files: Iterable[Path]) -> Scenario:
    return replace(scenario, rates=add_quotes(scenario.rates, scenario.products, files))


def add_quotes(rates: Rates, products: Sequence[Product], files: Iterable[Path]) -> Rates:
    """The faults of all files are raised together. What one supplier sends in several files is one quote."""
    quotes, faults = {quote.supplier.casefold(): _as_sent(quote) for quote in rates.quotes}, list[str]()
    for path in {path.resolve(): path for path in files}.values():
        try:
            for quote in cached(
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
    return replace(rates, quotes=_levelled(list(quotes.values()), rates))


def _as_sent(quote: Quote) -> Quote:
    return replace(quote, terms={name: rate for name, rate in quote.terms.items() if quote.states(name)})


def _levelled(quotes: Sequence[Quote], rates: Rates) -> tuple[Quote, ...]:
    """No supplier gains by leaving out its freight or a resin: the dearest of the others' prices stands in.

    A resin keeps the rate of the table where that is dearer still.
    """

    def worth(rate: Rate) -> float:
        return rate.value * (rates.exchange[rate.currency].value if rate.currency in rates.exchange else 1.0)

    dearest = {}
    for name in ("freight", *RESINS):
        rate = max((quote.terms[name] for quote in quotes if name in quote.terms), key=worth, default=None)
        if rate and worth(rate) > (worth(rates.rate(name)) if rates.knows(name) else 0.0):
            dearest[name] = rate

    def stand_ins(supplier: str) -> dict[str, Rate]:
        return {
            name: replace(
                rate,
                name=f"{name} {supplier}",
                title=f"{name.capitalize()}, {supplier}",
                assumed=True,
                basis=f"Not quoted; the dearest of the others stands in: {rate.basis}",
            )
            for name, rate in dearest.items()
        }

    return tuple(replace(quote, terms={**stand_ins(quote.supplier), **quote.terms}) for quote in quotes)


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
    prices.adopt_price_heading(table, _COLUMNS["price"])
    adopt_names(table, _COLUMNS, required=("supplier", "product", "price"))
    table.raise_faults()
    rows = [row for row in table.rows if any(cell.text for cell in row.cells)]
    # A supplier's name holds until the next one. On a row of its own, it could as well be a subheading.
    names = ["" if is_note(row) else supplier_of(row) for row in rows]
    if rows and not any(names[:2]):
        names[0] = supplier_of(rows[0])
    if not (supplier := next(filter(None, names), "")):
        raise InputError(
            f"{table.label}: names no supplier; write the supplier's name in the first row of its column"
        )
    by_supplier: dict[str, tuple[str, list[Row]]] = {}
    for row, name in zip(rows, names, strict=True):
        supplier = name or supplier
        by_supplier.setdefault(supplier.casefold(), (supplier, []))[1].append(row)
    quotes = [
        Reader(name, path.name, products, aliases, (currency, *others)).quote(own)
        for name, own in by_supplier.values()
    ]
    table.raise_faults()
    return quotes
