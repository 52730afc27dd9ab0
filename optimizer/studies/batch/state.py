"""Finished work, kept in the results folder under a digest of all that it depends on."""

import json
import sqlite3
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from optimizer import files
from optimizer.messages import say
from optimizer.model.errors import InputError

FILE = "batch-state.sqlite"
FORMAT = 1


def packed(result: Any) -> bytes:
    return zlib.compress(json.dumps(result, separators=(",", ":")).encode(), 1)


def unpacked(content: bytes) -> Any:
    return json.loads(zlib.decompress(content))


class StateFile:
    """Results of any kind, as JSON. Each is written whole or not at all, and one batch at a time holds the file."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE
        with self._explained():
            folder.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(self.path, timeout=1, isolation_level=None)
            try:
                self._prepare()
            except BaseException:
                self._database.close()
                raise

    def _prepare(self) -> None:
        run = self._database.execute
        # An exclusive lock also spares the log its shared memory, which network drives lack.
        run("PRAGMA locking_mode = EXCLUSIVE")
        if (found := run("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise InputError(say("state-newer", file=self.path, found=found))
        run("PRAGMA auto_vacuum = FULL")
        run("PRAGMA journal_mode = WAL")
        run("PRAGMA synchronous = NORMAL")
        run("CREATE TABLE IF NOT EXISTS results (key TEXT PRIMARY KEY, result BLOB NOT NULL)")
        run(f"PRAGMA user_version = {FORMAT}")

    def keys(self) -> set[str]:
        with self._explained():
            return {key for (key,) in self._database.execute("SELECT key FROM results")}

    def get(self, key: str) -> Any:
        with self._explained():
            return unpacked(
                self._database.execute("SELECT result FROM results WHERE key = ?", (key,)).fetchone()[0]
            )

    def put(self, key: str, result: bytes) -> None:
        with self._explained():
            self._database.execute("INSERT OR REPLACE INTO results VALUES (?, ?)", (key, result))

    def keep_only(self, keys: Collection[str]) -> None:
        stale = [(key,) for key in self.keys().difference(keys)]
        with self._explained(), self._database:
            self._database.execute("BEGIN")
            self._database.executemany("DELETE FROM results WHERE key = ?", stale)

    def close(self) -> None:
        self._database.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise files.unwritable(self.path.parent, error) from error
        except (sqlite3.Error, zlib.error) as error:
            name = getattr(error, "sqlite_errorname", "SQLITE_CORRUPT")
            if name.startswith("SQLITE_BUSY"):
                fault = say("state-busy", file=self.path)
            elif name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
                fault = say("state-damaged", file=self.path)
            else:
                fault = say("state-unwritable", file=self.path, cause=error)
            raise InputError(fault) from error
