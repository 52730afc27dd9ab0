"""What page one says, in the room that it is given."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.messages import Text, Units, worded
from optimizer.model.results.findings import Findings
from optimizer.model.results.girders import each_girder
from optimizer.reports.figures import counted, in_words
from optimizer.reports.member import answer
from optimizer.reports.member.chapters import rating_table, to_confirm
from optimizer.reports.member.first_page import tables, warnings
from optimizer.reports.member.first_page.room import Room, clipped
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.render import Block, Drawing, Facts, Statement
from optimizer.reports.render.drawing import Label

_CODE_WORDS, _NAME_WORDS = 14, 9


def verdict(findings: Findings, room: Room, units: Units) -> Statement:
    titles = (_lower(worded(check.title, units)) for check in findings.advice if not check.passed)
    exceeded = list(dict.fromkeys(titles))
    advice = f" It EXCEEDS {counted(len(exceeded), 'advisory limit')}{_named(exceeded, max(room.names, 2))}."
    return replace(answer.verdict(findings), text=answer.headline(findings) + advice * bool(exceeded))


def elevation(findings: Findings, room: Room, units: Units) -> list[Drawing]:
    """The most legible one. A nearest attempt is not drawn: a drawing reads as something to build."""
    girder, findings = max(each_girder(findings), key=lambda each: bool(answer.design_to_build(each[1])))
    design = answer.design_to_build(findings)
    parts = [priced.part for priced in design.parts] if design else []
    kind, member = kind_of(findings.scenario), findings.scenario.member
    drawings = kind.elevations(member, parts, units) or kind.sections(member, parts, units)[:1]
    return [
        replace(
            drawing,
            caption=(f"{girder.capitalize()} girder. " if girder else "") + _first_sentence(drawing.caption),
            shapes=[shape for shape in drawing.shapes if room.labels or not isinstance(shape, Label)],
        )
        for drawing in drawings[-1:]
    ]


def body(
    findings: Findings, room: Room, units: Units, overleaf: str, cost: Sequence[Block] = ()
) -> Iterator[Block]:
    """All that follows the elevation. `overleaf` says where the whole lists are, and `cost` replaces the plain one."""
    if design := answer.design_to_build(findings):
        yield tables.parts(design, units, room.parts)
    if (used := tables.utilisations(findings, units, room.checks)).rows:
        yield used
    yield from cost or [Statement(answer.cost(findings), "bold")]
    if findings.alternatives:
        yield tables.alternatives(findings, room.alternatives)
    rows: dict[str, Sequence[Text | Statement]] = {
        "Rating": rating_table.in_brief(findings, units),
        "At best": [answer.at_best(findings)] if findings.obstacle else [],
        "One change": _capped(answer.changes(findings), room.alternatives, room, units, ""),
        "Conditions": [
            Statement(clipped(condition.text, room.words, units), "caution bold")
            for condition in (design.conditions if design else ())
        ],
        "Act on": _capped(
            warnings.calling_for_action(findings.warnings), room.warnings, room, units, "caution"
        ),
        "To confirm": _to_confirm(findings, room, units),
        "Not checked": _not_checked(findings, room),
        "Not priced": _not_priced(findings),
        "Code": _code(findings, room, units),
    }
    yield Facts([(label, lines) for label, lines in rows.items() if lines])
    others = sum(not warnings.calls_for_action(warning) for warning in findings.warnings)
    more = f", and {counted(others, 'lesser warning')}" * bool(others)
    yield Statement(f"The full lists{more}: {overleaf}.", "note")


def _capped(texts: Sequence[Text], most: int, room: Room, units: Units, look: str) -> list[Statement]:
    lines = [Statement(clipped(text, room.words, units), look) for text in texts[:most]]
    left = len(texts) - len(lines)
    return [*lines, Statement(f"And {left} more.", "bad" if look else "")] if left else lines


def _to_confirm(findings: Findings, room: Room, units: Units) -> list[Text]:
    """However little room there is, the first of each kind is named."""
    rules, products = [_lower(title) for title in to_confirm.rules(findings)], to_confirm.products(findings)
    notes = [_lower(worded(warnings.topic(note), units)) for note in to_confirm.notes(findings)]
    most, words = max(room.names // 2, 1), min(room.words // 2, _NAME_WORDS)
    percent = to_confirm.assumed_percent(findings)
    items = (
        (counted(len(rules), "recalled rule") + _named(rules, most, words)) * bool(rules),
        f"the figures of {counted(len(products), 'product')}{_named(products, 1, words)}" * bool(products),
        (counted(len(notes), "note") + _named(notes, 1, words)) * bool(notes),
        f"assumed rates ({percent}% of the cost)" * bool(percent),
    )
    listed = "; ".join(filter(None, items))
    return [f"{listed[0].upper()}{listed[1:]}."] if listed else []


def _not_checked(findings: Findings, room: Room) -> list[Text]:
    subjects = [in_words(name) for name in dict.fromkeys(item.id for item in findings.not_checked)]
    return [f"{counted(len(subjects), 'subject')}{_named(subjects, room.names)}."] if subjects else []


def _not_priced(findings: Findings) -> list[Text]:
    design = answer.design_to_build(findings)
    listed = ", ".join(design.bill.left_out) if design else ""
    return [f"{listed[0].upper()}{listed[1:]}."] if listed else []


def _code(findings: Findings, room: Room, units: Units) -> list[Text | Statement]:
    lines: list[Text | Statement] = [clipped(findings.code_title, _CODE_WORDS, units)]
    if overrides := findings.scenario.overrides:
        changes = [f"{change.meaning}: {change.value}" for change in overrides]
        named = _named(changes, 2, _CODE_WORDS + 6) if len(changes) <= room.names // 2 else ""
        text = f"{counted(len(changes), 'rule')} OVERRIDDEN{named}."
        lines.append(Statement(text, "caution"))
    return lines


def _named(names: Sequence[str], most: int, words: int = _NAME_WORDS) -> str:
    """To follow their count."""
    shown = "; ".join(clipped(name, words) for name in names[:most])
    more = "; …" * (len(names) > most and not shown.endswith("…"))
    return f" ({shown}{more})" if shown else ""


def _lower(text: str) -> str:
    return text[0].lower() + text[1:] if text[1:2].islower() else text


def _first_sentence(caption: str) -> str:
    return clipped(caption.split(". ")[0].rstrip("."), 10)
