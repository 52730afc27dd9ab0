"""Runs a task for many members: here, in local processes or on a dask cluster. Workers touch no file."""

import os
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from joblib import Parallel, cpu_count, delayed, parallel_config

from optimizer._version import __version__
from optimizer.messages import Text, joined, say
from optimizer.model.errors import InputError
from optimizer.model.input_hash import digest
from optimizer.model.scenario import Scenario
from optimizer.studies.batch.parent_watch import end_with
from optimizer.studies.batch.state import StateFile, packed
from optimizer.studies.collector import collecting_seldom

CONNECT_SECONDS = 10
_RESTARTS = 2
_MEMBERS_A_PROCESS = 8
"""With fewer, starting a process takes longer than it saves."""

Task = Callable[[Scenario, Any], Any]
"""A module's function of a scenario and plain data. It returns what JSON can hold, and depends on nothing else."""
Progress = Callable[[str, int, int], None]
"""Is told the stage, how many of its items are done, and of how many."""


class TaskInput(NamedTuple):
    """`digest` stands for the scenario in the key of the task's result."""

    scenario: Scenario
    digest: str
    data: Any = None


class Failure(NamedTuple):
    """Bad input that only the task could find; with a `traceback`, a fault in the program."""

    fault: Text
    traceback: str = ""


class Settings(NamedTuple):
    """How a batch is run. `jobs` counts local processes, and `scheduler` is the address of dask's."""

    out: Path
    progress: Progress
    jobs: int | None = None
    scheduler: str | None = None
    resume: bool = False


@contextmanager
def started(settings: Settings, members: int) -> Iterator["Workers"]:
    with (
        _backend(settings.jobs, settings.scheduler, members) as jobs,
        closing(StateFile(settings.out)) as state,
    ):
        yield Workers(state, jobs, settings)


@contextmanager
def _backend(jobs: int | None, scheduler: str | None, members: int) -> Iterator[int]:
    """Sets joblib's backend, and gives the number of jobs to ask of it."""
    if scheduler is None:
        yield max(min(jobs, members) if jobs else min(cpu_count(), members // _MEMBERS_A_PROCESS), 1)
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(say("scheduler-needs-dask")) from error
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(say("scheduler-silent", address=scheduler)) from error
    with client:
        _inspect(client, scheduler)
        with parallel_config(backend="dask"):
            yield -1


def _inspect(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
    except TimeoutError as error:
        raise InputError(say("scheduler-without-workers", address=address)) from error

    def version() -> str:
        # Sent by value, so that a worker without the package can answer.
        from importlib import import_module, util

        return (
            import_module("optimizer").__dict__.get("__version__", "") if util.find_spec("optimizer") else ""
        )

    for worker, found in client.run(version, on_error="ignore").items():
        if found != __version__:
            found = found or "no frp-optimizer"
            raise InputError(
                say(
                    "scheduler-other-version",
                    address=address,
                    worker=worker,
                    found=found,
                    version=__version__,
                )
            )


class Workers:
    """Without `resume`, what an earlier run left in the state is not used, and stays until this one ends."""

    def __init__(self, state: StateFile, jobs: int, settings: Settings) -> None:
        self._state, self._jobs, self._progress = state, jobs, settings.progress
        self._local = {} if settings.scheduler else {"initializer": end_with, "initargs": (os.getpid(),)}
        self._earlier = state.keys() if settings.resume else set()
        self.known = set(self._earlier)
        self._used: set[str] = set()
        self._failures: dict[str, Failure] = {}

    @property
    def tracebacks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (failure.traceback for failure in self._failures.values()))))

    @property
    def faults(self) -> list[Text]:
        """Of the tasks that have failed so far, in that order."""
        return [failure.fault for failure in self._failures.values()]

    def reused(self, keys: Sequence[str]) -> int:
        """How many of these results an earlier run had stored."""
        return sum(key in self._earlier for key in keys)

    def forget_unused(self) -> None:
        self._state.keep_only(self._used)

    def keys(self, task: Task, inputs: Sequence[TaskInput]) -> list[str]:
        keys = [digest(__version__, task, given.digest, given.data) for given in inputs]
        self._used.update(keys)
        return keys

    def finish(self, stage: str, task: Task, inputs: Sequence[TaskInput]) -> list[str]:
        """Do what is not done yet, like members once. Returns the key of each input, for `result`."""
        keys = self.keys(task, inputs)
        missing = {key: given for key, given in zip(keys, inputs, strict=True) if key not in self.known}
        for key, result in self.run(stage, task, missing):
            self.keep(key, result)
        return keys

    def keep(self, key: str, result: bytes) -> None:
        self._state.put(key, result)
        self.known.add(key)

    def result(self, key: str) -> Any:
        """What the task returned, or its Failure. A failure is never stored, so it is tried again on resuming."""
        return self._failures.get(key) or self._state.get(key)

    def run(self, stage: str, task: Task, inputs: dict[str, TaskInput]) -> Iterator[tuple[str, bytes]]:
        """Packed results as they come. Local processes are started again if one is killed."""
        waiting = dict(inputs)
        for restarts_left in range(_RESTARTS, -1, -1):
            if not waiting:
                return
            self._progress(stage, len(inputs) - len(waiting), len(inputs))
            if self._jobs > 1:
                import_module("optimizer.mechanics.kernel")  # compiled once, for all processes to load
            parallel = Parallel(self._jobs, return_as="generator_unordered", max_nbytes=None, **self._local)
            calls = [delayed(_call)(task, key, given.scenario, given.data) for key, given in waiting.items()]
            try:
                for key, result in parallel(calls):
                    if isinstance(result, Failure):
                        self._failures[key] = result
                    else:
                        yield key, result
                    del waiting[key]
                    self._progress(stage, len(inputs) - len(waiting), len(inputs))
            except BrokenExecutor:
                if not restarts_left:
                    raise


@collecting_seldom()
def _call(task: Task, key: str, scenario: Scenario, data: Any) -> tuple[str, bytes | Failure]:
    try:
        return key, packed(task(scenario, data))
    except InputError as error:
        return key, Failure(joined(error.messages, "\n"))
    except Exception as error:
        return key, Failure(say("program-fault", error=repr(error)), traceback.format_exc())
