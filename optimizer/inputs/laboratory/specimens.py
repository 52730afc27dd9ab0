"""One row of a table of tests as a specimen that the checker can take."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

from optimizer.inputs.files.tables import YES_OR_NO, Row, normalise, spellings
from optimizer.inputs.laboratory.formats import Values, heading
from optimizer.messages import Message, say
from optimizer.model.design import Face, Layouts, Part, Role
from optimizer.model.laboratory import BarBeam, Beam, Joint, Kind, Specimen
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.product import Fibre, Product, Technique
from optimizer.model.member import BarGroup, Concrete, Member, Section, Stirrups

SHEAR_STEEL_RATIO = 0.03
"""Assumed where a shear table has no tension steel: such beams are built not to fail in flexure."""
OVERSIZE = 1.25
"""FRP may be this much larger than its face, as where a sheet is turned round a corner."""

_FIBRES: dict[str, Fibre] = spellings(
    {"carbon": "carbon|cfrp|c", "glass": "glass|gfrp|g", "aramid": "aramid|afrp|a", "basalt": "basalt|bfrp|b"}
)
_SCHEMES: dict[str, Face] = spellings(
    {"sides": "side|sides", "u-wrap": "u|u wrap", "full-wrap": "wrap|full wrap"}
)
_FORMS: dict[str, Technique] = spellings(
    {"laminate": "plate|laminate", "sheet": "wet layup|wet lay up|sheet"}
)


@dataclass(frozen=True)
class Reading:
    """One row on its way to a specimen. `notes` counts what had to be assumed."""

    row: Row
    values: Values
    notes: Counter[Message]

    def __getitem__(self, column: str) -> float:
        return self.values[column]

    def assumed(self, column: str, default: float, note: Message) -> float:
        if not self.values.get(column):
            self.notes[note] += 1
        return self.values.get(column) or default

    def needed(self, column: str, reason: Message) -> float:
        if not self.values.get(column):
            name = column if column in self.row.table.headings else heading(column)
            self.row.fault(name, say("specimen-value-needed", reason=reason))
        return self.values.get(column) or 1.0

    def within(self, column: str, other: str, share: float = 1.0) -> None:
        value, bound = self.values.get(column, 0.0), self.values.get(other, math.inf)
        if value > share * bound:
            name = self.row.table.headings[other].text
            self.row.fault(column, say("specimen-size-exceeds", value=value, bound=bound, name=name))

    def fits(self, column: str, width: float) -> None:
        if (area := self.values.get(column, 0.0)) > 0.25 * width * self["d"]:
            self.row.fault(column, say("specimen-area-too-large", area=area))


def _concrete(f_c: float) -> Concrete:
    """The tested strength stands for the characteristic one too. f_ctm is EN 1992's for that mean."""
    f_ck = max(f_c - 8, f_c / 2)
    f_ctm = 0.3 * f_ck ** (2 / 3) if f_ck <= 50 else 2.12 * math.log(1 + f_c / 10)
    return Concrete(strength=f_c, tensile_strength=f_ctm, mean_strength=f_c)


def _rupture_strain(test: Reading) -> float:
    strain = test.values.get("ffu", math.inf) / test["ef"]
    if "ffu" in test.values and not 0.0005 <= strain <= 0.15:
        test.row.fault("ffu", say("specimen-rupture-strain", strain=strain))
    return strain


def _fibre(test: Reading) -> Fibre:
    """Only the design codes ask for it, so a fibre that they do not know is no fault."""
    if not test.row.is_given("fibre"):
        test.notes[say("specimen-fibre-assumed", modulus=100e3)] += 1
        return "carbon" if test["ef"] >= 100e3 else "glass"
    name = normalise(test.row.text("fibre"))
    if name not in _FIBRES:
        test.notes[say("specimen-fibre-as-glass", name=name)] += 1
    return _FIBRES.get(name, "glass")


def _product(test: Reading, technique: Technique, width: float, thickness: float) -> Product:
    return Product(
        manufacturer="",
        name="tested FRP",
        technique=technique,
        fibre=_fibre(test),
        width=width,
        thickness=thickness,
        area=width * thickness,
        modulus=test["ef"],
        strength=test.values.get("ffu", math.inf),
        rupture_strain=_rupture_strain(test),
    )


def _frp(test: Reading, face: Face, width: float, gap: float = 0.0, angle: float = 0.0) -> Layouts:
    technique: Technique = "laminate" if test["tf total"] >= 1 else "sheet"
    if test.row.is_given("frp form"):
        technique = test.row.choice("frp form", _FORMS, technique)
    product = _product(test, technique, width, test["tf total"])
    role: Role = "flexure" if face == "soffit" else "shear"
    return Part(role, product, face, 0.0, 0.0, width, gap=gap, angle=angle).layout


def _strips(test: Reading, width: float) -> Layouts:
    """NSM strips on edge, spread evenly over the width. Their bond alone holds any prestress."""
    depth, thickness, given = test["strip width"], test["strip thickness"], test.values.get
    product = _product(test, "nsm", depth, thickness)
    count = max(round(given("af", 0.0) / product.area), 1)
    if not math.isclose(given("af", product.area), count * product.area, rel_tol=0.05):
        test.row.fault("af", say("specimen-strips-not-whole", area=product.area))
    test.within("d frp", "h")
    if (prestrain := given("prestrain", 0.0)) >= product.rupture_strain:
        test.row.fault("prestrain", say("specimen-prestrain-too-high"))
    groove = AnchorSystem("groove", "bond", ("nsm",), length=0.0, room=0.0, price=0.0)
    part = Part("flexure", product, "soffit", 0.0, 0.0, depth, count, gap=width / count - thickness)
    return replace(
        part, depth=given("d frp"), prestrain=prestrain, system=groove if prestrain else None
    ).layout


def _flexure(test: Reading) -> Beam:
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
        test.notes[say("specimen-area-differs")] += 1

    E_s = test.assumed("es", 200e3, say("specimen-steel-modulus-assumed", modulus=200e3))
    count = max(round(b / 100), 2)
    diameter = math.sqrt(4 * test["as"] / (count * math.pi))
    bars = [BarGroup(area=test["as"], depth=d, yield_strength=test["fy"], modulus=E_s, diameter=diameter)]
    if given("as comp"):
        depth = test.assumed("d comp", min(h - d, d / 2), say("specimen-top-bars-assumed"))
        f_y, E_s = given("fy comp", test["fy"]), given("es comp", E_s)
        bars.append(BarGroup(area=test["as comp"], depth=depth, yield_strength=f_y, modulus=E_s))
    section = Section(shape="rectangle", width=b, height=h)
    if given("flange thickness") or given("flange width", b) > b:
        width, thickness = (
            test.needed(f"flange {size}", say("specimen-for-flange")) for size in ("width", "thickness")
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
        test.notes[say("specimen-frp-end-assumed")] += 1
    anchored = test.row.is_given("anchored") and test.row.choice("anchored", YES_OR_NO, False)
    frp = _strips(test, b) if is_nsm else _frp(test, "soffit", test["bf"])
    return Beam(member, frp, a, given("frp end to support", 0.0), anchored)


def _shear(test: Reading) -> Beam:
    b, h, d, a, given = test["bw"], test["h"], test["d"], test["shear span"], test.values.get
    for column, other in (("d", "h"), ("frp top", "d"), ("frp top", "frp bottom")):
        test.within(column, other)
    test.within("frp bottom", "h", OVERSIZE)
    test.within("wf", "sf", OVERSIZE)
    test.fits("as", b)
    if test.row.is_blank("scheme") and "scheme" in test.row.table.headings:
        test.row.fault("scheme", say("specimen-scheme-empty"))
    face = test.row.choice("scheme", _SCHEMES, "sides")

    if "frp top" not in test.values:
        test.notes[say("specimen-frp-top-assumed")] += 1
    # The checks know only a flange that the FRP cannot reach, so all the bare height is put there.
    bare = given("frp top", 0.0) + max(h - given("frp bottom", h), 0.0)
    section = Section(shape="tee", width=b, height=h, flange_width=b, flange_thickness=bare)
    note = say("specimen-steel-assumed", share=SHEAR_STEEL_RATIO)
    bars = BarGroup(area=test.assumed("as", SHEAR_STEEL_RATIO * b * d, note), depth=d, yield_strength=500.0)
    member = Member(
        spans=(2 * a,),
        section=section,
        concrete=_concrete(test["fc"]),
        bars=(bars,),
        stirrups=_stirrups(test),
    )
    angle = test.assumed("fibre angle", 90.0, say("specimen-angle-assumed"))
    gap = test["sf"] * math.sin(math.radians(angle)) - test["wf"]
    return Beam(member, _frp(test, face, test["wf"], gap if gap > 0.01 * test["wf"] else 0.0, angle), a)


def _stirrups(test: Reading) -> tuple[Stirrups, ...]:
    given = test.values.get
    if "stirrup ratio" in test.values:
        spacing = given("stirrup spacing", test["d"] / 2)
        area = test["stirrup ratio"] * test["bw"] * spacing
    elif "stirrup dia" in test.values:
        test.notes[say("specimen-legs-assumed")] += 1
        spacing = test.needed("stirrup spacing", say("specimen-for-stirrups"))
        area = 2 * math.pi * test["stirrup dia"] ** 2 / 4
    else:
        if "stirrup spacing" in test.values or "stirrup fy" in test.values:
            test.needed("stirrup ratio", say("specimen-for-stirrup-ratio"))
        return ()
    if not area:
        return ()
    f_y = test.needed("stirrup fy", say("specimen-for-stirrups"))
    return (Stirrups(area=area, spacing=spacing, yield_strength=f_y, start=0.0, end=2 * test["shear span"]),)


def _bond(test: Reading) -> Joint:
    test.within("bf", "bc", OVERSIZE)
    test.within("edge distance", "bc")
    # No bond rule reads the block's height, and those of NSM read only the nearer edge.
    width = min(test["bc"], 2 * test.values.get("edge distance", math.inf))
    block = Section(shape="rectangle", width=width, height=test["bc"])
    member = Member(spans=(test["bond length"],), section=block, concrete=_concrete(test["fc"]), bars=())
    frp = _strips(test, width) if "strip width" in test.values else _frp(test, "soffit", test["bf"])
    return Joint(member, frp, test["bond length"], test.values.get("adhesive ft"))


def _frp_bars(test: Reading) -> BarBeam:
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
        test.notes[say("specimen-top-bars-left-out")] += 1
    return BarBeam(test["b"], test["fc"], bars, upper)


BUILDERS: dict[Kind, Callable[[Reading], Specimen]] = {
    "flexure": _flexure,
    "shear": _shear,
    "bond": _bond,
    "frp-bars": _frp_bars,
}
