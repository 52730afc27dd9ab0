"""The content of summary.json. It holds nothing that depends on the workers, the time or an earlier run."""

import json
from collections.abc import Iterable
from io import BytesIO

from optimizer._version import __version__
from optimizer.model.design import Part
from optimizer.model.results.batch import Alternative, BatchFindings, CheckedDesign, Order, Row
from optimizer.model.results.findings import CheckResult
from optimizer.reports.batch import answer, sweeps
from optimizer.reports.costs import records as costs
from optimizer.reports.design import conditions, records
from optimizer.reports.records import Record, number

FORMAT = 1


def record(findings: BatchFindings) -> Record:
    return _head(findings) | {"rows": [_row(row) for row in findings.rows]}


def render(findings: BatchFindings) -> bytes:
    """One line for each row, so that a large batch is never held as one tree, and two batches can be compared."""
    head = json.dumps(_head(findings), indent=1, allow_nan=False).removesuffix("\n}")
    content = BytesIO()
    content.write(f'{head},\n "rows": ['.encode())
    for k, row in enumerate(findings.rows):
        content.write(f"{',' if k else ''}\n  {json.dumps(_row(row), allow_nan=False)}".encode())
    content.write(b"\n ]\n}\n")
    return content.getvalue()


def frame_row(row: Row) -> Record:
    own = _brief(row) | {
        "bare_utilisation": row.bare and row.bare.utilisation,
        "utilisation": row.design and row.design.governing.utilisation,
        "conditions": conditions.ids(row.design.conditions if row.design else ()),
        "types": " + ".join(row.marks),
        **row.case.swept_texts,
    }
    if row.case.swept:
        own |= {
            "cost_alone": row.alone and row.alone.cost,
            "bare_rating": row.bare_rating,
            "rating": row.rating,
        }
    return own | answer.carried_columns(row.case.carried, own)


def _head(findings: BatchFindings) -> Record:
    return {
        "format": FORMAT,
        "version": __version__,
        "name": findings.name,
        "answer": answer.lines(findings),
        "warnings": list(map(str, findings.warnings)),
        "job": findings.order and _order(findings, findings.order),
        "sweeps": sweeps.records(findings.rows),
        "notes": [
            {"kind": kind, "text": text, "rows": _numbered(rows) if len(rows) < len(findings.rows) else "all"}
            for (kind, text), rows in answer.notes(findings).items()
        ],
    }


def _order(findings: BatchFindings, order: Order) -> Record:
    return {
        "currency": order.rates.currency,
        "members": answer.members_ordered(findings),
        "cost": costs.cost(order.bill.cost),
        "bill": costs.bill(order.bill),
        "types": [
            {"mark": kind.mark, "role": kind.role, "rows": _numbered(kind.rows), "parts": _parts(kind.parts)}
            for kind in order.types
        ],
        "cost_by_types": costs.cost(order.typed_bill.cost),
        "alternatives": [_alternative(item) for item in order.alternatives],
    }


def _alternative(item: Alternative) -> Record:
    return {
        "way": item.sourcing,
        "supplier": item.supplier or None,
        "products": list(item.products),
        "total": number(item.total),
        "rows_missed": _numbered(item.unserved),
    }


def _numbered(rows: Iterable[int]) -> list[int]:
    return [row + 1 for row in rows]


def _brief(row: Row) -> Record:
    return {
        "name": row.case.name,
        "status": row.status,
        "cost": row.design and number(row.design.cost),
        "currency": row.case.scenario and row.case.scenario.rates.currency,
        "message": str(answer.outcome(row)),
    }


def _row(row: Row) -> Record:
    return _brief(row) | {
        "source": row.case.place,
        "swept": row.case.swept_texts,
        "carried": dict(row.case.carried),
        "alone": row.alone and {"cost": number(row.alone.cost), **_design(row.alone)},
        "bare_rating": number(row.bare_rating),
        "rating": number(row.rating),
        "quantity": row.case.scenario and row.case.scenario.quantity,
        "bare": row.bare and _check(row.bare),
        **(_design(row.design) if row.design else {"governing": None, "conditions": [], "parts": []}),
        "alternatives": [{"cost": number(design.cost), **_design(design)} for design in row.alternatives],
        "by_types": row.typed
        and {"marks": list(row.marks), "cost": number(row.typed.cost), **_design(row.typed)},
        "report": row.report or None,
    }


def _design(design: CheckedDesign) -> Record:
    return {
        "governing": _check(design.governing),
        "conditions": records.conditions(design.conditions),
        "parts": _parts(design.parts),
    }


def _check(check: CheckResult) -> Record:
    return {"id": check.id, "utilisation": number(check.utilisation), "passed": check.passed}


def _parts(parts: Iterable[Part]) -> list[Record]:
    return [records.part_keys(part) for part in parts]
