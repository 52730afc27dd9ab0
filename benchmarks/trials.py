"""How often Optuna ends within 2 % of the proven optimum, on seeded random members.

    python benchmarks/trials.py             # the catalog of three suppliers
    python benchmarks/trials.py --shipped   # all shipped catalogs

It takes the best of those of the 500 trials that seek the least cost. A run starts with the same trials, so it
can only do better; --whole makes whole runs, which take several times as long.

Members with no design or no proof are passed over. Exits with 1 if the target is missed or a proof is claimed.
"""

import argparse
import sys
from itertools import count
from math import inf
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import random_members

import optimizer
from optimizer.costing import bill, quantities
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.checker import bare_limits
from optimizer.members.beam.search import exact, proposals
from optimizer.members.beam.search.trials import Solver

TRIALS, WITHIN, TARGET = 500, 1.02, 0.9


def ratio(keys: dict, seed: int, *, whole: bool) -> float | None:
    """Optuna's cost over the proven optimum."""
    job = BeamAnalysis(load(keys))
    if not all(check.passed for check in bare_limits(job).results()):
        return None
    found = exact.search(job, prune=True, jobs=1)
    ranked = exact.rank(found, 1)
    if not (found.by_deficiency and ranked and found.proves(ranked[0])):
        return None
    optimum = bill.amount(quantities.works(ranked[0].parts, job.scenario), job.scenario.rates)
    cost = whole_run(keys, seed) if whole else best_trial(job, seed)
    if cost < optimum - 0.01:
        sys.exit(f"{keys['name']}: Optuna beats the proven optimum")
    return cost / optimum


def whole_run(keys: dict, seed: int) -> float:
    content = optimizer.run(keys, top=1, jobs=1, search="optuna", trials=TRIALS, seed=seed).to_dict()
    if content["search"]["proven_cheapest"]:
        sys.exit(f"{keys['name']}: Optuna claims a proof")
    return content["designs"][0]["cost"]["total"] if content["designs"] else inf


def best_trial(job: BeamAnalysis, seed: int) -> float:
    solver = Solver(job)
    explorer = proposals.Explorer(solver, solver.score)
    with proposals.quietly():
        explorer.for_cost(round(proposals.FOR_COST * TRIALS), seed)
    return min((score.cost for score in explorer.scores.values() if not score.violation), default=inf)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shipped", action="store_true")
    parser.add_argument("--members", type=int, default=30)
    parser.add_argument("--whole", action="store_true")
    options = parser.parse_args()

    ratios: list[float] = []
    for seed in count():
        keys = random_members.member(seed, "shipped" if options.shipped else "all")
        if found := ratio(keys, seed, whole=options.whole):
            ratios.append(found)
            print(f"{seed:3}: {found:.4f}", flush=True)
        if len(ratios) == options.members:
            break
    near = sum(found <= WITHIN for found in ratios)
    print(f"Within 2 % on {near} of {len(ratios)} members; at worst {100 * (max(ratios) - 1):.1f} % dearer.")
    return int(not options.shipped and near < TARGET * len(ratios))


if __name__ == "__main__":
    sys.exit(main())
