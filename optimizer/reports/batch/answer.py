"""A batch's answer in plain words, the same on screen, in the workbook and in JSON."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from math import inf

from optimizer.messages import SI, Text, Units, say, worded
from optimizer.model.market.costs import Bill
from optimizer.model.results.batch import Alternative, BatchFindings, Carried, NoteKind, Order, Row, RowStatus
from optimizer.reports.batch import sweeps
from optimizer.reports.costs.sentences import left_out
from optimizer.reports.design import checks, conditions
from optimizer.reports.figures import CONFIRM, UNPRICED, counted, money
from optimizer.reports.render import Statement

_PRODUCTS = {"one product": 1, "two products": 2}
_STATUSES: dict[RowStatus, str] = {
    "strengthened": "strengthened",
    "adequate": "adequate as built",
    "infeasible": "with NO feasible design",
    "error": "NOT designed, for an error",
}
_NOTE_ORDER = ("code", "warning", "recalled", "not checked")


def lines(findings: BatchFindings) -> list[str]:
    """The verdict first."""
    counts = Counter(row.status for row in findings.rows)
    tally = ", ".join(f"{counts[status]:,} {text}" for status, text in _STATUSES.items() if counts[status])
    over = advice_exceeded([row.case.name for row in findings.rows if row.exceeded])
    held = conditional([row.case.name for row in findings.rows if row.design and row.design.conditions])
    verdict = f"{counted(len(findings.rows), 'row')}: {tally}.{held}{over}"
    cheaper = abridged([row.case.name for row in findings.rows if row.alternatives])
    offer = [f"On a condition, a cheaper design serves {cheaper}: see the sheet Members."] * bool(cheaper)
    return [
        verdict,
        *(_order(findings, findings.order) if findings.order else ()),
        *offer,
        *sweeps.lines(findings.rows),
    ]


def statements(findings: BatchFindings) -> list[Statement]:
    verdict, *others = lines(findings)
    return [Statement(verdict, f"verdict {look(findings.rows)}"), *map(Statement, others)]


def advice_exceeded(names: Sequence[str]) -> str:
    """What follows a verdict where these members exceed an advisory limit."""
    return f" An advisory limit is EXCEEDED, for the engineer to judge, on {abridged(names)}." * bool(names)


def conditional(names: Sequence[str]) -> str:
    """What follows a verdict where the designs of these members have conditions."""
    return f" CONDITIONAL: {abridged(names)}." * bool(names)


def alternatives(row: Row) -> list[str]:
    """Each cheaper design of a member, with its marginal cost and its conditions."""
    currency = row.case.scenario.rates.currency if row.case.scenario else ""
    return [
        f"Alternative at {money(design.cost)} {currency}: "
        + ", ".join(dict.fromkeys(part.product.name for part in design.parts))
        + conditions.mark(design.conditions)
        for design in row.alternatives
    ]


def look(rows: Sequence[Row]) -> str:
    if not all(row.design for row in rows):
        return "bad"
    if any(row.design and row.design.conditions for row in rows):
        return "conditional"
    return "caution" if any(row.exceeded for row in rows) else "good"


def outcome(row: Row) -> Text:
    """What the design is, or why there is none."""
    if check := row.obstacle:
        return say(
            "answer-obstacle",
            check=checks.named_outcome(check),
            clause=check.clause,
            remark=checks.remark(check),
        )
    if row.design is None:
        return row.fault
    uses: dict[str, dict[str, None]] = {}
    for part in row.design.parts:
        name = part.product.name + ("" if part.product.confirmed else f" [{CONFIRM}]")
        uses.setdefault(name, {})["clamps" if part.role == "anchorage" else part.role] = None
    products = "; ".join(f"{', '.join(roles)}: {name}" for name, roles in uses.items())
    products += conditions.mark(row.design.conditions)
    return (products or "No strengthening is needed.") + " (EXCEEDS an advisory limit)" * bool(row.exceeded)


def abridged(names: Sequence[str], most: int = 12) -> str:
    """The first few, and how many more there are."""
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def names(findings: BatchFindings, rows: Sequence[int]) -> str:
    return abridged([findings.rows[row].case.name for row in rows])


def notes(findings: BatchFindings, units: Units = SI) -> dict[tuple[NoteKind, str], list[int]]:
    """Each note with the rows that it holds for. Notes that read alike are one, whatever their round-off."""
    text_of = cache(worded)
    found: dict[tuple[NoteKind, str], list[int]] = {}
    for index, row in enumerate(findings.rows):
        for note in dict.fromkeys((kind, text_of(text, units)) for kind, text in row.notes):
            found.setdefault(note, []).append(index)
    return dict(sorted(found.items(), key=lambda entry: _NOTE_ORDER.index(entry[0][0])))


def carried_columns(carried: Carried, taken: Collection[str]) -> dict[str, str | float]:
    """For a frame, where a heading of the user's must not replace one of ours."""
    return {heading + " (carried)" * (heading in taken): value for heading, value in carried}


def total(bill: Bill) -> float | None:
    return cost.total if (cost := bill.cost) else None


def sourcing(alternative: Alternative) -> str:
    return {
        "own": "Each member's cheapest design",
        "supplier": f"All from {alternative.supplier}",
        "one product": "One product everywhere",
        "two products": "One product in flexure, another in shear",
    }[alternative.sourcing] + ", and clamps" * (
        len(alternative.products) > _PRODUCTS.get(alternative.sourcing, inf)
    )


def members_ordered(findings: BatchFindings) -> int:
    return sum(row.case.scenario.quantity for row in findings.rows if row.typed and row.case.scenario)


def _order(findings: BatchFindings, order: Order) -> Iterator[str]:
    least, currency, chosen = total(order.bill), order.rates.currency, order.alternatives[0]
    if least is None:
        yield f"The order is {UNPRICED}: a line of its bill has no price."
        return

    def compared(amount: float) -> str:
        extra = round(amount - least)
        difference = f"{money(abs(extra))} {'more' if extra > 0 else 'less'}" if extra else "the same"
        return f"{money(amount)} {currency}, {difference}"

    share = round(100 * order.bill.assumed_share)
    assumed = f" Assumed prices and rates make up {share} % of it." if share else ""
    yield f"The order for {counted(members_ordered(findings), 'member')} costs {money(least)} {currency}.{assumed}"
    yield str(left_out(order.bill))
    yield f"It is bought the cheapest way found. {sourcing(chosen)}: {', '.join(chosen.products)}."
    if (typed := total(order.typed_bill)) is not None:
        yield f"Built as {counted(len(order.types), 'type')}, each checked on its members: {compared(typed)}."
    lacks = {"own": "No choice of products", "supplier": "No one supplier", "one product": "No one product"}
    for kind, lack in lacks.items():
        best = next((a for a in order.alternatives if a.sourcing == kind and a.total is not None), None)
        if best is None or best.total is None:
            yield f"{lack} serves every member at a known price."
        elif best is not chosen:
            products = f" ({', '.join(best.products)})" * (kind == "one product")
            yield f"{sourcing(best)}{products}: {compared(best.total)}."
