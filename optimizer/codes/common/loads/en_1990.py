"""The load combinations of EN 1990. Their factors come from a national annex."""

from collections.abc import Mapping
from dataclasses import replace

from optimizer.codes.combinations import Combination, Combinations
from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.rules import Rule, partial_factor
from optimizer.model.scenario import RuleValue


def rules(annex: Mapping[str, RuleValue]) -> dict[str, Rule]:
    return {
        "combination": Rule(
            annex["combination"], "EN 1990's expression, or the worse of 6.10a and 6.10b", ("6.10", "6.10ab")
        ),
        "gamma_g": partial_factor(annex["gamma_g"], "partial factor on permanent load"),
        "gamma_q": partial_factor(annex["gamma_q"], "partial factor on variable load"),
        "gamma_traffic": partial_factor(annex["gamma_traffic"], "partial factor on traffic"),
        "xi": Rule(annex["xi"], "reduction of the permanent load in 6.10b", low=0.8, high=1.0),
        "psi_0": Rule(annex["psi_0"], "combination factor of the variable load (offices)", high=1.0),
        "psi_1": Rule(annex["psi_1"], "frequent share of the variable load (offices)", high=1.0),
        "psi_2": Rule(annex["psi_2"], "quasi-permanent share of the variable load (offices)", high=1.0),
    }


def combinations(code: Code) -> Combinations:
    psi_0, psi_1, psi_2 = (code.number(f"psi_{k}") for k in range(3))
    axles, lane = code.number("psi_axles"), code.number("psi_lane")
    g, q, t = (code.number(f"gamma_{load}") for load in ("g", "q", "traffic"))

    def leading(g: float, q: float, t: float) -> list[Combination]:
        return [Combination(g, g, q, t * axles, t * lane), Combination(g, g, q * psi_0, t, t)]

    uls = leading(g, q, t)
    if code.choice("combination") == "6.10ab":
        uls = [Combination(g, g, q * psi_0, t * axles, t * lane), *leading(code.number("xi") * g, q, t)]
    frequent = [Combination(variable=psi_1), Combination(variable=psi_2, axles=axles, lane=lane)]
    return {
        "uls": uls,
        "uls without traffic": [replace(case, axles=0.0, lane=0.0) for case in uls],
        "bare": frequent,
        "frequent": frequent,
        "characteristic": leading(1.0, 1.0, 1.0),
        "quasi-permanent": [Combination(variable=psi_2)],
        "fire": [Combination(variable=psi_2)],
        "fatigue": [Combination(axles=axles, lane=lane)],
    }
