"""Faults that users have met in programs of this kind, each with its right value."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pytest
from beams import (
    axial,
    bars,
    beam,
    by_id,
    catalog,
    changed,
    checked,
    failed,
    flexure,
    shear,
    uniform,
    verdicts,
    worked,
)

import optimizer


def beam_b(steel, factored=200, **changes):
    """300 × 500 mm with a 300 × 1.2 mm laminate; 50 kNm acts at bonding."""
    keys = beam(
        permanent=50 / 4.5,
        variable=(factored - 60) / 1.6 / 4.5,
        section={"height": "500 mm"},
        concrete={"strength": "25 MPa"},
        bars=[bars(steel, 450)],
        catalog=catalog("laminate", 300, 1.2, 165e3, 2805, 0.017),
        design=[flexure("P", 0, 6000)],
    )
    return changed(keys, **changes)


def test_an_over_reinforced_beam_crushes_and_fails():
    found = checked(beam_b(3000, 400))["flexure"]
    assert not found["passed"]
    assert 312 <= round(found["capacity"]) <= 316
    assert set(worked(found, "φ")) == {0.65}
    assert 261 <= round(worked(found, "depth of the neutral axis")[-1]) <= 263


def test_a_section_with_no_equilibrium_has_no_capacity_and_says_why(tmp_path):
    keys = beam_b(3000, 400)
    result = optimizer.check(changed(keys, loads=[*keys["loads"], axial(-10_000)]))
    found = by_id(result.to_dict()["designs"][0]["checks"])["flexure"]
    assert (result.works, found["passed"], found["capacity"], found["utilisation"]) == (
        False,
        False,
        None,
        None,
    )
    assert "no strain plane" in found["note"]

    result.save(tmp_path)
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "results.xlsx", data_only=True)
        for row in sheet.values
        for cell in row
    ]
    assert not {"#NUM!", "#DIV/0!", "#VALUE!", "nan", "inf"} & set(map(str, cells))


@pytest.mark.parametrize(
    ("face", "d_fv", "V_f"), [("sides", 100, 0), ("sides", 400, 46.3), ("u-wrap", 400, 54.3)]
)
def test_short_shear_strips_earn_nothing_and_never_less(face, d_fv, V_f):
    keys = beam_b(
        1000,
        section={"shape": "tee", "flange_width": "600 mm", "flange_thickness": f"{450 - d_fv} mm"},
        catalog=beam()["catalog"],
        design=[shear("Fabric", 0, 6000, face=face, width=100, spacing=200)],
    )
    assert worked(checked(keys)["shear"], "V_f")[0] / 1e3 == pytest.approx(V_f, abs=0.05)


@pytest.mark.parametrize("modulus", ["165 GPa", "165000 MPa", "23931 ksi"])
def test_the_unit_stated_is_the_unit_computed(modulus):
    keys = beam(catalog=catalog("laminate", 100, 1.2, modulus, 2805, 0.017), design=[flexure("P", 0, 6000)])
    assert worked(checked(keys)["flexure"], "ε_fd") == pytest.approx([0.00505], abs=5e-6)


def test_a_modulus_in_the_wrong_unit_is_refused():
    with pytest.raises(optimizer.InputError, match="modulus"):
        optimizer.run(beam(catalog=catalog("laminate", 100, 1.2, "165 MPa", 2805, 0.017)))


def test_a_soffit_laminate_earns_nothing_over_a_pier():
    keys = beam(
        "mean",
        member={"spans": ["8 m", "8 m"]},
        bars=[bars(942, 550), bars(600, 50)],
        loads=[uniform("permanent", 25)],
    )
    bare = verdicts(keys)["flexure"]
    strengthened = verdicts(changed(keys, design=[flexure("Plate 100", 0, 16000, count=2)]))["flexure"]
    assert (bare["demand"], bare["x_mm"], bare["passed"]) == (pytest.approx(200), 8000, False)
    assert (strengthened["demand"], strengthened["capacity"]) == pytest.approx((200, bare["capacity"]))


def test_a_result_does_not_depend_on_what_ran_before():
    def outcome(strength):
        content = optimizer.run(beam(variable=26, concrete={"strength": f"{strength} MPa"}), top=3).to_dict()
        return changed(content, search={"seconds": None})

    first, other, again = map(outcome, (25, 40, 25))
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(outcome, (25, 40, 25))) == [first, other, first]
    assert first == again != other


def distance_to_crack(keys, part):
    return verdicts(changed(keys, design=[part]))["end-length"]["capacity"]


@pytest.mark.parametrize(("sign", "face", "M_cr"), [(1, "soffit", 79.0), (-1, "top", 122.0)])
def test_a_tee_cracks_at_another_moment_on_each_face(sign, face, M_cr):
    """The moment rises by 100 kNm a metre."""
    keys = beam(
        "mean",
        section={"shape": "tee", "height": "650 mm", "flange_width": "800 mm", "flange_thickness": "150 mm"},
        concrete={"tensile_strength": "3 MPa"},
        bars=[bars(2000, 600), bars(2000, 50)],
        loads=[{"kind": "permanent", "point": f"{200 * sign} kN", "at": "3 m"}],
    )
    assert distance_to_crack(keys, flexure("Fabric", 0, 6000, face=face)) / 10 == pytest.approx(
        M_cr, abs=0.05
    )


@pytest.mark.parametrize(("tension", "M_cr"), [(0, 54), (180, 36)])
def test_axial_tension_brings_the_last_crack_nearer(tension, M_cr):
    loads = [{"kind": "permanent", "point": "200 kN", "at": "3 m"}, axial(tension)]
    keys = beam("mean", concrete={"tensile_strength": "3 MPa"}, loads=loads)
    assert distance_to_crack(keys, flexure("Fabric", 0, 6000)) / 10 == pytest.approx(M_cr)


def test_the_strain_at_bonding_is_not_the_frps():
    found = checked(beam_b(1000))["flexure"]
    eps_bi, eps_f = worked(found, "ε_bi")[0], worked(found, "FRP: strain")[0]
    assert eps_bi == pytest.approx(0.000714, abs=5e-7)
    assert (eps_f, eps_f + eps_bi) == pytest.approx((0.00461, 0.00532), abs=5e-6)
    assert worked(found, "φ")[0] == pytest.approx(0.857, abs=5e-4)
    assert found["capacity"] == pytest.approx(257.6, abs=0.05)


def test_three_laminates_do_not_fit_a_narrow_soffit():
    keys = beam(section={"width": "250 mm"}, design=[flexure("Plate 80", 0, 6000, count=3, gap=10)])
    assert failed(verdicts(keys)) >= {"fit-width", "fit-gap"}


def test_the_envelope_keeps_the_step_at_an_axle_and_the_peak():
    vehicle = {"kind": "traffic", "axles": ["100 kN", "100 kN"], "spacings": ["1.2 m"]}
    envelopes = optimizer.assess(beam("mean", member={"spans": ["10 m"]}, loads=[vehicle])).to_dict()[
        "envelopes"
    ]
    x, traffic = envelopes["x_mm"], envelopes["traffic"]
    assert np.interp([0, 500], x, traffic["V_max_kN"]) == pytest.approx([188, 178])
    assert max(traffic["M_max_kNm"]) == pytest.approx(441.8)
    assert abs(x[np.argmax(traffic["M_max_kNm"])] - 5000) == pytest.approx(300)
