"""The tables of page one: the parts, the utilisations, and the cheaper alternatives."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from optimizer.messages import Units
from optimizer.messages.numbers import rounded_down, trimmed
from optimizer.model.design import Part
from optimizer.model.results.findings import CheckResult, Design, Findings, governing, least_factor
from optimizer.reports import figures
from optimizer.reports.design import facts
from optimizer.reports.design.checks import utilisation_cell
from optimizer.reports.member import answer
from optimizer.reports.member.first_page.room import clipped
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.render import MONEY, Cell, Column, Entry, Statement, Table

_LIKE_PARTS_IN_A_ROW = 4
_NAME_WORDS, _TITLE_WORDS = 8, 10


def parts(design: Design, units: Units, most: int | None = None) -> Table:
    """Parts that differ only in where they lie share a row."""
    alike: dict[tuple[str, ...], list[tuple[int, Part]]] = {}
    for number, part in enumerate((priced.part for priced in design.parts), 1):
        alike.setdefault(_facts(part, units), []).append((number, part))
    step = _LIKE_PARTS_IN_A_ROW
    rows = [(row, found[k : k + step]) for row, found in alike.items() for k in range(0, len(found), step)]
    columns = [Column("Part", 12), Column("Use", 15), Column("Product", 24), Column("Each layer", 12)]
    columns += [Column("Size", 11, unit="mm"), Column("Layers", 8), Column("Detail", 17)]
    is_jacket = any(priced.part.role == "confinement" for priced in design.parts)
    extent = "From foot" if is_jacket else "From left end"
    table, above = Table([*columns, Column(extent, 19, unit="m", as_drawn=True)]), ""
    dash = " to " if units.us else "–"
    for (use, product, pieces, *sizes), found in rows[:most]:
        numbers = "\n".join(f"({number})" for number, _ in found)
        extents = "\n".join(f"{units.position(p.start)}{dash}{units.position(p.end)}" for _, p in found)
        name = "as above" if product == above else product
        table.add(numbers, use, name, Cell(pieces, "unbroken"), *sizes, Cell(extents, "unbroken"))
        above = product
    if left := sum(len(found) for _, found in rows[len(table.rows) :]):
        table.insert(Statement(f"And {figures.counted(left, 'more part')}.", "bold"))
    return table


def _facts(part: Part, units: Units) -> tuple[str, ...]:
    product, size = part.product, units.size(part.width)
    if product.is_round:
        size = f"⌀{units.size(product.width)}"
    elif product.technique != "sheet":
        size += f"×{units.size(product.thickness)}"
    nouns = {"nsm": "NSM bar" if product.is_round else "NSM strip", "rebar": "bar"}
    nouns["sheet"] = {"flexure": "sheet", "confinement": "hoop"}.get(part.role, "strip")
    name = clipped(product.name, _NAME_WORDS)
    return (
        f"{facts.use(part).capitalize()}, {facts.face(part)}",
        name if name.casefold().startswith(product.manufacturer.casefold()[:3]) else _with_maker(name, part),
        figures.counted(part.count, nouns.get(product.technique, product.technique)),
        size,
        str(part.layers),
        ", ".join(filter(None, _details(part, units))),
    )


def _with_maker(name: str, part: Part) -> str:
    maker = clipped(part.product.manufacturer, 3)
    return name if maker.casefold() in name.casefold() else f"{name}, {maker}"


def _details(part: Part, units: Units) -> Iterable[str]:
    is_lengthwise, held = part.role == "flexure", set(part.anchorage) != {"bond"} or part.system
    if not is_lengthwise and part.count > 1:
        yield f"{units.size(part.spacing)} {units.name('mm')} c/c" if part.gap else "continuous"
    yield f"{trimmed(part.angle)}°" * (not is_lengthwise and part.angle not in (0, 90))
    yield f"prestrain {trimmed(100 * part.prestrain, 3)}%" * bool(part.prestrain)
    yield f"{'anchorage' if part.system else 'ends'}: {clipped(facts.anchorage(part), 5)}" * bool(held)
    yield "staggered" * bool(part.stagger and part.layers > 1)
    yield f"corners R{units.size(part.corner_radius)}" * bool(part.corner_radius)
    yield "on props" * part.propped


def utilisations(findings: Findings, units: Units, most: int) -> Table:
    """What governs comes first, then what fails, then what is used most. The rest share the last row."""
    examined = answer.examined(findings)
    states = {"Before" if examined else "Utilisation": kind_of(findings.scenario).existing_checks(findings)}
    ratings = [findings.assessment.ratings]
    if examined:
        states["After" if findings.designs else "Nearest attempt"] = examined[1].checks
        ratings.append(examined[1].ratings)
    ratings = [rated for rated, checks in zip(ratings, states.values(), strict=True) if checks]
    worst = {state: _worst_of_each(checks) for state, checks in states.items() if checks}
    table = Table(
        [Column("Utilisation" if examined else "Check"), *(Column(s, number="0.000") for s in worst)]
    )
    if not worst:
        return table
    last = [*worst.values()][-1]
    lead, every = governing(tuple(last.values())), {k: c for made in worst.values() for k, c in made.items()}

    def rank(name: str) -> tuple[object, ...]:
        failed = [name in made and not made[name].passed for made in reversed(worst.values())]
        used = every[name].utilisation
        return (
            name == lead.id,
            failed,
            every[name].kind != "detailing",
            math.inf if math.isnan(used) else used,
        )

    names = sorted(every, key=rank, reverse=True)
    shown, others = (names, []) if len(names) <= most + 1 else (names[:most], names[most:])
    place = f" at {units.length(lead.x)}" if math.isfinite(lead.x) else ""
    for name in shown:
        title = clipped(every[name].title, _TITLE_WORDS, units)
        label = Cell(f"{title}: governs{place}", "bold") if name == lead.id else title
        table.add(label, *(_worst_cell(made, [name]) for made in worst.values()))
    if others:
        failing = _failing(worst.values(), others, units)
        label = f"Worst of {len(others)} others" + f" ({failing})" * bool(failing)
        table.add(label, *(_worst_cell(made, others) for made in worst.values()))
    if any(ratings):
        least = (figures.rating(least_factor(rated)) if rated else None for rated in ratings)
        label = "Least rating factor" if len(ratings[0]) > 1 else "Rating factor"
        basis = findings.scenario.rating
        table.add(f"{label}, {basis.target}" if basis else label, *least)
    return table


def _worst_of_each(checks: Sequence[CheckResult]) -> dict[str, CheckResult]:
    names = dict.fromkeys(check.id for check in checks)
    return {name: governing(tuple(check for check in checks if check.id == name)) for name in names}


def _failing(states: Iterable[dict[str, CheckResult]], names: Sequence[str], units: Units) -> str:
    """The title of the check behind each failing figure in the row that these share."""
    found = (tuple(made[name] for name in names if name in made) for made in states)
    failed = (check for check in map(governing, filter(None, found)) if not check.passed)
    return "; ".join(dict.fromkeys(clipped(check.title, _NAME_WORDS, units) for check in failed))


def _worst_cell(made: dict[str, CheckResult], names: Sequence[str]) -> Entry:
    found = tuple(made[name] for name in names if name in made)
    if not found:
        return None
    cell = utilisation_cell(check := governing(found))
    # A workbook is to show the figure that the page does, which rounds a failure up.
    is_rounded = check.passed or not math.isfinite(check.utilisation)
    return cell if is_rounded else replace(cell, value=-rounded_down(-check.utilisation, 3))


def alternatives(findings: Findings, most: int) -> Table:
    currency = findings.scenario.rates.currency
    money = [Column(name, number=MONEY, unit=currency) for name in ("Cost", "Saving")]
    table = Table([Column("Cheaper, on conditions"), *money])
    for letter, design in [*facts.lettered(findings.alternatives).items()][:most]:
        label = Cell(
            f"{letter}: {facts.techniques(design.parts)} ({facts.conditions(design)})",
            link=f"design-{letter}",
        )
        table.add(
            label, design.cost.total if design.cost else None, facts.saving(design, findings.designs[0])
        )
    if left := len(findings.alternatives[most:]):
        table.insert(Statement(f"And {left} more.", "note"))
    return table
