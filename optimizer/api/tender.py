"""Installed work: the bill that contractors price, and their bids."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from optimizer import files
from optimizer.api.arguments import AnyPath, Quotes, loaded, paths, results_folder
from optimizer.api.base import Reports, SavableOutcome, frame
from optimizer.inputs.market.offers.bids import read_bids
from optimizer.inputs.scenario import Source
from optimizer.inputs.shipped import shipped_files
from optimizer.messages import Text, Units, say, worded
from optimizer.model.design import Part, on_girder
from optimizer.model.errors import InputError
from optimizer.model.results.tender import Levelling, Tender
from optimizer.model.scenario import Scenario
from optimizer.reports.costs import sentences
from optimizer.reports.design.parts import describe
from optimizer.reports.procurement import bids as bids_report
from optimizer.reports.procurement import bids_json
from optimizer.reports.procurement import tender as tender_report
from optimizer.reports.records import as_json
from optimizer.studies.procurement import levelling
from optimizer.studies.procurement.tender import of_bill

if TYPE_CHECKING:
    from pandas import DataFrame


class Bids(SavableOutcome[Levelling]):
    """What `bids` found. It saves bids.xlsx and bids.json, and rates.csv where that was asked for."""

    @property
    def lowest(self) -> str:
        """The bidder with the lowest evaluated total."""
        return self._findings.bids[0].bid.bidder

    @property
    def totals(self) -> DataFrame:
        """One row for each bid, the lowest evaluated first."""
        return frame(map(bids_json.totals, self._findings.bids))


def bids(files: Quotes, *, estimate: AnyPath | None = None, rates: str | None = None) -> Bids:
    """Level the bills that contractors returned. Each file may be given as "NAME=FILE".

    `estimate` is the tender's estimate.json, which by default is looked for beside the bids and under results/.
    `rates` names a bidder, or is "lowest": that bid's rates are then saved as a table for `costs.rates_file`.
    """
    if not (given := paths(files)):
        raise InputError(say("bids-none"))
    found = levelling.level(*read_bids(given, None if estimate is None else Path(estimate)), rates)
    return Bids(
        found, Reports(bids_json.record, bids_report.lines, bids_report.show, _files), found.tender.name
    )


def write_tender(
    source: Source, folder: AnyPath | None, base: AnyPath | None, quotes: Quotes
) -> tuple[list[Path], list[str]]:
    """The files that were written, and what to tell the user. Both are empty where there is nothing to build."""
    name = "" if isinstance(source, Mapping) else str(source)
    is_table = name.lower().endswith((".csv", ".tsv", ".txt")) or name in shipped_files("scenarios/*.csv")
    if is_table or os.path.isdir(name) or (base is not None and name.lower().endswith((".xlsx", ".xls"))):
        found = _of_batch(name, folder, base, quotes)
    elif base is None:
        found = _of_scenario(source, quotes)
    else:
        raise InputError(say("tender-base-without-table", source=name or "a mapping"))
    if found is None:
        return [], []
    tender, units = found
    written = files.write(tender_report.files(tender, units), results_folder(tender.name, folder))
    total = say("tender-estimate", total=tender.estimate, currency=tender.currency) if tender.estimate else ""
    return written, [
        worded(text, units) for text in (total, *tender.warnings, say("tender-keep-estimate")) if text
    ]


def _of_scenario(source: Source, quotes: Quotes) -> tuple[Tender, Units] | None:
    from optimizer.api import member

    with loaded(source) as given:
        is_given = bool(given.design)
    result = member.check(source, quotes=quotes) if is_given else member.run(source, quotes=quotes, top=1)
    findings, scenario = result._findings, result._findings.scenario
    if findings.status != "strengthened":
        return None
    design, units = findings.designs[0], Units.named(scenario.units)
    members = _members(scenario.name, [priced.part for priced in design.parts], scenario)
    warnings = [*(condition.text for condition in design.conditions), sentences.left_out(design.bill)]
    return of_bill(scenario.name, design.bill, scenario.rates, units, members, warnings), units


def _of_batch(
    source: str, folder: AnyPath | None, base: AnyPath | None, quotes: Quotes
) -> tuple[Tender, Units] | None:
    """Members that an earlier run of the batch has finished are not designed again."""
    from optimizer.api.batch import batch

    findings = batch(source, base=base, out=folder, quotes=quotes, resume=True)._findings
    if (order := findings.order) is None:
        return None
    ordered = (row for row in findings.rows if row.typed is not None)
    members = [
        each for row in ordered for each in _members(row.case.name, row.design.parts, row.case.scenario)
    ]
    warnings = [sentences.left_out(order.bill)]
    if others := [row.case.name for row in findings.rows if row.typed is None and row.status != "adequate"]:
        warnings.insert(0, say("tender-rows-left-out", count=len(others), first=others[0]))
    return of_bill(findings.name, order.bill, order.rates, findings.units, members, warnings), findings.units


def _members(name: str, parts: Sequence[Part], scenario: Scenario) -> list[tuple[str, int, tuple[Text, ...]]]:
    """A bridge has a row for each kind of girder that gets any part."""
    if scenario.deck is None:
        return [(name, scenario.quantity, tuple(describe(part, parts) for part in parts))]
    own = ((girder, on_girder(parts, girder.name)) for girder in scenario.deck.girders)
    return [
        row
        for girder, its_parts in own
        if its_parts
        for row in _members(f"{name}, {girder.name}", its_parts, scenario.of_girder(girder))
    ]


def _files(found: Levelling) -> dict[str, bytes]:
    rates = {"rates.csv": bids_json.rates_table(found.rates_of, found.tender)} if found.rates_of else {}
    return {"bids.xlsx": bids_report.render(found), "bids.json": as_json(bids_json.record(found)), **rates}
