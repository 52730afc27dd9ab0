"""What a report prints of each clause can be worked again with a calculator."""

import ast
import inspect
import math
import random
import re
import textwrap
from dataclasses import asdict

import numpy as np
import pytest
from beams import ACI, ANNEX_J, CNR, FIB, LULEA, bars, beam, clamp, flexure, point, shear, uniform

import optimizer
from optimizer.codes.clause import CLAUSES, recording

CALCULATOR = {
    **{
        name: getattr(math, name)
        for name in ("sqrt", "sin", "cos", "tan", "tanh", "floor", "ceil", "log", "log10", "exp")
    },
    "min": min,
    "max": max,
    "abs": abs,
    "rad": math.radians,
    "π": math.pi,
    "nan": math.nan,
    "choose": lambda condition, yes, no: yes if condition else no,
}
TYPICAL = {
    "Mm": 300, "Mm2": 1e3, "Mm3": 2e7, "Mm4": 5e9, "PerMm": 1e-6, "MPa": 40, "Newton": 1e4, "NPerMm": 20, "Nmm": 1e7,
    "Degrees": 55, "Ratio": 0.6, "Num": 100,
}  # fmt: skip
AXLE = {"kind": "traffic", "axles": ["60 kN"]}


def scenarios():
    plate = [flexure("Plate 80", 100, 5900, anchorage=["u-wrap", "bond"]), clamp("Heavy fabric", 100, 400)]
    wraps = shear("Fabric", 0, 6000, width=100, gap=70)
    for code in (ACI, FIB, CNR, ANNEX_J):
        yield beam(code, design=[*plate, wraps])
    strips = [flexure("Strip", 100, 5900, count=2), shear("Strip", 0, 6000, spacing=130)]
    yield beam(ACI, rules={"condition_factor": 0.95}, design=strips)
    yield beam(ANNEX_J, design=[flexure("Strip", 100, 5900)], stirrups=None)
    bent = [bars(628, 550), bars(314, 550, start=700, start_bend="45 deg")]
    for code in (ACI, FIB):
        yield beam(code, bars=bent, stirrups=None, loads=[point("variable", 50, 600)], design=plate)
    for basis, product in (("bbk", "Plate 80"), ("eurocode", "Strip")):
        yield beam(
            LULEA,
            rules={"basis": basis, "braking": "on"},
            bars=[bars(942, 550), bars(600, 50)],
            loads=[uniform("permanent", 12), AXLE],
            design=[flexure(product, 100, 5900), wraps],
        )


def steps_in(content):
    if isinstance(content, dict) and content.keys() >= {"title", "lines"}:
        yield content
    elif isinstance(content, dict | list):
        for value in content.values() if isinstance(content, dict) else content:
            yield from steps_in(value)


@pytest.fixture(scope="module")
def printed():
    found = {}
    for keys in scenarios():
        for step in steps_in(optimizer.check(keys).to_dict()):
            found.setdefault((step["title"], step["source"]), []).append(step)
    return found


def calculate(numbers):
    text = numbers.replace("×", "*").replace("^", "**").replace("if(", "choose(")
    return eval(text, {"__builtins__": {}}, CALCULATOR)


def skeleton(text):
    """The operators and brackets alone."""
    return re.sub(r"\(-\d[\d.e-]*\)|\d[\d.]*(e-?\d+)?|\w+", "#", text).replace("-#", "#")


def definition(clause):
    return ast.parse(textwrap.dedent(inspect.getsource(clause))).body[0]


def named(clause):
    return f"{clause.__module__.split('.')[2]}.{clause.__name__}"


def assert_recomputes(line):
    assert line["symbol"]
    assert skeleton(line["numbers"]) == skeleton(line["formula"]), line
    # Figures are printed to six digits, and some formulas take differences of them.
    assert calculate(line["numbers"]) == pytest.approx(line["value"], rel=2e-4, abs=1e-12), line


def test_the_numbers_in_a_result_give_the_value_beside_them(printed):
    lines = [
        line for found in printed.values() for step in found for line in step["lines"] if line["formula"]
    ]
    assert len(printed) > 60
    for line in lines:
        assert_recomputes(line)


@pytest.mark.parametrize("clause", CLAUSES, ids=named)
def test_every_clause_prints_what_it_returns(clause):
    """With arguments drawn by their units, so that a new clause is tested as soon as it is written."""
    pick, recomputed = random.Random(clause.__name__), 0
    units = {
        argument.arg: ast.unparse(argument.annotation) for argument in definition(clause).args.kwonlyargs
    }
    for _ in range(200):
        arguments = {name: np.float64(TYPICAL[unit] * pick.uniform(0.3, 1.5)) for name, unit in units.items()}
        with recording() as steps, np.errstate(all="ignore"):
            results = np.ravel(clause(**arguments))
        lines = [asdict(line) for line in steps[-1].lines]
        if not all(math.isfinite(line["value"]) for line in lines):
            continue  # no member has these proportions
        assert set(results) <= {line["value"] for line in lines}
        for line in lines:
            assert_recomputes(line)
        if (recomputed := recomputed + 1) == 5:
            break
    assert recomputed == 5


def test_a_printed_solve_is_in_equilibrium(printed):
    """The sections are rectangles 600 mm high, so moments are about a depth of 300 mm."""
    solves = [
        {line["symbol"]: line["value"] for line in s["lines"]} for found in printed.values() for s in found
    ]
    solves = [solve for solve in solves if solve.get("concrete: force")]
    assert len(solves) > 50
    for solve in solves:
        layers = [name.removesuffix(": depth") for name in solve if name.endswith(": depth")]
        forces = [(solve[f"{name}: force"], solve[f"{name}: depth"]) for name in layers]
        forces.append((solve["concrete: force"], solve["concrete: depth of the force"]))
        assert sum(force for force, _ in forces) == pytest.approx(solve["axial force"], abs=1)
        assert sum(force * (depth - 300) for force, depth in forces) == pytest.approx(
            solve["moment"], abs=1e3
        )
