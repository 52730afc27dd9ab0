"""A whole batch: read, design, price as one job, and report."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from optimizer.costing import suppliers
from optimizer.inputs.cache import caching_reads
from optimizer.model.batch import BatchFindings, Case, Order, Row
from optimizer.model.errors import InputError
from optimizer.studies.batch import order, plain, reporting, tasks
from optimizer.studies.batch.members import Member, prepare
from optimizer.studies.batch.state import State
from optimizer.studies.batch.workers import Failure, Progress, Workers, started


def run(
    name: str,
    pending: Sequence[Callable[[], Case]],
    out: Path,
    progress: Progress,
    *,
    jobs: int | None,
    scheduler: str | None,
    resume: bool,
    reports: bool,
) -> BatchFindings:
    read = read_all(pending, progress)
    members = [member for _, member in read if member]
    with started(jobs, scheduler, len(members)) as count, closing(State(out)) as state:
        workers = Workers(state, count, progress, resume=resume)
        earlier = set(workers.known)
        searches = workers.finish("Designing", tasks.design, [member.ask() for member in members])
        keys = dict(zip(members, searches, strict=True))
        rows = [Row(case, "error", "\n".join(case.faults)) for case, _ in read]
        for member, key in keys.items():
            rows[member.row] = _row(rows[member.row].case, member, workers.result(key))
        needy = {
            m: d for m in members if (d := rows[m.row].design) and d.parts and not rows[m.row].case.swept
        }
        placed = order.place(needy, keys, rows, workers) if needy else None
        done = {member: rows[member.row] for member in members if rows[member.row].status != "error"}
        for member, path in (
            reporting.write(tasks.report, _parts(done), out, workers).items() if reports else ()
        ):
            rows[member.row] = replace(rows[member.row], report=path)
        if len(done) == len(rows):
            state.keep_only(workers.used)
    return BatchFindings(
        name,
        tuple(rows),
        placed,
        tuple(_warnings(rows, placed, [member.row for member in needy if rows[member.row].typed is None])),
        reused=sum(key in earlier for key in searches),
        traces=tuple(dict.fromkeys(failure.trace for failure in workers.failures.values() if failure.trace)),
    )


def read_all(pending: Sequence[Callable[[], Case]], progress: Progress) -> list[tuple[Case, Member | None]]:
    with caching_reads():
        read = list(prepare(_read(pending, progress)))
    # What every row says word for word is a fault of a catalog or a quote, and must not replace earlier results.
    if len(read) > 1 and (common := set.intersection(*(set(case.faults) for case, _ in read))):
        raise InputError(*(fault for fault in read[0][0].faults if fault in common))
    return read


def _read(pending: Sequence[Callable[[], Case]], progress: Progress) -> Iterator[Case]:
    for done, read in enumerate(pending, 1):
        yield read()
        progress("Reading", done, len(pending))


def _row(case: Case, member: Member, record: plain.Record | Failure) -> Row:
    if isinstance(record, Failure):
        return Row(case, "error", record.message)
    design = member.codec.checked(record["design"]) if "design" in record else None
    notes = tuple(dict.fromkeys(plain.notes([*record["notes"], *record["bare_notes"]])))
    return Row(case, record["status"], record["message"], plain.check(record["bare"]), design, notes)


def _parts(rows: Mapping[Member, Row]) -> dict[Member, list[plain.Record]]:
    return {
        member: member.codec.of_parts(row.design.parts if row.design else ()) for member, row in rows.items()
    }


def _warnings(rows: Sequence[Row], placed: Order | None, left_out: Sequence[int]) -> Iterator[str]:
    if placed:
        yield from suppliers.warnings(
            placed.rates, placed.bill, list(dict.fromkeys(c.product for c in placed.bill.cuts))
        )
    if left_out:
        yield (
            f"The job leaves out {len(left_out):,} of the strengthened rows, the first being "
            f"'{rows[left_out[0]].case.name}': the currency, rates or prices differ from the others'. "
            "Give all the same [costs] and prices, or run those as a batch of their own."
        )
    if any(row.case.swept for row in rows):
        yield "The rows of a sweep are variants of one member, so they are not added to the job."
    if twice := [name for name, count in Counter(row.case.name for row in rows).items() if count > 1]:
        more = f" So do {len(twice) - 1:,} more names." if len(twice) > 1 else ""
        yield f"The name '{twice[0]}' stands for more than one member, and each is counted.{more}"
