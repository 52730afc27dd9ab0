"""The rows of one element of the analysis model, as numbers along its axis, in our signs."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from optimizer.inputs import units
from optimizer.inputs.faults import listed, refusal
from optimizer.inputs.files.tables import Row
from optimizer.inputs.forces.curves import SLACK, in_order
from optimizer.inputs.forces.exports.envelopes import AXIAL, EXTREME, MOMENT, SHEAR, X, lacking
from optimizer.inputs.forces.exports.files import Export, Label
from optimizer.inputs.forces.exports.programs import EFFECTS, MIDAS, RFEM, ROBOT
from optimizer.inputs.forces.stated_units import state_units
from optimizer.messages import Message, say
from optimizer.model.arrays import Array
from optimizer.model.errors import InputError

_CASE_AND_BOUND = re.compile(r"(.+) ((?:Max|Min)( (?:P|V2|V3|T|M2|M3))?)")
_ROBOT_BOUND = re.compile(r"(\d+|[A-Z]{3}(?::[A-Z]+)?) ?([+-])")
_ROBOT_KEY = re.compile(r"[^/]+/ ?(\d+/\d+(?= ?/)|[^/]+?) ?/ (.+?)( ?\([CK]\))?")
_ROBOT_END = re.compile(r"(?:(orig)\w*|end) ?\((\d+)\)", re.I)
_RFEM_EFFECT = re.compile(r"(?:N|V_?[yzuv]|M_?[Tyzuv])(?: / \w+)?")
_MEMBER_EXTREME = "max or min"
_QUANTITIES = {**EFFECTS, "x": "length", "key": "length"}
_MONTHS = {"jan": 1, "feb": 2, "mar": 3, "mär": 3, "mrz": 3, "apr": 4}


@dataclass(frozen=True)
class _Entry:
    """`where` is the row's point or node as written. `step` tells the lines of one case apart."""

    row: Row
    step: str = ""
    where: str = ""


class Element:
    def __init__(self, export: Export, label: Label, stated_units: Mapping[str, str]) -> None:
        self.name, self.program, self._file = str(label), export.program, export.label
        self.length = 0.0
        """From node to node. Where the program has no stations, it is set before any line is asked for."""
        self.combinations: set[str] = set()
        self._entries: dict[str, list[_Entry]] = defaultdict(list)
        self._tables = []
        for block, table in export.tables(label):
            self._tables.append(table)
            # Robot's key needs a unit only where it holds positions.
            if missing := [name for name in state_units(table, _QUANTITIES, stated_units) if name != "key"]:
                raise refusal(table.label, say("export-units-missing", columns=missing))
            for row in table.take_rows():
                self._enter(row, block.case)
        self._raise_faults()
        self._pair_bounds()
        if self.program is RFEM:
            self._label_combinations()
        self.has_stations = "x" in self.program.columns
        self.has_axial = all("axial" in table.headings for table in self._tables)

    @property
    def case_names(self) -> list[str]:
        return list(self._entries)

    def _raise_faults(self) -> None:
        for table in self._tables:
            table.raise_faults()

    def _enter(self, row: Row, sheet_case: str) -> None:
        case, step, where = row.text("case"), "", ""
        if self.program is RFEM:
            case, where = sheet_case, row.text("node")
            where = _MEMBER_EXTREME if _RFEM_EFFECT.fullmatch(row.text("extreme")) else where
            combined = bool(re.match(r"CO|RC|LK|EK", case))
        elif self.program is ROBOT:
            key = _ROBOT_KEY.fullmatch(row.text("key"))
            if not key:
                row.fault("", say("export-bad-key", key=row.text("key")))
                return
            where, case, combined = key[1], key[2], bool(key[3])
            if any(cell.text.endswith((">>", "<<")) for cell in row.cells):
                row.fault("", say("export-envelope-table"))
            if bound := _ROBOT_BOUND.fullmatch(case):
                case, step = bound[1], "max" if bound[2] == "+" else "min"
        elif self.program is MIDAS:
            where, combined = row.text("part"), False
            if bound := re.fullmatch(r"(.+?) ?\((max|min|all)\)", case, re.I):
                case, step = bound[1], bound[2].lower()
                if step != "all":
                    step = f"{step} {row.text('component')}".strip(" -").lower()
        else:
            step = f"{row.text('step')} {row.text('step number')}".strip().lower()
            combined = row.text("type").lower().startswith("comb")
        if not case:
            row.fault("case", say("cell-needed-in-every-row"))
        self._entries[case].append(_Entry(row, step, where))
        if combined:
            self.combinations.add(case)

    def _pair_bounds(self) -> None:
        """A table with no column for the step gives an envelope as cases: 'Env Max', or 'Env Max M3'."""
        written = set(self._entries)
        for found in filter(None, map(_CASE_AND_BOUND.fullmatch, list(self._entries))):
            name, step, effect = found.groups()
            if name not in written and (effect or {f"{name} Max", f"{name} Min"} <= written):
                self._entries[name] += [replace(e, step=step.lower()) for e in self._entries.pop(found[0])]

    def _label_combinations(self) -> None:
        """A result combination of RFEM has rows such as 'max My' at every station, and no others."""
        for case, entries in self._entries.items():
            texts = [[cell.text.lower() for cell in entry.row.cells] for entry in entries]
            steps = [next(filter(EXTREME.fullmatch, row), "") for row in texts]
            if all(steps):
                self._entries[case] = [
                    _Entry(entry.row, step, entry.where if entry.where.isdecimal() else "")
                    for entry, step in zip(entries, steps, strict=True)
                ]

    def has_extremes(self, case: str) -> bool:
        """Whether RFEM 6 has added the rows in which each effect is greatest and least."""
        return any(entry.where == _MEMBER_EXTREME for entry in self._entries[case])

    def nodes(self, case: str) -> tuple[str, str] | None:
        """The nodes at its start and end, where the table names them."""
        written = [entry.where for entry in self._entries[case]]
        if self.program is MIDAS:
            ends = {
                end[1].upper(): end[2] for text in written if (end := re.fullmatch(r"(\w) ?\[(\d+)\]", text))
            }
            return (ends["I"], ends["J"]) if ends.keys() == {"I", "J"} else None
        if named := {bool(end[1]): end[2] for text in written if (end := _ROBOT_END.fullmatch(text))}:
            return (named[True], named[False]) if len(named) == 2 else None
        entries = [entry for entry in self._entries[case] if entry.where.isdecimal()]
        if self.has_stations:
            entries.sort(key=lambda entry: entry.row.quantity("x", "length") or 0.0)
        return (entries[0].where, entries[-1].where) if len(entries) > 1 else None

    def lines(self, case: str, flip: Collection[str]) -> dict[str, Array]:
        """The case's line of forces under "", or those of its envelope by their steps.

        Positions are in mm, or shares of the length where the program has no stations.
        """
        if case not in self._entries:
            raise self._fault(case, say("export-case-missing", names=listed(self.case_names)))
        steps: dict[str, list[_Entry]] = defaultdict(list)
        for entry in self._entries[case]:
            steps[entry.step].append(entry)
        for entries in steps.values():
            if len({id(entry.row.table) for entry in entries}) > 1:
                sheets = dict.fromkeys(e.row.table.label.rpartition(" sheet ")[2] for e in entries)
                raise self._fault(case, say("export-case-on-several-sheets", sheets=sheets))
        signs = [1.0] + [-1.0 if (name in self.program.turned) != (name in flip) else 1.0 for name in EFFECTS]
        lines = {
            step: self._line(case, entries) * signs for step, entries in self._bounds(case, steps).items()
        }
        peaks = abs(np.concatenate(list(lines.values()))).max(axis=0)
        needed = ["moment", "shear", *(["axial"] if peaks[AXIAL] > 0.01 * peaks[SHEAR] else [])]
        if names := lacking(lines, self.program, needed):
            raise self._fault(case, say("export-bounds-missing", names=names))
        return lines

    def _bounds(self, case: str, steps: Mapping[str, list[_Entry]]) -> Mapping[str, list[_Entry]]:
        bounds = {step: entries for step, entries in steps.items() if EXTREME.fullmatch(step)}
        others = steps.keys() - bounds.keys() - {"all"}
        if {step[:3] for step in bounds} == {"max", "min"} and not others:
            return bounds
        if len(steps) == len(others) == 1 and not (step := others.pop()).startswith("mode"):
            return {"": steps[step]}
        raise self._fault(case, say("export-mixed-steps", names=listed(steps)))

    def _line(self, case: str, entries: list[_Entry]) -> Array:
        positions = self._positions(entries)
        rows = np.array([[x, *_forces(entry.row)] for x, entry in zip(positions, entries, strict=True)])
        self._raise_faults()
        sides = np.array([{"before": -1, "after": 1}.get(e.row.text("side").lower(), 0) for e in entries])
        extreme = np.array([bool(EXTREME.fullmatch(entry.where.lower())) for entry in entries])
        if self.has_extremes(case) and extreme.all():
            raise self._fault(case, say("export-extremes-only"))
        try:
            if len(set(rows[~extreme, X])) < 2:
                raise ValueError(say("export-one-station"))
            return _with_extremes(in_order(rows[~extreme], sides[~extreme]), rows[extreme])
        except ValueError as error:
            raise self._fault(case, say("export-again-whole", error=error)) from None

    def _positions(self, entries: list[_Entry]) -> list[float]:
        if self.has_stations:
            return [_number(entry.row, "x", "length") for entry in entries]
        if self.program is ROBOT and len(entries) == 2 and all(entry.where.isdecimal() for entry in entries):
            return [0.0, 1.0]
        is_midas = self.program is MIDAS
        shares = [_part(entry.where) if is_midas else self._point(entry) for entry in entries]
        for entry, share in zip(entries, shares, strict=True):
            if share is None:
                entry.row.fault(
                    "", say("export-bad-part" if is_midas else "export-bad-point", written=entry.where)
                )
        return [share or 0.0 for share in shares]

    def _point(self, entry: _Entry) -> float | None:
        """Robot's 2/5 is the second of five points. It also writes 'origin (15)', 'auto x=1,00' and 'end (16)'."""
        if end := _ROBOT_END.fullmatch(entry.where):
            return 0.0 if end[1] else 1.0
        if point := re.fullmatch(r"(\d+)/(\d+)", entry.where):
            number, count = int(point[1]), int(point[2])
            return (number - 1) / (count - 1) if 1 <= number <= count != 1 else None
        if not (position := re.fullmatch(r"[^=]*x ?= ?([\d.,]+)", entry.where)):
            return None
        table, x = entry.row.table, 0.0
        if not table.unit("key"):
            raise refusal(table.label, say("export-units-missing", columns=["Point"]))
        with entry.row.at(""):
            x = units.number(position[1], table.decimal) * units.factor(table.unit("key"), "length")
        if x > self.length + SLACK:
            entry.row.fault("", say("export-point-beyond", x=x, length=self.length))
        return min(x / self.length, 1.0)

    def _fault(self, case: str, reason: Message) -> InputError:
        return refusal(self._file, say("export-case-fault", case=case, name=self.name, reason=reason))


def _number(row: Row, column: str, quantity: str) -> float:
    if row.is_blank(column):
        row.fault(column, say("export-cell-empty"))
    return row.quantity(column, quantity) or 0.0


def _forces(row: Row) -> list[float]:
    headings = row.table.headings
    return [_number(row, name, quantity) if name in headings else 0.0 for name, quantity in EFFECTS.items()]


def _part(text: str) -> float | None:
    """MIDAS's 2/4 is two quarters. Excel makes it the 2nd of April or the 4th of February."""
    if end := re.fullmatch(r"([IJ])(?: ?\[\d+\])?", text, re.I):
        return float(end[1].upper() == "J")
    if text in ("0.25", "0.5", "0.75"):
        return float(text)
    words = re.findall(r"\d+|[a-zä]+", text.lower())
    numbers = sorted(int(word) if word.isdecimal() else _MONTHS.get(word[:3], 0) for word in words)
    if len(numbers) == 3 and numbers[2] > 12:
        numbers.pop()
    return numbers[0] / 4 if numbers in ([1, 4], [2, 4], [3, 4]) else None


def _with_extremes(line: Array, extremes: Array) -> Array:
    """RFEM's rows such as 'Max My' repeat a station. One that lies between stations is a peak to keep.

    Two such at one position are the sides of a point load, across which the shear moves as it does on the whole.
    """
    noise = 0.005 * abs(np.concatenate([line, extremes])[:, MOMENT : SHEAR + 1]).max(axis=0)
    stations, trend = line[:, X], 1.0 if line[-1, SHEAR] > line[0, SHEAR] else -1.0
    for row in extremes[np.argsort(trend * extremes[:, SHEAR], kind="stable")]:
        there = line[abs(line[:, X] - row[X]) <= SLACK]
        if (abs(there - row)[:, MOMENT : SHEAR + 1] <= noise).all(axis=1).any():
            continue
        if (abs(stations - row[X]) <= SLACK).any():
            raise ValueError(say("export-extreme-differs", x=row[X]))
        line = np.insert(line, np.searchsorted(line[:, X], row[X], "right"), row, axis=0)
    return line
