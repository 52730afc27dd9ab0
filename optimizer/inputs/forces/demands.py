"""A scenario's [demands]: the cases of a table or an export, given their roles."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Literal

import numpy as np

from optimizer.inputs.faults import Faults, listed
from optimizer.inputs.files.tables import table_from_rows
from optimizer.inputs.forces import coverage, out_of_plane, plain_table, thinning
from optimizer.inputs.forces.curves import Case, merge, peak
from optimizer.inputs.forces.exports.files import open_export
from optimizer.inputs.forces.exports.joining import Chain
from optimizer.inputs.forces.stated_units import by_quantity
from optimizer.inputs.schema.demands import DemandKeys
from optimizer.messages import Message, say
from optimizer.model.loads import Demands, ForceTable
from optimizer.model.member import Member

Roles = dict[str, list[str]]
"""The cases of each role, as the table spells them."""

_MERGES: dict[str, tuple[Literal["sum", "adverse", "worst"], str]] = {
    "permanent": ("sum", " + "),
    "variable": ("adverse", " + "),
    "uls": ("worst", " or "),
}


def read_demands(keys: DemandKeys, member: Member, folder: Path, faults: Faults) -> Demands | None:
    if (keys.table is None) == (keys.file is None):
        faults.add("demands", say("forces-table-or-file"))
        return None
    # Each step needs the one before to be sound, whatever is wrong elsewhere in the scenario.
    in_demands = Faults(faults.file)
    with faults.at("demands"):
        demands = _read(keys, member, folder, in_demands)
        faults.warnings += in_demands.warnings
        return demands
    return None


def _read(keys: DemandKeys, member: Member, folder: Path, faults: Faults) -> Demands:
    with faults.at("demands.units"):
        by_quantity(keys.units)
    faults.raise_any()
    export = (
        open_export([folder / name for name in dict.fromkeys(keys.file)], keys.program) if keys.file else None
    )
    if export:
        chain = Chain(export, keys, member, faults)
        roles = read_roles(keys, chain.case_names, faults, export.unread)
        cases = chain.cases(_used(roles), _unfactored(roles))
        origin = f"{chain.title} in the {export.program.title} export {export.name}"
    else:
        cases = _plain(keys, folder, faults)
        roles = read_roles(keys, cases, faults)
        origin = Path(keys.file[0]).name if keys.file else "the scenario's table"

    for role, names in roles.items():
        for name in names:
            for gap in coverage.gaps(cases[name], member):
                faults.add(f"demands.{role}", say("forces-case-has-gap", name=name, origin=origin, gap=gap))
    faults.raise_any()
    cases = {name: cases[name] for name in _used(roles)}
    if export:
        chain.check()
    else:
        plain_table.check_shear(cases, _unfactored(roles), faults)
    tables = {role: _table(role, [cases[name] for name in names], faults) for role, names in roles.items()}
    _check_factored(roles, tables, cases, faults)
    faults.raise_any()
    faults.warnings += _warnings(cases, tables["permanent"], member)
    excess = out_of_plane.check(cases, roles.get("uls", []), member, faults)
    named = "; ".join(f"{role}: {_MERGES[role][1].join(names)}" for role, names in roles.items())
    turned = f"; with the sign of the {' and the '.join(keys.flip)} turned" if keys.flip else ""
    stated = f"; in {', '.join(keys.units)} where it has no units" if keys.units else ""
    kept = thinning.thinned(tables, member)
    before, after = len(thinning.positions(tables)), len(thinning.positions(kept))
    fewer = f"; thinned from {before:,} positions to {after:,}, with every peak kept" * (after < before)
    return Demands(**kept, origin=f"{origin} ({named}{turned}{stated}{fewer})", out_of_plane=excess)


def _plain(keys: DemandKeys, folder: Path, faults: Faults) -> dict[str, Case]:
    if keys.file:
        table = plain_table.open_table(folder / keys.file[0])
    else:
        table = table_from_rows(f"{faults.file}: demands.table", keys.table or [])
    for key in ("program", "member", "elements"):
        if getattr(keys, key):
            faults.add(f"demands.{key}", say("forces-key-for-exports"))
    faults.raise_any()
    return plain_table.read_cases(table, keys.flip, by_quantity(keys.units))


def _used(roles: Roles) -> list[str]:
    return [name for names in roles.values() for name in names]


def _unfactored(roles: Roles) -> list[str]:
    return roles["permanent"] + roles["variable"]


def read_roles(
    keys: DemandKeys, names: Collection[str], faults: Faults, unread: Collection[str] = ()
) -> Roles:
    roles: Roles = {}
    for role in _MERGES:
        remedy = say(
            "forces-name-factored" if role == "uls" else "forces-name-unfactored",
            role=role,
            names=listed(names),
        )
        for wanted in getattr(keys, role):
            spellings = (wanted.casefold(), wanted.casefold().removesuffix("(c)").strip())
            found = [wanted] if wanted in names else [name for name in names if name.casefold() in spellings]
            if len(found) != 1:
                if role != "uls" or role in keys.model_fields_set:
                    faults.add(f"demands.{role}", say("forces-case-unknown", wanted=wanted, remedy=remedy))
            elif found[0] in _used(roles):
                faults.add(f"demands.{role}", say("forces-case-twice", wanted=wanted, remedy=remedy))
            else:
                roles.setdefault(role, []).append(found[0])
    if faults.found and unread:
        faults.add("demands.file", say("forces-sheets-unread", names=listed(unread)))
    faults.raise_any()
    if unused := [name for name in names if name not in _used(roles)]:
        faults.warn(say("forces-cases-unused", names=listed(unused)))
    return roles


def _table(role: str, cases: list[Case], faults: Faults) -> ForceTable:
    if len(cases) > 1 and any("shear_reduction" in case for case in cases):
        faults.add(f"demands.{role}", say("forces-reduction-of-several"))
    curves = {
        effect: merge(found, _MERGES[role][0])
        for effect in ("moment", "shear", "axial", "shear_reduction")
        if (found := [case[effect] for case in cases if effect in case])
    }
    return ForceTable(**curves)


def _check_factored(
    roles: Roles, tables: Mapping[str, ForceTable], cases: Mapping[str, Case], faults: Faults
) -> None:
    factored = roles.get("uls", [])
    if any(peak(case.get("axial")) for case in cases.values()):
        for name in factored:
            if "axial" not in cases[name]:
                faults.add("demands.uls", say("forces-axial-missing", name=name))
    permanent = tables["permanent"].moment
    if factored and permanent:
        least = min(peak(merge([permanent, cases[name]["moment"]], "sum")) for name in roles["variable"])
        if peak(tables["uls"].moment) >= 0.999 * least:
            return
        if len(factored) == 1:
            faults.warn(say("forces-factored-low", names=listed(factored)))
        else:
            faults.add("demands.uls", say("forces-worst-factored-low", names=listed(factored)))


def _warnings(cases: Mapping[str, Case], permanent: ForceTable, member: Member) -> Iterator[Message]:
    if permanent.moment and (warning := coverage.sign_warning(permanent.moment, member)):
        yield warning
    if max(coverage.widest_step(np.array(case["moment"].x), member) for case in cases.values()) > 0.1:
        yield say("forces-few-steps")
