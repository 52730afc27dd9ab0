"""The load and condition factors of load and resistance factor rating (LRFR)."""

from dataclasses import replace

import numpy as np

from optimizer.codes.combinations import Combination, Combinations
from optimizer.codes.common.loads import aashto
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.rules import Rule
from optimizer.model.deck import RatedLoad

FOOT = 304.8
CONDITION = {"good": 1.0, "fair": 0.95, "poor": 0.85}
LEAST_CONDITION = 0.85
RULES = {
    **aashto.RULES,
    "operating_factor": Rule(1.35, "load factor on HL-93 at the operating level", low=1.0, high=2.5),
    "legal_factor": Rule(
        1.45, "load factor on legal trucks, in place of that for rating.adtt", low=1.0, high=2.5
    ),
    "emergency_factor": Rule(1.3, "load factor on emergency vehicles", low=1.0, high=2.5),
    "system_factor": Rule(1.0, "φ_s in flexure, in place of that for the deck's girders", low=0.85, high=1.0),
    "bare_member": Rule(
        "aashto", "what it carries with the FRP lost: D + L, or ACI's 1.1 D + 0.75 L", ("aashto", "aci")
    ),
}


def legal_factor(adtt: float | None) -> float:
    """`adtt` is the daily number of trucks in one direction, if it is known."""
    return 1.45 if adtt is None else float(np.interp(adtt, (1000, 5000), (1.3, 1.45)))


def live_factor(code: Code, load: RatedLoad) -> float:
    rating = code.scenario.rating
    if load.group == "legal" and rating and "legal_factor" not in code.scenario.rules:
        return legal_factor(rating.adtt)
    return code.number("traffic_factor" if load.group in ("inventory", None) else f"{load.group}_factor")


def combinations(code: Code) -> Combinations:
    """Strength I, in which each group of the target's vehicles has its own factor."""
    (strength,), rating = aashto.combinations(code)["uls"], code.scenario.rating
    cases = [strength]
    if rating:
        strength = replace(strength, pavement=1.25 if rating.overlay_measured else strength.pavement)
        by_factor: dict[float, list[str]] = {}
        for load in rating.target_loads:
            by_factor.setdefault(live_factor(code, load), []).extend(
                vehicle.name for vehicle in load.vehicles
            )
        cases = [replace(strength, axles=k, lane=k, vehicles=tuple(names)) for k, names in by_factor.items()]
    service = Combination(variable=1.0, axles=1.0, lane=1.0)
    by_aci = Combination(1.1, 1.1, 0.75, 0.75, 0.75, (0.9, 0.9))
    bare = by_aci if code.choice("bare_member") == "aci" else service
    return {"uls": cases, "service": [service], "bare": [bare]}


def condition_factor(code: Code) -> float:
    """φ_c."""
    return CONDITION[code.scenario.rating.condition] if code.scenario.rating else 1.0


def system_factor(code: Code) -> float:
    """φ_s. A deck of two girders has no redundancy, so by our own rule it takes the least factor."""
    deck = code.scenario.part_of
    if "system_factor" in code.scenario.rules or not (deck and deck.girders):
        return code.number("system_factor")
    feet = round(deck.spacing / FOOT, 6)
    if deck.girders == 2 or (deck.girders == 3 and feet <= 6):
        return 0.85
    return 0.95 if deck.girders == 4 and feet <= 4 else 1.0
