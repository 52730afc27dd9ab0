"""I-girders against the reference cases, tabulated properties, hand calculations and a model of fibres."""

import numpy as np
import pytest
from decks import FOOT, INCH, KIP, KIP_FT, KSI
from i_girders import CASES, DRAPED, STRAIGHT, STRAND, analysis_of, at, struck, type_iv
from scipy.optimize import brentq, fsolve

from optimizer import members
from optimizer.codes.aashto import service
from optimizer.codes.common import solves
from optimizer.inputs.scenario import load
from optimizer.mechanics import two_stages
from optimizer.members.beam import notes

LEVELS = {"inventory": "inventory", "operating": "operating", "SU7": "su7", "EV3": "ev3"}


@pytest.fixture(scope="module")
def draped():
    return analysis_of(type_iv())


def factor_at(analysis, tendons, feet, check, row):
    """The rating factor of one check at one station, from the forces of one row of the rating table."""
    scenario = analysis.scenario
    (rated,) = (load for load in scenario.rating.loads if row in (load.name, load.group))
    keys = type_iv(rating={"target": rated.group}, tendons=tendons)
    aimed = analysis_of(keys)

    def excess(factor):
        section = at(
            aimed.scaled(dict.fromkeys(aimed.rated_loads, 0.0) | {rated.vehicles[0].name: factor}), feet
        )
        return next(iter(getattr(aimed.code, check).strength(section, None))).utilisation.item() - 1

    return brentq(excess, 0.5, 4.0, xtol=1e-4)


@pytest.mark.parametrize(
    ("name", "area", "above_soffit", "inertia"),
    [
        ("I", 276, 12.59, 22_750),
        ("II", 369, 15.83, 50_980),
        ("III", 560, 20.27, 125_390),
        ("IV", 789, 24.73, 260_730),
    ],
)
def test_the_types_have_their_tabulated_properties(name, area, above_soffit, inertia):
    """Types II to IV are in civilpy 0.6.1 too. Type I is recalled."""
    section = load(type_iv(section={"type": name}, tendons=[STRAIGHT])).member.section
    girder = two_stages.girder_alone(section)
    found = girder.area / INCH**2, (section.height - girder.centroid) / INCH, girder.inertia / INCH**4
    assert found == pytest.approx((area, above_soffit, inertia), rel=1e-3)


def test_the_recalled_example_a3_is_met():
    """Its note allows strain compatibility 3 % on the strength and 5 % on the ratings."""
    expected = CASES["mbe-a3"]["expected"]
    tendons = [STRAND | {"area": "4.896 in2", "above_soffit": "3.75 in"}]
    analysis = analysis_of(type_iv(tendons=tendons))
    middle = at(analysis, 40)
    state = analysis.code.flexure.at_failure(middle, None)
    assert analysis.scenario.vehicles[0].share == pytest.approx(expected["g_moment_interior"], rel=0.01)
    assert (
        pytest.approx(expected["hl93_midspan_per_girder_kipft"], rel=0.01)
        == middle.forces("traffic").M / KIP_FT
    )
    assert state.moment / KIP_FT == pytest.approx(expected["Mn_kipft"], rel=0.03)
    assert state.layer_stress(0) / KSI == pytest.approx(expected["fps_ksi"], rel=0.03)
    # The block's depth is that of the slab's own concrete, whatever β1 the transformed section has.
    a = 0.85 * expected["c_in"] * state.layer_stress(0) / KSI / expected["fps_ksi"]
    assert 2 * state.concrete_depth / INCH == pytest.approx(a, rel=0.01)
    found = {
        level: factor_at(analysis, tendons, 40, "flexure", level) for level in expected["rf_flexure_midspan"]
    }
    assert found == pytest.approx(expected["rf_flexure_midspan"], rel=0.05)


def test_the_draped_girder_is_met(draped):
    case, station, middle = CASES["draped-girder"], at(draped, 16), at(draped, 40)
    tendons, concrete = [STRAIGHT, DRAPED], draped.code.shear.concrete
    found = {
        "rf_flexure_midspan": {
            name: factor_at(draped, tendons, 40, "flexure", row) for name, row in LEVELS.items()
        },
        "composite_Sb_in3": middle.properties.W.item() / INCH**3,
        "rf_service_III_midspan": service.rating_factors(0.8, middle).item(),
        "Vp_kip": concrete.draped_shear(station).item() / KIP,
        "dv_at_station_in": concrete.depth(station).item() / INCH,
        "rf_shear_general_at_station": {
            name: factor_at(draped, tendons, 16, "shear", row) for name, row in LEVELS.items()
        },
    }
    assert found.keys() == case["expected"].keys()
    for key, expected in case["expected"].items():
        # Only the strength in flexure is worked out otherwise than in the reference.
        allowed = case["tolerance_pct"] / 100 if key == "rf_flexure_midspan" else 0.01
        assert found[key] == pytest.approx(expected, rel=allowed), key
    assert notes.girder.service_iii(draped).factor == pytest.approx(1.211, rel=0.01)


def test_service_iii_is_under_hl_93_whatever_the_target(draped):
    legal = analysis_of(type_iv(rating={"target": "legal"}, target_rating=0.7))
    assert notes.girder.service_iii(legal).factor == pytest.approx(
        notes.girder.service_iii(draped).factor, 1e-3
    )
    severe = notes.girder.service_iii(analysis_of(type_iv(exposure="aggressive"))).check
    assert severe.capacity == pytest.approx(0.0948 * 5**0.5 * KSI)


def in_two_stages(M_1, M_2, strands, cracked):
    """Strains of the soffit and of the slab's top, from fibres in kip and inches. Strands are (area, depth)."""
    y = (np.arange(6350) + 0.5) / 100
    girder = y > 9.5
    width = np.where(y < 8.5, 102.0, np.interp(y - 9.5, (0, 8, 14, 37, 46, 54), (20, 20, 8, 8, 26, 26)))
    EA = np.where(girder, 4070.0, 3640.0) * width / 100
    (area, depth), basis = np.array(strands).T, np.array([np.ones_like(y), y])
    stiffness, steel = (basis * EA * girder) @ basis.T, np.array([np.ones_like(depth), depth])
    prestressed = np.linalg.solve(stiffness, -steel @ (160 * area))
    first = prestressed + np.linalg.solve(stiffness + (steel * 28500 * area) @ steel.T, [0, M_1])

    def unbalanced(scaled):
        plane = scaled * (1e-3, 1e-5)
        strain = plane @ basis - (first @ basis) * ~girder
        force = EA * (np.minimum(strain, 0) if cracked else strain)
        return (
            basis @ force + steel @ (area * (160 + 28500 * (plane - prestressed) @ steel)) - [0, M_1 + M_2]
        ) / 1e3

    plane = fsolve(unbalanced, [-0.5, 1.0]) * (1e-3, 1e-5)
    return plane @ [1, 63.5], plane[0] - first[0]


@pytest.mark.parametrize(("later", "cracked"), [(0, False), (1200, False), (2400, True), (3000, True)])
def test_the_elastic_section_agrees_with_fibres_in_two_stages(draped, later, cracked):
    middle, first, E_c = at(draped, 40), 1.91 * 80**2 / 8, 4070 * KSI
    soffit, top = in_two_stages(12 * first, 12 * later, [(3.672, 60.5), (1.224, 57.5)], cracked)
    state = solves.elastic(
        middle,
        "",
        E_c,
        (first + later) * KIP_FT,
        0.0,
        cracked=cracked,
    )
    assert state.strain_at(middle.h) == pytest.approx(soffit, rel=0.01, abs=4e-6)
    assert state.top_strain - middle.properties.f_slab / E_c == pytest.approx(top, rel=0.02, abs=6e-6)


def test_the_soffits_stress_and_the_cracking_moment_take_both_stages(draped):
    """By hand, with the tabulated A = 789 in² and S = 10,543 in³, and the reference's composite 17,480 in³."""
    middle, P, M_1 = at(draped, 40), 4.896 * 160, 1.91 * 80**2 / 8 * 12
    f_cpe = P / 789 + P * (24.73 - 3.75) / 10_543
    stress = -f_cpe + M_1 / 10_543 + 0.453 * 80**2 / 8 * 12 / 17_480
    assert middle.face_stress("permanent") / KSI == pytest.approx(stress, abs=0.003)
    M_cr = (1.6 * 0.24 * 5**0.5 + 1.1 * f_cpe) * 17_480 - M_1 * (17_480 / 10_543 - 1)
    assert draped.code.flexure._cracking_moment(middle) / (KIP * INCH) == pytest.approx(M_cr, rel=0.005)


def test_the_self_weight_is_that_of_the_real_concrete_and_acts_on_the_girder_alone():
    keys = type_iv(member={"add_self_weight": True}, concrete={"unit_weight": "150 pcf"}, loads=None)
    weight = (789 + 20 + 102 * 8.5) / 144 * 0.15
    assert pytest.approx(weight * 80**2 / 8, rel=1e-4) == at(analysis_of(keys), 40).properties.M_1 / KIP_FT


def test_draped_strands_help_only_the_shear_that_they_oppose(draped):
    """Harped at midspan, they add to the reversed shear there. Between two harp points they carry none."""
    single = analysis_of(
        type_iv(tendons=[STRAIGHT, DRAPED | {"drape": {"harp": "40 ft", "above_soffit": "44 in"}}])
    )
    V_p = 1.224 * 160 * np.sin(np.arctan(38 / 480)) * KIP
    help_at = single.code.shear.concrete.draped_shear
    assert [help_at(at(single, x)).item() for x in (10, 70, 40)] == pytest.approx([V_p, V_p, -V_p], rel=1e-4)
    assert draped.code.shear.concrete.draped_shear(at(draped, 36)) == 0


def test_draped_strands_count_in_tension_only_below_mid_height(draped):
    areas = [at(draped, x).properties.A_s.item() / INCH**2 for x in (13.5, 40)]
    assert areas == pytest.approx([4.896, 4.896])
    assert at(draped, 6.5).properties.in_tension.ravel().tolist() == [True, False]
    assert at(draped, 16).properties.bar_depth[1] / INCH == pytest.approx(63.5 - 25)


def test_cut_strands_come_back_over_their_development_length():
    """It is 1.6 (270 − ⅔ · 160) · 0.5 = 130.7 in, from each end of the 3 ft that are laid bare."""
    analysis = analysis_of(type_iv(cuts=struck(6, length="3 ft")))
    left = [
        at(analysis, x).properties.bar_area[0].item() / (0.153 * INCH**2)
        for x in (40, 41.5, 46.5, 53.5, 33.5)
    ]
    back = 6 * 60 / 130.667
    assert left == pytest.approx([18, 18, 18 + back, 24, 18 + back], rel=1e-4)
    assert pytest.approx(26 * 0.153 * 160) == at(analysis, 40).properties.P / KIP


def test_the_strands_over_a_bearing_count_where_the_crack_crosses_them(draped):
    """The edge is 15 in from their end, and they lie 3 in high. The draped ones are above mid-height."""
    edge = at(draped, 0.5)
    theta = draped.code.shear.concrete.web(edge, "uls").theta
    (outcome,) = draped.code.chord.strength(edge, None)
    assert outcome.capacity / KIP == pytest.approx(3.672 * 160 * (15 + 3 / np.tan(np.radians(theta))) / 30)


def test_each_further_cut_strand_lowers_the_rating():
    generator, factors = np.random.default_rng(18), []
    place = f"{generator.uniform(25, 55):.1f} ft"
    for count in (1, 4, 12):
        factors.append(members.prepare(load(type_iv(cuts=struck(count, place)))).ratings(())[0])
    flexure = [row.by_check["flexure"] for row in factors]
    assert flexure[0] > flexure[1] > flexure[2] > 0
    assert factors[2].x == pytest.approx(float(place.split()[0]) * FOOT, abs=300)
