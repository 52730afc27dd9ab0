"""Whether pruning ever changes a ranking: seeded random members, searched with it and without.

    python benchmarks/proof.py
    python benchmarks/proof.py --practice standard

Exits with 1 if a ranking or an alternative differs, or a ranked design fails. The free search must also have tried
each code, cost model and kind of design.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from joblib import Parallel, delayed

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import random_members

from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis

WANTED = (
    *(f"{code}, {model}" for code in random_members.CODES for model in ("share", "itemised")),
    *("shear zones", "curtailed plies", "several stretches", "both faces", "clamps"),
    *("keep-out", "prestress", "side strips", "props"),
)


def compare(seed: int, practice: str) -> tuple[list[str], set[str]]:
    """What is wrong, and what the member and its ranked designs have."""
    scenario = load(random_members.member(seed) if practice == "free" else random_members.ordinary(seed))
    job = BeamAnalysis(scenario)
    pruned, whole = (random_members.searched(job, prune=prune) for prune in (True, False))
    wrong = [f"{name} differs" for name in whole if pruned[name] != whole[name]]
    designs = [parts for _, parts in pruned["ranking"] if parts]
    wrong += [f"a design fails {name}" for parts in designs for name in random_members.failures(job, parts)]
    if not designs:
        return wrong, {"no design"}
    found = {"a design", f"{scenario.code}, {scenario.rates.model}"}.union(
        *map(random_members.features, designs)
    )
    flags = {"keep-out": scenario.member.keep_outs, "no proof": not whole["proof"]}
    return wrong, found | {name for name, holds in flags.items() if holds}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--practice", choices=("free", "standard"), default="free")
    parser.add_argument("--jobs", type=int, default=-1)
    options = parser.parse_args()

    seeds, tally, faulty = range(options.first, options.first + options.members), Counter[str](), 0
    results = Parallel(n_jobs=options.jobs, return_as="generator")(
        delayed(compare)(seed, options.practice) for seed in seeds
    )
    for seed, (wrong, found) in zip(seeds, results, strict=True):
        tally.update(found)
        faulty += bool(wrong)
        print(f"{seed}: {'WRONG: ' * bool(wrong)}{'; '.join(wrong or sorted(found))}", flush=True)
    print(f"\n{faulty} of {len(seeds)} members have a fault. Members that have:")
    for name in (*WANTED, *sorted(tally.keys() - set(WANTED))):
        print(f"{tally[name]:5}  {name}")
    return int(bool(faulty) or (options.practice == "free" and not all(tally[name] for name in WANTED)))


if __name__ == "__main__":
    sys.exit(main())
