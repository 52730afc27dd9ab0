"""On coarse steps the search finds what a plain enumeration finds with the checker alone."""

import pytest
from beams import ACI, ANNEX_J, FIB, LULEA, bars, beam, by_id, failed, only, point, stirrups, uniform
from brute_force import BruteForce

import optimizer

AMPLE = [stirrups(226, 150)]


def is_whole(wraps):
    """Whether the last strip of a zone ends within it. A continuous sheet can be slit to fit."""
    start, end, width, gap = (float(wraps[key].split()[0]) for key in ("start", "end", "width", "gap"))
    return not gap or not 0 < (end - start) % (width + gap) < width


def searched(keys, product):
    """The cost of the product's best, and the checks that the bare member fails."""
    content = optimizer.run(keys, top=1).to_dict()
    (best,) = (entry for entry in content["by_product"] if entry["product"] == product)
    return best["cost"], failed(by_id(content["assessment"]["checks"]))


@pytest.mark.parametrize(
    ("code", "load", "held", "expected"),
    [
        (ACI, 75, "u-wrap", "u-wrap"),
        (ANNEX_J, 80, "mechanical", "bond"),
        (LULEA, 85, "mechanical", "mechanical"),
    ],
)
def test_strips_with_their_ends_and_clamps(code, load, held, expected):
    keys = beam(
        code,
        stirrups=AMPLE,
        loads=[uniform("permanent", 10), uniform("variable", 5), point("variable", load, 1900)],
        catalog=only("Plate 80", "Fabric"),
        costs={"anchor": "30 EUR"},
        search={
            "length_step": "750 mm",
            "cut_sheets": False,
            "max_layers": 2 if held == "u-wrap" else 1,
            "max_count": 2,
            "anchorages": ["bond", held],
        },
    )
    plain = BruteForce(keys)
    clamps = [("Fabric", 1, 300), ("Fabric", 2, 300)]

    cost, parts = plain.cheapest(plain.strips("Plate 80", [(1, 80), (2, 80)], clamps, covering=1900))

    assert parts[0]["anchorage"][0] == expected
    assert searched(keys, "Plate 80")[0] == pytest.approx(cost)


def test_plies_that_stop_early():
    keys = beam(
        FIB,
        member={"spans": ["8 m"]},
        stirrups=AMPLE,
        loads=[uniform("permanent", 3), point("variable", 69, 4000)],
        catalog=only("Fabric"),
        search={"length_step": "800 mm", "cut_sheets": False, "max_layers": 2, "anchorages": ["bond"]},
    )
    plain = BruteForce(keys)

    cost, parts = plain.cheapest(plain.stepped_strips("Fabric", [(1, 300)]))

    assert len(parts) == 2
    assert searched(keys, "Fabric")[0] == pytest.approx(cost)


@pytest.mark.parametrize(("product", "width"), [("Plate 50", 50), ("Plate 80", 80)])
def test_a_span_that_deflects_too_much(product, width):
    keys = beam(
        stirrups=AMPLE,
        limits={"deflection": "L/1000"},
        catalog=only(product),
        search={"length_step": "300 mm", "max_layers": 1, "max_count": 2, "anchorages": ["bond"]},
    )
    plain = BruteForce(keys)

    cost, _ = plain.cheapest(plain.strips(product, [(1, width), (2, width)]))

    assert searched(keys, product) == (pytest.approx(cost), {"deflection"})


@pytest.mark.parametrize(
    ("code", "live", "links"),
    [(ACI, 58, stirrups(75, 220, end=3000)), (FIB, 32, stirrups(40, 250, end=3000))],
)
def test_wraps_that_step_down_in_zones(code, live, links):
    keys = beam(
        code,
        20,
        live,
        concrete={"strength": "45 MPa" if code == ACI else "30 MPa"},
        bars=[bars(3000, 550, 420)],
        stirrups=[links, stirrups(226, 150, start=3000)],
        catalog=only("Fabric"),
        search={
            "length_step": "600 mm",
            "width_step": "150 mm",
            "max_layers": 2,
            "zones": 2,
            "gaps": ["0 mm", "50 mm"],
            "angles": ["90 deg"],
            "faces": ["u-wrap"],
            "shear_anchorages": ["bond"],
        },
    )
    plain = BruteForce(keys)

    listed = plain.wraps("Fabric", [(300, 0), (150, 50), (300, 50)], until=3000)
    cost, parts = plain.cheapest(design for design in listed if all(map(is_whole, design[1])))

    assert len(parts) == 2
    assert searched(keys, "Fabric")[0] == pytest.approx(cost)
