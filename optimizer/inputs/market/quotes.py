"""Quotes as suppliers send them. Every row is accounted for, and no name is guessed."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median

from optimizer.inputs.cache import cached
from optimizer.inputs.faults import Faults, fault, refusal, worded_in
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market import aliases, matches, prices
from optimizer.inputs.market.offers import letterhead
from optimizer.inputs.market.offers.names import Names
from optimizer.inputs.market.offers.quote_rows import Job, QuoteReader, is_note
from optimizer.inputs.market.offers.sheets import Offer, Remark, read_offer
from optimizer.inputs.market.rates import unexchanged
from optimizer.inputs.shipped import shipped_files
from optimizer.messages import Message, say
from optimizer.model.errors import InputError
from optimizer.model.market.costs import RESINS, Quote, QuoteLine, Rate, Rates
from optimizer.model.market.product import Product
from optimizer.model.scenario import Scenario

_SHIPPED = "catalogs/quotes/*.csv"
_MOST_OFF = 3.0
"""How many times the catalog's price, or how many times less, a price with no currency may be."""


def locate(name: str, folder: Path) -> Path:
    """A file of the user's, or one of the shipped example quotes by its name. "NAME=" may stand before either."""
    supplier, file = name.split("=", 1) if "=" in name and not (folder / name).exists() else ("", name)
    path = shipped_files(_SHIPPED).get(file, folder / file)
    return Path(f"{supplier}={path}") if supplier else path


def sender_and_file(given: Path) -> tuple[str, Path]:
    """Of "NAME=FILE". A file that exists is meant as it is written, whatever its name."""
    name, _, file = str(given).partition("=")
    return (
        (name.replace("\\", "/").strip(), Path(file.strip()))
        if file and not os.path.exists(given)
        else ("", given)
    )


def with_quotes(scenario: Scenario, files: Iterable[Path]) -> Scenario:
    with worded_in(scenario.units):
        return replace(scenario, rates=add_quotes(scenario.rates, scenario.products, files))


def add_quotes(rates: Rates, products: Sequence[Product], files: Iterable[Path]) -> Rates:
    """The faults of all files are raised together. What one supplier sends in several files is one quote."""
    quotes, faults = {quote.supplier.casefold(): _as_sent(quote) for quote in rates.quotes}, Faults()
    given = {path.resolve(): (name, path) for name, path in map(sender_and_file, files)}
    worth = {rates.currency: 1.0} | {code: rate.value for code, rate in rates.exchange.items()}
    resins = {r.name: r.value * worth[r.currency] for r in map(rates.rate, RESINS) if r.currency in worth}
    # A saturant that also primes is listed as both, and sold as the saturant.
    brands = {r.name: r.role for r in sorted(rates.resins, key=lambda r: r.role != "primer") if r.name}
    job = Job(tuple(products), rates.aliases, worth, resins, brands)
    for name, path in given.values():
        with faults.at():
            for quote in cached(_read, path, name, job):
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
        {**first.listed, **second.listed},
    )


def _read(path: Path, given_name: str, job: Job) -> list[Quote]:
    offer, currency = read_offer(path), next(iter(job.worth))
    if (own := matches.beside(path)).is_file():
        confirmed = aliases.read_aliases(own, job.products, strict=False)
        # They are this file's, whatever its supplier is called in this run.
        job = replace(
            job, aliases={**job.aliases, **confirmed, **{("", n): to for (_, n), to in confirmed.items()}}
        )
    notes = letterhead.notes(offer)
    letterhead.refuse_tax(offer, notes)
    usual = letterhead.usual_currency(offer, notes, list(job.worth))
    names, quotes = Names(job.products), []
    for supplier, rows in _by_supplier(offer, given_name):
        reader = QuoteReader(supplier, path.name, job, names, currency if usual is None else usual)
        quotes.append(reader.quote(rows, offer.margins))
        if path not in shipped_files(_SHIPPED).values():
            matches.propose(path, reader.proposals)
    remarks = list(offer.left_out)
    if usual is None:
        remarks.append(
            Remark(offer.rows[0].line, offer.tables[0].headings["price"].text, _no_currency(quotes, currency))
        )
    offer.raise_faults()
    unused = (QuoteLine(path.name, line, text, "", str(remark)) for line, text, remark in remarks)
    return [replace(quotes[0], lines=(*quotes[0].lines, *unused)), *quotes[1:]]


def _by_supplier(offer: Offer, given_name: str) -> Iterable[tuple[str, list[Row]]]:
    """A supplier's name holds until the next one. Alone in a row, it could as well be a subheading."""
    if not (rows := offer.rows):
        raise refusal(offer.path, say("price-list-empty"))
    names = ["" if is_note(row) else row.text("supplier") for row in rows]
    if not any(names[:2]):
        names[0] = rows[0].text("supplier")
    if given_name and len({name.casefold() for name in names if name}) > 1:
        raise refusal(offer.path, say("quote-several-suppliers", name=given_name))
    if given_name or not any(names):
        return [(given_name or letterhead.sender(offer), rows)]
    supplier, found = next(filter(None, names)), dict[str, tuple[str, list[Row]]]()
    for row, name in zip(rows, names, strict=True):
        supplier = name or supplier
        found.setdefault(supplier.casefold(), (supplier, []))[1].append(row)
    return found.values()


def _no_currency(quotes: Sequence[Quote], currency: str) -> Message:
    """The job's currency is taken for a quote that names none, unless the catalog's prices speak against it."""
    found = [(p.price, q.listed.get((p.manufacturer, p.name))) for q in quotes for p in q.products if p.price]
    ratios = [price.per_metre / listed for price, listed in found if listed]
    if ratios and not 1 / _MOST_OFF <= (ratio := median(ratios)) <= _MOST_OFF:
        raise InputError(
            fault(found[0][0].origin, say("quote-currency-doubtful", currency=currency, ratio=ratio))
        )
    return say("quote-currency-assumed", currency=currency)
