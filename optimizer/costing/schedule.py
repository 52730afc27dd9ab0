"""A schedule's entries with other products: the same one from a supplier, or a substitute."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, isnan, pi, sqrt

from optimizer.costing import quantities, suppliers
from optimizer.costing.bill import amount
from optimizer.model.market.costs import Cut, Rates
from optimizer.model.market.product import Product
from optimizer.model.results.estimate import Entry, Schedule, Substitute

_SHOWN = 5
_MOST_PIECES = 3
"""A substitute takes at most this many times the specified strips or plies."""
_MOST_PLIES = 10


def measured(entry: Entry, product: Product, rates: Rates, times: float = 1.0) -> Entry:
    """The entry in this product, with quantities that follow from its sizes. Each anchor becomes `times` anchors."""
    width, work = entry.width if product.technique == "sheet" else product.width, entry.work
    pieces, first = entry.count * entry.layers, entry.count * entry.length
    net = quantities.of_pieces(
        product,
        width,
        pieces=pieces,
        longest=entry.length,
        length=first * entry.layers,
        first_length=first,
        uncut=first * entry.layers,
        anchors=ceil(times * work.quantities.anchors - 1e-9),
        stressed=pieces if work.system else 0,
    )
    groove, cuts = quantities.groove_section(product, rates), (Cut(product, entry.length, width, pieces),)
    return replace(
        entry, width=width, work=replace(work, product=product, quantities=net, groove=groove, cuts=cuts)
    )


def sourced(schedule: Schedule) -> tuple[Entry, ...]:
    """The entries, measured and bought where that is cheapest."""
    entries, rates = schedule.entries, schedule.rates

    def bought(sources: dict[Product, Product]) -> tuple[Entry, ...]:
        return tuple(measured(entry, sources[entry.work.product], rates) for entry in entries)

    products = [entry.work.product for entry in entries]
    return bought(
        suppliers.cheapest_sources(products, rates, lambda sources: [e.work for e in bought(sources)])
    )


def substitutes(entries: Sequence[Entry], products: Sequence[Product], rates: Rates) -> Iterator[Substitute]:
    """For each specified product, the cheapest of its technique and fibre that are as stiff, strong and well bonded.

    A prestressed strip has none, as it is one system with its anchorage.
    """
    on_sale = [product for product in suppliers.on_sale(products, rates) if product.price]
    for specified in dict.fromkeys(entry.work.product for entry in entries):
        replaced = [entry for entry in entries if entry.work.product == specified]
        rest, found = [entry.work for entry in entries if entry.work.product != specified], []
        for other in on_sale if not any(entry.work.system for entry in replaced) else ():
            alike = (other.technique, other.fibre) == (specified.technique, specified.fibre)
            if not alike or (other.manufacturer, other.name) == (specified.manufacturer, specified.name):
                continue
            matched = tuple(filter(None, (_matched(entry, other, rates) for entry in replaced)))
            if len(matched) == len(replaced):
                ratios = [_ratios(new, old) for new, old in zip(matched, replaced, strict=True)]
                stiffness, force, _ = map(min, zip(*ratios, strict=True))
                works = [entry.work for entry in matched]
                found.append(
                    (
                        amount(works, rates),
                        Substitute(specified, matched, stiffness, force, amount([*rest, *works], rates)),
                    )
                )
        # Where another product is unpriced, the substitute's cost alone gives the order.
        found.sort(
            key=lambda pair: (
                round(pair[0] if isnan(pair[1].total) else pair[1].total, 4),
                pair[1].product.name,
            )
        )
        yield from (substitute for _, substitute in found[:_SHOWN])


def _matched(entry: Entry, other: Product, rates: Rates) -> Entry | None:
    """A sheet gets more or fewer plies. Other products get more strips, or in flexure also fewer."""
    if other.technique == "sheet":
        fits = entry.width <= other.width
    else:
        fits = entry.length <= (other.roll_length or entry.length)
    needed = 1 / min(_ratios(measured(entry, other, rates), entry))
    if not fits or needed > _MOST_PIECES:
        return None
    if other.technique == "sheet":
        layers = ceil(needed * entry.layers - 1e-9)
        return measured(replace(entry, layers=layers), other, rates) if layers <= _MOST_PLIES else None
    count = max(ceil(needed * entry.count - 1e-9), 1 if entry.work.role == "flexure" else entry.count)
    return measured(replace(entry, count=count), other, rates, count / entry.count)


def _ratios(new: Entry, old: Entry) -> tuple[float, float, float]:
    """Of E·A, of the guaranteed tensile force, and of the force that the bond can anchor.

    The tensile force is the worse of that by the strength and that by the rupture strain, as codes use either.
    The bond force grows with √(E·A × bonded width), so fewer, thicker strips of the same E·A debond sooner.
    A sheet keeps its width, and its E·A settles that.
    """

    def figures(entry: Entry) -> tuple[float, ...]:
        product = entry.work.product
        is_sheet = product.technique == "sheet"
        area = entry.count * entry.layers * (entry.width * product.thickness if is_sheet else product.area)
        stiffness, share = area * product.modulus, product.guaranteed_share
        bond = stiffness if is_sheet else sqrt(stiffness * entry.count * _bonded_width(product))
        return stiffness, share * area * product.strength, share * stiffness * product.rupture_strain, bond

    stiffness, by_strength, by_strain, bond = (a / b for a, b in zip(figures(new), figures(old), strict=True))
    return stiffness, min(by_strength, by_strain), bond


def _bonded_width(product: Product) -> float:
    if product.technique == "laminate":
        return product.width
    return pi * product.width if product.is_round else 2 * (product.width + product.thickness)
