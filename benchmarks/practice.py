"""What standard practice costs, and whether its winners keep to it: seeded members, half of them symmetric.

    python benchmarks/practice.py

Each winner is judged from results.json alone. Where one is conditional, each maker's confirmed products are searched
alone with no specialist's anchor, and must give no design. Simple spans are also set against brute force.
Exits with 1 on any fault.
"""

import argparse
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from statistics import median

import pytest
from joblib import Parallel, delayed

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import random_members
import standard_practice

from optimizer import members
from optimizer.inputs.scenario import load
from optimizer.model.scenario import Scenario
from optimizer.reports.member import results_json
from optimizer.studies import member


def judged(seed: int) -> tuple[list[str], str, float | None]:
    """What is wrong, the winner's conditions, and its cost over that of the free search."""
    keys = random_members.ordinary(seed)
    scenario = load(keys)
    freed = members.prepare(replace(scenario, space=replace(scenario.space, practice="free")))
    free = [member.proven(freed, solution).cost.total for solution in freed.ranking().designs]
    if not free:
        return [], "no design, even in the free search", None
    if not (designs := results_json.record(member.run(scenario, top=1, jobs=1))["designs"]):
        return ["only the free search has a design"], "no design", None
    conditions = ", ".join(condition["id"] for condition in designs[0]["conditions"])
    if conditions:
        wrong = ["a design with no condition exists"] * _has_clean_design(scenario)
    else:
        wrong = standard_practice.faults(designs[0], keys, symmetric=seed % 2 == 0)
    extra = designs[0]["cost"]["total"] / free[0] - 1 if any(free) else None
    return wrong, conditions or "no condition", extra


def _has_clean_design(scenario: Scenario) -> bool:
    sized = {
        name: tuple(anchorage for anchorage in getattr(scenario.space, name) if anchorage != "mechanical")
        for name in ("anchorages", "shear_anchorages")
    }
    for maker in {product.manufacturer for product in scenario.products}:
        products = tuple(p for p in scenario.products if p.manufacturer == maker and p.confirmed)
        narrowed = replace(scenario, products=products, space=replace(scenario.space, prestress=(), **sized))
        if members.prepare(narrowed).search().rank(1):
            return True
    return False


def against_brute_force(seed: int) -> tuple[bool, bool]:
    """Whether the two agree, and whether a design with no condition exists."""
    keys = standard_practice.simple_span(seed)
    cost, conditions, anchored = standard_practice.by_brute_force(keys, symmetric=seed % 2 == 0)
    expected = pytest.approx(cost), conditions, pytest.approx(anchored)
    return standard_practice.as_searched(keys) == expected, not conditions


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=100)
    parser.add_argument("--spans", type=int, default=16, help="the simple spans for brute force")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=-1)
    options = parser.parse_args()
    parallel = Parallel(n_jobs=options.jobs, return_as="generator")

    seeds, tally, extras, faulty = (
        range(options.first, options.first + options.members),
        Counter[str](),
        [],
        0,
    )
    for seed, (wrong, conditions, extra) in zip(seeds, parallel(map(delayed(judged), seeds)), strict=True):
        tally[conditions] += 1
        faulty += bool(wrong)
        extras += [] if extra is None else [extra]
        dearer = "" if extra is None else f", {extra:+.1%}"
        print(f"{seed}: {conditions}{dearer}{'; WRONG: ' * bool(wrong)}{', '.join(wrong)}", flush=True)
    print(f"\n{faulty} of {len(seeds)} members have a fault. Winners:")
    for conditions, count in tally.most_common():
        print(f"{count:5}  {conditions}")
    if extras:
        print(f"Cost over the free search: median {median(extras):+.1%}, worst {max(extras):+.1%}")

    spans = list(parallel(map(delayed(against_brute_force), range(options.spans))))
    differing = [seed for seed, (agrees, _) in enumerate(spans) if not agrees]
    clean = sum(is_clean for _, is_clean in spans)
    print(
        f"Brute force on {len(spans)} simple spans, {clean} with a clean design, differs on: {differing or 'none'}"
    )
    return int(bool(faulty or differing))


if __name__ == "__main__":
    sys.exit(main())
