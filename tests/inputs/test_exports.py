"""Exports that must be read, against beams solved by hand."""

import csv
import re
import tomllib

import numpy as np
import openpyxl
import pytest
from force_tables import (
    LOADS,
    ROLES,
    TWO_SPANS,
    at,
    continuous,
    edit,
    etabs,
    midas,
    read,
    rfem,
    robot,
    rows,
    sap2000,
    save,
    simple,
)

import optimizer
from optimizer.inputs.forces.exports import files
from optimizer.messages import SI
from optimizer.reports.member.chapters.diagrams import forces_read
from optimizer.reports.render import plot

pytestmark = pytest.mark.usefixtures("catalogs_once")

NINE = {str(number): (number - 1, number) for number in range(1, 10)}
METRES = [{"id": name, "length": "1 m"} for name in NINE]
PROGRAMS = [etabs, sap2000, rfem, robot, midas]


def named(write, name):
    return f"B{name}" if write is etabs else name


def girder(write, folder, **more):
    elements = [{"id": named(write, name), "length": "1 m"} for name in NINE]
    return {"file": write(folder, rows(elements=NINE, points=5, **more)), "elements": elements, **ROLES}


def assert_is(table, beam, w):
    """Tables round to 0.01 kN and kNm."""
    for index, (curve, size) in enumerate(((table.moment, 1e6), (table.shear, 1e3))):
        x = np.array(curve.x) / 1e3
        sides = np.where(np.diff(x, append=x[-1]) == 0, -1, 1)
        expected = [beam(w, place, side)[index] for place, side in zip(x, sides, strict=True)]
        assert np.array(curve.upper) / size == pytest.approx(expected, abs=0.006)
        assert curve.lower == curve.upper


@pytest.mark.parametrize("write", PROGRAMS)
def test_each_program_gives_our_signs_and_says_what_is_recalled(write, tmp_path):
    found = read(girder(write, tmp_path, axial=40.0))

    assert_is(found.demands.permanent, simple, 21)
    assert_is(found.demands.variable, simple, 22)
    assert_is(found.demands.uls, simple, 60.4)
    assert set(found.demands.uls.axial.upper) == {40e3}
    assert found.unit_weight == 0
    assert write.__name__ in found.demands.origin.lower()
    assert "is recalled" in str(found.warnings[0])
    assert "The shear agrees with the slope" in str(found.warnings[0])
    assert not any("Torsion" in str(warning) or "hogs" in str(warning) for warning in found.warnings)


@pytest.mark.parametrize("write", PROGRAMS)
def test_torsion_is_warned_of(write, tmp_path):
    warnings = read(girder(write, tmp_path, torsion=-12.5)).warnings
    assert any(str(warning).startswith("Torsion of up to 12.5 kNm") for warning in warnings)


@pytest.mark.parametrize("write", PROGRAMS)
def test_a_model_upside_down_is_warned_of_and_can_be_flipped(write, tmp_path):
    demands = girder(write, tmp_path, loads={case: -w for case, w in LOADS.items()})
    assert any("hogs in every span" in str(warning) for warning in read(demands).warnings)

    flipped = read(demands | {"flip": ["moment", "shear"]})
    assert_is(flipped.demands.uls, simple, 60.4)
    assert not any("hogs" in str(warning) for warning in flipped.warnings)


@pytest.mark.parametrize("write", PROGRAMS)
@pytest.mark.parametrize("seed", range(4))
def test_cutting_reversing_and_shuffling_elements_changes_nothing(write, seed, tmp_path):
    random = np.random.default_rng(seed)
    joints = np.unique([*range(0, 17, 2), *random.integers(1, 40, 4) * 0.4]).round(6).tolist()
    backwards = (random.random(len(joints) - 1) < 0.5).tolist()
    ways = {str(k + 1): -1 if back else 1 for k, back in enumerate(backwards)}
    stretches = {name: joints[int(name) - 1 : int(name) + 1][::way] for name, way in ways.items()}
    forces = rows(continuous, {name: stretches[name] for name in random.permutation(list(ways)).tolist()}, 5)
    keys = [{"id": named(write, name), "length": f"{abs(b - a):.3f} m"} for name, (a, b) in stretches.items()]
    if write in (rfem, midas):  # their nodes tell the direction
        file = write(
            tmp_path, forces, {name: (int(name), int(name) + 1)[::way] for name, way in ways.items()}
        )
    else:
        file = write(tmp_path, forces)
        keys = [key | {"reversed": back} for key, back in zip(keys, backwards, strict=True)]

    table = read({"file": file, "elements": keys, **ROLES}, **TWO_SPANS).demands.permanent

    assert_is(table, continuous, 21)
    assert at(table.shear, 8, 1e3) == [(-105, -105), (105, 105)]  # 5wL/8


def test_robot_bars_with_only_their_ends_and_a_translated_key(tmp_path):
    forces = rows(elements=NINE | {"3": (3, 2)}, points=2)
    file = robot(tmp_path, forces, {"3": (4, 3)}, key="Barre/Noeud/Cas")
    found = read({"file": file, "elements": METRES, **ROLES, "uls": "U (C)"})
    assert_is(found.demands.uls, simple, 60.4)
    assert "3 reversed" in found.demands.origin
    # wL²/8 is 1.25 % above the moment half a metre away.
    assert any(
        "peaks between two stations near 4.50 m, about 1 %" in str(warning) for warning in found.warnings
    )


@pytest.mark.parametrize("write", [etabs, sap2000])
def test_stations_that_stop_at_the_faces_of_the_supports(write, tmp_path):
    file = write(tmp_path, rows(continuous, {"1": (0, 8), "2": (8, 16)}, points=20, offset=0.2))
    demands = {"file": file, "elements": [{"id": named(write, name)} for name in "12"], **ROLES}

    table = read(demands, **TWO_SPANS, support_widths="400 mm").demands.permanent

    assert_is(table, continuous, 21)
    assert at(table.shear, 7.8, 1e3) + at(table.shear, 8.2, 1e3) == [(-100.8, -100.8), (100.8, 100.8)]
    with pytest.raises(optimizer.InputError, match=r"no forces from 7\.8 to 8\.2 m.*support_widths"):
        read(demands, **TWO_SPANS, support_widths="300 mm")


def point_load(case, at_x, force):
    left = force * (9 - at_x) / 9
    before = [("1", case, x, left * x, left, 0, 0) for x in np.arange(0, at_x + 0.1, 0.5)]
    return before + [
        ("1", case, x, (force - left) * (9 - x), left - force, 0, 0) for x in np.arange(at_x, 9.1, 0.5)
    ]


def test_both_rows_of_a_doubled_station_are_kept_even_when_sorted_if_marked(tmp_path):
    file = etabs(tmp_path, rows(loads={"D": 21}) + point_load("L", 3, 90))
    demands = {"file": file, "permanent": "D", "variable": "L"}
    assert at(read(demands).demands.variable.shear, 3, 1e3) == [(60, 60), (-30, -30)]

    table = list(csv.reader(file.read_text().splitlines()))
    step = [row for row in table[3:] if row[3] == "L" and row[6] == "3.0"]
    by_moment = table[:3] + sorted(table[:2:-1], key=lambda row: float(row[12]))
    save(file, by_moment)
    with pytest.raises(optimizer.InputError, match="not clear which is left of the step"):
        read(demands)

    step[0][-1], step[1][-1] = "Before", "After"
    save(file, by_moment)
    assert at(read(demands).demands.variable.shear, 3, 1e3) == [(60, 60), (-30, -30)]


@pytest.mark.parametrize("write", [etabs, sap2000, midas])
def test_max_and_min_rows_are_bounds_also_on_a_reversed_element(write, tmp_path):
    forces = rows(elements={"1": (0, 3), "2": (9, 3)}, points=5, loads={"D": 21, "L:Max": 22, "L:Min": -4})
    file = write(tmp_path, forces, {"2": (3, 2)}) if write is midas else write(tmp_path, forces)
    elements = [
        {"id": named(write, "1"), "length": "3 m"},
        {"id": named(write, "2"), "length": "6 m", "reversed": True},
    ]

    variable = read({"file": file, "elements": elements, "permanent": "D", "variable": "L"}).demands.variable

    assert at(variable.moment, 4.5, 1e6) == [(222.75, -40.5)]
    assert at(variable.shear, 0, 1e3) + at(variable.shear, 9, 1e3) == [(99, -18), (18, -99)]


def test_an_envelope_named_as_two_cases_and_one_that_cannot_be_checked(tmp_path):
    file = etabs(tmp_path, rows(loads={"D Max": 21, "D Min": 20, "L Max": 22, "L Min": 0}))
    found = read({"file": file, "permanent": "D", "variable": "L"})
    assert at(found.demands.permanent.moment, 4.5, 1e6) == [(212.62, 202.5)]
    assert "did not allow the shear to be checked" in str(found.warnings[0])


def test_permanent_cases_add_variable_ones_never_relieve_and_factored_ones_compete(tmp_path):
    loads = {"D": 15, "SD": 6, "L": 22, "Wind": -5, "U": 60.4, "U2": -3, "Modal": 1}
    file = sap2000(tmp_path, rows(loads=loads) + point_load("P", 3, 90))

    found = read({"file": file, "permanent": ["d", "SD"], "variable": ["L", "Wind", "P"], "uls": ["U", "U2"]})

    assert_is(found.demands.permanent, simple, 21)
    assert at(found.demands.variable.moment, 3, 1e6) == [(198 + 180, -45)]
    assert at(found.demands.variable.shear, 3, 1e3) == [(33 + 60, -7.5), (33, -7.5 - 30)]
    assert at(found.demands.uls.moment, 3, 1e6) == [(543.6, -27)]
    assert "These cases of the force table are not used: 'Modal'." in map(str, found.warnings)
    assert "(permanent: D + SD; variable: L + Wind + P; uls: U or U2)" in found.demands.origin


@pytest.mark.parametrize(
    ("units", "metre", "force", "moment"),
    [
        ("m,tonf,tonf,tonf,tonf-m,tonf-m,tonf-m", 1, 9.80665, 9.80665),
        ("ft,kip,kip,kip,kip-in,kip-in,kip-in", 0.3048, 4.448222, 0.1129848),
        ("mm,N,N,N,N-mm,N-mm,N-mm", 1e-3, 1e-3, 1e-6),
    ],
)
def test_the_row_of_units_is_obeyed(units, metre, force, moment, tmp_path):
    forces = [(*row[:2], row[2] / metre, row[3] / moment, row[4] / force, 0, 0) for row in rows()]
    file = edit(etabs(tmp_path, forces), "m,kN,kN,kN,kN-m,kN-m,kN-m", units)
    assert_is(read({"file": file, **ROLES}).demands.uls, simple, 60.4)


@pytest.mark.parametrize(
    "parts",
    [
        ("2026-01-04", "2026-02-04", "2026-03-04"),
        ("01.04.2026", "02.04.2026", "03.04.2026"),
        ("4-Jan", "4-Feb", "4-Mar"),
        ("01-Apr", "02-Apr", "03-Apr"),
    ],
)
def test_midas_parts_that_excel_made_into_dates(parts, tmp_path):
    demands = girder(midas, tmp_path)
    for old, new in zip(("1/4", "2/4", "3/4"), parts, strict=True):
        edit(demands["file"], f",{old},", f",{new},")
    assert_is(read(demands).demands.uls, simple, 60.4)


def test_an_rfem_peak_between_stations_is_kept(tmp_path):
    file = rfem(tmp_path, rows(points=10))
    book = openpyxl.load_workbook(file)
    book["U - 4.6 Members"].append([None, "Max My", 4.5, 0, 0, 0, 0, 61155, 0])
    book.save(file)
    assert at(read({"file": file, **ROLES}).demands.uls.moment, 4.5, 1e6) == [(611.55, 611.55)]


@pytest.mark.parametrize("member", ["Story1, B2", "story1/b2", "B2", 72])
def test_a_member_is_chosen_by_any_of_its_names(member, tmp_path):
    others = rows(elements={"1": (0, 9), "22": (0, 9)}, loads=dict.fromkeys(LOADS, 5))
    file = etabs(tmp_path, others + rows(elements={"2": (0, 9)}))
    assert_is(read({"file": file, "member": member, **ROLES}).demands.uls, simple, 60.4)


def test_an_untidy_file_reads_like_a_clean_one(tmp_path):
    table = list(csv.reader(sap2000(tmp_path, rows()).read_text().splitlines()))
    table[10][11] = "two\nlines"
    untidy = [["Job 12; level 3"], [], *table[:50], [], *table[:3], *table[50:], ["End of table"]]
    cells = [[cell.replace(".", ",") for cell in row] for row in untidy]
    assert_is(
        read({"file": save(tmp_path / "a.txt", cells, ";", "utf-16"), **ROLES}).demands.uls, simple, 60.4
    )

    book = openpyxl.Workbook()
    for row in untidy:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert_is(read({"file": tmp_path / "a.xlsx", **ROLES}).demands.uls, simple, 60.4)


def test_a_remark_in_the_row_of_units_and_a_member_number_with_a_point(tmp_path):
    file = edit(sap2000(tmp_path, rows(elements={"1.0": (0, 9)})), "KN-m,Text,m", "KN-m,checked,m")
    assert_is(read({"file": file, "member": 1, **ROLES}).demands.uls, simple, 60.4)


def test_one_parse_serves_many_members_until_the_file_changes(tmp_path):
    file = sap2000(tmp_path, rows(elements={"1": (0, 9), "2": (0, 9)}))
    first = files.open_export([file], None)
    assert read({"file": file, "member": 2, **ROLES}).demands
    assert read({"file": etabs(tmp_path, rows()), **ROLES}).demands  # a batch may take turns among files
    assert files.open_export([file], "sap2000") is first

    sap2000(tmp_path, rows(loads=LOADS | {"D": 12}))
    assert_is(read({"file": file, **ROLES}).demands.permanent, simple, 12)


def test_a_combination_as_permanent_load_and_sideways_bending_are_warned_of(tmp_path):
    file = edit(etabs(tmp_path, rows()), ",0,212.625,", ",55,212.625,")
    warnings = "".join(map(str, read({"file": file, "permanent": ["U", "D"], "variable": "L"}).warnings))
    assert "Combinations are used as unfactored loads: 'U'" in warnings
    assert "Sideways bending of up to 55 kNm" in warnings


def test_what_was_read_is_plotted(tmp_path):
    charts = forces_read(9000, read({"file": etabs(tmp_path, rows()), **ROLES}).demands)
    moment, shear = (plot.draw(chart, SI) for chart in charts)
    heights = {
        look: np.ptp([float(point.split(",")[1]) for point in path.split()])
        for look, path in reversed(re.findall(r'class="(\w+)" d="M([^"]+)"', moment.svg()))
    }
    assert heights["before"] / heights["demand"] == pytest.approx(21 / 60.4, abs=0.002)
    assert heights["after"] / heights["demand"] == pytest.approx(22 / 60.4, abs=0.002)
    assert shear.caption.startswith("Shear")


def test_the_table_of_every_program_gives_the_design_of_the_loads(acceptance, tmp_path):
    loaded = tomllib.loads((acceptance / "girder.toml").read_text(encoding="utf-8"))
    loaded["catalog"]["files"] = [str(acceptance / "products.csv")]
    exports = [
        (etabs(tmp_path, rows()), []),
        (midas(tmp_path, rows(elements=NINE, points=5)), METRES),
        (rfem(tmp_path, rows()), []),
        (sap2000(tmp_path, rows()), []),
        (robot(tmp_path, rows()), [{"id": 1, "length": "9 m"}]),
    ]

    def parts(scenario):
        return optimizer.run(scenario, top=1, jobs=1).to_dict()["designs"][0]["parts"]

    expected = parts(loaded)
    del loaded["loads"]
    for file, elements in exports:
        demands = {"file": str(file), "elements": elements, **ROLES}
        for part, wanted in zip(parts(loaded | {"demands": demands}), expected, strict=True):
            for key in ("role", "product", "face", "count", "layers", "width_mm", "gap_mm", "anchorage"):
                assert part[key] == wanted[key], file.name
            for key in ("start_mm", "end_mm"):
                assert part[key] == pytest.approx(wanted[key], abs=100)  # one step


def test_names_in_quotes_may_hold_the_separator(tmp_path):
    forces = rows(elements={'1,"a"': (0, 9)}, loads=dict.fromkeys(LOADS, 5)) + rows(
        elements={'1,"b"': (0, 9)}
    )
    file = sap2000(tmp_path, forces)
    assert_is(read({"file": file, "member": '1,"b"', **ROLES}).demands.uls, simple, 60.4)
