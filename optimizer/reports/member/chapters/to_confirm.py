"""All that rests on a recalled rule, an unconfirmed product or an assumed rate, in one list."""

import math

from optimizer.messages import Text
from optimizer.model.results.findings import Findings
from optimizer.reports.costs import sentences
from optimizer.reports.design.checks import is_recalled
from optimizer.reports.design.parts import product_name
from optimizer.reports.member import answer
from optimizer.reports.render import Block, Facts, Heading, Statement

TITLE = "To confirm"


def rules(findings: Findings) -> dict[str, str]:
    """The title and the clause of each check that rests on a recalled rule. The most used comes first."""
    shown = answer.examined(findings)
    made = (*(shown[1].checks if shown else ()), *findings.assessment.checks)
    count = len(shown[1].checks) if shown else len(made)
    ranked = sorted(made[:count], key=lambda check: (check.kind == "detailing", -check.utilisation))
    return {str(check.title): str(check.clause) for check in (*ranked, *made[count:]) if is_recalled(check)}


def products(findings: Findings) -> list[str]:
    design = answer.design_to_build(findings)
    used = (priced.part.product for priced in (design.parts if design else ()))
    return list(dict.fromkeys(product_name(product) for product in used if not product.confirmed))


def notes(findings: Findings) -> list[Text]:
    """The warnings and assumptions that ask for it themselves."""
    return [note for note in (*findings.warnings, *findings.assumptions) if "confirm" in str(note).lower()]


def assumed_percent(findings: Findings) -> int:
    """Of the cost, rounded up."""
    design = answer.design_to_build(findings)
    return math.ceil(100 * design.bill.assumed_share - 1e-9) if design and design.cost else 0


def blocks(findings: Findings) -> list[Block]:
    design = answer.design_to_build(findings)
    rows: dict[str, list[Text]] = {
        "Recalled rules": [f"{title}: {clause}" for title, clause in rules(findings).items()],
        "Product figures": [*products(findings)],
        "Notes": notes(findings),
        "Rates": [sentences.assumed_share(design.bill)] if design and assumed_percent(findings) else [],
    }
    if not any(rows.values()):
        return []
    note = Statement("Confirm each against its source: the code, the data sheet or a quote.", "note")
    return [Heading(TITLE), note, Facts([(label, lines) for label, lines in rows.items() if lines])]
