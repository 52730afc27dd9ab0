"""New members with FRP bars as mappings, and ways to read their results."""

from beams import changed, mm, uniform

import optimizer

NBR = "nbr-6118-frp"


def member(permanent=10, variable=8, **changes):
    """A 300 × 600 mm beam over 6 m. A table in `changes` adds to the beam's; None removes a key."""
    keys = {
        "code": NBR,
        "exposure": "interior",
        "member": {"spans": ["6 m"], "add_self_weight": False},
        "section": {"shape": "rectangle", "width": "300 mm", "height": "600 mm", "cover": "30 mm"},
        "concrete": {"strength": "30 MPa"},
        "stirrups": {"legs": 2, "diameter": "10 mm", "spacing": "200 mm", "yield_strength": "420 MPa"},
        "loads": [uniform("permanent", permanent), uniform("variable", variable)],
        "catalog": {"shipped": ["generic"]},
        "costs": {"labour": "30 %"},
    }
    return changed(keys, **changes)


def cast(product, count, length=6000, **more):
    """One part of a design. `product` is such as "GFRP bar 16"."""
    ends = {"start": "0 m", "end": mm(length)}
    return {"role": "flexure", "product": f"Generic {product}", "count": count} | ends | more


def checks_of(keys):
    """By id, from `frpopt check`."""
    return {check["id"]: check for check in optimizer.check(keys).to_dict()["designs"][0]["checks"]}


def failed(checks):
    return {name for name, check in checks.items() if not check["passed"]}


def worked(check, symbol):
    """The last value of a symbol in a check's working."""
    return [line["value"] for step in check["working"] for line in step["lines"] if line["symbol"] == symbol][
        -1
    ]
