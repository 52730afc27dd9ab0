"""Beams solved by hand, and their forces written as each analysis program lays them out.

A row is (element, case, x from the element's start, M, V, N, T) in m and kN, with sagging, tension and a
rising moment positive. The writers give it each program's own signs.
"""

import csv
from itertools import groupby

import numpy as np
import openpyxl

from optimizer.inputs.scenario import load

GIRDER = {
    "code": "aci-440.2r-17",
    "exposure": "interior",
    "member": {"spans": ["9 m"], "add_self_weight": False},
    "section": {"shape": "rectangle", "width": "300 mm", "height": "750 mm", "cover": "35 mm"},
    "concrete": {"strength": "30 MPa"},
    "bars": [{"count": 4, "diameter": "25 mm", "depth": "690 mm", "yield_strength": "460 MPa"}],
    "stirrups": {"legs": 2, "diameter": "8 mm", "spacing": "225 mm", "yield_strength": "280 MPa"},
    "catalog": {"shipped": ["sto"]},
}
LOADS = {"D": 21.0, "L": 22.0, "U": 1.2 * 21 + 1.6 * 22}
ROLES = {"permanent": "D", "variable": "L", "uls": "U"}
TWO_SPANS = {"spans": ["8 m", "8 m"]}


def scenario(demands, **member):
    if file := demands.get("file"):
        demands = demands | {"file": list(map(str, file)) if isinstance(file, list) else str(file)}
    return GIRDER | {"member": GIRDER["member"] | member, "demands": demands}


def read(demands, **member):
    return load(scenario(demands, **member))


def at(curve, x, size):
    """The (upper, lower) of each point of a curve at x in m, in kN or kNm."""
    found = zip(curve.x, curve.upper, curve.lower, strict=True)
    return [
        (round(up / size, 2), round(low / size, 2)) for place, up, low in found if abs(place - x * 1e3) < 0.1
    ]


def simple(w, x, side=1):
    """A simple span of 9 m under w."""
    return w * x * (9 - x) / 2, w * (4.5 - x)


def continuous(w, x, side=1):
    """Two spans of 8 m under w: the end reactions are 3wL/8."""
    if x > 8 or (x == 8 and side > 0):
        moment, shear = continuous(w, 16 - x, -1)
        return moment, -shear
    return 3 * w * x - w * x**2 / 2, 3 * w - w * x


def rows(beam=simple, elements=None, points=37, loads=LOADS, offset=0.0, axial=0.0, torsion=0.0):
    """`elements` gives each one's start and end along the beam; it is reversed if they are."""
    found = []
    for name, (start, end) in (elements or {"1": (0, 9)}).items():
        way, length = np.sign(end - start), abs(end - start)
        for case, w in loads.items():
            for x in np.linspace(offset, length - offset, points):
                moment, shear = beam(w, round(start + way * x, 9), way if x < length / 2 else -way)
                found.append(
                    (name, case, *(round(float(v), 4) for v in (x, moment, way * shear, axial, torsion)))
                )
    return found


def save(path, table, separator=",", encoding="utf-8"):
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=separator).writerows(table)
    return path


def _split(case):
    """ "U:Max" is the Max step of case U."""
    return case.partition(":")[::2]


def etabs(folder, forces, story="Story1"):
    head = "Story,Beam,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3,Location"
    units = ",,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m,"
    table = [["TABLE:  Element Forces - Beams"], head.split(","), units.split(",")]
    for name, case, x, M, V, N, T in forces:
        case, step = _split(case)
        kind = "Combination" if case == "U" else "LinStatic"
        table.append([story, f"B{name}", f"7{name}", case, kind, step, x, N, -V, 0, T, 0, M, ""])
    return save(folder / "etabs.csv", table)


def sap2000(folder, forces):
    head = "Frame,Station,OutputCase,CaseType,StepType,P,V2,V3,T,M2,M3,FrameElem,ElemStation"
    units = "Text,m,Text,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m,Text,m"
    table = [["TABLE:  Element Forces - Frames"], head.split(","), units.split(",")]
    for name, case, x, M, V, N, T in forces:
        case, step = _split(case)
        table.append([name, x, case, "LinStatic", step, N, -V, 0, T, 0, M, f"{name}-1", x])
    return save(folder / "sap2000.csv", table)


def _lines(forces):
    return [list(line) for _, line in groupby(forces, key=lambda row: row[:2])]


def _ends(name, nodes):
    return (nodes or {}).get(name, (int(name), int(name) + 1))


def robot(folder, forces, nodes=None, key="Bar/Point/Case"):
    """Semicolons, decimal commas and UTF-16. With two rows to a bar, they are named by their nodes."""
    table = [[key, "FX (kN)", "FY (kN)", "FZ (kN)", "MX (kNm)", "MY (kNm)", "MZ (kNm)"]]
    for line in _lines(forces):
        for index, (name, case, _, M, V, N, T) in enumerate(line):
            point = _ends(name, nodes)[index] if len(line) == 2 else f"{index + 1}/{len(line)}"
            values = [f"{value:.2f}".replace(".", ",") for value in (-N, 0, V, T, M, 0)]
            table.append([f" {name}/ {point}/ {case}{' (C)' * (case == 'U')}", *values])
    return save(folder / "robot.csv", table, ";", "utf-16")


def midas(folder, forces, nodes=None):
    """Needs five rows to an element."""
    head = (
        "Elem,Load,Part,Axial (kN),Shear-y (kN),Shear-z (kN),Torsion (kN·m),Moment-y (kN·m),Moment-z (kN·m)"
    )
    table = [head.split(",")]
    for line in _lines(forces):
        start, end = _ends(line[0][0], nodes)
        for part, (name, case, _, M, V, N, T) in zip(
            (f"I[{start}]", "1/4", "2/4", "3/4", f"J[{end}]"), line, strict=True
        ):
            case, step = _split(case)
            table.append([name, f"{case}({step.lower()})" if step else case, part, N, 0, -V, T, M, 0])
    return save(folder / "midas.csv", table)


def rfem(folder, forces, nodes=None):
    """With moments in kNcm."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for line in _lines(forces):
        name, title = line[0][0], f"{line[0][1]} - 4.6 Members"
        if title not in book:
            book.create_sheet(title).append(
                ["Member", "Node", "Location", "Forces [kN]", None, None, "Moments [kNcm]"]
            )
            book[title].append(["No.", "No.", "x [m]", "N", "Vy", "Vz", "MT", "My", "Mz"])
            book[title].merge_cells("D1:F1")
            book[title].merge_cells("G1:I1")
        start, end = _ends(name, nodes)
        labels = [(int(name), start), *[(None, None)] * (len(line) - 2), (None, end), (None, "Max My")]
        for label, (*_, x, M, V, N, T) in zip(
            labels, [*line, max(line, key=lambda row: row[3])], strict=True
        ):
            book[title].append([*label, x, N, 0, V, 100 * T, 100 * M, 0])
    book.save(folder / "rfem.xlsx")
    return folder / "rfem.xlsx"


def edit(path, old, new, count=-1):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, count), encoding="utf-8")
    return path
