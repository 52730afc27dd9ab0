"""Whether the search still ranks seeded members as an earlier version of it did, with any number of threads.

    PYTHONPATH=EARLIER python benchmarks/rankings.py --store rankings.json
    python benchmarks/rankings.py --against rankings.json --jobs 2

EARLIER is a folder with that version, as from `git archive`. Every third member follows standard practice, and the
others are searched freely over a catalog of three suppliers. Exits with 1 if a member differs.
"""

import argparse
import json
import sys
import time
from collections.abc import Iterable
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

import random_members

from optimizer import members
from optimizer.inputs.scenario import load
from optimizer.model.design import Part
from optimizer.search.candidates import Solution


def in_words(parts: Iterable[Part]) -> list[str]:
    return [
        f"{p.role} {p.product.name} ({p.product.supplier}) {p.face} {p.start:.3f} to {p.end:.3f}: {p.count} × "
        f"{p.layers} × {p.width:.3f} at {p.gap:.3f}, {p.angle}°, {p.anchorage}, {p.prestrain:.6f} "
        f"{p.system and p.system.name} {p.tensioning} {p.propped}"
        for p in parts
    ]


def plain(solutions: Iterable[Solution]) -> list[object]:
    return [[round(solution.cost, 4), in_words(solution.parts)] for solution in solutions]


def results(seed: int, jobs: int, *, winner_first: bool) -> dict[str, object]:
    """With `winner_first`, the search is asked for no more than the winner until that is known."""
    keys = (
        random_members.ordinary(seed)
        if seed % 3 == 2
        else random_members.member(seed // 3 * 2 + seed % 3, "all")
    )
    member = members.prepare(load(keys))
    ranking = member.ranking(1 if winner_first else 10, jobs=jobs)
    found = ranking.found
    return {
        "winner": plain(ranking.designs[:1]),
        "proof": ranking.is_proven,
        "alternatives": plain(ranking.alternatives()),
        "by supplier": [plain(ranking.of_supplier(name)) for name in found.suppliers()],
        "ranking": plain(found.rank_on(10, ranking.terms)),
        "by product": [
            [round(best.cost.total, 4), in_words(priced.part for priced in best.parts)]
            for best in found.by_product()
        ],
        "rejected": [[item.product.name, item.role, str(item.reason)] for item in found.rejected()],
        "nearest": [] if ranking.designs else in_words(found.nearest()),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    aim = parser.add_mutually_exclusive_group(required=True)
    aim.add_argument("--store", type=Path, help="write the rankings to this file")
    aim.add_argument("--against", type=Path, help="compare the rankings with those in this file")
    parser.add_argument("--members", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    path, started, differing = options.store or options.against, time.process_time(), 0
    stored = json.loads(path.read_text("utf-8")) if path.exists() or options.against else {}
    for seed in range(options.first, options.first + options.members):
        found = results(seed, options.jobs, winner_first=seed % 4 < 2)
        if options.store:
            stored[str(seed)] = found
            path.write_text(json.dumps(stored), "utf-8")
        elif unlike := [name for name, value in found.items() if value != stored[str(seed)][name]]:
            differing += 1
            print(f"member {seed} differs in: {', '.join(unlike)}", flush=True)
    print(f"{options.members} members in {time.process_time() - started:.0f} s of CPU; {differing} differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
