"""How often Optuna ends within 2 % of the proven optimum, on seeded random members.

    python benchmarks/trials.py             # the catalog of three suppliers
    python benchmarks/trials.py --shipped   # all shipped catalogs

Members with no design or no proof are passed over. Exits with 1 if the target is missed or a proof is claimed.
"""

import argparse
import json
import sys
import tempfile
from itertools import count
from math import inf
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import random_members

import optimizer

WITHIN, TARGET = 1.02, 0.9


def cheapest(content: dict) -> float:
    return content["designs"][0]["cost"]["total"] if content["designs"] else inf


def compare(keys: dict, trials: int, seed: int) -> tuple[float, float] | None:
    """The answer and the best single trial, each over the proven optimum."""
    proven = optimizer.run(keys, top=1, jobs=1).to_dict()
    if proven["status"] != "strengthened" or not proven["search"]["proven_cheapest"]:
        return None
    with tempfile.TemporaryDirectory() as folder:
        tried = optimizer.run(keys, top=1, jobs=1, search="optuna", trials=trials, seed=seed, study=folder)
        stored = json.loads(Path(folder, "study.json").read_text("utf-8"))["trials"]
    content, optimum = tried.to_dict(), cheapest(proven)
    if content["search"]["proven_cheapest"] or cheapest(content) < optimum - 0.01:
        sys.exit(f"{keys['name']}: Optuna claims a proof, or beats one")
    best = min((trial["cost"] for trial in stored if not trial["violation"]), default=inf)
    return cheapest(content) / optimum, best / optimum


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shipped", action="store_true")
    parser.add_argument("--members", type=int, default=30)
    parser.add_argument("--trials", type=int, default=500)
    options = parser.parse_args()

    ratios = []
    for seed in count():
        keys = random_members.member(seed, "shipped" if options.shipped else "all")
        if found := compare(keys, options.trials, seed):
            ratios.append(found)
            print(f"{seed:3}: the answer {found[0]:.4f}, the best trial {found[1]:.4f}", flush=True)
        if len(ratios) == options.members:
            break
    answers, alone = (sum(ratio <= WITHIN for ratio in column) for column in zip(*ratios, strict=True))
    print(f"Within 2 % on {answers} of {len(ratios)} members; the best trial alone on {alone}.")
    return int(not options.shipped and answers < TARGET * len(ratios))


if __name__ == "__main__":
    sys.exit(main())
