"""A batch's answer in plain words, the same on screen, in the workbook and in JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf

from optimizer.model.batch import Alternative, BatchFindings, NoteKind, Order, Row, RowStatus
from optimizer.model.costs import Bill
from optimizer.reports import figures
from optimizer.reports.figures import CONFIRM, counted, money

MARGINAL = (
    "A member's cost is marginal: what it adds to a large job. Whole rolls, kits and shifts, freight and the "
    "least mobilisation are counted once, in the bill."
)
_ADVISORY = "rejects no design"
_NAMED = 12
_PRODUCTS = {"one product": 1, "two products": 2}
_STATUSES: dict[RowStatus, str] = {
    "strengthened": "strengthened",
    "adequate": "adequate as built",
    "infeasible": "with NO feasible design",
    "error": "NOT designed, for an error",
}


def answer(findings: BatchFindings) -> list[str]:
    counts = Counter(row.status for row in findings.rows)
    tally = ", ".join(f"{counts[status]:,} {text}" for status, text in _STATUSES.items() if counts[status])
    lines = [f"{counted(len(findings.rows), 'row')}: {tally}."]
    if over := [index for index, row in enumerate(findings.rows) if exceeded(row)]:
        lines[0] += f" An advisory limit is EXCEEDED, for the engineer to judge, on {names(findings, over)}."
    if findings.order:
        lines += _job(findings, findings.order)
    return lines


def exceeded(row: Row) -> list[str]:
    """The warnings of advisory limits that a passing member exceeds."""
    warnings = (text for kind, text in row.notes if kind == "warning")
    return [text for text in warnings if _ADVISORY in text] if row.design else []


def tone(rows: Sequence[Row]) -> str:
    """How the verdict on these rows is coloured: good, caution or bad."""
    return "bad" if not all(row.design for row in rows) else "caution" if any(map(exceeded, rows)) else "good"


def message(row: Row) -> str:
    """What the design is, or why there is none."""
    return _design(row) + " (EXCEEDS an advisory limit)" * bool(exceeded(row))


def _design(row: Row) -> str:
    if row.design is None:
        return row.message
    if not row.design.parts:
        return "No strengthening is needed."
    uses: dict[str, dict[str, None]] = {}
    for part in row.design.parts:
        name = part.product.name + ("" if part.product.confirmed else f" [{CONFIRM}]")
        uses.setdefault(name, {})["clamps" if part.role == "anchorage" else part.role] = None
    return "; ".join(f"{', '.join(roles)}: {name}" for name, roles in uses.items())


def names(findings: BatchFindings, rows: Sequence[int]) -> str:
    """The first few, and how many more."""
    more = f" and {len(rows) - _NAMED:,} more" if len(rows) > _NAMED else ""
    return ", ".join(findings.rows[row].case.name for row in rows[:_NAMED]) + more


def notes(findings: BatchFindings) -> dict[tuple[NoteKind, str], list[int]]:
    """Each note with the rows that it holds for."""
    found: dict[tuple[NoteKind, str], list[int]] = {}
    for index, row in enumerate(findings.rows):
        for note in row.notes:
            found.setdefault(note, []).append(index)
    kinds = ("code", "warning", "recalled", "not checked")
    return dict(sorted(found.items(), key=lambda entry: kinds.index(entry[0][0])))


def total(bill: Bill) -> float | None:
    cost = bill.cost
    return None if cost is None else cost.total


def way(item: Alternative) -> str:
    return {
        "own": "Each member's own cheapest design",
        "supplier": f"All from {item.supplier}",
        "one product": "One product everywhere",
        "two products": "One product in flexure, another in shear",
    }[item.way] + ", and clamps" * (len(item.products) > _PRODUCTS.get(item.way, inf))


def members_in_job(findings: BatchFindings) -> int:
    return sum(row.case.scenario.quantity for row in findings.rows if row.typed and row.case.scenario)


def _job(findings: BatchFindings, order: Order) -> Iterator[str]:
    own, currency = total(order.bill), order.rates.currency
    if own is None:
        yield f"The job is {figures.UNPRICED}: a line of its bill has no price."
        return

    def beside(amount: float) -> str:
        extra = round(amount - own)
        difference = f"{money(abs(extra))} {'more' if extra > 0 else 'less'}" if extra else "the same"
        return f"{money(amount)} {currency}, {difference}"

    share = round(100 * order.bill.assumed_share)
    assumed = f" Assumed prices and rates make up {share} % of it." if share else ""
    members = counted(members_in_job(findings), "member")
    chosen = order.alternatives[0]
    yield f"The job of {members} costs {money(own)} {currency}.{assumed}"
    yield f"It is bought the cheapest way found. {way(chosen)}: {', '.join(chosen.products)}."
    if (typed := total(order.typed_bill)) is not None:
        yield f"Built as {counted(len(order.types), 'type')}, each checked on its members: {beside(typed)}."
    priced = [(item, item.total) for item in order.alternatives if item.total is not None]
    for kind, lack in (("own", ""), ("supplier", "No one supplier"), ("one product", "No one product")):
        if not (rivals := [(item, amount) for item, amount in priced if item.way == kind]):
            yield f"{lack or 'No choice of products'} serves every member at a known price."
        elif (item := rivals[0][0]) is not chosen:
            products = f" ({', '.join(item.products)})" * (kind == "one product")
            yield f"{way(item)}{products}: {beside(rivals[0][1])}."
