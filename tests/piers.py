"""Columns for the tests, as a scenario's keys."""

from pathlib import Path

from optimizer import members
from optimizer.inputs.scenario import load

INPUTS = Path(__file__).parent / "columns" / "inputs"
FABRIC = "D Fabric 600"


def column(**changes):
    """A round column of 400 mm that needs a jacket, with one fabric on sale."""
    return {
        "code": "aci-440.2r-17",
        "exposure": "interior",
        "column": {"height": "2 m", "add_self_weight": False},
        "section": {"shape": "circle", "diameter": "400 mm", "cover": "30 mm"},
        "concrete": {"strength": "25 MPa"},
        "bars": [around(8, 20, 50)],
        "stirrups": [{"legs": 2, "diameter": "8 mm", "spacing": "150 mm", "yield_strength": "420 MPa"}],
        "loads": [force("permanent", 900), force("variable", 700)],
        "catalog": {"files": [str(INPUTS / "column-products.csv")]},
    } | changes


def around(count, diameter, depth):
    sizes = {"diameter": f"{diameter} mm", "depth": f"{depth} mm", "yield_strength": "420 MPa"}
    return {"count": count, "perimeter": True, **sizes}


def rectangle(width, height, **more):
    return {"shape": "rectangle", "width": f"{width} mm", "height": f"{height} mm", "cover": "30 mm", **more}


def force(kind, compression, *moments, **more):
    """In kN and kNm."""
    bent = {"moment": [f"{moment} kNm" for moment in moments]} if moments else {}
    return {"kind": kind, "axial": f"{-compression} kN", **bent, **more}


def prepared(keys):
    return members.prepare(load(keys))


def checks(member, layers=0, radius=None):
    """By their ids; with a jacket of so many layers of the first product."""
    given = member.scenario.member
    jacket = given.jacket(member.scenario.products[0], layers, radius or given.greatest_radius)
    return {check.id: check for check in member.check([jacket] if layers else []).results()}


def random_column(chance, code="aci-440.2r-17"):
    """Loaded to about its strength. Half are round, and some have more bars on one face."""
    height = chance.randrange(300, 750, 50)
    width = height if (is_round := chance.random() < 0.5) else chance.randrange(300, 600, 50)
    strength, bars = (
        chance.randrange(18, 45),
        [around(chance.choice([4, 6, 8, 12]), chance.choice([16, 20, 25]), 55)],
    )
    if chance.random() < 0.3:
        bars.append({"count": 2, "diameter": "25 mm", "depth": "110 mm", "yield_strength": "420 MPa"})
    usual = chance.uniform(0.17, 0.3) * strength * width * height / 1e3 * (0.8 if is_round else 1)
    lever = chance.choice([0, 0.05, 0.1, 0.3]) * height / 1e3
    loads = [
        force(kind, round(usual), *(round(usual * lever * chance.uniform(-1, 1)) for _ in "tb"))
        for kind in ("permanent", "variable")
    ]
    return column(
        code=code,
        section={"shape": "circle", "diameter": f"{height} mm"} if is_round else rectangle(width, height),
        concrete={"strength": f"{strength} MPa"},
        bars=bars,
        loads=loads,
        rules={"second_order": "on" if code.startswith("aci") else "off"},
    )
