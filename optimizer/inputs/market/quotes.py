"""Quotes as suppliers send them. Every row is accounted for, and no name is guessed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from optimizer.inputs.cache import cached
from optimizer.inputs.faults import Faults, fault, refusal, worded_in
from optimizer.inputs.files.columns import adopt_names, all_names
from optimizer.inputs.files.tables import Row, read_table
from optimizer.inputs.market import prices
from optimizer.inputs.market.aliases import Aliases
from optimizer.inputs.market.quote_rows import QuoteReader, is_note, supplier_of
from optimizer.inputs.market.rates import unexchanged
from optimizer.inputs.shipped import shipped_files
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.market.costs import RESINS, Quote, Rate, Rates
from optimizer.model.market.product import Product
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
    """A file of the user's, or one of the shipped example quotes by its name."""
    return shipped_files("catalogs/quotes/*.csv").get(name, folder / name)


def with_quotes(scenario: Scenario, files: Iterable[Path]) -> Scenario:
    with worded_in(scenario.units):
        return replace(scenario, rates=add_quotes(scenario.rates, scenario.products, files))


def add_quotes(rates: Rates, products: Sequence[Product], files: Iterable[Path]) -> Rates:
    """The faults of all files are raised together. What one supplier sends in several files is one quote."""
    quotes, faults = {quote.supplier.casefold(): _as_sent(quote) for quote in rates.quotes}, Faults()
    for path in {path.resolve(): path for path in files}.values():
        with faults.at():
            for quote in cached(
                _read, path, tuple(products), rates.aliases, rates.currency, tuple(rates.exchange)
            ):
                earlier = quotes.get(key := quote.supplier.casefold())
                quotes[key] = _joined(earlier, quote) if earlier and earlier != quote else quote
                faults.found += unexchanged(quote.products, rates)
    faults.raise_any()
    if quotes and not rates.rank_unquoted and not any(quote.products for quote in quotes.values()):
        for line in (line for quote in quotes.values() for line in quote.lines if line.remark):
            remark = say("quote-row-remark", text=line.text, remark=line.remark)
            faults.found.append(fault(line.file, remark, row=line.row))
        faults.found += [fault(quote.file, say("quote-prices-nothing")) for quote in quotes.values()]
        faults.raise_any()
    return replace(rates, quotes=_with_stand_ins(list(quotes.values()), rates))


def _as_sent(quote: Quote) -> Quote:
    return replace(quote, terms={name: rate for name, rate in quote.terms.items() if quote.states(name)})


def _with_stand_ins(quotes: Sequence[Quote], rates: Rates) -> tuple[Quote, ...]:
    """Where a quote leaves out freight or a resin, take the dearest price of the others, so that it is not favoured.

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
        fault(product.price.origin, say("quote-product-twice", product=product.name, origin=other.origin))
        for product in second.products
        if product.price and (other := known.get(prices.identity(product)))
    ]
    twice += [
        fault(second.terms[name].basis, say("quote-term-twice", name=name, other=first.terms[name].basis))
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
    # A supplier's name holds until the next one. Alone in a row, it could as well be a subheading.
    names = ["" if is_note(row) else supplier_of(row) for row in rows]
    if rows and not any(names[:2]):
        names[0] = supplier_of(rows[0])
    if not (supplier := next(filter(None, names), "")):
        raise refusal(table.label, say("quote-no-supplier"))
    by_supplier: dict[str, tuple[str, list[Row]]] = {}
    for row, name in zip(rows, names, strict=True):
        supplier = name or supplier
        by_supplier.setdefault(supplier.casefold(), (supplier, []))[1].append(row)
    quotes = [
        QuoteReader(name, path.name, products, aliases, (currency, *others)).quote(rows)
        for name, rows in by_supplier.values()
    ]
    table.raise_faults()
    return quotes
