"""Runs a task for many members: here, in local processes or on a dask cluster. Workers touch no file."""

import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from importlib import import_module
from typing import Any, NamedTuple

from joblib import Parallel, cpu_count, delayed, parallel_config

from optimizer._version import __version__
from optimizer.model.errors import InputError
from optimizer.model.scenario import Scenario
from optimizer.studies.batch.state import State, digest, packed

CONNECT_SECONDS = 10
_RESTARTS = 2
_MEMBERS_A_PROCESS = 8
"""With fewer, starting a process takes longer than it saves."""

Task = Callable[[Scenario, Any], Any]
"""A module's function of a scenario and plain data. It returns what JSON can hold, and depends on nothing else."""
Progress = Callable[[str, int, int], None]
"""Is told the stage, how many of its items are done, and of how many."""


class Ask(NamedTuple):
    """`inputs` is the digest of the scenario."""

    scenario: Scenario
    inputs: str
    data: Any = None


class Failure(NamedTuple):
    """Bad input that only the task could find; with a `trace`, a fault of ours."""

    message: str
    trace: str = ""


@contextmanager
def started(jobs: int | None, scheduler: str | None, members: int) -> Iterator[int]:
    """The number of jobs to ask of joblib, with its backend set."""
    if scheduler is None:
        yield max(min(jobs, members) if jobs else min(cpu_count(), members // _MEMBERS_A_PROCESS), 1)
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            '--scheduler needs dask; install it with: pip install "frp-optimizer[cluster]"'
        ) from error
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {scheduler}: no dask scheduler answers there; give the address that `dask scheduler` prints"
        ) from error
    with client:
        _inspect(client, scheduler)
        with parallel_config(backend="dask"):
            yield -1


def _inspect(client: Any, scheduler: str) -> None:
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
    except TimeoutError as error:
        raise InputError(
            f"--scheduler {scheduler}: has no workers; start one with `dask worker {scheduler}`"
        ) from error

    def version() -> str:
        # Sent by value, so that a worker without the package can answer.
        from importlib import import_module, util

        return (
            import_module("optimizer").__dict__.get("__version__", "") if util.find_spec("optimizer") else ""
        )

    for worker, found in client.run(version, on_error="ignore").items():
        if found != __version__:
            raise InputError(
                f"--scheduler {scheduler}: the worker {worker} has {found or 'no frp-optimizer'}; "
                f"install frp-optimizer {__version__} on every worker and on the scheduler"
            )


class Workers:
    """Without `resume`, what an earlier run left in the state is not used, and stays until this one ends."""

    def __init__(self, state: State, jobs: int, progress: Progress, *, resume: bool) -> None:
        self.state, self._jobs, self._progress = state, jobs, progress
        self.known = state.keys() if resume else set()
        self.used: set[str] = set()
        self.failures: dict[str, Failure] = {}

    def keys(self, task: Task, asks: Sequence[Ask]) -> list[str]:
        keys = [digest(__version__, task.__module__, task.__name__, ask.inputs, ask.data) for ask in asks]
        self.used.update(keys)
        return keys

    def finish(self, stage: str, task: Task, asks: Sequence[Ask]) -> list[str]:
        """Do what is not done yet, like members once. Returns each ask's key, for `result`."""
        keys = self.keys(task, asks)
        missing = {key: ask for key, ask in zip(keys, asks, strict=True) if key not in self.known}
        for key, result in self.run(stage, task, missing):
            self.keep(key, result)
        return keys

    def keep(self, key: str, result: bytes) -> None:
        self.state.put(key, result)
        self.known.add(key)

    def result(self, key: str) -> Any:
        """What the task returned, or its Failure. A failure is never stored, so it is tried again on resuming."""
        return self.failures.get(key) or self.state.get(key)

    def run(self, stage: str, task: Task, asks: dict[str, Ask]) -> Iterator[tuple[str, bytes]]:
        """Packed results as they come. Local processes are started again if one is killed."""
        waiting = dict(asks)
        for restarts_left in range(_RESTARTS, -1, -1):
            if not waiting:
                return
            self._progress(stage, len(asks) - len(waiting), len(asks))
            if self._jobs > 1:
                import_module("optimizer.mechanics.kernel")  # compiled once, for all processes to load
            parallel = Parallel(self._jobs, return_as="generator_unordered", max_nbytes=None)
            calls = [delayed(_call)(task, key, ask.scenario, ask.data) for key, ask in waiting.items()]
            try:
                for key, result in parallel(calls):
                    if isinstance(result, Failure):
                        self.failures[key] = result
                    else:
                        yield key, result
                    del waiting[key]
                    self._progress(stage, len(asks) - len(waiting), len(asks))
            except BrokenExecutor:
                if not restarts_left:
                    raise


def _call(task: Task, key: str, scenario: Scenario, data: Any) -> tuple[str, bytes | Failure]:
    try:
        return key, packed(task(scenario, data))
    except InputError as error:
        return key, Failure(str(error))
    except Exception as error:
        message = f"This is a fault in frp-optimizer, not in your input. Please report it: {error!r}"
        return key, Failure(message, traceback.format_exc())
