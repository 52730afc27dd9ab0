"""Ends a worker whose batch has been killed. Left alone, it would hold its memory for minutes or for ever."""

import os
import sys
import time
from threading import Thread

_SECONDS_BETWEEN_LOOKS = 0.5


def end_with(parent: int) -> None:
    """To be called once in a new worker, with the id of the process that started it."""
    Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    if sys.platform == "win32":
        # Here an orphan keeps its parent's id, so the parent itself is waited for.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
        except OSError:
            return
        _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(1)
