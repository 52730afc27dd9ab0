"""The search over prestress, side strips and props, beside a plain list of every design on coarse steps.

    python benchmarks/prestress.py

Exits with 1 if a design fails, or if the list holds a cheaper one than a search that claims a proof. On two
spans, secondary moments may cost the search its proof.
"""

import argparse
import sys
from math import inf
from pathlib import Path

from joblib import Parallel, delayed

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import stressed_strips


def compare(seed: int) -> stressed_strips.Comparison:
    return stressed_strips.compare(stressed_strips.member(seed))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=30)
    parser.add_argument("--jobs", type=int, default=-1)
    options = parser.parse_args()

    faults, seeds = 0, range(options.members)
    results = Parallel(n_jobs=options.jobs, return_as="generator")(delayed(compare)(seed) for seed in seeds)
    for seed, found in zip(seeds, results, strict=True):
        searched, listed = found.searched or inf, found.listed or inf
        single = seed % 2 == 0
        wrong = bool(found.failed) or (listed < searched - 0.01 and (found.proven or single))
        faults += wrong
        kinds = [f"{part.face} {part.system.name if part.system else 'passive'}" for part in found.parts]
        print(
            f"{seed:3} {'one span ' if single else 'two spans'} search {searched:8.0f}  list {listed:8.0f}  "
            f"{'proven' if found.proven else '      '}  {', '.join(kinds)}{'  WRONG' * wrong}",
            flush=True,
        )
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
