"""The suppliers side by side, their quotes as they were read, and what to ask them for."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import NamedTuple

import numpy as np
from xlsxwriter import Workbook

from optimizer.messages import Quantity, Text, Units, joined, say
from optimizer.model.costs import Quote
from optimizer.model.results import Findings, ProductBest
from optimizer.reports import catalog, figures, render
from optimizer.reports.sheet import Book, Column, Sheet, Styled, Value
from optimizer.reports.units import Verbatim

SPECIFIED = (
    "Force and stiffness are those of the cheapest solution found, at the section most in need; the force is a design "
    "value. Any offered product must be designed anew, as equal width, strength or stiffness is not equivalence."
)


class Requirement(NamedTuple):
    """Positions are in mm. `stiffness` is in kN, and in shear for a metre of member."""

    role: str
    face: str
    start: float
    end: float
    shortfall: Text
    force: float
    stiffness: float


def requirements(findings: Findings) -> list[Requirement]:
    cheapest: dict[tuple[str, str], ProductBest] = {}
    for best in findings.by_product:
        part = best.main.part
        cheapest.setdefault(
            (part.role, "sides" if part.role == "shear" else "top" if part.face == "top" else "soffit"), best
        )
    return [
        Requirement(
            role,
            face,
            start,
            end,
            _shortfall(findings, role, face, start, end),
            best.force / 1e3,
            best.stiffness / (1 if role == "shear" else 1e3),
        )
        for (role, face), best in cheapest.items()
        for start, end in _stretches(best)
    ]


def _stretches(best: ProductBest) -> list[tuple[float, float]]:
    joined: list[tuple[float, float]] = []
    for start, end in sorted(
        (p.part.start, p.part.end) for p in best.parts if p.part.role == best.main.part.role
    ):
        if joined and start <= joined[-1][1] + 1e-6:
            start, end = joined[-1][0], max(end, joined.pop()[1])
        joined.append((start, end))
    return joined


def _shortfall(findings: Findings, role: str, face: str, start: float, end: float) -> Text:
    """What the bare member lacks in strength along the stretch."""
    lacks = []
    for profile in findings.assessment.profiles:
        if profile.face == face if role == "flexure" else profile.id == "shear":
            within = (profile.x >= start) & (profile.x <= end)
            if (most := np.nan_to_num(profile.demand - profile.capacity)[within].max(initial=0.0)) > 0:
                lacks.append(say("strength-lacking", amount=Quantity(most, profile.unit), check=profile.id))
    return joined(lacks, "; ") or "none in strength"


def specification_sheet(findings: Findings, units: Units) -> render.Sheet:
    column = render.Column
    columns = [
        column("Role", 10),
        column("Face", 10),
        *(column(end, 10, "0.00", "m") for end in ("From", "To")),
    ]
    columns += [column("The member lacks", 28), column("FRP force", 13, "0.0", "kN")]
    stiffness = f"E·A (in shear, for a {'foot' if units.us else 'metre'} of member)"
    table = render.Table([*columns, column(stiffness, 22, "#,##0", "kN")])
    for need in requirements(findings):
        length = units.factor("m") if need.role == "shear" else 1
        table.add(
            need.role,
            need.face,
            need.start / 1e3,
            need.end / 1e3,
            need.shortfall,
            need.force,
            need.stiffness / length,
        )
    scope = (
        f"For {figures.counted(findings.scenario.quantity, 'member')}, by {findings.code_title}. {SPECIFIED}"
    )
    advice = render.Statement(
        "Offer FRP and resins as one approved system. State guaranteed or characteristic figures, and whether the "
        "thickness is that of the dry fibre or of the cured composite."
    )
    return render.Sheet(
        "Specification", [table, render.Gap(), advice], "Specification", [scope], portrait=True
    )


def specification(book: Book, findings: Findings) -> None:
    columns = [
        Column("Role", 10),
        Column("Face", 10),
        Column("From [m]", 10, "0.00"),
        Column("To [m]", 10, "0.00"),
    ]
    columns += [Column("The member lacks", 28), Column("FRP force [kN]", 13, "0.0")]
    metre, per_metre = "foot" if book.units.us else "metre", book.units.factor("m")
    columns += [Column(f"E·A [kN]; in shear, for a {metre} of member", 22, "#,##0")]
    sheet = Sheet(book, "Specification", columns, portrait=True)
    members = figures.counted(findings.scenario.quantity, "member")
    sheet.title("Specification", f"For {members}, by {findings.code_title}. {SPECIFIED}")
    sheet.header()
    for need in requirements(findings):
        sheet.line(
            [
                need.role,
                need.face,
                need.start / 1e3,
                need.end / 1e3,
                str(need.shortfall),
                need.force,
                need.stiffness / (per_metre if need.role == "shear" else 1),
            ]
        )
    sheet.gap()
    sheet.paragraph(
        "Offer FRP and resins as one approved system. State guaranteed or characteristic figures, and whether the "
        "thickness is that of the dry fibre or of the cured composite."
    )


def quotes(book: Book, given: Sequence[Quote]) -> None:
    columns = [Column("Supplier", 22), Column("File", 22), Column("Row", 7, "0"), Column("Text", 36)]
    sheet = Sheet(book, "Quotes", [*columns, Column("Read as", 34), Column("Remark", 56)])
    sheet.title("The quotes as understood", "The prices that are used are on the Rates sheet.")
    sheet.header(freeze=True)
    first = sheet.row
    for quote in given:
        for line in quote.lines:
            remark = Styled(line.remark, "caution" * bool(line.remark))
            sheet.line(
                [quote.supplier, line.file, line.row, Verbatim(line.text), line.meaning or "nothing", remark]
            )
    sheet.filter(first)


def request(findings: Findings) -> bytes:
    """A blank quote, which can be read back once it is filled in, and the specification."""
    content, currency = BytesIO(), findings.scenario.rates.currency
    columns = [
        Column("Supplier", 18),
        Column("Manufacturer", 16),
        Column("Product", 36),
        Column("Size [mm]", 13),
    ]
    columns += [
        Column("Needed, about [m]", 11, "#,##0"),
        Column("Price", 10, "#,##0.00"),
        Column("Currency", 11),
        Column("Unit", 10),
    ]
    columns += [
        Column("Pack", 9),
        Column("Minimum order", 11),
        Column("Lead time", 12),
        Column("Exclusions", 22),
    ]
    with Workbook(content, {"in_memory": True}) as file:
        book = Book(file, findings.scenario.name)
        sheet = Sheet(book, "Quote", columns)
        sheet.title(
            f"Request for quotation: {findings.scenario.name}",
            "Fill in the yellow cells, without VAT: your name once, and the price of each product that you offer. "
            "The products are alternatives. You may change a currency or a unit (m, m2, kg, roll, piece). The pack "
            "is what a roll, piece or kit holds, as in 50 m or 5 kg. Needed lengths are net, at the full width.",
        )
        sheet.header(freeze=True)
        blank = Styled(None, "input")
        for k, (*names, unit) in enumerate(_wanted(findings)):
            money = None if unit == "%" else currency
            sheet.line(
                [
                    None if k else blank,
                    *names,
                    blank,
                    Styled(money, "input"),
                    Styled(unit, "input"),
                    *[blank] * 4,
                ]
            )
        specification(book, findings)
    return content.getvalue()


def _wanted(findings: Findings) -> Iterator[list[Value]]:
    """Each product that can do part of the job, and each that was not tried for want of a price."""
    needed: dict[tuple[str, str], dict[tuple[str, bool], float]] = {}
    for best in findings.by_product:
        for product in {priced.part.product for priced in best.parts}:
            metres = sum(p.quantities.purchase for p in best.parts if p.part.product == product) / 1e3
            uses, use = (
                needed.setdefault((product.manufacturer, product.name), {}),
                (best.main.part.role, best.main.part.face == "top"),
            )
            uses[use] = max(uses.get(use, 0.0), metres * findings.scenario.quantity)
    space = findings.scenario.space
    for product in findings.scenario.products:
        known = needed.get((product.manufacturer, product.name))
        untried = (
            not product.price
            and product.width
            and product.technique in space.techniques
            and not space.leaves_out(product)
        )
        if known or untried:
            metres = float(np.ceil(sum(known.values()))) if known else None
            yield [
                product.manufacturer,
                product.name,
                catalog.size(product),
                metres,
                "m2" if product.technique == "sheet" else "m",
            ]
    for name, unit in (
        ("Adhesive", "kg"),
        ("Saturant", "kg"),
        ("Primer", "kg"),
        ("Freight", "sum"),
        ("Discount", "%"),
    ):
        yield [None, name, None, None, unit]
