"""Force tables that could make a weak member pass, and point loads that make a deep beam."""

import numpy as np
import openpyxl
import pytest
from beams import assessed, failed
from force_tables import (
    GIRDER,
    LOADS,
    ROLES,
    at,
    edit,
    etabs,
    midas,
    read,
    robot,
    rows,
    sap2000,
    save,
    scenario,
)

import optimizer
from optimizer.inputs.scenario import load
from optimizer.model.errors import InputError

PROPPED = {
    "code": "aci-440.2r-17",
    "exposure": "interior",
    "member": {"spans": ["8 m"], "ends": ["pinned", "fixed"]},
    "section": {"shape": "rectangle", "width": "300 mm", "height": "700 mm", "cover": "30 mm"},
    "concrete": {"strength": "30 MPa"},
    "bars": [
        {"count": 6, "diameter": "20 mm", "depth": "650 mm", "yield_strength": "500 MPa"},
        {"count": 2, "diameter": "20 mm", "depth": "50 mm", "yield_strength": "500 MPa"},
    ],
    "stirrups": {"legs": 2, "diameter": "10 mm", "spacing": "150 mm", "yield_strength": "500 MPa"},
    "catalog": {"shipped": ["sto"]},
}
PARTS = ("I[1]", "1/4", "2/4", "3/4", "J[2]")
MOVING = {
    ("DL", ""): [(-30, 0), (-10, 40), (10, 40), (30, 0), (50, -80)],
    ("MV(max)", "Shear-z"): [(14.4, 0), (46.2, 206.9), (89, 243.4), (124.7, 150.9), (150, -0.4)],
    ("MV(max)", "Moment-y"): [(-150, 0), (-103.7, 207.4), (-60.9, 243.7), (-25.2, 151.2), (0, 0)],
    ("MV(min)", "Shear-z"): [(-150, 0), (-103.7, 207.4), (-60.9, 243.7), (-25.2, 151.2), (0, 0)],
    ("MV(min)", "Moment-y"): [(-150, 0), (14.4, -28.9), (14.4, -57.7), (14.4, -86.6), (14.4, -115.5)],
}
"""Shear and moment, as MIDAS gives them, of a propped cantilever under an axle that may stand just beyond it."""


def propped(folder, components=("Shear-z", "Moment-y"), labelled=True, axial=0):
    table = [["Elem", "Load", "Part", "Component", "Axial (kN)", "Shear-z (kN)", "Moment-y (kN*m)"]]
    for place, part in enumerate(PARTS):
        for (case, component), forces in MOVING.items():
            if component in ("", *components):
                table.append([1, case, part, component, axial, *forces[place]])
    file = save(folder / "midas.csv", table if labelled else [row[:3] + row[4:] for row in table])
    return PROPPED | {"demands": {"file": str(file), "permanent": "DL", "variable": "MV"}}


def refusal(function, *arguments, **keys):
    with pytest.raises(InputError) as raised:
        function(*arguments, **keys)
    return str(raised.value)


def test_each_effect_takes_its_envelope_from_its_own_rows(tmp_path):
    keys = propped(tmp_path)
    variable = load(keys).demands.variable
    assert at(variable.moment, 8, 1e6) == [(0, -115.5)]
    assert at(variable.moment, 4, 1e6) == [(243.7, -57.7)]
    assert at(variable.shear, 4, 1e3) == [(60.9, -89)]

    # 1.2 × 80 + 1.6 × 115.5 = 280.8 kNm, on two bars that give about 0.9 × 314 kN × 0.63 m = 178 kNm.
    checks = optimizer.assess(keys).assessment
    flexure = checks.loc[checks["id"] == "flexure", "utilisation"].max()
    assert flexure == pytest.approx(1.577, rel=0.01)


@pytest.mark.parametrize(("kept", "missing"), [("Shear-z", "Moment-y"), ("Moment-y", "Shear-z")])
def test_forces_that_only_go_with_another_extreme_are_no_envelope(kept, missing, tmp_path):
    assert f"lacks the Max or Min rows of {missing}." in refusal(load, propped(tmp_path, [kept]))
    assert "do not bound both" in refusal(load, propped(tmp_path, [kept], labelled=False))


def test_the_advice_is_to_keep_every_row(tmp_path):
    assert "Delete no rows" in refusal(load, propped(tmp_path, labelled=False))


def test_an_axial_force_needs_its_own_rows_too(tmp_path):
    assert "lacks the Max or Min rows of Axial" in refusal(load, propped(tmp_path, axial=40))


def lane(x, effect, bound):
    """Moment and shear that go together on the span of 9 m, where 22 kN/m may cover any part of it."""
    if effect == "M":
        return (11 * x * (9 - x), 22 * (4.5 - x)) if bound == "Max" else (0, 0)
    shear = 11 * (9 - x) ** 2 / 9 if bound == "Max" else -11 * x**2 / 9
    return shear * (x if bound == "Max" else x - 9), shear


def lane_rows(effects, name):
    """`name` gives the case of each bound and effect."""
    return rows(points=19, loads={"D": 21}) + [
        ("1", name(bound, effect), x, *np.round(lane(x, effect, bound), 3).tolist(), 0, 0)
        for effect in effects
        for bound in ("Max", "Min")
        for x in np.linspace(0, 9, 19).tolist()
    ]


def with_steps(folder, effects):
    return sap2000(folder, lane_rows(effects, lambda bound, e: f"L:{bound} {'M3' if e == 'M' else 'V2'}"))


def with_cases(folder, effects):
    return etabs(folder, lane_rows(effects, lambda bound, e: f"L {bound} {'M3' if e == 'M' else 'V2'}"))


def result_combination(folder, effects):
    book = openpyxl.Workbook()
    book.remove(book.active)
    forces = lane_rows(effects, lambda bound, e: f"L:{bound.lower()} {'My' if e == 'M' else 'Vz'}")
    for _, name, x, M, V, *_ in sorted(forces, key=lambda row: row[2]):
        case, _, step = name.partition(":")
        if case not in book:
            book.create_sheet(case).append(
                ["Member", "Node", "Location", None, "Forces [kN]", "Moments [kNm]"]
            )
            book[case].append(["No.", "No.", "x [m]", None, "Vz", "My"])
        book[case].append([1, None, x, step, V, M])
    book.save(folder / "rfem.xlsx")
    return folder / "rfem.xlsx"


@pytest.mark.parametrize(
    ("write", "moment"), [(with_steps, "M3"), (with_cases, "M3"), (result_combination, "My")]
)
def test_corresponding_forces_of_other_programs(write, moment, tmp_path):
    roles = {"permanent": "D", "variable": "L"}
    variable = read({"file": write(tmp_path, "MV"), **roles}).demands.variable
    assert at(variable.moment, 4.5, 1e6) == [(222.75, 0)]  # wL²/8, twice what goes with the peak shear
    assert at(variable.shear, 4.5, 1e3) == [(24.75, -24.75)]  # wL/8
    assert f"rows of {moment}." in refusal(read, {"file": write(tmp_path, "V"), **roles})
    assert "lacks the Max or Min rows of V" in refusal(read, {"file": write(tmp_path, "M"), **roles})


def test_corresponding_forces_that_lost_their_labels(tmp_path):
    file = sap2000(tmp_path, lane_rows("V", lambda bound, _: f"L:{bound}"))
    assert "do not bound both" in refusal(read, {"file": file, "permanent": "D", "variable": "L"})


def test_true_envelopes_of_an_axle_on_a_continuous_beam_are_read(tmp_path):
    """Two spans of 8 m. A load P at a from an end gives the middle support -P a (L² - a²)/(4 L²)."""
    a = np.linspace(0, 16, 641)
    inner = -100 * np.minimum(a, 16 - a) * (64 - np.minimum(a, 16 - a) ** 2) / 256
    reaction = 100 * np.clip(1 - a / 8, 0, None) + inner / 8
    forces = []
    for x in np.linspace(0, 8, 5):
        M, V = reaction * x - 100 * np.clip(x - a, 0, None), reaction - 100 * (a < x)
        forces += [(name, "L:Max", x, M.max(), V.min(), 0, 0) for name in "12"]
        forces += [(name, "L:Min", x, M.min(), V.max(), 0, 0) for name in "12"]
        forces += [(name, "D", x, 30 * x - 5 * x**2, 30 - 10 * x, 0, 0) for name in "12"]
    elements = [{"id": "1"}, {"id": "2", "reversed": True}]
    demands = {"file": sap2000(tmp_path, forces), "elements": elements, "permanent": "D", "variable": "L"}
    moment = read(demands, spans=["8 m", "8 m"]).demands.variable.moment
    assert min(moment.lower) == pytest.approx(-100 * 8 / (6 * 3**0.5) * 1e6, rel=1e-3)


def test_robots_envelopes(tmp_path):
    roles = {"permanent": "D", "variable": "7"}
    file = robot(tmp_path, rows(loads={"D": 21, "7+": 22, "7-": -4}))
    assert at(read({"file": file, **roles}).demands.variable.moment, 4.5, 1e6) == [(222.75, -40.5)]
    file.write_text(file.read_text("utf-16").replace("222,75", "222,75>>"), "utf-16")
    assert "not the table of envelopes" in refusal(read, {"file": file, **roles})
    file = robot(tmp_path, rows(loads={"D": 21, "7+": 22}))
    assert "both the Max and the Min rows" in refusal(read, {"file": file, **roles})


def test_max_and_min_rows_may_lie_on_sheets_of_their_own(tmp_path):
    keys = propped(tmp_path)
    head, *table = [line.split(",") for line in (tmp_path / "midas.csv").read_text().splitlines()]
    book = openpyxl.Workbook()
    for row in table:
        if row[1] not in book:
            book.create_sheet(row[1]).append(head)
        book[row[1]].append(row)
    book.save(file := tmp_path / "midas.xlsx")
    keys["demands"]["file"] = str(file)
    assert at(load(keys).demands.variable.moment, 8, 1e6) == [(0, -115.5)]


@pytest.mark.parametrize(("write", "points"), [(sap2000, 6), (robot, 8)])
def test_a_peak_between_stations_is_counted(write, points, tmp_path):
    moment = read({"file": write(tmp_path, rows(points=points)), **ROLES}).demands.uls.moment
    assert max(moment.upper) == pytest.approx(60.4 * 81 / 8 * 1e6, rel=1e-4)


@pytest.mark.parametrize(("write", "points"), [(etabs, 37), (midas, 5)])
def test_torsion_that_cannot_be_neglected_fails_a_check(write, points, tmp_path):
    """0.33 √30 × 225 000²/2100 = 43.6 kNm, of which 0.75/4 may be neglected."""

    def demands(torsion):
        return {"file": write(tmp_path, rows(points=points, torsion=torsion)), **ROLES}

    assert "torsion" in failed(assessed(scenario(demands(8.5))))
    assert "torsion" not in assessed(scenario(demands(8)))
    assert "over the 8.17 kNm that may be neglected" in " ".join(map(str, read(demands(43)).warnings))
    assert "kNm is found in case 'U'. It is not checked." in " ".join(map(str, read(demands(8)).warnings))


def test_sideways_bending_that_cracks_the_section_is_not_called_negligible(tmp_path):
    """0.62 √30 × 750 × 300²/6 = 38.2 kNm."""
    file = edit(etabs(tmp_path, rows(torsion=39)), "T,M2", "M2,T")
    assert "over the 38.2 kNm that may be neglected" in " ".join(
        map(str, read({"file": file, **ROLES}).warnings)
    )


def test_a_factored_case_below_the_service_load_is_named(tmp_path):
    file = etabs(tmp_path, rows(loads=LOADS | {"U": 1.4 * 21}))
    assert "'U' has less moment than the unfactored" in " ".join(
        map(str, read({"file": file, **ROLES}).warnings)
    )


def deep(scenario):
    return " ".join(warning for warning in map(str, scenario.warnings) if "deep beam" in warning)


@pytest.mark.parametrize(
    ("place", "code", "warns"),
    [
        (1.7, "aci-440.2r-17", True),
        (7.5, "aci-440.2r-17", True),
        (1.75, "aci-440.2r-17", False),
        (0.1, "aci-440.2r-17", False),
        (1.0, "fib-90", False),
    ],
)
def test_a_point_load_within_two_heights_of_a_face_makes_a_deep_beam(place, code, warns):
    """The faces lie 0.2 m from the ends, and 2 h is 1.5 m."""
    keys = {name: own for name, own in GIRDER.items() if name != "exposure" or code != "fib-90"} | {
        "code": code,
        "member": {"spans": ["9 m"], "support_widths": ["400 mm", "400 mm"]},
        "loads": [{"kind": "variable", "point": "100 kN", "at": f"{place} m"}],
    }
    assert (f"point load at {place:.2f} m" in deep(load(keys))) == warns


@pytest.mark.parametrize(
    ("place", "force", "doubled", "warns"),
    [(1, 100, True, True), (1.125, 100, False, True), (3, 100, True, False), (1, 0, False, False)],
)
def test_a_drop_in_the_shear_shows_such_a_load(place, force, doubled, warns):
    stations = sorted([*((x, 1) for x in np.linspace(0, 9, 37).tolist()), *[(place, -1)] * doubled])
    table = [["case", "x [m]", "M [kNm]", "V [kN]"]]
    for case, P in (("permanent", 0), ("variable", force)):
        for x, side in stations:
            left, beyond = 45 + P * (1 - place / 9), x + side * 1e-9 > place
            table.append([case, x, left * x - 5 * x**2 - P * max(x - place, 0), left - 10 * x - P * beyond])
    assert bool(deep(read({"table": table}))) == warns
