"""Whether an independent checker fails any winner: seeded members under ACI 440.2R-17 and fib 90.

    python benchmarks/second_checker.py [--seeds 0 500] [--cache FOLDER]

Prints every difference over 2 % between the product's utilisation and the second checker's, in either direction.
With a cache, a seed's search runs once, so the second checker can be run again alone. Empty the folder after a
change to the product. Exits with 1 if the second checker fails a winner by more than 2 %, or if none was checked.
"""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

# This goes first, so that the package in the tests is found before this file of the same name.
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from second_checker import checker, data, members

TOLERANCE = 0.02
LIKE = (
    "flexure",
    "shear",
    "end-length",
    "end-inflection",
    "end-anchorage",
    "end-force",
    "end-shear",
    "end-clamp",
)
SCALES = {"flexure": 1e6, "shear": 1e3, "end-force": 1e3, "end-shear": 1e3, "end-clamp": 1e3}  # to kN and kNm


def searched(seed: int, keys: dict, cache: Path | None) -> dict:
    """The status, the winner and what blocks one, from the cache if it holds this very scenario."""
    file = cache / f"{seed}.json" if cache else None
    if file and file.exists() and (stored := json.loads(file.read_text()))["keys"] == keys:
        return stored
    import optimizer

    result = optimizer.run(keys, top=1, jobs=1).to_dict()
    winner = result["designs"][0] if result["status"] != "infeasible" else {"parts": [], "checks": []}
    stored = {
        "keys": keys,
        "status": result["status"],
        "parts": winner["parts"],
        "checks": [check | {"working": None} for check in winner["checks"]],
        "obstacle": result["obstacle"] and result["obstacle"]["check"]["id"],
    }
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(stored))
    return stored


def kinds(member: data.Member, parts: list[data.Part]) -> set[str]:
    frame = "framed" if member.fixed else "continuous" if len(member.spans) > 1 else "simple"
    found = {member.code, frame, "slab" if member.slab else "tee" if member.flange[0] else "rectangle"}
    found |= {"tendons"} if member.tendon else set()
    for part in parts:
        found.add(f"{part.role}: {part.product.kind}, {part.face}")
        if part.role == "flexure":
            found.add("prestressed FRP" if part.prestrain else "passive FRP")
            found |= {f"end held by {held}" for held in part.held}
    return found


def differences(checks: list[dict], findings: list) -> list[str]:
    """For each like check, the product's worst against ours, and ours at the product's own place."""
    lines, worst = [], checker.worst(findings)
    for name in LIKE:
        theirs = max((c for c in checks if c["id"] == name), key=lambda c: c["utilisation"], default=None)
        ours = worst.get(name)
        first, second = theirs["utilisation"] if theirs else 0.0, ours.utilisation if ours else 0.0
        if abs(second - first) <= TOLERANCE * first:
            continue
        scale = SCALES.get(name, 1.0)
        line = f"{name}, {'ours higher' if second > first else 'ours lower'}: product "
        if theirs:
            line += f"{first:.3f} = {theirs['demand']:.1f}/{theirs['capacity']:.1f} {theirs['unit']}"
            line += f" at {theirs['x_mm']:.0f} ({theirs['where']})"
        else:
            line += "has no such check"
        line += f"; ours {_shown(ours, scale)}"
        if theirs and ours and abs(ours.x - theirs["x_mm"]) > 1:
            there = checker.worst(f for f in findings if abs(f.x - theirs["x_mm"]) <= 1)
            line += f"; there {_shown(there.get(name), scale)}"
        lines.append(line)
    return lines


def _shown(finding, scale: float) -> str:
    if finding is None:
        return "none"
    figures = f"{finding.demand / scale:.1f}/{finding.capacity / scale:.1f}"
    return f"{finding.utilisation:.3f} = {figures} at {finding.x:.0f} ({finding.face})"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", nargs=2, type=int, default=(0, 500), metavar=("FIRST", "BEYOND"))
    parser.add_argument("--cache", type=Path, help="a folder that keeps the product's results")
    options = parser.parse_args()
    statuses, found, differing, peaks = Counter(), Counter(), Counter(), []
    for seed in range(*options.seeds):
        member, keys = members.member(seed)
        result = searched(seed, keys, options.cache)
        statuses[f"{result['status']} {result['obstacle'] or ''}".strip()] += 1
        if result["status"] == "infeasible":
            continue
        parts = data.parts(result["parts"])
        places = [check["x_mm"] for check in result["checks"] if check["id"] in ("flexure", "shear")]
        findings = checker.check(member, parts, places)
        found.update(kinds(member, parts))
        peak = max(findings, key=lambda finding: finding.utilisation)
        peaks.append((peak.utilisation, seed, peak.check, peak.x))
        for line in differences(result["checks"], findings):
            differing[line.split(":")[0]] += 1
            print(f"seed {seed}, {member.code}, {line}", flush=True)
    for title, counts in (
        ("Members", statuses),
        ("Winners with", found),
        ("Differences over 2 %", differing),
    ):
        print(f"\n{title}", *(f"{count:5d}  {kind}" for kind, count in sorted(counts.items())), sep="\n")
    failed = [peak for peak in peaks if peak[0] > 1 + TOLERANCE]
    print(f"\nThe second checker fails {len(failed)} of {len(peaks)} winners by more than 2 %. The worst:")
    for utilisation, seed, check, x in sorted(peaks, reverse=True)[: max(1, len(failed))]:
        print(f"{utilisation:7.3f}  seed {seed}, {check} at {x:.0f} mm")
    return int(bool(failed) or not peaks)


if __name__ == "__main__":
    sys.exit(main())
