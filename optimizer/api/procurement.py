"""Products and their prices: the catalog, the price of a given schedule, and the request for quotation."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from optimizer import files
from optimizer.api.arguments import AnyPath, Quotes, loaded, paths, results_folder
from optimizer.api.base import Reports, SavableOutcome
from optimizer.inputs import scenario as scenarios
from optimizer.inputs.market.catalog import load_products
from optimizer.inputs.scenario.schedule import read_schedule
from optimizer.messages import Units, say
from optimizer.model.errors import InputError
from optimizer.model.market.product import Product
from optimizer.model.results.estimate import Estimate
from optimizer.reports.procurement import bill_json, estimate
from optimizer.reports.procurement.request import render as request_workbook
from optimizer.reports.records import as_json
from optimizer.studies.procurement.estimate import price as price_schedule
from optimizer.studies.procurement.request import run as find_request

if TYPE_CHECKING:
    from pandas import DataFrame


class PricedSchedule(SavableOutcome[Estimate]):
    """What `price` found. It saves bill.xlsx and bill.json."""

    @property
    def total(self) -> float | None:
        """None where something has no price."""
        return cost.total if (cost := self._findings.bill.cost) else None


def price(
    schedule: AnyPath, *, scenario: scenarios.Source | None = None, quotes: Quotes = ()
) -> PricedSchedule:
    """Price a table of parts that someone else designed, by the units, [catalog] and [costs] of `scenario`."""
    units = Units.named(str(scenario and scenarios.opened(scenario)[0].get("units")).strip().lower())
    found = price_schedule(read_schedule(Path(schedule), scenario, paths(quotes)), units)
    return PricedSchedule(
        found, Reports(bill_json.record, estimate.lines, estimate.show, _files), found.schedule.name
    )


def request(
    scenario: scenarios.Source,
    *,
    folder: AnyPath | None = None,
    installed: bool = False,
    base: AnyPath | None = None,
    quotes: Quotes = (),
) -> Path | None:
    """Write request.xlsx: a blank quote and a specification. None where no FRP is needed, or none can help.

    With `installed`, write tender.xlsx, a blank bill for contractors, and our estimate.json beside it. It is for
    the scenario's [[design]], or else its cheapest one. A batch may be given too, with its `base`.
    """
    if installed:
        from optimizer.api.tender import write_tender

        return next(iter(write_tender(scenario, folder, base, quotes)[0]), None)
    if given := [name for name, value in (("--base", base), ("--quote", quotes)) if value]:
        raise InputError(say("tender-only-installed", names=given[0]))
    with loaded(scenario) as member:
        if not (found := find_request(member)):
            return None
    return files.write({"request.xlsx": request_workbook(found)}, results_folder(member.name, folder))[0]


def catalog(file: AnyPath | None = None) -> DataFrame:
    """The shipped products at their indicative prices, or those of a file as they are understood."""
    from optimizer.reports.member import frames

    return frames.catalog(products(file))


def products(file: AnyPath | None) -> list[Product]:
    return load_products([], ["all"], None) if file is None else load_products([Path(file)], [], None)


def _files(found: Estimate) -> dict[str, bytes]:
    return {"bill.xlsx": estimate.render(found), "bill.json": as_json(bill_json.record(found))}
