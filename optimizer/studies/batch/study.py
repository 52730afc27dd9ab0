"""A whole batch: read the members, design each, and price them as one order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.costing import suppliers
from optimizer.messages import Text, joined, say
from optimizer.model.results.batch import BatchFindings, Order, Row
from optimizer.studies.batch import codec, member_reports, order, sweeps, tasks
from optimizer.studies.batch.members import BatchMember, Readers, read_all, units_of
from optimizer.studies.batch.workers import Failure, Settings, started


def run(
    name: str, readers: Readers, settings: Settings, render: member_reports.Render | None
) -> BatchFindings:
    """With `render`, each member also gets the files that it makes of the member's findings."""
    cases, members = read_all(readers, settings.progress)
    rows = [Row(case, "error", joined(case.faults, "\n")) for case in cases]
    with started(settings, len(members)) as workers:
        keys = workers.finish("Designing", tasks.design, [member.task_input() for member in members])
        searches = dict(zip(members, keys, strict=True))
        for member, key in searches.items():
            rows[member.row] = _designed(rows[member.row], member, workers.result(key))
        sweeps.complete(members, rows, workers)
        faults_of_rows = len(workers.faults)
        to_buy = {
            m: d for m in members if (d := rows[m.row].design) and d.parts and not rows[m.row].case.swept
        }
        placed = order.place(to_buy, searches, rows, workers) if to_buy else None
        designs = {m: rows[m.row].design for m in members if rows[m.row].status != "error"}
        if render:
            parts = {m: m.codec.encode_parts(design.parts if design else ()) for m, design in designs.items()}
            for member, path in member_reports.write(
                tasks.findings, render, parts, settings.out, workers
            ).items():
                rows[member.row] = replace(rows[member.row], report=path)
        if len(designs) == len(rows):
            workers.forget_unused()
    left_out = [rows[member.row] for member in to_buy if rows[member.row].typed is None]
    return BatchFindings(
        tuple(rows),
        placed,
        name=name,
        units=units_of(members),
        warnings=tuple(_warnings(rows, placed, left_out, workers.faults[faults_of_rows:])),
        reused=workers.reused(keys),
        tracebacks=workers.tracebacks,
    )


def _designed(row: Row, member: BatchMember, search: codec.Record | Failure) -> Row:
    if isinstance(search, Failure):
        return replace(row, fault=search.fault)
    row = replace(row, status=search["status"], bare=search["bare"] and codec.check(search["bare"]))
    if "obstacle" in search:
        notes = codec.notes([*search["notes"], *search["bare_notes"]])
        return replace(row, obstacle=codec.check(search["obstacle"]), notes=notes)
    return order.with_design(row, member, search, search)


def _warnings(
    rows: Sequence[Row], placed: Order | None, left_out: Sequence[Row], later_faults: Sequence[Text]
) -> Iterator[Text]:
    if later_faults:
        yield say("batch-step-failed", fault=later_faults[0])
    if placed:
        yield from suppliers.warnings(placed.rates, placed.bill, [cut.product for cut in placed.bill.cuts])
    if left_out:
        yield say("batch-rows-left-out", count=len(left_out), first=left_out[0].case.name)
    if any(row.case.swept for row in rows):
        yield say("batch-sweep-not-ordered")
    if twice := [name for name, count in Counter(row.case.name for row in rows).items() if count > 1]:
        yield say("batch-name-repeated", name=twice[0], more=len(twice) - 1 or None)
