"""New members through `check`: the study's unsafe errata, hand calculations, and what must fail."""

from math import pi, sqrt

import pytest
from beams import mm, uniform
from new_members import cast, checks_of, failed, member, worked

import optimizer
from optimizer import InputError

STUDY = {"rules": {"environment": "off"}, "stirrups": {"diameter": "5 mm"}}
TEE = {"shape": "tee", "flange_width": "1000 mm", "flange_thickness": "120 mm"}


def pull(kind, kN):
    return {"kind": kind, "axial": f"{kN} kN"}


def own_bars(folder, fibre, diameter, area, modulus, strength, more=""):
    file = folder / "bars.csv"
    head = "manufacturer,product,kind,fibre,diameter [mm],area [mm2],modulus [MPa],strength [MPa],value type"
    file.write_text(
        f"{head}\nOwn,Generic own,rebar,{fibre},{diameter},{area},{modulus},{strength},{more}\n", "utf-8"
    )
    return {"files": [str(file)], "shipped": []}


@pytest.mark.parametrize(("area", "passes"), [(188, False), (209.5, True)])
def test_erratum_1_bars_past_balance_do_not_reach_their_strength(tmp_path, area, passes):
    """Beam 2 of Table A.3 takes 63.98 kNm. The study gives it 188 mm² of AFRP, where it needs 209."""
    checks = checks_of(
        member(
            63.98 / 1.4 / 4.5,
            0,
            section={"width": "140 mm", "height": "450 mm"},
            concrete={"strength": "25 MPa"},
            catalog=own_bars(tmp_path, "aramid", 11, area / 2, 82700, 1172),
            design=[cast("own", 2, depth="405 mm")],
            **STUDY,
        )
    )
    assert checks["flexure"]["demand"] == pytest.approx(63.98)
    assert (checks["flexure"]["passed"], checks["flexure"]["note"]) == (passes, "the concrete crushes")


def test_erratum_2_the_long_term_deflection_is_three_times_the_immediate_one():
    """Beam 5 with 2 × 16 mm GFRP sags 5.28 mm at once. Twice that is within 11.6 mm; three times is not."""
    check = checks_of(
        member(
            9.691,
            0,
            member={"spans": ["2.9 m"]},
            section={"width": "140 mm", "height": "300 mm"},
            concrete={"strength": "25 MPa"},
            design=[cast("GFRP bar 16", 2, 2900)],
            **STUDY,
        )
    )["deflection"]
    assert check["demand"] == pytest.approx(3 * 5.28, rel=0.015)
    assert check["demand"] * 2 / 3 < check["capacity"] == pytest.approx(11.6)
    assert not check["passed"]


def pretensioned(eccentricity, **changes):
    """The study's beam with four AFRP tendons, straight and in two layers, under M_g = 96 and M_q = 14 kNm."""
    return member(
        12,
        1.75,
        member={"spans": ["8 m"]},
        section={"width": "150 mm", "height": "700 mm", "cover": "20 mm"},
        stirrups={"diameter": "5 mm"},
        rules={"humidity": 0.75, "creep_factor": 0.68, "loading_days": 30} | changes.pop("rules", {}),
        design=[
            cast("AFRP tendon 15.2", 2, 8000, layers=2, depth=mm(367.6 + eccentricity), prestress="50 %")
        ],
        **changes,
    )


def test_erratum_3_decompression_is_checked_at_the_eccentricity_as_built():
    """P = M/(e + W/A): 239.9 kN at e = 301 mm, as the study sized it, but 280.2 kN at the 241 mm that it built."""
    sized, built = (checks_of(pretensioned(e))["decompression"] for e in (301, 241))
    assert (sized["demand"], built["demand"]) == pytest.approx((239.9, 280.2), abs=0.1)
    # Table 5.4 has 226.2 kN, of which friction took about 0.9 kN. Straight tendons have none.
    assert sized["capacity"] == pytest.approx(227.1, rel=0.003)
    assert not built["passed"]
    # The losses follow the eccentricity too: by hand, P_a = 332.4, P_1 = 322.1 kN and σ_cp = 2.27 MPa.
    assert built["capacity"] == pytest.approx(
        322.1 * 0.804 - 40.15 * (0.6 + 0.804 * 1.48 * 2.27 / 30.67), rel=0.003
    )


def test_erratum_12_bars_that_would_snap_at_the_first_crack_fail():
    """2 × 8 mm GFRP in 150 × 450 mm carry M_d,min, but not the 22 kNm at which the section cracks."""
    section = {"width": "150 mm", "height": "450 mm"}
    checks = checks_of(member(0.8, 0, section=section, design=[cast("GFRP bar 8", 2)], **STUDY))
    assert checks["minimum-moment"]["demand"] == pytest.approx(15.2, abs=0.06)
    assert checks["flexure"]["capacity"] < 22.0
    assert checks["minimum-area"]["demand"] == pytest.approx(2.3 * 150 * 411 / 552)
    assert failed(checks) == {"minimum-area", "minimum-reserve"}


def test_erratum_12_holds_where_a_wide_flange_is_in_tension():
    """The bars give the least area and the least moment, but less than the moment that cracks the flange."""
    section = TEE | {"flange_width": "1500 mm", "flange_thickness": "150 mm"}
    design = [cast("GFRP bar 12.5", 8, 3000, face="top")]
    cantilever = {"spans": ["3 m"], "ends": ["fixed", "free"]}
    checks = checks_of(member(3, 1, section=section, member=cantilever, design=design))
    # Web and outstands have 180,000 mm² each, so the centroid lies 187.5 mm below the top.
    inertia = 300 * 600**3 / 12 + 1200 * 150**3 / 12 + 2 * 180e3 * 112.5**2
    M_cr = 1.2 * 0.3 * 30 ** (2 / 3) * inertia / 187.5 / 1e6
    assert checks["flexure"]["capacity"] < M_cr
    assert checks["minimum-reserve"]["demand"] == pytest.approx(1.2 * M_cr)
    assert failed(checks) == {"minimum-reserve"}


@pytest.mark.parametrize(("kN", "section"), [(-9000, {}), (9000, TEE), (9000, {"shape": "slab"})])
def test_tendons_earn_nothing_under_an_axial_force_outside_a_tie(kN, section):
    """The concrete alone crushes at 3,280 kN, and the tendons rupture at 1,080 kN."""
    design = [cast("CFRP tendon 15.2", 2, face=face, prestress="50 %") for face in ("soffit", "top")]
    keys = member(section=section, loads=[pull("permanent", kN)], design=design)
    assert "covered" in failed(checks_of(keys))


def test_straight_tendons_crack_the_top_of_the_ends_at_transfer():
    checks = checks_of(pretensioned(301))
    P_1, A, W = 319.2e3, 150 * 700, 150 * 700**2 / 6  # Table 5.3, without its friction
    assert checks["transfer-tension"]["demand"] == pytest.approx(P_1 * (301 / W - 1 / A), rel=0.005)
    assert checks["transfer-compression"]["demand"] == pytest.approx(P_1 * (301 / W + 1 / A), rel=0.005)
    assert "transfer-tension" in failed(checks)
    young = checks_of(pretensioned(301, rules={"release_strength": 0.6}))
    assert young["transfer-compression"]["capacity"] == pytest.approx(0.6 * 18)


def cracked_depth(area, modulus, b, d):
    n_rho = modulus / 26_838 * area / (b * d)
    return d * (sqrt(2 * n_rho + n_rho**2) - n_rho)


@pytest.mark.parametrize(("modulus", "stress"), [("200 GPa", 420), ("45 GPa", 180)])
def test_shear_by_hand(modulus, stress):
    checks = checks_of(member(rules={"stirrup_modulus": modulus}, design=[cast("GFRP bar 20", 4)]))
    V_c = 0.4 * sqrt(30) * 300 * cracked_depth(400 * pi, 41_400, 300, 550)
    assert checks["shear"]["demand"] == pytest.approx(1.4 * 18 * 3)
    assert checks["shear"]["capacity"] == pytest.approx(
        0.75 * (V_c + 50 * pi * stress * 550 / 200) / 1e3, rel=1e-4
    )
    assert checks["shear"]["recalled"]


def test_a_beam_needs_stirrups_unless_shear_is_openly_left_out():
    keys = member(stirrups=None, design=[cast("CFRP bar 20", 4)])
    assert failed(checks_of(keys)) == {"shear", "minimum-stirrups"}
    result = optimizer.check(keys | {"rules": {"shear": "off"}})
    assert result.works
    assert "Not checked: shear," in str(result)
    assert any("Shear is NOT checked" in warning for warning in result.warnings)


def test_no_stirrups_could_save_a_web_that_is_too_thin():
    keys = member(
        350, 0, rules={"shear": "off"}, member={"spans": ["2.5 m"]}, design=[cast("CFRP bar 20", 5, 2500)]
    )
    assert "shear-strut" in failed(checks_of(keys))


@pytest.mark.parametrize(("exposure", "C_E", "crack"), [("interior", 0.8, 0.7), ("exterior", 0.7, 0.5)])
def test_exposure_and_mean_values_lower_the_limits(tmp_path, exposure, C_E, crack):
    catalog = own_bars(tmp_path, "basalt", 20, 314, 50_000, 1000, "mean")
    checks = checks_of(member(exposure=exposure, catalog=catalog, design=[cast("own", 4)]))
    assert checks["frp-stress"]["capacity"] == pytest.approx(0.2 * C_E * 0.85 * 1000)
    assert checks["crack-width"]["capacity"] == crack


def test_an_l_section_works_as_a_tee():
    tee, ell = (
        checks_of(member(section=TEE | {"shape": s}, design=[cast("CFRP bar 16", 4)])) for s in ("tee", "ell")
    )
    assert ell == tee
    # The concrete is far from crushing, so the lever arm lies between d less a third and half of x.
    x, force = worked(ell["flexure"], "depth of the neutral axis"), 256 * pi * 2070 / 1.25
    assert force * (552 - x / 2) < 1e6 * ell["flexure"]["capacity"] < force * (552 - x / 3)


def test_a_cantilever_by_hand():
    """It cracks under 67.5 kNm. With Bischoff's inertia, v = 3 w L⁴/(8 E I)."""
    keys = member(
        15,
        0,
        member={"spans": ["3 m"], "ends": ["fixed", "free"]},
        section={"height": "500 mm"},
        rules={"inertia": "bischoff"},
        design=[cast("GFRP bar 20", 5, 3000, face="top")],
    )
    x, I_g = cracked_depth(500 * pi, 41_400, 300, 450), 300 * 500**3 / 12
    I_cr = 100 * x**3 + 41_400 / 26_838 * 500 * pi * (450 - x) ** 2
    r = 1.5 * 0.3 * 30 ** (2 / 3) * I_g / 250 / 67.5e6
    inertia = I_cr / (1 - (1.72 - 0.72 * r) * r**2 * (1 - I_cr / I_g))
    assert checks_of(keys)["deflection"]["demand"] == pytest.approx(
        3 * 15 * 3000**4 / (8 * 26_838 * inertia), rel=1e-3
    )


def test_a_span_that_is_lifted_deflects_as_one_that_is_pressed():
    design = [cast("CFRP bar 12.5", 3, 11_000, face=face) for face in ("soffit", "top")]
    down, up = (checks_of(member(w, 0, member={"spans": ["11 m"]}, design=design)) for w in (14, -14))
    assert up["uplift"]["demand"] == pytest.approx(down["deflection"]["demand"])
    assert "uplift" in failed(up)
    assert "uplift" not in down


def test_bransons_floor_is_a_span_cracked_from_end_to_end():
    """Under a wide flange β_d I_g lies below I_cr. The floor leaves more deflection than Bischoff's formula."""
    keys = {"section": TEE | {"flange_width": "2400 mm"}, "design": [cast("CFRP bar 16", 4)]}
    branson, bischoff = (
        checks_of(member(22, 0, rules={"inertia": name}, **keys))["deflection"]
        for name in ("branson", "bischoff")
    )
    x = cracked_depth(256 * pi, 152_000, 2400, 552)
    I_cr = 800 * x**3 + 152_000 / 26_838 * 256 * pi * (552 - x) ** 2
    assert branson["demand"] == pytest.approx(3 * 5 * 22 * 6000**4 / (384 * 26_838 * I_cr), rel=2e-3)
    assert branson["demand"] > bischoff["demand"]


def test_a_fixed_span_shares_its_inertia_with_the_supports():
    design = [cast("CFRP bar 16", 3, 9000), cast("CFRP bar 16", 6, 9000, face="top")]
    check = checks_of(member(30, 0, member={"spans": ["9 m"], "ends": ["fixed", "fixed"]}, design=design))[
        "deflection"
    ]
    lines = (line for step in check["working"] for line in step["lines"])
    span, support, *_, mixed = (line["value"] for line in lines if line["symbol"] == "I_eff")
    assert mixed == pytest.approx(0.7 * span + 0.3 * support)
    assert check["demand"] == pytest.approx(3 * 30 * 9000**4 / (384 * 26_838 * mixed), rel=2e-3)


def test_the_variable_load_adds_the_step_from_uncracked_to_cracked():
    """45 kNm of permanent load leave the beam whole, and 135 kNm crack it."""
    check = checks_of(member(10, 20, design=[cast("CFRP bar 16", 4)]))["deflection-variable"]
    per_load = 5 * 6000**4 / (384 * 26_838)
    assert check["demand"] == pytest.approx(per_load * (30 / worked(check, "I_eff") - 10 / 5.4e9), rel=1e-3)
    assert check["capacity"] == pytest.approx(6000 / 350)


def test_traffic_counts_in_full_against_the_sustained_limit():
    loads = [uniform("permanent", 10), {"kind": "traffic", "axles": ["60 kN"]}]
    checks = checks_of(member(loads=loads, design=[cast("GFRP bar 20", 5)]))
    assert checks["flexure"]["demand"] == pytest.approx(1.4 * 45 + 1.5 * 90)
    assert checks["frp-fatigue"]["demand"] / checks["frp-stress"]["demand"] == pytest.approx(
        135 / (45 + 0.3 * 90)
    )
    assert "frp-fatigue" in failed(checks)


def test_axial_tension_goes_to_the_bars_and_takes_from_the_strength():
    design = [cast("GFRP bar 20", 5), cast("GFRP bar 20", 3, face="top")]
    plain, pulled = (
        checks_of(member(loads=[uniform("permanent", 12), pull("permanent", kN)], design=design))
        for kN in (0, 50)
    )
    assert pulled["frp-stress"]["demand"] - plain["frp-stress"]["demand"] == pytest.approx(50e3 / (500 * pi))
    assert pulled["shear"]["capacity"] < plain["shear"]["capacity"]
    assert "bars-present" in failed(
        checks_of(member(loads=[pull("permanent", 5), uniform("permanent", 12)], design=design[:1]))
    )


def test_a_tie_by_hand():
    loads, section = [pull("permanent", 200), pull("variable", 100)], {"height": "300 mm"}
    bars = [cast("CFRP bar 16", 3, face=face) for face in ("soffit", "top")]
    checks, area = checks_of(member(loads=loads, section=section, design=bars)), 192 * pi
    assert checks["tension-force"]["demand"] == pytest.approx(210)
    assert checks["tension-force"]["capacity"] == pytest.approx(area * 1.656)
    stress = 120e3 / area
    width = 16 / 15 * stress / 152_000 * min(3 * stress / 2.896, 4 * 300 * 150 / area + 45)
    assert checks["crack-width"]["demand"] == pytest.approx(width, rel=1e-3)
    assert not failed(checks)
    bars[0]["count"] = 4
    assert failed(checks_of(member(loads=loads, section=section, design=bars))) == {"tie-symmetry"}


@pytest.mark.parametrize(
    ("part", "changes", "check"),
    [
        (cast("CFRP bar 25", 5), {}, "fit-width"),
        (cast("CFRP bar 16", 4, gap="20 mm"), {}, "fit-gap"),
        (cast("CFRP bar 16", 4, depth="560 mm"), {}, "fit-cover"),
        (cast("CFRP bar 16", 4, layers=8), {}, "fit-layers"),
        (cast("CFRP bar 16", 4, 5000), {}, "part-length"),
        (cast("CFRP bar 16", 4, face="top"), {}, "flexure"),
        (cast("CFRP bar 16", 4, prestress="40 %"), {}, "covered"),
        (cast("CFRP bar 16", 4), {"section": {"shape": "slab", "width": "1 m"}}, "fit-spread"),
        (cast("CFRP bar 16", 4), {"stirrups": {"spacing": "300 mm"}}, "stirrup-spacing"),
        (cast("CFRP bar 16", 4), {"member": {"spans": ["3 m", "3 m"]}}, "bars-present"),
        (cast("CFRP tendon 15.2", 2, prestress="70 %"), {}, "jacking"),
        (cast("CFRP tendon 15.2", 2, prestress="50 %"), {"member": {"ends": ["fixed", "pinned"]}}, "covered"),
        (cast("CFRP tendon 15.2", 1, prestress="10 %"), {}, "cracking"),
        (cast("", 2) | {"product": "CarboDur S512"}, {"catalog": {"shipped": ["sika"]}}, "covered"),
    ],
)
def test_what_cannot_be_built_or_is_not_covered_fails(part, changes, check):
    assert check in failed(checks_of(member(design=[part], **changes)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bars": [{"area": "900 mm2", "depth": "550 mm", "yield_strength": "500 MPa"}]}, "bars: has no use"),
        ({"search": {"techniques": ["laminate"]}}, "only technique is rebar"),
        ({"fire": {"hot_strength": "1 %"}}, "fire: is not covered"),
        ({"limits": {"cracking": "uncracked"}}, "limits.cracking"),
        ({"search": {"zones": 2}}, "search.zones: has no use"),
        ({"code": "fib-90", "search": {"techniques": ["rebar"]}}, "take the code nbr-6118-frp"),
        ({"code": "fib-90", "section": TEE | {"shape": "ell"}}, "section.shape"),
        ({"code": "fib-90"}, "bars: is missing"),
        ({"design": [cast("GFRP bar 16", 2)] * 2}, "one part for each face"),
        ({"design": [cast("GFRP bar 16", 2, role="shear")]}, 'the role "flexure"'),
        ({"design": [cast("GFRP bar 16", 2, anchorage="mechanical")]}, "anchorage does not belong"),
        ({"design": [cast("GFRP bar 16", 2, depth="100 mm")]}, "the half near its face"),
        ({"design": [cast("GFRP bar 16", 2, depth="600 mm")]}, "the half near its face"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(InputError, match=message):
        optimizer.run(member(**changes))
