"""Elements laid end to end along the member, each the right way round."""

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from optimizer.inputs.faults import Faults, listed
from optimizer.inputs.forces.curves import SLACK, Case, curve_of, merge
from optimizer.inputs.forces.exports import statics
from optimizer.inputs.forces.exports.elements import Element
from optimizer.inputs.forces.exports.envelopes import SHEAR, X, balance, lacking, seem_concurrent
from optimizer.inputs.forces.exports.files import Export, Label
from optimizer.inputs.forces.exports.programs import EFFECTS
from optimizer.inputs.forces.stated_units import by_quantity
from optimizer.inputs.schema.demands import DemandKeys, ElementKeys
from optimizer.messages import Message, say
from optimizer.model.arrays import Array
from optimizer.model.member import Member


class Chain:
    """The elements that a scenario names. Faults are raised as soon as a step cannot go on."""

    def __init__(self, export: Export, keys: DemandKeys, member: Member, faults: Faults) -> None:
        self._member, self._faults, self._flip = member, faults, keys.flip
        self._program = export.program
        self._elements = [
            Element(export, label, by_quantity(keys.units)) for label in _labels(export, keys, faults)
        ]
        self._names = [element.name for element in self._elements]
        self._keys = keys.elements or [ElementKeys(id=self._names[0])]
        self._joints: list[float] = []
        self._reversed: list[bool] = []
        self._settled = [key.reversed is not None for key in self._keys]
        self._single: dict[str, list[Array]] = {}

    @property
    def case_names(self) -> list[str]:
        return list(dict.fromkeys(name for element in self._elements for name in element.case_names))

    @property
    def title(self) -> str:
        names = [name + " reversed" * back for name, back in zip(self._names, self._reversed, strict=True)]
        return f"member {names[0]}" if len(names) == 1 else f"elements {', '.join(names)}"

    def cases(self, names: Sequence[str], unfactored: Collection[str]) -> dict[str, Case]:
        self._joints = self._lay_out(names[0])
        for element, (start, end) in zip(self._elements, pairwise(self._joints), strict=True):
            element.length = end - start
        by_case = {name: [element.lines(name, self._flip) for element in self._elements] for name in names}
        self._reversed = self._directions(names[0])
        cases = {name: self._case(name, lines) for name, lines in by_case.items()}
        self._faults.raise_any()
        if not all(element.has_axial for element in self._elements):
            self._faults.warn(say("export-no-axial"))
        if combined := [name for name in unfactored if name in self._elements[0].combinations]:
            self._faults.warn(say("export-combinations-unfactored", names=listed(combined)))
        return cases

    def check(self) -> None:
        """Hold the cases that are no envelopes against statics, and say what the reading rests on."""
        faults, program = self._faults, self._program
        verdict = statics.check_slopes(self._single, self._names, self._member, faults)
        faults.raise_any()
        at_support = [self._within_support(joint, joint) for joint in self._joints[1:-1]]
        statics.check_joints(self._single, self._names, at_support, self._settled, faults)
        faults.warn(say("export-recalled", program=program.title, recalled=program.recalled, verdict=verdict))
        if len(self._names) > 1 and not all(self._settled):
            faults.warn(say("export-directions-assumed"))

    def _lay_out(self, case: str) -> list[float]:
        """Where the elements begin and end. Stations may stop at a face, so they prove no length alone."""
        member, given = self._member, [key.length for key in self._keys]
        slack = SLACK * len(given) ** 0.5
        guesses: list[Sequence[float]] = [[member.length]] if len(given) == 1 else []
        if self._elements[0].has_stations:
            lines = [element.lines(case, self._flip) for element in self._elements]
            guesses += [[max(line[-1, X] for line in steps.values()) for steps in lines], member.spans]
        for guess in [[0.0] * len(given), *(guess for guess in guesses if len(guess) == len(given))]:
            lengths = [length or other for length, other in zip(given, guess, strict=True)]
            if all(lengths) and abs(sum(lengths) - member.length) <= slack:
                joints = np.cumsum([0.0, *lengths])
                return _snapped(joints, member.nodes, slack).tolist()
        names, length = listed(self._names), member.length
        if None in given:
            self._faults.stop("demands.elements", say("export-lengths-missing", names=names, length=length))
        total = sum(filter(None, given))
        self._faults.stop(
            "demands.elements", say("export-lengths-differ", names=names, total=total, length=length)
        )

    def _directions(self, case: str) -> list[bool]:
        """Which elements run backwards: as the scenario says, or as the nodes that they share show."""
        found = [key.reversed for key in self._keys]
        nodes = [element.nodes(case) for element in self._elements]
        for index, (left, right) in enumerate(pairwise(nodes)):
            if not left or not right:
                continue
            pair, joint = listed(self._names[index : index + 2]), self._joints[index + 1]
            if len(shared := set(left) & set(right)) != 1:
                # Spans may end on separate nodes over a support.
                if not self._within_support(joint, joint):
                    self._faults.add("demands.elements", say("export-no-shared-node", pair=pair))
                continue
            for place, backwards in ((index, left[0] in shared), (index + 1, right[1] in shared)):
                if found[place] not in (None, backwards):
                    facts = {"pair": pair, "node": min(shared), "element": self._names[place]}
                    self._refuse(place, say("export-direction-contradicted", forwards=not backwards, **facts))
                found[place], self._settled[place] = backwards, True
        self._faults.raise_any()
        return [bool(backwards) for backwards in found]

    def _case(self, name: str, lines: Sequence[dict[str, Array]]) -> Case:
        steps = list(lines[0])
        if any(element.keys() != set(steps) for element in lines):
            self._faults.add("demands", say("export-bounds-differ", name=name))
            return {}
        placed = {
            step: [self._placed(index, element[step]) for index, element in enumerate(lines)]
            for step in steps
        }
        for pieces in placed.values():
            self._check_gaps(name, pieces)
        if "" in placed:
            self._single[name] = placed[""]
            if all(element.has_extremes(name) for element in self._elements):
                # Between few stations, a slab's forces on the member can hide the slope.
                if not all(balance([[line]]) for line in placed[""]):
                    del self._single[name]
                placed = statics.with_bounds(placed[""], self._member, self._faults)
            else:
                placed[""] = statics.with_peaks(name, placed[""], self._faults)
        elif len(placed) == 2 and seem_concurrent(*placed.values()):
            self._faults.add("demands", say("export-bounds-concurrent", name=name))
        if names := lacking(steps, self._program, ["axial"]):
            self._faults.warn(say("export-axial-bounds-missing", name=name, column=names[0]))
        joined = [np.concatenate(pieces) for pieces in placed.values()]
        if len({tuple(np.unique(line[:, X])) for line in joined}) > 1:
            self._faults.add("demands", say("export-bounds-incomplete", name=name))
        case = {}
        for column, effect in enumerate(EFFECTS, start=1):
            curves = [curve_of(line[:, X], line[:, column], line[:, column]) for line in joined]
            case[effect] = merge(curves, "worst")
        return case

    def _placed(self, index: int, line: Array) -> Array:
        start, end = self._joints[index : index + 2]
        x = line[:, X] if self._elements[index].has_stations else line[:, X] * (end - start)
        if len(self._elements) > 1 and (x[0] < -SLACK or x[-1] > end - start + 2 * SLACK):
            self._refuse(
                index,
                say(
                    "export-stations-beyond",
                    start=x[0],
                    end=x[-1],
                    length=end - start,
                    element=self._names[index],
                ),
            )
        line = line.copy()
        line[:, X] = start + x
        if self._reversed[index]:
            line[:, X] = end - x
            line = statics.mirrored(line)
        x = line[:, X].round(3)
        x[abs(x - x[0]) < 1e-3] = _snapped(x[:1], [start], 2 * SLACK)
        x[abs(x - x[-1]) < 1e-3] = _snapped(x[-1:], [end], 2 * SLACK)
        # A step that rounding put beside its support would give one span the other's shear.
        doubled = np.isin(x, x[1:][(np.diff(x) == 0) & (np.diff(line[:, SHEAR]) != 0)])
        x[doubled] = _snapped(x[doubled], self._member.nodes, SLACK)
        line[:, X] = np.maximum.accumulate(x)
        return line

    def _check_gaps(self, case: str, pieces: Sequence[Array]) -> None:
        for index, (left, right) in enumerate(pairwise(pieces)):
            start, end = left[-1, X], right[0, X]
            if end > start and not self._within_support(start, end):
                pair = listed(self._names[index : index + 2])
                self._faults.add(
                    "demands.elements", say("export-gap", case=case, start=start, end=end, names=pair)
                )

    def _refuse(self, index: int, reason: Message) -> None:
        self._faults.add(f"demands.elements.{index + 1}", reason)

    def _within_support(self, start: float, end: float) -> bool:
        return any(
            line - width / 2 - SLACK <= start and end <= line + width / 2 + SLACK
            for line, width in self._member.supports
        )


def _labels(export: Export, keys: DemandKeys, faults: Faults) -> list[Label]:
    chosen, labels = None, []
    if keys.member or not keys.elements:
        with faults.at("demands.member"):
            chosen = export.find(keys.member)
    for number, element in enumerate(keys.elements, start=1):
        with faults.at(f"demands.elements.{number}.id"):
            if (label := export.find(element.id)) in labels:
                raise ValueError(say("export-element-twice", name=element.id))
            labels.append(label)
    if chosen and labels and chosen not in labels:
        faults.add("demands.member", say("export-member-not-an-element"))
    faults.raise_any()
    return labels if labels or not chosen else [chosen]


def _snapped(x: Array, marks: Sequence[float], slack: float) -> Array:
    nearest = np.array(marks)[abs(x[:, None] - np.array(marks)).argmin(axis=1)]
    return np.where(abs(x - nearest) <= slack, nearest, x)
