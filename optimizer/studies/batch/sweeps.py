"""What a sweep needs beyond a batch's design: each variant as a job of its own, and its ratings."""

from collections.abc import Sequence
from dataclasses import replace

from optimizer import members
from optimizer.costing import bill, quantities
from optimizer.messages import from_json, to_json
from optimizer.model.design import in_order
from optimizer.model.results.batch import CheckedDesign, Row
from optimizer.model.results.findings import governing
from optimizer.model.scenario import Scenario
from optimizer.studies.batch import pricing
from optimizer.studies.batch.codec import Codec, Record
from optimizer.studies.batch.members import BatchMember
from optimizer.studies.batch.workers import Failure, Workers


def complete(all_members: Sequence[BatchMember], rows: list[Row], workers: Workers) -> None:
    """Gives the swept `rows` their design as a job of its own, and their ratings."""
    swept = [m for m in all_members if rows[m.row].case.swept and rows[m.row].status != "error"]
    inputs = [member.task_input(rows[member.row].status == "strengthened") for member in swept]
    for member, key in zip(swept, workers.finish("Pricing each alone", _alone, inputs), strict=True):
        row = rows[member.row]
        if isinstance(record := workers.result(key), Failure):
            rows[member.row] = Row(row.case, "error", record.fault)
            continue
        alone = member.codec.design(record["design"]) if "design" in record else row.design
        ratings = {name: from_json(record.get(name)) for name in ("bare_rating", "rating")}
        rows[member.row] = replace(row, alone=alone, **ratings)


def _alone(scenario: Scenario, needs_frp: bool) -> Record:
    """A worker's task. Whole rolls, kits and shifts can make another design the cheapest, so it searches again."""
    member = members.prepare(scenario)
    record: Record = {"bare_rating": to_json(member.assess().rating_factor) if member.stands_bare else None}
    if not needs_frp:
        return record
    parts = in_order(member.ranking().designs[0].parts)
    if not (worst := governing(member.check(parts).results())).passed:
        raise RuntimeError(f"the search offered a design that fails the check {worst.id!r}")
    cost = bill.amount(quantities.works(parts, member.scenario), scenario.rates)
    design = CheckedDesign(parts, worst, cost, member.conditions(parts))
    return record | {
        "design": Codec(pricing.products(scenario)).encode_design(design),
        "rating": to_json(min((float(rating.factor) for rating in member.ratings(parts)), default=None)),
    }
