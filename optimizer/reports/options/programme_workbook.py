"""summary.xlsx of a batch with a budget."""

from optimizer.messages import joined
from optimizer.model.results.budget import OptionSummary, Programme
from optimizer.reports.batch.answer import abridged
from optimizer.reports.options import programme as words
from optimizer.reports.options.tables import rating
from optimizer.reports.render import MONEY, Cell, Column, Document, Gap, Sheet, Statement, Table, workbook

_LOOKS = {"adequate": "good", "strengthened": "good", "deficient": "caution"}
_BRIDGE = Column("Bridge", 22)


def render(programme: Programme) -> bytes:
    upgrades = [_upgrades(programme)] if programme.upgrades else []
    sheets = [_programme(programme), *upgrades, _options(programme), _notes(programme)]
    return workbook.render(Document(programme.name, sheets, programme.units))


def _sums(programme: Programme, *titles: str) -> list[Column]:
    return [Column(title, 14, MONEY, programme.currency) for title in titles]


def _name(option: OptionSummary | None) -> Cell | None:
    if option is None:
        return None
    name = words.name(option)
    return Cell(words.dated(option), "bad" if not option.safe else "caution" * (name != option.name))


def _programme(programme: Programme) -> Sheet:
    columns = [
        _BRIDGE,
        Column("Status", 14),
        Column("Option", 28),
        *_sums(programme, "First cost", "Benefit"),
    ]
    carried = list(dict.fromkeys(heading for bridge in programme.rows for heading, _ in bridge.carried))
    table = Table(
        [*columns, Column("What it is", 80), *(Column(name, 16) for name in carried)], filtered=True
    )
    for bridge in programme.rows:
        sums = (bridge.funded.cost, bridge.funded.benefit) if bridge.funded else (None, None)
        status, chosen = Cell(bridge.status, _LOOKS.get(bridge.status, "bad")), bridge.chosen
        table.add(
            bridge.name,
            status,
            _name(chosen),
            *sums,
            chosen.description if chosen else bridge.fault,
            *map(dict(bridge.carried).get, carried),
        )
    warnings = (Statement(joined(["Warning: ", warning], ""), "caution") for warning in programme.warnings)
    note = (
        "A benefit is the present value that works save the owner and the road users together, against the fall-back: "
        "nothing where the bridge is safe, else a load limit, else closure. Each bridge is priced by itself."
    )
    return Sheet("Programme", [*words.statements(programme), *warnings, Gap(), table], programme.name, [note])


def _upgrades(programme: Programme) -> Sheet:
    further, benefit, needed = _sums(programme, "Further cost", "Further benefit", "Budget needed")
    columns = [_BRIDGE, Column("Option", 36), Column("In place of", 36), further, benefit]
    table = Table([*columns, Column("Net benefit over cost", 11, "0.0"), needed], frozen=True)
    for step in programme.upgrades:
        sums = step.cost, step.benefit, step.benefit / step.cost, step.budget
        table.add(step.bridge.name, _name(step.option), _name(step.bridge.chosen), *sums)
    note = "The programme is kept, and each line is added to those above it. A new run with that budget may do better."
    return Sheet("Next money", [table], words.NEXT, [note])


def _options(programme: Programme) -> Sheet:
    columns = [_BRIDGE, Column("Option", 40), Column("Chosen", 10), Column("Rating", 10, "0.00")]
    columns += _sums(programme, "First cost", "Owner's present value", "Users' present value", "Benefit")
    table = Table(columns, frozen=True, filtered=True)
    for bridge in programme.rows:
        for option in (bridge.fallback, *bridge.works) if bridge.fallback else ():
            sums = option.cost, option.owner, option.users, option.benefit
            table.add(
                bridge.name, _name(option), "yes" * (option is bridge.chosen), rating(option.rating), *sums
            )
    note = "The figures are those of the run. With --reports, each bridge gets a workbook that follows its rates."
    return Sheet("Options", [table], "Each bridge's fall-back and its safe works", [note])


def _notes(programme: Programme) -> Sheet:
    table = Table([Column("Note", 100), Column("Bridges", 44)], frozen=True)
    for note, names in words.notes(programme.rows, programme.units).items():
        table.add(note, "all" if len(names) == len(programme.rows) else abridged(names))
    return Sheet("Notes", [table], "Warnings, codes, and what was not checked")
