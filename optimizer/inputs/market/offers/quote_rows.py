"""What each row of one supplier's quote means."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from optimizer.inputs.files.tables import Row
from optimizer.inputs.market import prices
from optimizer.inputs.market.aliases import IGNORE, Aliases, named, plain
from optimizer.inputs.market.matches import Proposal
from optimizer.inputs.market.offers import cells, packs, quoted_units, subtotals, words
from optimizer.inputs.market.offers.names import Names, likely_resin, offered, resins_named
from optimizer.inputs.market.offers.terms import Reading, Terms, refuse_other_unit
from optimizer.messages import say
from optimizer.model.market.costs import RESINS, Quote, QuoteLine
from optimizer.model.market.product import Product

_COMPONENT = words.pattern("word.component").pattern + r"\.? ([abc])\b"
_BOTH = r"\ba ?(?:[+&/]|and|und|et|e|y|och) ?b\b"


@dataclass(frozen=True)
class Job:
    """What a quote is read against.

    `worth` has what one unit of each currency is worth in the job's, which comes first. `resin_prices` are those
    of the rates table, for a kg and in the job's currency. `brands` has the role of each maker's resin by its name.
    """

    products: tuple[Product, ...]
    aliases: Aliases
    worth: Mapping[str, float]
    resin_prices: Mapping[str, float]
    brands: Mapping[str, str]

    def listed(self, product: Product) -> float | None:
        """The catalog's price for a metre, in the job's currency."""
        price = product.price
        return (
            price.per_metre * self.worth[price.currency] if price and price.currency in self.worth else None
        )


def is_note(row: Row) -> bool:
    return row.is_blank("product") and sum(bool(cell.text) for cell in row.cells) == 1


def _kind(text: str) -> str:
    kind = cells.kind_of(text)
    return "" if kind in RESINS and not _may_be_resin(text) else kind


def _may_be_resin(text: str) -> bool:
    """One component alone is not."""
    components = set(re.findall(_COMPONENT, words.folded(text)))
    return not words.holds(text, "word.no_resin") and (
        len(components) != 1 or bool(re.search(_BOTH, words.folded(text)))
    )


class QuoteReader:
    """The rows of one supplier. `proposals` are the matches that the user is asked to confirm."""

    def __init__(self, supplier: str, file: str, job: Job, names: Names, usual_currency: str) -> None:
        self._supplier, self._file, self._job, self._names = supplier, file, job, names
        self._usual_currency, self._terms = usual_currency, Terms(supplier, file, job.worth, usual_currency)
        self._offers: dict[Product, list[Row]] = {}
        self._details: dict[str, set[tuple[str, ...]]] = defaultdict(set)
        self._named_resins: set[str] = set()
        self._lead_times: list[str] = []
        self._totals: set[Row] = set()
        self.proposals: list[Proposal] = []

    def quote(self, rows: Sequence[Row], margins: Sequence[tuple[int, str]]) -> Quote:
        """`margins` are the lines around the table. Notes are read last, as a priced row goes before them."""
        for row in filter(cells.has_money, rows):
            self._details[row.text("product")].add(tuple(cells.details(row)))
            self._named_resins.add(_kind(row.text("product")) if prices.has_price(row) else "")
        self._totals = subtotals.unnamed_totals(rows)
        readings = [self._line(row) for row in rows]
        lines = [
            QuoteLine(self._file, row.line, row.text("product"), *map(str, reading))
            if reading
            else self._note(row)
            for row, reading in zip(rows, readings, strict=True)
        ]
        around = (QuoteLine(self._file, n, text, *map(str, self._prose(text, n))) for n, text in margins)
        lines = [*(line for line in around if line.meaning != "note"), *lines]

        offers = []
        for product, priced_in in self._offers.items():
            if price := prices.read_prices(priced_in, product, self._usual_currency, self._terms.discount_of):
                source = "; ".join(
                    filter(None, (f"Quoted by {self._supplier} in {self._file}", price.source))
                )
                price = replace(price, source=source, supplier=self._supplier)
                offers.append(prices.priced(product, price))
                if all(unit in quoted_units.PACKS for unit in quoted_units.written_units(priced_in[0])):
                    refuse_other_unit(priced_in[0], price.pack)

        def all_of(column: str) -> list[str]:
            return [
                f"{row.text(column)} {row.table.unit(column)}".strip() for row in rows if row.is_given(column)
            ]

        lead_time = "; ".join(dict.fromkeys([*all_of("lead time"), *self._lead_times]))
        exclusions = tuple(dict.fromkeys(all_of("exclusions")))
        listed = {(p.manufacturer, p.name): usual for p in self._offers if (usual := self._job.listed(p))}
        terms = self._terms.rates
        return Quote(
            self._supplier, self._file, tuple(offers), terms, lead_time, exclusions, tuple(lines), listed
        )

    def _note(self, row: Row) -> QuoteLine:
        text = cells.as_prose(row)
        if text == self._supplier or (
            is_note(row) and (row.is_given("exclusions") or row.is_given("lead time"))
        ):
            return QuoteLine(self._file, row.line, text, "supplier" if text == self._supplier else "terms")
        if is_note(row) and row.text("supplier"):
            meaning = self._terms.freight_in_note(text, row.line)
            remark = "" if meaning else str(say("quote-row-note", in_supplier_column=True))
            return QuoteLine(self._file, row.line, text, meaning, remark)
        own = " ".join(dict.fromkeys([row.text("product"), *cells.details(row)])).strip()
        said = own if row.is_given("currency") or row.is_given("supplier") or row.is_given("unit") else text
        return QuoteLine(self._file, row.line, own or text, *map(str, self._prose(said, row.line)))

    def _prose(self, text: str, line: int) -> Reading:
        """A note gets a remark where it speaks of money, and is not used."""
        if meaning := self._terms.minimum_in_note(text, line) or self._terms.freight_in_note(text, line):
            return meaning, ""
        is_time = words.holds(text, "column.lead time") or (
            cells.kind_of(text) == "freight" and words.holds(text, "word.duration")
        )
        if is_time and not words.holds(text, "word.free", "word.included") and not words.currency_marks(text):
            said = next(
                (
                    part
                    for part in re.split(r"(?<=\w{3})\. +(?=[A-Z])", text)
                    if words.holds(part, "column.lead time")
                ),
                text,
            )
            self._lead_times.append(said.partition(":")[2].strip() or said)
            return "lead time", ""
        has_figure = re.search(r"\d", text) and ("%" in text or words.currency_marks(text))
        is_term = any(
            cells.kind_of(clause) in ("discount", "freight", "charges") for clause in words.clauses(text)
        )
        is_basis = words.holds(text, "word.prices") and re.search(
            r"\b(per|pro|je|par|por) 10+\b", words.bare(text)
        )
        if (
            (has_figure and not words.holds(text, "word.tax"))
            or is_term
            or is_basis
            or words.holds(text, "word.carriage_paid")
        ):
            return "", say("quote-row-note", in_supplier_column=False)
        return "note", ""

    def _line(self, row: Row) -> Reading | None:
        """None for a note."""
        label, has_money = row.text("product"), cells.has_money(row)
        if is_note(row) or not (label or has_money):
            return None
        name = " ".join([label, *cells.details(row)]) if len(self._details[label]) > 1 else label
        alias = self._alias(name) or self._alias(label)
        found = self._found(row, alias, label)
        kind = "" if found else alias or ("total" if row in self._totals else _kind(label))
        if kind not in ("total", "tax", "minimum_order") and not alias and quoted_units.is_by_size(row):
            kind = "" if kind in RESINS or self._names.guess(label) else kind
        if not (
            has_money
            or found
            or kind in (*RESINS, "discount", "total", "tax")
            or words.is_one_of(label, "row")
        ):
            return None
        if kind == "tax":
            self._terms.tax(row)
            return kind, ""
        if kind == "total":
            return kind, self._terms.total(row)
        if kind == "discount":
            is_general = alias or cells.is_general_discount(row)
            if not is_general or row.is_given("from quantity") or row.is_given("minimum order"):
                return "", say("quote-row-discount-conditional")
            return self._terms.discount(row, bool(self._offers))
        if kind in ("freight", "charges", "minimum_order"):
            if not has_money and words.holds(cells.as_prose(row), "word.duration"):
                return None
            return self._terms.sum(row, kind)
        return self._goods(row, name, found, kind)

    def _alias(self, name: str) -> str:
        aliases = self._job.aliases
        return aliases.get((plain(self._supplier), plain(name))) or aliases.get(("", plain(name)), "")

    def _found(self, row: Row, alias: str, label: str) -> list[Product]:
        if alias:
            return named(self._job.products, alias)
        maker, whole = row.text("manufacturer"), " ".join([label, *cells.details(row)])
        found = self._names.exact(label, maker) or self._names.certain(label, maker)
        if (
            found
            and any(offered(text)[1] for text in cells.details(row))
            and not self._names.exact(label, maker)
        ):
            return []
        return found or (self._names.certain(whole, maker) if whole != label else [])

    def _goods(self, row: Row, name: str, found: Sequence[Product], kind: str) -> Reading:
        remark = self._terms.add_up(row)
        if kind == IGNORE:
            return "left out by an alias", remark
        if prices.has_price(row):
            remark = self._terms.goods_follow() or remark
        if len(found) == 1:
            meaning, doubt = self._product(row, found[0])
            return meaning, doubt or remark
        if (price := cells.number_if_clear(row, "price")) is not None and price < 0:
            row.fault("price", say("quote-row-negative-price", price=price))
        if not kind and not quoted_units.is_by_size(row) and _may_be_resin(name):
            brands = resins_named(name, self._job.brands)
            taken = self._named_resins | self._terms.rates.keys()
            kind = brands[0] if len(brands) == 1 and brands[0] not in taken else ""
            if brands and not kind:
                return "", say("quote-row-resin-twice", resin=brands[0])
        if kind in RESINS:
            meaning, doubt = self._terms.resin(row, kind, self._job.resin_prices.get(kind))
            return meaning, doubt or remark
        if found:
            return "", say("quote-row-several-makers", makers=[p.manufacturer for p in found])
        return self._unmatched(row, name)

    def _product(self, row: Row, product: Product) -> Reading:
        if size := _other_size(row, product):
            return "", say("quote-row-other-size", size=size)
        if not prices.has_price(row):
            return product.name, say("quote-row-unpriced") if cells.has_money(row) else ""
        listed, currency = self._job.listed(product), prices.currency_marks(row, "price")
        with row.at("price"):
            worth = self._job.worth.get(prices.currency_of(currency, self._usual_currency))
            row = quoted_units.completed(row, product, listed / worth if listed and worth else None)
            self._offers.setdefault(product, []).append(row)
        is_roll = quoted_units.written_units(row) == ["roll"] and not row.is_given("pack")
        return product.name, say("quote-row-roll-assumed", length=product.roll_length) if is_roll else ""

    def _unmatched(self, row: Row, name: str) -> Reading:
        """A guess stays within its kind: what is sold by mass or called a resin is no FRP."""
        whole = " ".join(dict.fromkeys([name, row.text("manufacturer")]))
        is_resin = not quoted_units.is_by_size(row) and (
            packs.is_by_mass(
                " ".join([name, *cells.details(row), *(f"1 {u}" for u in quoted_units.units_of(row))])
            )
            or words.holds(name, "word.resin", "word.no_resin", "row.adhesive")
        )
        product = (
            None if is_resin else self._names.guess(whole) or self._names.guess(" ".join(cells.details(row)))
        )
        resin = likely_resin(name, self._job.brands) if is_resin and _may_be_resin(name) else ""
        close = product.name if product else resin
        if close and prices.has_price(row):
            self.proposals.append(
                Proposal(self._supplier, name, close, product.manufacturer if product else "")
            )
        if not close and not is_resin and offered(name)[1]:
            return "", say("quote-row-substitute")
        return "", say("quote-row-unmatched", close=close)


def _other_size(row: Row, product: Product) -> str:
    """The column in which the row contradicts the catalog, or ""."""
    for column, known in (("width", product.width), ("thickness", product.thickness)):
        size = row.optional(column, "length")
        if size and known and abs(size - known) > 0.02 * known:
            return column
    widths = re.findall(
        r"(?<![\d.,])(\d{2,4}) ?(?:mm\b|[x×] ?\d+[.,]\d+ ?mm\b)", " ".join(cells.details(row))
    )
    is_other = (
        widths and product.width and all(abs(int(w) - product.width) > 0.02 * product.width for w in widths)
    )
    return "width" if is_other else ""
