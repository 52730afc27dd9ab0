"""Scenarios as mappings, and ways to read their results. The products and prices are made up."""

import csv
import hashlib
import tempfile
from pathlib import Path

import numpy as np

import optimizer
from optimizer import members
from optimizer.codes import CODES
from optimizer.inputs.members.frp_bar_beam import is_new
from optimizer.inputs.scenario import load
from optimizer.reports.design import records

PRODUCTS = Path(__file__).parent / "checks" / "products.csv"
ACI, LULEA, FIB, CNR, ANNEX_J = "aci-440.2r-17", "lulea-2011", "fib-90", "cnr-dt-200-r1", "en1992-2023"
STRENGTHENING = [name for name in CODES if not is_new(name)]

_FOLDER = tempfile.TemporaryDirectory()


def beam(code=ACI, permanent=12, variable=12, **changes):
    """A 300 × 600 mm beam over 6 m, searched freely. A table in `changes` adds to the beam's; None removes a key."""
    keys = {
        "code": code,
        "exposure": "interior",
        "member": {"spans": ["6 m"], "add_self_weight": False},
        "section": {"shape": "rectangle", "width": "300 mm", "height": "600 mm", "cover": "30 mm"},
        "concrete": {"strength": "30 MPa"},
        "bars": [bars(942, 550)],
        "stirrups": [stirrups(100, 200)],
        "loads": [uniform("permanent", permanent), uniform("variable", variable)],
        "catalog": {"files": [str(PRODUCTS)]},
        "costs": {"labour": "112 %"},
        "search": {"practice": "free"},
    }
    return changed(keys, **changes)


def changed(keys, **changes):
    merged = dict(keys)
    for name, value in changes.items():
        both = isinstance(value, dict) and isinstance(keys.get(name), dict)
        merged[name] = changed(keys[name], **value) if both else value
    return {name: value for name, value in merged.items() if value is not None}


def mm(value):
    return f"{value:.10g} mm"


def bars(area, depth, f_y=500, diameter=20, **more):
    sizes = {"area": f"{area} mm2", "depth": mm(depth), "diameter": mm(diameter)}
    return sizes | {"yield_strength": f"{f_y} MPa"} | _lengths(more)


def stirrups(area, spacing, f_y=420, **more):
    return {"area": f"{area} mm2", "spacing": mm(spacing), "yield_strength": f"{f_y} MPa"} | _lengths(more)


def uniform(kind, kN_per_m, **more):
    return {"kind": kind, "uniform": f"{kN_per_m:.10g} kN/m"} | _lengths(more)


def point(kind, kN, at):
    return {"kind": kind, "point": f"{kN:.10g} kN", "at": mm(at)}


def axial(kN):
    return {"kind": "permanent", "axial": f"{kN} kN"}


def corrosion(percent, **where):
    return {"loss": f"{percent:.10g} %"} | _lengths(where)


def cut(at, **what):
    return _lengths({"at": at, **what})


def keep_out(face, **where):
    return {"face": face} | _lengths(where)


def flexure(product, start, end, **more):
    return {"role": "flexure", "product": product} | _lengths({"start": start, "end": end, **more})


def shear(product, start, end, **more):
    return flexure(product, start, end, **more) | {"role": "shear"}


def clamp(product, start, end, **more):
    return flexure(product, start, end, **more) | {"role": "anchorage"}


def _lengths(keys):
    """Bare numbers are millimetres, except for counts and the numbers of groups."""
    plain = "count", "layers", "bars", "stirrups"
    return {
        name: mm(value) if type(value) in (int, float) and name not in plain else value
        for name, value in keys.items()
    }


def catalog(kind, width, thickness, modulus, strength, strain, **columns):
    """The [catalog] of one carbon product named P. Bare numbers are in mm and MPa."""
    row = {"manufacturer": "M", "product": "P", "kind": kind, "fibre": "carbon"}
    for name, value, unit in (
        ("width", width, "mm"),
        ("thickness", thickness, "mm"),
        ("modulus", modulus, "MPa"),
        ("strength", strength, "MPa"),
    ):
        number, _, own = str(value).partition(" ")
        row |= {} if value is None else {f"{name} [{own or unit}]": number}
    row |= {"rupture strain [%]": f"{100 * strain:.8g}", "price [EUR/m]": 10, **columns}
    path = Path(_FOLDER.name, hashlib.sha256(repr(row).encode()).hexdigest()[:16] + ".csv")
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([row, row.values()])
    return {"files": [str(path)]}


def only(*names):
    """The [catalog] of some of the products."""
    header, *rows = PRODUCTS.read_text("utf-8").splitlines()
    path = Path(_FOLDER.name, "+".join(names) + ".csv")
    path.write_text("\n".join([header, *(row for row in rows if row.split(",")[1] in names)]), "utf-8")
    return {"files": [str(path)]}


def catalog_of(lines):
    """The [catalog] with these lines of CSV."""
    text = "\n".join(lines)
    path = Path(_FOLDER.name, hashlib.sha256(text.encode()).hexdigest()[:16] + ".csv")
    path.write_text(text, "utf-8")
    return {"files": [str(path)]}


def as_drawn(part):
    """A part of results.json as someone would type it from the report."""
    keys = {name: part[name] for name in ("role", "manufacturer", "product", "face", "layers")}
    keys |= {name: f"{part[f'{name}_mm']:.1f} mm" for name in ("start", "end", "width")}
    keys["anchorage"] = [part["anchorage_start"], part["anchorage_end"]]
    if part["role"] == "flexure":
        return keys | {"count": part["count"], "gap": f"{part['gap_mm']:.1f} mm"}
    return keys | {"gap": f"{part['gap_mm']:.1f} mm", "angle": f"{part['angle_deg']} deg"}


def by_id(checks):
    return {check["id"]: check for check in checks}


def assessed(keys):
    """The bare member's checks by id, as results.json has them."""
    return by_id(optimizer.assess(keys).to_dict()["assessment"]["checks"])


def checked(keys):
    """The checks of the scenario's design by id, with their working."""
    return by_id(optimizer.check(keys).to_dict()["designs"][0]["checks"])


def verdicts(keys):
    """The same checks, several times sooner: with no working, rating or price. No design means the bare member."""
    results = _judged(keys).results()
    return by_id(records.check(result) | {"utilisation": result.utilisation} for result in results)


def capacities(keys, name, places):
    """A strength check's capacity at some places, in kN or kNm. Flexure is that of the soffit."""
    (profile,) = (p for p in _judged(keys).profiles() if p.id == name and p.face != "top")
    return np.interp(places, profile.x, profile.capacity)


def _judged(keys):
    scenario = load(keys)
    return members.prepare(scenario, scenario.design).check(scenario.design)


def failed(checks):
    return {name for name, check in checks.items() if not check["passed"]}


def assert_pass_afresh(keys, designs):
    assert designs
    for ranked in designs:
        assert not failed(verdicts(changed(keys, design=[as_drawn(part) for part in ranked["parts"]])))


def worked(check, symbol):
    """Every value that the check's working gives a symbol, in order."""
    return [line["value"] for step in check["working"] for line in step["lines"] if line["symbol"] == symbol]
