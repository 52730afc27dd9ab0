"""The public functions. A scenario is a path, the name of a shipped scenario, or a mapping of a file's keys."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from optimizer.inputs import scenario as scenarios
from optimizer.inputs.market.catalog import load_products
from optimizer.inputs.market.quotes import with_quotes
from optimizer.inputs.scenario.stored_design import with_stored_design
from optimizer.model.errors import InputError
from optimizer.model.estimate import Estimate
from optimizer.model.product import Product
from optimizer.model.results import Findings, Status
from optimizer.reports import document, words
from optimizer.studies import member, method

if TYPE_CHECKING:
    from pandas import DataFrame

AnyPath = str | os.PathLike[str]
Quotes = AnyPath | Iterable[AnyPath]
DEFAULT_SCENARIO = "floor-girder"


class Result:
    """What `run`, `check` or `assess` found. Its tables are pandas frames, whose columns end in their unit."""

    def __init__(self, findings: Findings, subfolder: str = "") -> None:
        self._findings = findings
        self._subfolder = subfolder

    @property
    def status(self) -> Status:
        """ "adequate", "strengthened" or "infeasible"; from `assess`, "adequate" or "deficient"."""
        return self._findings.status

    @property
    def works(self) -> bool:
        """Whether the member passes, as it stands or with the first design."""
        return words.succeeded(self._findings)

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._findings.warnings))

    @property
    def designs(self) -> DataFrame:
        """One row for each design, cheapest first."""
        return _frame("designs", self._findings)

    @property
    def parts(self) -> DataFrame:
        """The parts of every design, with its rank."""
        return _frame("parts", self._findings)

    @property
    def checks(self) -> DataFrame:
        """The checks of every design, with its rank, each at its worst station."""
        return _frame("checks", self._findings)

    @property
    def assessment(self) -> DataFrame:
        """The checks of the member as it stands."""
        return _frame("assessment", self._findings)

    @property
    def by_product(self) -> DataFrame:
        return _frame("by_product", self._findings)

    @property
    def by_supplier(self) -> DataFrame:
        return _frame("by_supplier", self._findings)

    @property
    def rejected(self) -> DataFrame:
        return _frame("rejected", self._findings)

    @property
    def envelopes(self) -> DataFrame:
        return _frame("envelopes", self._findings)

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        return document.document(self._findings)

    def save(self, folder: AnyPath | None = None) -> list[Path]:
        """Write results.xlsx, results.json and report.html, by default into results/<scenario name>."""
        from optimizer.reports import save

        default = _folder(self._findings.scenario.name) / self._subfolder
        return save.save(self._findings, default if folder is None else Path(folder))

    def __str__(self) -> str:
        return "\n".join(words.answer(self._findings))

    def __repr__(self) -> str:
        return f"<Result of {self._findings.scenario.name!r}: {self.status}>"


class PricedSchedule:
    """What `price` found."""

    def __init__(self, estimate: Estimate) -> None:
        self._estimate, self._reports = estimate, import_module("optimizer.reports.estimate")

    @property
    def total(self) -> float | None:
        """None where something has no price."""
        cost = self._estimate.bill.cost
        return cost.total if cost else None

    def to_dict(self) -> dict[str, Any]:
        """The content of bill.json."""
        return self._reports.record(self._estimate)

    def save(self, folder: AnyPath | None = None) -> list[Path]:
        """Write bill.xlsx and bill.json, by default into results/<schedule name>."""
        from optimizer.reports import save

        files = {
            "bill.xlsx": self._reports.workbook(self._estimate),
            "bill.json": save.as_json(self.to_dict()),
        }
        return save.write(files, _folder(self._estimate.schedule.name) if folder is None else Path(folder))

    def __str__(self) -> str:
        return "\n".join(self._reports.screen(self._estimate))


def run(
    scenario: scenarios.Source = DEFAULT_SCENARIO,
    *,
    quotes: Quotes = (),
    top: int = 20,
    jobs: int | None = None,
    search: method.Method = "auto",
    trials: int = method.TRIALS,
    seed: int = 0,
    study: AnyPath | bool = False,
) -> Result:
    """Assess the member, search the catalogs, and rank the `top` cheapest designs that pass.

    `jobs` is the number of threads, by default one for each core. "exhaustive" turns screening and bounds
    off: it gives the same ranking, more slowly. "optuna" runs `trials` trials from `seed`, proves nothing, and
    adds the trade-offs. It keeps its trials in the folder `study`, and resumes from them; True stands for
    results/<scenario name>.
    """
    if search not in get_args(method.Method):
        raise InputError(f"search: {search!r} is not known; use auto, exhaustive or optuna")
    if top < 1 or (jobs is not None and jobs < 1):
        raise InputError("top and jobs must be 1 or more")
    loaded = with_quotes(scenarios.load(scenario), paths(quotes))
    folder = _folder(loaded.name) if study is True else Path(study) if study else None
    return Result(
        method.run(loaded, search, top=top, jobs=jobs or -1, trials=trials, seed=seed, folder=folder)
    )


def check(
    scenario: scenarios.Source, *, quotes: Quotes = (), design: AnyPath | None = None, rank: int | None = None
) -> Result:
    """Check the scenario's [[design]], or the design of this `rank` (1) in an earlier results.json."""
    loaded = with_quotes(scenarios.load(scenario), paths(quotes))
    if design is not None:
        rank = 1 if rank is None else rank
        findings = member.check(with_stored_design(loaded, Path(design), rank))
        # The default folder may hold the very ranking that is being checked, which must not be replaced.
        in_the_way = Path(design).resolve().parent == _folder(loaded.name).resolve()
        return Result(findings, f"check-rank-{rank}" if in_the_way else "")
    if rank is not None:
        raise InputError("rank picks a design from a results.json; name that file too")
    if not loaded.design:
        raise InputError(
            f"{loaded.source}: design: there is nothing to check; add [[design]] parts, or name a results.json"
        )
    return Result(member.check(loaded))


def assess(scenario: scenarios.Source) -> Result:
    """Check and rate the member as it stands."""
    return Result(member.assess(scenarios.load(scenario)))


def price(
    schedule: AnyPath, *, scenario: scenarios.Source | None = None, quotes: Quotes = ()
) -> PricedSchedule:
    """Price a table of parts that someone else designed, by the [catalog] and [costs] of `scenario`."""
    from optimizer.inputs.scenario.schedule import read_schedule
    from optimizer.studies.procurement import estimate

    return PricedSchedule(estimate.price(read_schedule(Path(schedule), scenario, paths(quotes))))


def request(scenario: scenarios.Source, *, folder: AnyPath | None = None) -> Path | None:
    """Write request.xlsx: a blank quote and a specification. None where no FRP is needed, or none can help."""
    from optimizer.reports import procurement, save

    loaded = scenarios.load(scenario)
    findings = member.run(replace(loaded, rates=replace(loaded.rates, quotes=())), top=1)
    if findings.status != "strengthened":
        return None
    target = _folder(loaded.name) if folder is None else Path(folder)
    return save.write({"request.xlsx": procurement.request(findings)}, target)[0]


def catalog(file: AnyPath | None = None) -> DataFrame:
    """The shipped products at their indicative prices, or those of a file as they are understood."""
    return _frame("catalog", products(file))


def init(name: AnyPath, *, example: AnyPath = DEFAULT_SCENARIO, excel: bool = False) -> Path:
    """Copy a scenario to `name`.toml, or to the workbook `name`.xlsx. An existing file is never replaced."""
    from optimizer.inputs.scenario.starter import write_starter

    return write_starter(str(name), str(example), excel=excel)


def products(file: AnyPath | None) -> list[Product]:
    return load_products([], ["all"], None) if file is None else load_products([Path(file)], [], None)


def paths(quotes: Quotes) -> list[Path]:
    return [Path(quotes)] if isinstance(quotes, str | os.PathLike) else [Path(quote) for quote in quotes]


def _folder(name: str) -> Path:
    from optimizer.reports.save import folder_name

    return Path("results") / folder_name(name)


def _frame(name: str, content: object) -> DataFrame:
    return getattr(import_module("optimizer.reports.frames"), name)(content)
