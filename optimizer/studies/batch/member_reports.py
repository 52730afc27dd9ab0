"""Each member's result files: made by the workers, and written here."""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from optimizer import files
from optimizer.model.scenario import Scenario
from optimizer.studies.batch.codec import Record
from optimizer.studies.batch.members import BatchMember
from optimizer.studies.batch.state import packed, unpacked
from optimizer.studies.batch.workers import Workers

FOLDER = "members"

Study = Callable[[Scenario, Any], Any]
"""Gives the findings for a scenario and its row's data."""
Render = Callable[[Any], Mapping[str, bytes]]
"""Turns findings into files, by their names. It is a module's function, so that a worker can be sent it."""


def write(
    study: Study, render: Render, rows: Mapping[BatchMember, Any], out: Path, workers: Workers
) -> dict[BatchMember, str]:
    """Returns the path within `out` of each page. The state keeps a checksum of each file, and not the file."""
    task, folders = partial(_rendered, study, render), _folders(rows)
    # A report shows the name and the source, so a change of either must change the task's key.
    inputs = [
        member.task_input(
            {"row": data, "shown": [member.scenario.name, member.scenario.source, folders[member]]}
        )
        for member, data in rows.items()
    ]
    members = dict(zip(workers.keys(task, inputs), rows, strict=True))
    missing = {
        key: given
        for (key, member), given in zip(members.items(), inputs, strict=True)
        if key not in workers.known or not _is_intact(out / folders[member], workers.result(key))
    }
    for key, result in workers.run("Writing reports", task, missing):
        contents = {name: b64decode(text) for name, text in unpacked(result).items()}
        written = zip(files.write(contents, out / folders[members[key]]), contents.values(), strict=True)
        workers.keep(key, packed({path.name: sha256(content).hexdigest() for path, content in written}))
    return {
        member: f"{folders[member]}/{name}"
        for key, member in members.items()
        if isinstance(checksums := workers.result(key), dict)
        for name in checksums
        if name.endswith(".html")
    }


def _rendered(study: Study, render: Render, scenario: Scenario, data: Record) -> dict[str, str]:
    return {
        name: b64encode(content).decode() for name, content in render(study(scenario, data["row"])).items()
    }


def _folders(members: Iterable[BatchMember]) -> dict[BatchMember, str]:
    """Names that differ only in case or in forbidden characters get a number."""
    taken, folders = set(), {}
    for member in members:
        name = files.folder_name(member.scenario.name)
        names = (name if number == 1 else f"{name}-{number}" for number in count(1))
        name = next(free for free in names if free.casefold() not in taken)
        taken.add(name.casefold())
        folders[member] = f"{FOLDER}/{name}"
    return folders


def _is_intact(folder: Path, checksums: Mapping[str, str]) -> bool:
    with suppress(OSError):
        return all(
            sha256((folder / name).read_bytes()).hexdigest() == known for name, known in checksums.items()
        )
    return False
