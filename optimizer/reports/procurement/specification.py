"""What the FRP must give, with no product named: as a sheet, and as JSON."""

from optimizer.messages import Text, Units, joined, say
from optimizer.model.results.findings import Findings
from optimizer.model.results.procurement import Requirement, requirements
from optimizer.reports.records import Record, number
from optimizer.reports.render import Column, Gap, Sheet, Statement, Table


def sheet(findings: Findings, units: Units) -> Sheet:
    stiffness = f"E·A (in shear, for a {'foot' if units.us else 'metre'} of member)"
    columns = [
        Column("Role", 12),
        Column("Face", 10),
        *(Column(end, 10, "0.00", "m") for end in ("From", "To")),
    ]
    columns += [Column("The member lacks", 28), Column("FRP force", 13, "0.0", "kN")]
    table = Table([*columns, Column(stiffness, 22, "#,##0", "kN")])
    for need in requirements(findings):
        # In shear it is in N for each mm, which is kN for each metre.
        kilonewtons = need.stiffness / (1e3 if need.role == "flexure" else units.factor("m"))
        table.add(
            need.role,
            need.face,
            need.start / 1e3,
            need.end / 1e3,
            _lacking(need),
            need.force / 1e3 / (units.factor("m") if need.role == "confinement" else 1.0),
            kilonewtons,
        )
    scope = say("specification-scope", members=findings.scenario.quantity, code=findings.code_title)
    advice = Statement(
        "Offer FRP and resins as one approved system. State guaranteed or characteristic figures, and whether the "
        "thickness is that of the dry fibre or of the cured composite."
    )
    if any(need.role == "confinement" for need in requirements(findings)):
        table.insert(
            Statement(say("specification-of-jacket", length="foot" if units.us else "metre"), "note")
        )
    return Sheet("Specification", [table, Gap(), advice], "Specification", [scope], portrait=True)


def records(findings: Findings) -> list[Record]:
    return [
        {
            "role": need.role,
            "face": need.face,
            "start_mm": number(need.start),
            "end_mm": number(need.end),
            "shortfall": str(_lacking(need)),
            "force_kN": number(need.force, 1e3),
            "stiffness_kN": number(need.stiffness, 1e3) if need.role == "flexure" else None,
            "stiffness_kN_per_m": None if need.role == "flexure" else number(need.stiffness),
        }
        for need in requirements(findings)
    ]


def _lacking(need: Requirement) -> Text:
    lacks = (say("strength-lacking", amount=amount, check=check) for check, amount in need.shortfalls)
    return joined(lacks, "; ") or "none in strength"
