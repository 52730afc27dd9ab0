"""One member: assess it, check a design on it, or find its cheapest strengthening."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from optimizer.api.arguments import DEFAULT_SCENARIO, AnyPath, Quotes, loaded, results_folder
from optimizer.api.base import Reports, SavableOutcome
from optimizer.inputs.scenario import Source
from optimizer.inputs.scenario.stored_design import with_stored_design
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.results.findings import Findings, Status
from optimizer.reports.member import answer, files, results_json, terminal
from optimizer.studies import member, method

if TYPE_CHECKING:
    from pandas import DataFrame


class Result(SavableOutcome[Findings]):
    """What `run`, `check` or `assess` found. It saves results.xlsx, results.json and report.html.

    Its tables are pandas frames, whose columns end in their unit.
    """

    def __init__(self, findings: Findings, subfolder: str = "") -> None:
        reports = Reports(results_json.record, answer.as_text, terminal.show, files.contents)
        super().__init__(findings, reports, findings.scenario.name)
        self._subfolder = subfolder

    @property
    def status(self) -> Status:
        """ "adequate", "strengthened" or "infeasible"; from `assess`, "adequate" or "deficient"."""
        return self._findings.status

    @property
    def works(self) -> bool:
        """Whether the member passes, as it stands or with the first design."""
        return answer.succeeded(self._findings)

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._findings.warnings))

    @property
    def designs(self) -> DataFrame:
        """One row for each design, cheapest first."""
        return self._frame("designs")

    @property
    def alternatives(self) -> DataFrame:
        """The designs that are cheaper than the first, each at the price of a condition."""
        return self._frame("alternatives")

    @property
    def parts(self) -> DataFrame:
        """The parts of every design, with its rank."""
        return self._frame("parts")

    @property
    def checks(self) -> DataFrame:
        """The checks of every design, with its rank, each at its worst station."""
        return self._frame("checks")

    @property
    def assessment(self) -> DataFrame:
        """The checks of the member as it stands."""
        return self._frame("assessment")

    @property
    def by_product(self) -> DataFrame:
        return self._frame("by_product")

    @property
    def by_supplier(self) -> DataFrame:
        return self._frame("by_supplier")

    @property
    def rejected(self) -> DataFrame:
        return self._frame("rejected")

    @property
    def envelopes(self) -> DataFrame:
        return self._frame("envelopes")

    def _frame(self, name: str) -> DataFrame:
        return getattr(import_module("optimizer.reports.member.frames"), name)(self._findings)

    def __repr__(self) -> str:
        return f"<Result of {self._name!r}: {self.status}>"


def run(
    scenario: Source = DEFAULT_SCENARIO,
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
        raise InputError(say("argument-unknown-search", value=repr(search)))
    if top < 1 or (jobs is not None and jobs < 1):
        raise InputError(say("argument-under-one", names=("top", "jobs")))
    with loaded(scenario, quotes) as given:
        folder = results_folder(given.name) if study is True else Path(study) if study else None
        return Result(
            method.run(given, search, top=top, jobs=jobs or -1, trials=trials, seed=seed, folder=folder)
        )


def check(
    scenario: Source, *, quotes: Quotes = (), design: AnyPath | None = None, rank: int | None = None
) -> Result:
    """Check the scenario's [[design]], or the design of this `rank` (1) in an earlier results.json."""
    with loaded(scenario, quotes) as given:
        if design is not None:
            rank = 1 if rank is None else rank
            findings = member.check(with_stored_design(given, Path(design), rank))
            # The default folder may hold the very ranking that is being checked, which must not be replaced.
            in_the_way = Path(design).resolve().parent == results_folder(given.name).resolve()
            return Result(findings, f"check-rank-{rank}" if in_the_way else "")
        if rank is not None:
            raise InputError(say("argument-rank-without-file"))
        if not given.design:
            raise InputError(say("nothing-to-check", source=given.source))
        return Result(member.check(given))


def assess(scenario: Source) -> Result:
    """Check and rate the member as it stands."""
    with loaded(scenario, priced=False) as given:
        return Result(member.assess(given))


def init(name: AnyPath, *, example: AnyPath = DEFAULT_SCENARIO, excel: bool = False) -> Path:
    """Copy a scenario to `name`.toml, or to the workbook `name`.xlsx. An existing file is never replaced."""
    from optimizer.inputs.scenario.starter import write_starter

    return write_starter(str(name), str(example), excel=excel)
