"""The levelled bids in words, on screen, and as bids.xlsx."""

from collections.abc import Iterator

from optimizer._version import __version__
from optimizer.messages import Text, joined, say
from optimizer.model.results.tender import LevelledBid, Levelling, Tender
from optimizer.reports.procurement.tender import CENTS
from optimizer.reports.render import (
    MONEY,
    Block,
    Bullets,
    Cell,
    Cells,
    Column,
    Document,
    Entry,
    Formula,
    Gap,
    Heading,
    Sheet,
    Statement,
    Table,
    terminal,
    workbook,
)

METHOD = (
    "Each rate is multiplied by the tender's quantity. What a bid leaves out is priced at the highest rate of the "
    "other bids, or else at our estimate, which holds overhead and profit and no contingency. Compliance, time, "
    "warranty and the installer's record are not judged."
)
_LOOKS = {"highest rival": "caution", "estimate": "caution", "unpriced": "bad"}
_MOST_ON_SCREEN = 8


def answer(found: Levelling) -> list[Text]:
    lowest, *others = found.bids
    currency, estimate = found.tender.currency, found.tender.estimate
    lines: list[Text] = [
        say("bids-lowest", bidder=lowest.bid.bidder, total=lowest.evaluated, currency=currency)
    ]
    if others:
        lines.append(
            say("bids-next", bidder=others[0].bid.bidder, more=others[0].evaluated - lowest.evaluated)
        )
    if estimate:
        lines.append(say("bids-estimate", estimate=estimate))
    seeming = min(found.bids, key=lambda each: each.bid.stated_total or each.corrected)
    if seeming is not lowest:
        lines.append(say("bids-order-changed", bidder=seeming.bid.bidder))
    return lines


def findings(each: LevelledBid, tender: Tender) -> Iterator[tuple[int | None, Text]]:
    """All that there is to say of one bid, each with its row in the file if it has one."""
    for item, rate in zip(tender.items, each.rates, strict=True):
        named = {"number": item.number, "item": item.description, "rate": rate.rate}
        if rate.is_unbalanced:
            yield None, say("bid-unbalanced", usual=rate.usual, **named)
        elif rate.basis in ("highest rival", "estimate"):
            yield (
                None,
                say(
                    "bid-left-out",
                    basis="our estimate" if rate.basis == "estimate" else "the highest rival",
                    **named,
                ),
            )
        elif rate.basis == "included":
            yield None, say("bid-included", number=item.number)
    if (stated := each.bid.stated_total) is not None and abs(stated - each.corrected) > 1:
        yield None, say("bid-total-corrected", stated=stated, corrected=each.corrected)
    yield from each.bid.remarks


def lines(found: Levelling) -> list[Text]:
    said = [
        joined([each.bid.bidder, text], ": ")
        for each in found.bids
        for _, text in findings(each, found.tender)
    ]
    return [*answer(found), *found.warnings, *said]


def show(found: Levelling) -> None:
    blocks: list[Block] = [Statement(joined(answer(found), " "), "bold"), _ranking(found, {})]
    blocks += [Statement(warning, "caution") for warning in found.warnings]
    for each in found.bids:
        if said := [text for _, text in findings(each, found.tender)]:
            more = len(said) - _MOST_ON_SCREEN
            rest = [f"And {more:,} more, on the sheet Remarks."] * (more > 0)
            blocks += [Heading(each.bid.bidder), Bullets([*said[:_MOST_ON_SCREEN], *rest])]
    terminal.show(Document(found.tender.name, blocks))


def render(found: Levelling) -> bytes:
    tender, (levelling, totals) = found.tender, _levelling(found)
    summary: list[Block] = [
        Statement(joined(answer(found), " "), "verdict"),
        Gap(),
        _ranking(found, totals),
        Gap(),
    ]
    summary += [*(Statement(warning, "caution") for warning in found.warnings), Statement(METHOD, "note")]
    columns = [Column("Bidder", 26), Column("File", 22), Column("Row", 7, "0"), Column("Remark", 100)]
    rows = ((b.bid.bidder, b.bid.file, line, text) for b in found.bids for line, text in findings(b, tender))
    head = ", ".join(filter(None, (tender.reference, f"frp-optimizer {__version__}")))
    key = "Yellow: left out, and priced by us. Red: unbalanced. Change a rate, and the totals follow."
    sheets = [
        Sheet("Summary", summary, f"Bids: {tender.name}", [head]),
        Sheet("Levelling", [levelling], "The bids item by item", [key]),
        Sheet(
            "Remarks", [Table(columns, rows, frozen=True, filtered=True)], "What to clarify before the award"
        ),
    ]
    return workbook.render(Document(tender.name, sheets))


def _ranking(found: Levelling, totals: dict[str, tuple[Cells, Cells, Cells]]) -> Table:
    """With `totals`, its figures follow the sheet Levelling."""
    tender = found.tender
    money = [
        Column(name, 14, MONEY, tender.currency) for name in ("As sent", "Corrected", "Left out", "Evaluated")
    ]
    table = Table(
        [
            Column("Bidder", 32),
            *money,
            Column("Against estimate", 12, "+0.0%;-0.0%"),
            Column("Unbalanced rates", 13, "0"),
        ]
    )
    for each in found.bids:
        values = each.corrected, each.left_out, each.evaluated
        places = totals.get(each.bid.bidder)
        corrected, left_out, evaluated = (
            (Formula(f"={p}", v) for p, v in zip(places, values, strict=True)) if places else values
        )
        share: Entry = each.evaluated / tender.estimate - 1 if tender.estimate else None
        if places and isinstance(share, float):
            share = Formula(f"={places[2]}/{tender.estimate:.15g}-1", share)
        count = sum(rate.is_unbalanced for rate in each.rates)
        stated = each.bid.stated_total or "not stated"
        table.add(
            each.bid.bidder,
            stated,
            corrected,
            left_out,
            Cell(evaluated, "bold"),
            share,
            Cell(count, "bad" * bool(count)),
        )
    if tender.estimate:
        table.add(Cell("Our estimate", "note"), None, None, None, Cell(tender.estimate, "note"))
    return table


def _levelling(found: Levelling) -> tuple[Table, dict[str, tuple[Cells, Cells, Cells]]]:
    """Also each bidder's corrected, left-out and evaluated totals. A bidder has three columns: rate, amount, basis."""
    tender, first = found.tender, 6
    columns = [
        Column("Item", 7),
        Column("Description", 44),
        Column("Unit", 7),
        Column("Quantity", 10, "#,##0.0#"),
    ]
    columns += [Column("Estimate: rate", 11, CENTS), Column("Estimate: amount", 13, CENTS, tender.currency)]
    for each in found.bids:
        columns += [
            Column(f"{each.bid.bidder}: rate", 14, CENTS),
            Column("Amount", 13, CENTS),
            Column("Basis", 12),
        ]
    table = Table(columns, frozen=True, frozen_columns=2)
    places = range(first, first + 3 * len(found.bids), 3)
    for k, item in enumerate(tender.items):
        row: list[Entry] = [item.number, item.description, item.unit, item.quantity]
        row += [item.estimate and item.estimate / item.quantity, item.estimate]
        for place, each in zip(places, found.bids, strict=True):
            rate = each.rates[k]
            amount = Formula(
                f"=ROUND({table.cell(3)}*{table.cell(place)},2)", round(item.quantity * rate.rate, 2)
            )
            row += [
                Cell(rate.rate, "bad" if rate.is_unbalanced else _LOOKS.get(rate.basis, "")),
                amount,
                rate.basis,
            ]
        table.add(*row)

    last = len(table.rows) - 1
    labels = (
        "Own items",
        "Bidder's additions",
        "Discount",
        "Corrected bid",
        "Left out, priced by us",
        "Evaluated total",
    )
    sums: list[list[Entry]] = [[None, Cell(label, "bold"), None, None, None, None] for label in labels]
    sums[-1][5], totals = Cell(tender.estimate, "bold"), {}
    for place, each in zip(places, found.bids, strict=True):
        amounts, bases = table.cells(place + 1, 0, last), table.cells(place + 2, 0, last)
        own, added, discount, corrected, left_out, evaluated = (
            table.cell(place + 1, last + 1 + k) for k in range(6)
        )
        additions = sum(amount for _, amount in each.bid.additions)
        entries: tuple[Formula | float, ...] = (
            Formula(f'=SUMIF({bases},"bid",{amounts})', each.corrected + each.discount - additions),
            float(additions),
            Formula(
                f"=-ROUND({each.bid.discount:.15g}*({own}+{added})+{each.bid.deduction:.15g},2)",
                -each.discount,
            ),
            Formula(f"={own}+{added}+{discount}", each.corrected),
            Formula(f"=SUM({amounts})-{own}", each.left_out),
            Formula(f"={corrected}+{left_out}", each.evaluated),
        )
        for line, entry in zip(sums, entries, strict=True):
            line += [None, Cell(entry, "bold" * (line is sums[-1])), None]
        totals[each.bid.bidder] = corrected, left_out, evaluated
    for line in sums:
        table.add(*line)
    return table, totals
