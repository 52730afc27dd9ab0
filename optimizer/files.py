"""Writes files, each whole or not at all, into folders whose names are valid everywhere."""

import errno
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from optimizer.messages import say
from optimizer.model.errors import InputError

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]+')
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 60
"""In characters: under 255 bytes in any script, and short enough for the paths that Excel opens."""


def write(files: Mapping[str, bytes], folder: Path) -> list[Path]:
    """A file that another program holds open stays as it is, and the new one gets a numbered name."""
    try:
        return _write(files, folder)
    except OSError as error:
        raise unwritable(folder, error) from error


def notice(written: Path) -> str:
    """What to tell the user of a file that `write` returned."""
    usual = re.sub(r"-\d+$", "", written.stem) + written.suffix
    held = f", as {usual} is open in another program and still holds the old results"
    return f"Wrote {written}{held * (usual != written.name)}"


def unwritable(folder: Path, error: OSError) -> InputError:
    cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror or error
    return InputError(say("folder-unwritable", folder=folder, cause=cause))


def folder_name(scenario_name: str) -> str:
    """One folder name that is valid on Windows, macOS and Linux."""
    name = _FORBIDDEN.sub("-", scenario_name).strip(" .-")[:_LONGEST_NAME].rstrip(" .")
    if _DEVICE.match(name):
        return f"_{name}"
    return name or "scenario"


def _write(contents: Mapping[str, bytes], folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    drafts = {name: folder / f".{name}.{os.urandom(4).hex()}.tmp" for name in contents}
    try:
        for name, content in contents.items():
            if (folder / name).is_dir():
                raise IsADirectoryError(f"{name} is a folder")
            drafts[name].write_bytes(content)
            _sync(drafts[name], os.O_RDWR)
        written = [_publish(draft, folder / name) for name, draft in drafts.items()]
        # Windows cannot open a folder, and needs no such step.
        with suppress(OSError):
            _sync(folder, os.O_RDONLY)
        return written
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _sync(path: Path, mode: int) -> None:
    """Wait until it is on the disk, so that a power cut leaves the old results or the new, and never empty files."""
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    except OSError as error:
        # Some network drives cannot be asked.
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):
            raise
    finally:
        os.close(descriptor)


def _publish(draft: Path, target: Path) -> Path:
    try:
        return draft.replace(target)
    except PermissionError:
        others = (target.with_stem(f"{target.stem}-{number}") for number in count(2))
        return draft.replace(next(other for other in others if not other.exists()))
