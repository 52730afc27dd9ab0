"""One member under every code: a table on screen, compare.xlsx and compare.json."""

from collections.abc import Iterator
from io import BytesIO

from xlsxwriter import Workbook

from optimizer.model.codes import CodeComparison, UnderCode
from optimizer.reports import document, figures, save, words
from optimizer.reports.console import Screen
from optimizer.reports.sheet import Book, Column, Sheet, Styled
from optimizer.reports.units import SI, Units

FORMAT = 1
_BENDING = ("flexure", "tension-force")


def record(entry: UnderCode) -> document.Record:
    findings = entry.findings
    bare = {check.id: check for check in findings.assessment.checks} if findings else {}
    best = findings.designs[0] if findings and findings.designs else None
    used = {name: document.number(check.utilisation) for name, check in bare.items()}
    return {
        "code": entry.code,
        "trust": entry.trust,
        "status": findings.status if findings else "not covered",
        "flexure_utilisation": next((used[name] for name in _BENDING if name in used), None),
        "shear_utilisation": used.get("shear"),
        "rating_factor": document.number(findings.assessment.rating_factor) if findings else None,
        "cost": document.cost(best.cost if best else None)["total"],
        "products": words.products_of(best.parts) if best else None,
        "sample_frp_stress_MPa": document.number(entry.frp_stress),
        "sample_passes": entry.sample_passes,
        "notes": " ".join(entry.notes),
    }


def as_record(comparison: CodeComparison) -> document.Record:
    codes = []
    for entry in comparison.codes:
        designs = entry.findings.designs[:1] if entry.findings else ()
        codes.append(
            record(entry) | {"parts": [document.part(p) for design in designs for p in design.parts]}
        )
    sample = [document.part_keys(part) for part in comparison.sample]
    return {
        "format": FORMAT,
        "name": comparison.name,
        "currency": comparison.currency,
        "sample": sample,
        "codes": codes,
    }


def files(comparison: CodeComparison) -> dict[str, bytes]:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        columns = [Column("", 30), *(Column(entry.code, 30) for entry in comparison.codes)]
        sheet = Sheet(Book(workbook, comparison.name, _units(comparison)), "Codes", columns)
        sheet.title(f"{comparison.name}, under each code", *_sample(comparison))
        sheet.header()
        for label, *cells in (*_rows(comparison), *_texts(comparison)):
            sheet.line([Styled(label, "bold"), *cells])
    return {"compare.xlsx": content.getvalue(), "compare.json": save.as_json(as_record(comparison))}


def show(comparison: CodeComparison) -> None:
    screen = Screen(_units(comparison))
    screen.say(f"{comparison.name}, under each code", "bold")
    headers = ["", *(entry.code for entry in comparison.codes)]
    screen.table(headers, list(_rows(comparison)), figures=tuple(range(1, len(headers))))
    screen.say()
    for line in _sample(comparison):
        screen.say(line)
    for entry in comparison.codes:
        screen.say(" ".join((f"{entry.code}:", entry.trust, *entry.notes)))


def _units(comparison: CodeComparison) -> Units:
    return next((Units.of(entry.findings.scenario) for entry in comparison.codes if entry.findings), SI)


def _sample(comparison: CodeComparison) -> list[str]:
    lines = [
        "Each code has its own load factors and its own checks. `frpopt run` gives the whole result under one."
    ]
    return lines + [f"Sample design. {words.describe(part, comparison.sample)}" for part in comparison.sample]


def _rows(comparison: CodeComparison) -> Iterator[list[str]]:
    def bare(entry: UnderCode, *ids: str) -> str:
        checks = entry.findings.assessment.checks if entry.findings else ()
        return next((figures.utilisation(check) for check in checks if check.id in ids), "")

    def outcome(entry: UnderCode) -> tuple[str, str, str]:
        if (findings := entry.findings) is None:
            return "", "not covered", ""
        cost = figures.total(findings.designs[0].cost) if findings.designs else ""
        return figures.rating(findings.assessment.rating_factor), findings.status, cost

    codes = comparison.codes
    yield ["Bare: flexure utilisation", *(bare(entry, *_BENDING) for entry in codes)]
    yield ["Bare: shear utilisation", *(bare(entry, "shear") for entry in codes)]
    labels = "Bare: rating factor", "Outcome", f"Cheapest design, {comparison.currency}"
    yield from map(list, zip(labels, *map(outcome, codes), strict=True))
    if comparison.sample:
        units = _units(comparison)
        stresses = (f"{e.frp_stress * units.factor('MPa'):.0f}" if e.frp_stress else "" for e in codes)
        yield [f"Sample: FRP at failure, {units.name('MPa')}", *stresses]
        yield [
            "Sample: all checks",
            *({True: "passes", False: "fails", None: ""}[e.sample_passes] for e in codes),
        ]


def _texts(comparison: CodeComparison) -> Iterator[list[str]]:
    def design(entry: UnderCode) -> str:
        designs = entry.findings.designs[:1] if entry.findings else ()
        return "\n".join(text for own in designs for text in words.described(own.parts))

    yield ["Its parts", *map(design, comparison.codes)]
    yield ["Code", *(entry.title for entry in comparison.codes)]
    yield ["How far it can be trusted", *(entry.trust for entry in comparison.codes)]
    yield ["Notes", *(" ".join(entry.notes) for entry in comparison.codes)]
