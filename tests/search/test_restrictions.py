"""Keep-outs, reserves and exclusions are obeyed, and never make a design cheaper."""

import random
from functools import cache
from math import inf

import pytest
from beams import ACI, FIB, beam, changed, clamp, failed, flexure, keep_out, only, shear, stirrups, verdicts

import optimizer

SURFACES = {"u-wrap": {"soffit", "sides"}, "full-wrap": {"soffit", "sides", "top"}}
SEARCH = {"length_step": "200 mm", "width_step": "150 mm", "max_layers": 3, "gaps": ["0 mm", "100 mm"]}
PRODUCTS = only("Plate 80", "Fabric", "Strip", "Heavy fabric", "Glass")


def weak_beam(code):
    """Short in both flexure and shear."""
    return beam(
        code, 12, 24 if code == ACI else 22, stirrups=[stirrups(30, 250)], search=SEARCH, catalog=PRODUCTS
    )


def designs(code, **changes):
    return optimizer.run(changed(weak_beam(code), **changes), top=5).to_dict()["designs"]


def parts(found):
    return [part for design in found for part in design["parts"]]


def cost(found):
    return round(found[0]["cost"]["total"], 6) if found else inf


@cache
def unrestricted(code):
    found = designs(code)
    assert {part["role"] for part in found[0]["parts"]} >= {"flexure", "shear"}
    return found


@pytest.mark.parametrize("code", [ACI, FIB])
class TestSeeded:
    @pytest.mark.parametrize("seed", range(5))
    def test_no_part_crosses_a_keep_out_and_it_saves_nothing(self, code, seed):
        pick = random.Random(seed)
        face, start = ("soffit", "sides", "top")[seed % 3], pick.uniform(0, 2400)
        end = start + pick.uniform(20, 300)

        found = designs(code, keep_out=[keep_out(face, start=start, end=end)])

        assert cost(found) >= cost(unrestricted(code))
        for part in parts(found):
            if face in SURFACES.get(part["face"], {part["face"]}):
                assert part["end_mm"] <= start or part["start_mm"] >= end

    @pytest.mark.parametrize("seed", range(2))
    def test_a_reserve_is_kept_and_saves_nothing(self, code, seed):
        most = random.Random(seed).uniform(0.93, 0.99)

        found = designs(code, search={"max_utilisation": most})

        assert inf > cost(found) >= cost(unrestricted(code))
        for check in (check for design in found for check in design["checks"]):
            if check["kind"] != "detailing" and not check["id"].startswith("bare-"):
                assert check["utilisation"] <= most + 1e-6

    @pytest.mark.parametrize("seed", range(2))
    def test_an_excluded_product_is_not_used_and_saves_nothing(self, code, seed):
        name = random.Random(seed).choice(unrestricted(code)[0]["parts"])["product"]

        found = designs(code, search={"exclude": [name]})

        assert inf > cost(found) >= cost(unrestricted(code))
        assert name not in {part["product"] for part in parts(found)}


def test_a_keep_out_where_no_part_lies_costs_nothing():
    assert cost(designs(FIB, keep_out=[keep_out("sides", start=2900, end=3100)])) == cost(unrestricted(FIB))


def test_a_keep_out_where_frp_is_needed_leaves_no_design():
    result = optimizer.run(changed(weak_beam(FIB), keep_out=[keep_out("all", start=2900, end=3100)]))
    assert (result.status, result.works) == ("infeasible", False)


@pytest.mark.parametrize(
    ("search", "column", "allowed"),
    [
        ({"include": ["south"]}, "manufacturer", {"South"}),
        ({"include": ["South", "carbon"]}, "product", {"Heavy fabric"}),
        ({"exclude": ["North", "Glass"]}, "product", {"Heavy fabric"}),
        ({"techniques": ["sheet"]}, "technique", {"sheet"}),
        ({"faces": ["soffit", "full-wrap"]}, "face", {"soffit", "full-wrap"}),
    ],
)
def test_the_search_keeps_to_what_it_is_allowed(search, column, allowed):
    found = designs(FIB, search=search)
    assert {
        part[column] for part in parts(found) if column != "face" or part["role"] != "anchorage"
    } == allowed
    assert cost(found) >= cost(unrestricted(FIB))


@pytest.mark.parametrize(
    ("face", "part", "crosses"),
    [
        ("soffit", flexure("Plate 80", 0, 6000), True),
        ("sides", flexure("Plate 80", 0, 6000), False),
        ("soffit", flexure("Plate 80", 1100, 6000), False),
        ("soffit", shear("Fabric", 0, 2000, gap=0), True),
        ("soffit", shear("Fabric", 0, 2000, gap=0, face="sides"), False),
        ("top", shear("Fabric", 0, 2000, gap=0), False),
        ("top", shear("Fabric", 0, 2000, gap=0, face="full-wrap"), True),
        ("sides", clamp("Fabric", 900, 1200), True),
    ],
)
def test_a_checked_part_fails_in_a_keep_out(face, part, crosses):
    found = verdicts(beam(keep_out=[keep_out(face, start=1000, end=1100)], design=[part]))
    assert ("keep-out" in failed(found)) == crosses


def test_a_reserve_asks_for_frp_that_the_code_alone_does_not():
    keys = beam(variable=20, catalog=PRODUCTS, search=SEARCH | {"max_utilisation": 0.9})
    assert optimizer.assess(keys).status == "adequate"
    assert optimizer.run(keys, top=1).status == "strengthened"


@pytest.mark.parametrize(("end", "fails"), [(1700, False), (1750, True)])
def test_sloping_strips_reach_past_their_end_towards_a_keep_out(end, fails):
    """At 45° they reach half the web's 600 mm."""
    wraps = shear("Fabric", 400, end, face="sides", gap=0, angle="45 deg")
    found = verdicts(beam(keep_out=[keep_out("sides", start=2000, end=2200)], design=[wraps]))
    assert ("fit-slope" in failed(found)) == fails
