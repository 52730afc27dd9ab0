"""Which search a member gets, and why."""

from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Literal

from optimizer import members
from optimizer.messages import Message, say
from optimizer.model.errors import InputError
from optimizer.model.results.findings import Findings
from optimizer.model.scenario import Scenario
from optimizer.search import size
from optimizer.studies import changes, member, trade_offs

Method = Literal["auto", "exhaustive", "optuna"]

TRIALS, MOST_TRIALS, MOST_SEED = 500, 20_000, 2**32 - 1
LARGE = 5_000_000
"""The candidates beyond which `auto` gives up the proof, if there are also more products than trials."""


def run(
    scenario: Scenario, method: Method, *, top: int, jobs: int, trials: int, seed: int, folder: Path | None
) -> Findings:
    """Optuna keeps its study in `folder`."""
    for name, value, least, most in (("trials", trials, 1, MOST_TRIALS), ("seed", seed, 0, MOST_SEED)):
        if not (isinstance(value, Integral) and least <= value <= most):
            raise InputError(
                say("argument-out-of-range", name=name, value=repr(value), least=least, most=most)
            )
    method, reason = choose(scenario, method, trials)
    if method == "optuna":
        if findings := trade_offs.run(
            scenario, top=top, jobs=jobs, trials=int(trials), seed=int(seed), folder=folder
        ):
            return _explained(findings, reason, jobs)
        reason = say("optuna-had-no-choice")
    return _explained(
        member.run(scenario, top=top, jobs=jobs, exhaustive=method == "exhaustive"), reason, jobs
    )


def choose(scenario: Scenario, method: Method, trials: int) -> tuple[Method, Message]:
    """Where "auto" comes back, it stands for the exact search."""
    candidates, products = size.candidates(scenario), len(scenario.products)
    if not members.kind_of(scenario).has_trials and method != "exhaustive":
        return "auto", say("method-for-new-member")
    if method != "auto":
        return method, say("method-asked-for", method=method)
    if candidates <= LARGE:
        return "auto", say("method-small-space", layouts=LARGE)
    if products <= trials:
        return "auto", say("method-few-products", trials=trials)
    return "optuna", say("method-large-space", layouts=candidates, products=products, trials=trials)


def _explained(findings: Findings, reason: Message, jobs: int) -> Findings:
    """With the reason for the method and, where no design passes, the changes that would give one."""
    if obstacle := findings.obstacle:
        found = changes.verified(findings.scenario, obstacle, jobs)
        findings = replace(findings, obstacle=replace(obstacle, changes=found))
    return replace(findings, search=findings.search and replace(findings.search, reason=reason))
