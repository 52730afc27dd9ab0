"""A table of laboratory tests, of whichever kind its columns show."""

from collections import Counter
from pathlib import Path

from optimizer.inputs import units
from optimizer.inputs.faults import refusal
from optimizer.inputs.files.headings import adopt_names
from optimizer.inputs.files.tables import Row, Table, normalise, read_table
from optimizer.inputs.laboratory.formats import FORMATS, NSM_FORMATS, NUMBERS, Format, heading, read_numbers
from optimizer.inputs.laboratory.specimens import BUILDERS, Reading
from optimizer.messages import Message, say
from optimizer.model.laboratory import Beam, Record, Records, Specimen

_SCHEME_LABELS = {"sides": "side", "u-wrap": "U", "full-wrap": "wrap"}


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
        table.fault(heading(column), say("specimen-column-missing", kind=kind))

    notes: Counter[Message] = Counter()
    records = []
    for row in table.rows:
        if row.is_caption or (values := read_numbers(row, form)) is None:
            continue
        measured, share = values.pop(form.result), values.pop("vf test", None)
        specimen = BUILDERS[kind](Reading(row, values, notes))
        mode = row.text("failure mode").upper() if row.is_given("failure mode") else ""
        if is_nsm and kind == "bond" and mode == "CONCRETE":
            mode = "DB"
        records.append(Record(row.line, _cells(row), specimen, measured, mode, share, _labels(row, specimen)))
    table.raise_faults()
    if not records:
        raise refusal(table.label, say("specimen-table-empty"))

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
        notes=tuple(
            str(say("specimen-note", note=note, count=n, rows=len(records))) for note, n in notes.items()
        ),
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
        if not labels["scheme"] and row.is_given("anchored"):
            labels["scheme"] = "anchored" if specimen.anchored else "not anchored"
    return {name: label for name, label in labels.items() if label}
