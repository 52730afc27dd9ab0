"""What must hold for any column, on seeded ones."""

import random
from dataclasses import replace

import numpy as np
import pytest
from piers import INPUTS, checks, force, prepared, random_column

from optimizer import members
from optimizer.costing import bill
from optimizer.members.column.search import RADII

CODES = ("aci-440.2r-17", "cnr-dt-200-r1")


def peer_section(column, concrete_law, steel_strength):
    """In structuralcodes, with the front at the top and the origin in the middle."""
    from shapely import Point, box
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import ElasticPlasticMaterial, GenericMaterial
    from structuralcodes.sections import BeamSection

    width, height = column.section.width, column.section.height
    shape = (
        Point(0, 0).buffer(width / 2, 16)
        if column.is_round
        else box(-width / 2, -height / 2, width / 2, height / 2)
    )
    geometry = SurfaceGeometry(shape, GenericMaterial(2400, concrete_law), concrete=True)
    steel = ElasticPlasticMaterial(200e3, steel_strength, 7850, eps_su=1.0)
    for bars, places in zip(column.bars, column.places, strict=True):
        for across, depth in places:
            geometry = add_reinforcement(geometry, (across, height / 2 - depth), bars.diameter, steel)
    return BeamSection(geometry, integrator="marin").section_calculator


@pytest.mark.parametrize("seed", range(6))
def test_the_bare_eurocode_diagram_agrees_with_structuralcodes(seed):
    peer_laws = pytest.importorskip("structuralcodes.materials.constitutive_laws")
    analysis = prepared(random_column(random.Random(seed), CODES[1])).analysis
    column, section = analysis.column, analysis.bendings("uls")[0].section
    f_cd, diagram = column.concrete.strength / 1.5, analysis.bare(section)
    peer = peer_section(column, peer_laws.ParabolaRectangle(f_cd), 420 / 1.15)

    for share in (0.1, 0.4, 0.75):
        N = share * f_cd * section.area
        M = abs(peer.calculate_bending_strength(n=-N).m_y)
        assert diagram.at(M / N) == pytest.approx(N, rel=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_the_bare_aci_diagram_agrees_with_structuralcodes(seed):
    """The peer integrates the block over a strain plane. The displaced concrete and φ are added by hand."""
    peer_laws = pytest.importorskip("structuralcodes.materials.constitutive_laws")
    analysis = prepared(random_column(random.Random(seed))).analysis
    column, section = analysis.column, analysis.bendings("uls")[0].section
    f_c, h, d = column.concrete.strength, section.depth, section.farthest.depth
    beta = min(0.85, 0.85 - 0.05 * (f_c - 28) / 7)
    edge = -0.003 * (1 - beta)
    block = peer_laws.UserDefined([-0.004, edge - 1e-8, edge, 0, 1], [-0.85 * f_c, -0.85 * f_c, 0, 0, 0])
    peer, diagram = peer_section(column, block, 420), analysis.bare(section)

    for axis in (0.55 * d, 0.75 * d, 0.95 * d):
        plane = peer.integrate_strain_profile([-0.003 * (1 - h / 2 / axis), -0.003 / axis, 0])
        covered = [
            (np.clip((beta * axis - bar.depth) / 20 + 0.5, 0, 1) * bar.area, bar.depth)
            for bar in section.bars
        ]
        N = -plane.n - sum(0.85 * f_c * area for area, _ in covered)
        M = abs(plane.m_y) - sum(0.85 * f_c * area * (h / 2 - depth) for area, depth in covered)
        phi = np.interp(0.003 * (d / axis - 1), [0.0021, 0.0051], [0.65, 0.9])
        assert diagram.at(M / N) == pytest.approx(min(phi * N, diagram.greatest), rel=0.01)


def test_the_confined_planes_agree_with_a_sum_of_fibres():
    from optimizer.codes.common.aci_440.confinement import confined_law

    section = prepared(random_column(random.Random(1))).analysis.bendings("uls")[0].section
    f_c, E_c, E_2, face, axis = 25.0, 23_500.0, 1400.0, 0.007, 0.7 * section.depth
    depth = (np.arange(4000) + 0.5) * section.depth / 4000
    width = 2 * np.sqrt(depth * (section.depth - depth)) if section.is_round else section.width
    strain = np.maximum(face * (1 - depth / axis), 0)
    curved = E_c * strain - (E_c - E_2) ** 2 * strain**2 / (4 * f_c)
    fibres = (
        np.where(strain < 2 * f_c / (E_c - E_2), curved, f_c + E_2 * strain) * width * section.depth / 4000
    )

    found = section.forces(confined_law(f_c, E_c, E_2, face), [], face, np.array([axis]))

    assert np.ravel(found) == pytest.approx([fibres.sum(), fibres @ (section.depth / 2 - depth)], rel=2e-3)


@pytest.mark.parametrize("code", CODES)
def test_a_jacket_never_lowers_a_strength(code):
    gains = 0
    for seed in range(15):
        member = prepared(random_column(random.Random(seed), code))
        bare = checks(member)
        for layers in (1, 2, 4, 8):
            jacketed = checks(member, layers)
            for name in bare.keys() & {"axial", "axial-sideways", "shear"}:
                assert jacketed[name].utilisation <= bare[name].utilisation + 1e-9
            gains += jacketed["axial"].utilisation < 0.95 * bare["axial"].utilisation
    assert gains > 10


@pytest.mark.parametrize("braced", [True, False])
def test_a_longer_column_is_never_stronger(braced):
    weakened = 0
    for seed in range(8):
        keys = random_column(random.Random(seed))
        scenario = prepared(keys | {"column": {"height": "2 m", "braced": braced}}).scenario
        used = []
        for length in (1000.0, 2000.0, 2700.0, 3500.0, 5000.0, 9000.0):
            column = replace(scenario.member, effective_length=length, sideways_length=length)
            member = members.prepare(replace(scenario, member=column))
            used.append(
                [
                    found[name].utilisation
                    for n in (0, 4)
                    if (found := checks(member, n))
                    for name in ("axial", "axial-sideways")
                ]
            )
        assert (np.array(used[1:]) >= np.array(used[:-1]) - 1e-9).all()
        weakened += used[-1][0] > 1.05 * used[0][0]
    assert weakened > 4


def test_no_column_passes_above_the_greatest_force():
    """φP_n,max is worked here from ACI 440.2R-17, 12.1, with no cap on the strain, which can only lower it."""
    for seed in range(25):
        chance = random.Random(seed)
        keys, layers = random_column(chance), chance.randrange(0, 7)
        column = prepared(keys).scenario.member
        (b, h), f_c = sorted((column.section.width, column.section.height)), column.concrete.strength
        A_g, A_st = b * h * (np.pi / 4 if column.is_round else 1), sum(bars.area for bars in column.bars)
        share = 1 - (b / h * (h - 60) ** 2 + h / b * (b - 60) ** 2) / (3 * (A_g - A_st))
        kappa, D = (1, b) if column.is_round else (share * (b / h) ** 2, np.hypot(b, h))
        f_cc = f_c + 0.95 * 3.3 * kappa * 2 * 227_527 * layers * 0.33 * 0.55 * 0.95 * 0.0167 / D
        greatest = 0.8 * 0.65 * (0.85 * f_cc * (A_g - A_st) + 420 * A_st) / 1e3
        moment = chance.choice([0, 0, 5, 30])
        loads, rules = (
            [force("variable", 1.001 * greatest / 1.6, moment)],
            {"second_order": chance.random() < 0.5},
        )

        assert not checks(prepared(keys | {"loads": loads, "rules": rules}), layers)["axial"].passed


@pytest.fixture(scope="module")
def fabrics(tmp_path_factory):
    path = tmp_path_factory.mktemp("fabrics") / "fabrics.csv"
    rows = "Supplier E,E Light,sheet,carbon,300,0.17,235000,3800,1.5,9\n"
    rows += "Supplier F,F Glass,sheet,glass,500,1.0,26000,560,2.2,14\n"
    path.write_text((INPUTS / "column-products.csv").read_text("utf-8").rstrip() + "\n" + rows, "utf-8")
    return {"files": [str(path)]}


def test_the_search_equals_brute_force(fabrics):
    outcomes = set()
    for seed in range(14):
        chance = random.Random(100 + seed)
        keys = random_column(chance, CODES[seed % 2]) | {"catalog": fabrics, "search": {"max_layers": 4}}
        keys["loads"][1]["shear"] = f"{chance.choice([1, 100, 160])} kN"
        member = prepared(keys)
        scenario, column = member.scenario, member.scenario.member
        cheapest = {}
        for product in scenario.products:
            for radius in [0.0] if column.is_round else [r for r in RADII["si"] if r <= 30]:
                for jacket in (column.jacket(product, layers, radius) for layers in range(1, 5)):
                    if all(check.passed for check in member.check([jacket]).results()):
                        cost = bill.of_design([jacket], scenario)[1].cost.total
                        cheapest[product.name] = min(cost, cheapest.get(product.name, np.inf))
        adequate = all(check.passed for check in member.check([]).results())

        ranked = member.search().rank(10)

        expected = [0.0] if adequate else sorted(cheapest.values())
        assert [solution.cost for solution in ranked] == pytest.approx(expected), seed
        outcomes.add("adequate" if adequate else bool(cheapest))
    assert outcomes == {"adequate", True, False}


def test_elastic_stresses_of_an_uncracked_section_are_those_by_hand():
    keys = random_column(random.Random(2)) | {"section": {"shape": "circle", "diameter": "500 mm"}}
    section = prepared(keys | {"bars": keys["bars"][:1]}).analysis.bendings("uls")[0].section
    added = [((200e3 / 25e3 - 1) * bar.area, bar.depth - 250) for bar in section.bars]
    area = np.pi * 250**2 + sum(size for size, _ in added)
    inertia = np.pi * 250**4 / 4 + sum(size * arm**2 for size, arm in added)

    concrete, _ = section.elastic_stresses(25e3, np.array([2e6]), np.array([60e6]))

    assert concrete == pytest.approx(2e6 / area + 60e6 * 250 / inertia, rel=2e-3)
