"""Each member's own result files: made by the workers, and written here."""

from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from optimizer.reports import save
from optimizer.studies.batch.members import Member
from optimizer.studies.batch.state import digest, packed, unpacked
from optimizer.studies.batch.workers import Task, Workers

FOLDER = "members"


def as_text(files: Mapping[str, bytes]) -> dict[str, str]:
    """How a task returns files."""
    return {name: b64encode(content).decode() for name, content in files.items()}


def write(task: Task, rows: Mapping[Member, Any], out: Path, workers: Workers) -> dict[Member, str]:
    """Returns the path within `out` of each report. The state keeps a digest of the files, and not the files.

    The task finds a member's entry of `rows` under "content".
    """
    folders = _folders(rows)
    asks = [
        member.ask(
            {"content": content, "shown": [member.scenario.name, member.scenario.source, folders[member]]}
        )
        for member, content in rows.items()
    ]
    members = dict(zip(workers.keys(task, asks), rows, strict=True))
    missing = {
        key: ask
        for (key, member), ask in zip(members.items(), asks, strict=True)
        if key not in workers.known or not _is_intact(out / folders[member], workers.result(key))
    }
    for key, result in workers.run("Writing reports", task, missing):
        files = {name: b64decode(text) for name, text in unpacked(result).items()}
        paths = save.write(files, out / folders[members[key]])
        workers.keep(key, packed({p.name: digest(c) for p, c in zip(paths, files.values(), strict=True)}))
    return {
        member: f"{folders[member]}/{name}"
        for key, member in members.items()
        if isinstance(files := workers.result(key), dict)
        for name in files
        if name.endswith(".html")
    }


def _folders(members: Iterable[Member]) -> dict[Member, str]:
    """Names that differ only in case or in forbidden characters get a number."""
    taken, folders = set(), {}
    for member in members:
        name = save.folder_name(member.scenario.name)
        names = (name if number == 1 else f"{name}-{number}" for number in count(1))
        name = next(free for free in names if free.casefold() not in taken)
        taken.add(name.casefold())
        folders[member] = f"{FOLDER}/{name}"
    return folders


def _is_intact(folder: Path, digests: Mapping[str, str]) -> bool:
    with suppress(OSError):
        return all(digest((folder / name).read_bytes()) == known for name, known in digests.items())
    return False
