"""The typeset numbers of every clause, read back from their MathML, give the printed result."""

import inspect
import math
import random
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from optimizer.codes import CODES
from optimizer.codes.clause import CLAUSES, _argument_units, recording
from optimizer.codes.common.aci_318.clauses import block_depth
from optimizer.codes.common.aci_440 import clauses as aci
from optimizer.messages import SI, US
from optimizer.reports.member.working import mathml
from optimizer.reports.member.working.clause_units import restated, worked

TYPICAL = {
    "mm": 300, "mm²": 1e3, "mm³": 2e7, "mm⁴": 5e9, "1/mm": 1e-6, "MPa": 40, "N": 1e4, "N/mm": 20, "N·mm": 1e7, "°": 55,
    "": 0.6,
}  # fmt: skip
SIGNS = {"−": "-", "×": "*", "·": "*", "≥": ">=", "≤": "<=", "⌊": "floor(", "⌋": ")", "°": "*π/180"}
KEYS = {**vars(math), "π": math.pi, "ln": math.log, "lg": math.log10}


def keyed_in(node):
    """What a reader would type, by the look of the formula alone."""
    parts = [keyed_in(child) for child in node]
    match node.tag, parts:
        case "mfrac", [above, below]:
            return f"(({above})/({below}))"
        case "msup", [base, power]:
            return f"{base}**({power})"
        case "msqrt", _:
            return f"sqrt({''.join(parts)})"
        case "mtable", [first, second] if "otherwise" in second:
            return f"{first} else {second.replace('otherwise', '')}"
        case "mtable", _:
            return ",".join(parts)
        case "mtd", ["if\xa0", condition]:
            return f" if {condition}"
        case "mrow", ["|", inner, "|"]:
            return f"abs({inner})"
    text = (
        (node.text or "").replace("no solution", "nan").translate(str.maketrans(SIGNS | {"{": "(", "}": ")"}))
    )
    return text + "".join(parts)


def calculated(markup):
    quoted = re.sub(r"=(\w+)", r'="\1"', markup.replace("<wbr>", ""))
    return eval(keyed_in(ElementTree.fromstring(f"<line>{quoted}</line>")), KEYS)


def step_of(clause, **arguments):
    with recording() as steps, np.errstate(all="ignore"):
        clause(**arguments)
    return steps[0]


@pytest.mark.parametrize("units", [SI, US], ids=["si", "us"])
def test_every_clause_can_be_followed_with_a_calculator(units, monkeypatch):
    # With all their digits, so that a difference of near numbers cannot hide a misplaced bracket.
    monkeypatch.setattr(mathml._number, "__defaults__", (15,))
    chance, followed = random.Random(1), 0
    assert CODES
    for clause in CLAUSES:
        names = _argument_units(inspect.unwrap(clause)).items()
        shown = worked(
            step_of(clause, **{name: TYPICAL[unit] * chance.uniform(0.5, 1.5) for name, unit in names}), units
        )
        for index, line in enumerate(shown.lines):
            known = shown.known_at(index)
            assert mathml.formula(line.formula)
            if all(map(math.isfinite, (line.value, *known.values()))):
                found = calculated(str(mathml.formula(line.formula, known)))
                assert found == pytest.approx(line.value, rel=1e-8, abs=1e-30), (clause.__name__, line)
                followed += 1
    assert followed > 2 * len(CLAUSES)


def test_a_clause_with_metric_constants_stays_metric_and_gives_both_results():
    debonding = worked(step_of(aci.debonding_strain, f_c=30, E_f=165e3, t_f=1.2, eps_fu=0.017), US)
    [line] = debonding.lines

    assert debonding.metric_only
    assert [given.value for given in debonding.given] == [30, 165e3, 1.2, 0.017]
    assert line.value == pytest.approx(0.00505, abs=5e-6)
    assert restated(debonding.given[2], US) == [(pytest.approx(1.2 / 25.4), "in")]
    assert worked(step_of(block_depth, f_c=30), SI).metric_only


def test_any_other_clause_is_worked_in_us_units():
    shown = worked(step_of(aci.rated_strength, phi_cs=0.9, M_R=135.5818e6), US)
    [line] = shown.lines

    assert not shown.metric_only
    assert (line.numbers, line.unit) == ("0.9 × 1200", "kip·in")
    assert restated(line, US) == [(pytest.approx(90, rel=1e-6), "kip·ft")]
