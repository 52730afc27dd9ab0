"""A table of laboratory tests, read into specimens that the checker can take."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.files.columns import YES_OR_NO, adopt_names, choice, is_caption, is_given
from optimizer.inputs.files.tables import Row, Table, normalise, read_table
from optimizer.inputs.laboratory.columns import (
    FORMATS,
    NSM_FORMATS,
    NUMBERS,
    Format,
    Values,
    heading,
    numbers,
)
from optimizer.model.anchors import AnchorSystem
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.errors import InputError
from optimizer.model.laboratory import BarBeam, Beam, Joint, Kind, Record, Records, Specimen
from optimizer.model.member import BarGroup, Concrete, Member, Section, Stirrups
from optimizer.model.product import Fibre, Product, Technique

SHEAR_STEEL_RATIO = 0.03
"""Assumed where a shear table has no tension steel: such beams are built not to fail in flexure."""
OVERSIZE = 1.25
"""FRP may be this much larger than its face, as where a sheet is turned round a corner."""

_FIBRES: dict[str, Fibre] = {
    **dict.fromkeys(("carbon", "cfrp", "c"), "carbon"),
    **dict.fromkeys(("glass", "gfrp", "g"), "glass"),
    **dict.fromkeys(("aramid", "afrp", "a"), "aramid"),
    **dict.fromkeys(("basalt", "bfrp", "b"), "basalt"),
}
_SCHEMES: dict[str, Face] = {
    **dict.fromkeys(("side", "sides"), "sides"),
    **dict.fromkeys(("u", "u wrap"), "u-wrap"),
    **dict.fromkeys(("wrap", "full wrap"), "full-wrap"),
}
_SCHEME_LABELS = {"sides": "side", "u-wrap": "U", "full-wrap": "wrap"}
_FORMS: dict[str, Technique] = {
    **dict.fromkeys(("plate", "laminate"), "laminate"),
    **dict.fromkeys(("wet layup", "wet lay up", "sheet"), "sheet"),
}


def read_tests(path: Path) -> Records:
    """The kind of test follows from the columns."""
    every = (*FORMATS.values(), *NSM_FORMATS.values())
    table = read_table(path, {column for form in every for column in form.columns})
    is_nsm = "strip thickness" in table.headings and "tf total" not in table.headings
    formats = NSM_FORMATS if is_nsm else FORMATS
    kind = max(formats, key=lambda name: _likeness(table, formats[name]))
    form = formats[kind]
    required = [*form.required, form.result]
    if kind == "shear" and "stirrup dia" not in table.headings:
        required.append("stirrup ratio")
    adopt_names(table, dict.fromkeys(form.columns, ()), ())
    for column in (column for column in required if column not in table.headings):
        table.fault(heading(column), f"is missing; a table of {kind} tests needs it")

    notes: Counter[str] = Counter()
    records = []
    for row in table.rows:
        if is_caption(row) or (values := numbers(row, form)) is None:
            continue
        measured, share = values.pop(form.result), values.pop("vf test", None)
        specimen = _BUILDERS[kind](_Reading(row, values, notes))
        mode = row.text("failure mode").upper() if is_given(row, "failure mode") else ""
        if is_nsm and kind == "bond" and mode == "CONCRETE":
            mode = "DB"
        records.append(Record(row.line, _cells(row), specimen, measured, mode, share, _labels(row, specimen)))
    table.raise_faults()
    if not records:
        raise InputError(f"{table.label}: has no tests; add a row for each under the header")

    result = NUMBERS[form.result]
    unit = table.unit(form.result)
    unit = unit if result.quantity in units.quantities_of(unit) else result.unit
    return Records(
        source=str(path),
        kind=kind,
        header=tuple(h.text if h.unit in h.text else f"{h.text} [{h.unit}]" for h in table.headings.values()),
        rows=tuple(records),
        unit=unit,
        scale=units.factor(unit, result.quantity),
        decimal_comma=table.decimal == ",",
        notes=tuple(f"{note} ({count} of {len(records)} rows)." for note, count in notes.items()),
    )


def _likeness(table: Table, form: Format) -> int:
    """Known columns that are there, less required ones that are not."""
    present = set(table.headings)
    return len(present.intersection(form.columns)) - len({*form.required, form.result} - present) // 2


def _cells(row: Row) -> tuple[str, ...]:
    places = (heading.position for heading in row.table.headings.values())
    return tuple(row.cells[place].text if place < len(row.cells) else "" for place in places)


def _labels(row: Row, specimen: Specimen) -> dict[str, str]:
    labels = {"series": row.text("series"), "fibre": normalise(row.text("fibre") or row.text("bar type"))}
    if isinstance(specimen, Beam):
        labels["scheme"] = _SCHEME_LABELS.get(specimen.frp.face, "")
        if not labels["scheme"] and is_given(row, "anchored"):
            labels["scheme"] = "anchored" if specimen.anchored else "not anchored"
    return {name: label for name, label in labels.items() if label}


@dataclass(frozen=True)
class _Reading:
    """One row on its way to a specimen. `notes` counts what had to be assumed."""

    row: Row
    values: Values
    notes: Counter[str]

    def __getitem__(self, column: str) -> float:
        return self.values[column]

    def assumed(self, column: str, default: float, note: str) -> float:
        if not self.values.get(column):
            self.notes[note] += 1
        return self.values.get(column) or default

    def needed(self, column: str, reason: str) -> float:
        if not self.values.get(column):
            name = column if column in self.row.table.headings else heading(column)
            self.row.fault(name, f"has no value, which {reason}; give it")
        return self.values.get(column) or 1.0

    def within(self, column: str, other: str, share: float = 1.0) -> None:
        value, bound = self.values.get(column, 0.0), self.values.get(other, math.inf)
        if value > share * bound:
            name = self.row.table.headings[other].text
            self.row.fault(column, f"{value:g} mm exceeds the {bound:g} mm of '{name}'; correct one of them")

    def fits(self, column: str, width: float) -> None:
        if (area := self.values.get(column, 0.0)) > 0.25 * width * self["d"]:
            self.row.fault(
                column, f"{area:g} mm2 is over a quarter of the section; check the value and its unit"
            )


def _concrete(f_c: float) -> Concrete:
    """The tested strength stands for the characteristic one too. f_ctm is EN 1992's for that mean."""
    f_ck = max(f_c - 8, f_c / 2)
    f_ctm = 0.3 * f_ck ** (2 / 3) if f_ck <= 50 else 2.12 * math.log(1 + f_c / 10)
    return Concrete(strength=f_c, tensile_strength=f_ctm, mean_strength=f_c)


def _rupture_strain(test: _Reading) -> float:
    strain = test.values.get("ffu", math.inf) / test["ef"]
    if "ffu" in test.values and not 0.0005 <= strain <= 0.15:
        test.row.fault("ffu", f"gives a rupture strain of {100 * strain:.3g} %; check it against the modulus")
    return strain


def _fibre(test: _Reading) -> Fibre:
    """Only the design codes ask for it, so a fibre that they do not know is no fault."""
    if not is_given(test.row, "fibre"):
        test.notes["With no fibre named, FRP of 100 GPa or more is carbon and the rest glass"] += 1
        return "carbon" if test["ef"] >= 100e3 else "glass"
    name = normalise(test.row.text("fibre"))
    if name not in _FIBRES:
        test.notes[f"The fibre '{name}' counts as glass"] += 1
    return _FIBRES.get(name, "glass")


def _frp(test: _Reading, face: Face, width: float, gap: float = 0.0, angle: float = 0.0) -> Layouts:
    row, thickness, modulus = test.row, test["tf total"], test["ef"]
    technique: Technique = "laminate" if thickness >= 1 else "sheet"
    product = Product(
        manufacturer="",
        name="tested FRP",
        technique=choice(row, "frp form", _FORMS, technique) if is_given(row, "frp form") else technique,
        fibre=_fibre(test),
        width=width,
        thickness=thickness,
        area=width * thickness,
        modulus=modulus,
        strength=test.values.get("ffu", math.inf),
        rupture_strain=_rupture_strain(test),
    )
    role: Role = "flexure" if face == "soffit" else "shear"
    return Part(
        role=role, product=product, face=face, start=0.0, end=0.0, width=width, gap=gap, angle=angle
    ).layout


def _strips(test: _Reading, width: float) -> Layouts:
    """NSM strips on edge, spread evenly over the width. Their bond alone holds any prestress."""
    depth, thickness, given = test["strip width"], test["strip thickness"], test.values.get
    product = Product(
        manufacturer="",
        name="tested FRP",
        technique="nsm",
        fibre=_fibre(test),
        width=depth,
        thickness=thickness,
        area=depth * thickness,
        modulus=test["ef"],
        strength=test["ffu"],
        rupture_strain=_rupture_strain(test),
    )
    count = max(round(given("af", 0.0) / product.area), 1)
    if not math.isclose(given("af", product.area), count * product.area, rel_tol=0.05):
        test.row.fault(
            "af", f"is no whole number of strips of {product.area:g} mm2; correct it or their size"
        )
    test.within("d frp", "h")
    if (prestrain := given("prestrain", 0.0)) >= product.rupture_strain:
        test.row.fault("prestrain", "is beyond the strip's rupture strain; check the value and its unit")
    groove = AnchorSystem("groove", "bond", ("nsm",), length=0.0, room=0.0, price=0.0)
    part = Part("flexure", product, "soffit", 0.0, 0.0, depth, count, gap=width / count - thickness)
    return replace(
        part, depth=given("d frp"), prestrain=prestrain, system=groove if prestrain else None
    ).layout


def _flexure(test: _Reading) -> Beam:
    b, h, d, a, given = test["b"], test["h"], test["d"], test["shear span"], test.values.get
    for column, other in (("d", "h"), ("d comp", "d"), ("flange thickness", "h"), ("shear span", "span")):
        test.within(column, other)
    test.within("b", "flange width")
    test.within("bf", "b", OVERSIZE)
    test.within("frp end to support", "shear span")
    test.fits("as", b)
    test.fits("as comp", b)
    is_nsm = "strip width" in test.values
    if (
        not is_nsm
        and "af" in test.values
        and not math.isclose(test["af"], test["tf total"] * test["bf"], rel_tol=0.05)
    ):
        test.notes["Af differs from tf_total × bf, which is used instead"] += 1

    E_s = test.assumed("es", 200e3, "Steel with no modulus has 200 GPa")
    count = max(round(b / 100), 2)
    diameter = math.sqrt(4 * test["as"] / (count * math.pi))
    bars = [BarGroup(area=test["as"], depth=d, yield_strength=test["fy"], modulus=E_s, diameter=diameter)]
    if given("as comp"):
        depth = test.assumed(
            "d comp", min(h - d, d / 2), "Compression bars with no depth lie h − d from the top"
        )
        f_y, E_s = given("fy comp", test["fy"]), given("es comp", E_s)
        bars.append(BarGroup(area=test["as comp"], depth=depth, yield_strength=f_y, modulus=E_s))
    section = Section(shape="rectangle", width=b, height=h)
    if given("flange thickness") or given("flange width", b) > b:
        width, thickness = (
            test.needed(f"flange {size}", "a flange needs") for size in ("width", "thickness")
        )
        section = Section(shape="tee", width=b, height=h, flange_width=width, flange_thickness=thickness)
    # A cantilever is half of a beam loaded in the middle.
    span = max(given("span", 0.0), 2 * a)
    # A beam that failed in flexure had stirrups enough. ACI's limit on the shear at an end asks for them.
    stirrups = Stirrups(area=0.005 * b * d / 2, spacing=d / 2, yield_strength=400.0, start=0.0, end=span)
    member = Member(
        spans=(span,), section=section, concrete=_concrete(test["fc"]), bars=tuple(bars), stirrups=(stirrups,)
    )
    if "frp end to support" not in test.values:
        test.notes["FRP with no stated end runs to the support"] += 1
    anchored = is_given(test.row, "anchored") and choice(test.row, "anchored", YES_OR_NO, False)
    frp = _strips(test, b) if is_nsm else _frp(test, "soffit", test["bf"])
    return Beam(member, frp, a, given("frp end to support", 0.0), anchored)


def _shear(test: _Reading) -> Beam:
    b, h, d, a, given = test["bw"], test["h"], test["d"], test["shear span"], test.values.get
    for column, other in (("d", "h"), ("frp top", "d"), ("frp top", "frp bottom")):
        test.within(column, other)
    test.within("frp bottom", "h", OVERSIZE)
    test.within("wf", "sf", OVERSIZE)
    test.fits("as", b)
    if test.row.is_blank("scheme") and "scheme" in test.row.table.headings:
        test.row.fault("scheme", "is empty; write side, U or wrap")
    face = choice(test.row, "scheme", _SCHEMES, "sides")

    if "frp top" not in test.values:
        test.notes["FRP with no stated upper edge reaches the top of the beam"] += 1
    # The checks know only a flange that the FRP cannot reach, so all the bare height is put there.
    bare = given("frp top", 0.0) + max(h - given("frp bottom", h), 0.0)
    section = Section(shape="tee", width=b, height=h, flange_width=b, flange_thickness=bare)
    note = f"Tension steel that is not given is {100 * SHEAR_STEEL_RATIO:g} % of bw × d"
    bars = BarGroup(area=test.assumed("as", SHEAR_STEEL_RATIO * b * d, note), depth=d, yield_strength=500.0)
    member = Member(
        spans=(2 * a,),
        section=section,
        concrete=_concrete(test["fc"]),
        bars=(bars,),
        stirrups=_stirrups(test),
    )
    angle = test.assumed("fibre angle", 90.0, "Fibres with no angle are vertical")
    gap = test["sf"] * math.sin(math.radians(angle)) - test["wf"]
    return Beam(member, _frp(test, face, test["wf"], gap if gap > 0.01 * test["wf"] else 0.0, angle), a)


def _stirrups(test: _Reading) -> tuple[Stirrups, ...]:
    given = test.values.get
    if "stirrup ratio" in test.values:
        spacing = given("stirrup spacing", test["d"] / 2)
        area = test["stirrup ratio"] * test["bw"] * spacing
    elif "stirrup dia" in test.values:
        test.notes["Stirrups with no ratio have two legs"] += 1
        spacing = test.needed("stirrup spacing", "stirrups need")
        area = 2 * math.pi * test["stirrup dia"] ** 2 / 4
    else:
        if "stirrup spacing" in test.values or "stirrup fy" in test.values:
            test.needed("stirrup ratio", "stirrups with no diameter need")
        return ()
    if not area:
        return ()
    f_y = test.needed("stirrup fy", "stirrups need")
    return (Stirrups(area=area, spacing=spacing, yield_strength=f_y, start=0.0, end=2 * test["shear span"]),)


def _bond(test: _Reading) -> Joint:
    test.within("bf", "bc", OVERSIZE)
    test.within("edge distance", "bc")
    # No bond rule reads the block's height, and those of NSM read only the nearer edge.
    width = min(test["bc"], 2 * test.values.get("edge distance", math.inf))
    block = Section(shape="rectangle", width=width, height=test["bc"])
    member = Member(spans=(test["bond length"],), section=block, concrete=_concrete(test["fc"]), bars=())
    frp = _strips(test, width) if "strip width" in test.values else _frp(test, "soffit", test["bf"])
    return Joint(member, frp, test["bond length"], test.values.get("adhesive ft"))


def _frp_bars(test: _Reading) -> BarBeam:
    test.within("d comp", "d")
    test.fits("af", test["b"])
    test.fits("a comp", test["b"])
    _rupture_strain(test)
    bars = BarGroup(area=test["af"], depth=test["d"], yield_strength=test["ffu"], modulus=test["ef"])
    area, depth, strength, modulus = (test.values.get(f"{name} comp") for name in ("a", "d", "f", "e"))
    upper = None
    if area and depth and strength and modulus:
        upper = BarGroup(area=area, depth=depth, yield_strength=strength, modulus=modulus)
    elif area:
        test.notes["Compression bars that lack a depth, modulus or strength are left out"] += 1
    return BarBeam(test["b"], test["fc"], bars, upper)


_BUILDERS: dict[Kind, Callable[[_Reading], Specimen]] = {
    "flexure": _flexure,
    "shear": _shear,
    "bond": _bond,
    "frp-bars": _frp_bars,
}
