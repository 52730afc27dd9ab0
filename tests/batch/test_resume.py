"""Nothing is lost, and nothing depends on the workers. Each summary is set against an undisturbed one."""

import json
import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager, suppress

import psutil
import pytest
from batches import ENVIRONMENT, floor, run, summary

from optimizer import InputError
from optimizer.members.beam.search import exact
from optimizer.reports.batch import terminal
from optimizer.studies.batch import state, workers

COUNT = 8
PATIENCE = 120


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    path = floor(tmp_path_factory.mktemp("undisturbed"), COUNT)
    run(path, jobs=1)
    return summary(path.parent / "out")


@pytest.fixture
def searches(monkeypatch):
    """The names of the members that are searched over all their products in this process."""
    names, search = [], exact.search

    def counted(job, **options):
        if not job.scenario.space.include:
            names.append(job.scenario.name)
        return search(job, **options)

    monkeypatch.setattr(exact, "search", counted)
    return names


def when_designed(monkeypatch, actions):
    """Calls each action once, when that many members are done."""

    @contextmanager
    def progress():
        yield lambda stage, done, total: stage == "Designing" and actions.pop(done, bool)()

    monkeypatch.setattr(terminal, "progress", progress)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


@contextmanager
def process(*arguments, **options):
    """Ends, by their ids, the process that it starts and that one's children."""
    with subprocess.Popen([sys.executable, *map(str, arguments)], env=ENVIRONMENT, **options) as started:
        try:
            yield started
        finally:
            kill(started)


def kill(started):
    if started.poll() is None:
        for one in (own := psutil.Process(started.pid), *own.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                one.kill()


def test_only_changed_rows_are_designed_again(tmp_path, searches):
    path = floor(tmp_path, 3)
    run(path)
    header, first, second, third = path.read_text().splitlines()
    path.write_text("\n".join([header, third, first.replace("B0", "renamed"), second.replace("5.75", "5.9")]))
    searches.clear()
    resumed = run(path, resume=True).to_dict()
    assert searches == ["B1"]
    assert resumed == run(path, "fresh").to_dict()

    catalog = tmp_path / "products.csv"
    catalog.write_text(catalog.read_text().replace("1.5,13", "1.5,14"))
    searches.clear()
    run(path, resume=True)
    assert len(searches) == 3


def test_a_report_is_written_again_only_if_it_is_not_the_one_that_was_written(tmp_path):
    path = floor(tmp_path, 2)
    run(path, reports=True)
    kept, spoilt = (tmp_path / "out" / "members" / name / "report.html" for name in ("B0", "B1"))
    stamp = kept.stat().st_mtime_ns
    spoilt.write_text("of another run")
    run(path, reports=True, resume=True)
    assert kept.stat().st_mtime_ns == stamp
    assert "B1" in spoilt.read_text(encoding="utf-8")


@pytest.mark.parametrize("way", ["kill", "Ctrl-C"])
def test_a_stopped_batch_resumes_to_the_same_summary(tmp_path, undisturbed, searches, way):
    if way == "Ctrl-C" and os.name == "nt":
        pytest.skip("Windows sends Ctrl-C to the whole console")
    path, log = floor(tmp_path, COUNT), tmp_path / "out" / f"{state.FILE}-wal"
    command = ("-m", "optimizer", "batch", path, "--base", "beam.toml", "--out", "out", "--jobs", 1)
    # A program that was started in the background inherits an order to ignore Ctrl-C, unless it is handled here.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with process(*command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as batch:
        signal.signal(signal.SIGINT, previous)
        # The log starts at 21 kB, and each finished row adds about 10.
        wait_for(lambda: log.exists() and log.stat().st_size > 45_000)
        if way == "kill":
            kill(batch)
        else:
            batch.send_signal(signal.SIGINT)
            assert batch.communicate(timeout=PATIENCE)[1].startswith("Stopped.")
            assert batch.returncode == 130
    assert not (tmp_path / "out" / "summary.json").exists()
    assert run(path, jobs=1, resume=True).to_dict() == undisturbed
    assert 0 < len(searches) < COUNT


def test_a_full_disk_keeps_the_finished_rows(tmp_path, undisturbed, searches, monkeypatch):
    path, connect = floor(tmp_path, COUNT), sqlite3.connect

    def cramped(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA max_page_count = 7")
        return database

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", cramped)
        with pytest.raises(InputError, match=r"disk is full.*--resume"):
            run(path, jobs=1)
    assert run(path, jobs=1, resume=True).to_dict() == undisturbed
    assert searches.count("B0") == 1


def test_a_state_that_is_busy_newer_or_damaged_is_refused_and_left(tmp_path):
    path, file = floor(tmp_path, 1), tmp_path / "out" / state.FILE
    with closing(state.StateFile(file.parent)), pytest.raises(InputError, match="another batch"):
        run(path)
    with closing(sqlite3.connect(file)) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="format 2"):
        run(path, resume=True)
    file.write_bytes(b"not a database" * 100)
    with pytest.raises(InputError, match="damaged"):
        run(path, resume=True)
    assert file.read_bytes() == b"not a database" * 100


def test_a_fault_of_ours_spares_the_other_rows_and_is_not_kept(tmp_path, monkeypatch):
    path, search = floor(tmp_path, 3), exact.search
    with monkeypatch.context() as patch:
        patch.setattr(
            exact, "search", lambda job, **more: 1 / 0 if job.scenario.name == "B1" else search(job, **more)
        )
        rows = run(path).rows
    assert list(rows.status) == ["strengthened", "error", "strengthened"]
    assert "not in your input" in rows.message[1]
    assert set(run(path, resume=True).rows.status) == {"strengthened"}


def test_two_spawned_workers_in_an_awkward_folder_on_a_windows_console(tmp_path, undisturbed):
    folder = tmp_path / "Brücke Nº 5 Łódź"
    path = floor(folder, COUNT)
    path.write_text(path.read_text() + "Träger Ω ≤ 梁,tall,\n", encoding="utf-8")
    (folder / "spawned.py").write_text(
        "from joblib.externals.loky.backend.context import set_start_method\n"
        "from optimizer.cli import main\n"
        "if __name__ == '__main__':\n"
        "    set_start_method('spawn')\n"
        "    main()\n"
    )
    command = [
        sys.executable,
        "spawned.py",
        "batch",
        path,
        "--base",
        "beam.toml",
        "--out",
        folder / "où",
        "--jobs",
        "2",
    ]
    environment = ENVIRONMENT | {"PYTHONIOENCODING": "cp1252:strict"}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="cp1252", timeout=PATIENCE
    )
    assert done.returncode == 2
    assert "Träger omega <= ?" in done.stdout
    assert "Brücke Nº 5" in done.stderr
    assert "Traceback" not in done.stderr
    found = summary(folder / "où")
    assert found["rows"][:-1] == undisturbed["rows"]
    assert found["job"] == undisturbed["job"]
    assert found["rows"][-1]["name"] == "Träger Ω ≤ 梁"


def test_a_local_worker_that_is_killed_is_replaced(tmp_path, undisturbed):
    path, log = floor(tmp_path, COUNT), tmp_path / "out" / f"{state.FILE}-wal"
    command = ("-m", "optimizer", "batch", path, "--base", "beam.toml", "--out", "out", "--jobs", 2)
    with process(*command, cwd=tmp_path, stdout=subprocess.DEVNULL) as batch:
        wait_for(lambda: log.exists() and log.stat().st_size > 25_000)
        max(
            psutil.Process(batch.pid).children(recursive=True), key=lambda child: child.memory_info().rss
        ).kill()
        assert batch.wait(PATIENCE) == 0
    assert summary(tmp_path / "out") == undisturbed


def test_a_dask_cluster_with_no_files_gives_the_same_summary_though_a_worker_is_killed(
    tmp_path, undisturbed, searches, monkeypatch
):
    path, card = floor(tmp_path / "office", COUNT), tmp_path / "scheduler.json"
    local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    quiet = {"cwd": tmp_path, "stderr": subprocess.DEVNULL}
    with ExitStack() as stack:
        stack.enter_context(
            process("-m", "dask", "scheduler", *local, "--port", 0, "--scheduler-file", card, **quiet)
        )
        wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("\n}"))
        address = json.loads(card.read_text())["address"]
        with monkeypatch.context() as patch:
            patch.setattr(workers, "CONNECT_SECONDS", 2)
            with pytest.raises(InputError, match="has no workers"):
                run(path, scheduler=address)

        options = (*local, "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path)
        crew = [
            stack.enter_context(process("-m", "dask", "worker", address, *options, **quiet)) for _ in range(2)
        ]
        with pytest.importorskip("distributed").Client(address) as client:
            client.wait_for_workers(2, timeout=PATIENCE)
        actions = {0: (path.parent / "products.csv").unlink, 3: lambda: kill(crew[0])}
        when_designed(monkeypatch, actions)
        assert run(path, scheduler=address).to_dict() == undisturbed
        assert crew[0].wait(PATIENCE) != 0
    assert (actions, searches) == ({}, [])


def test_an_address_with_no_scheduler_is_bad_input(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match=f"{re.escape(address)}: no dask scheduler"):
            run(floor(tmp_path, 1), scheduler=address)
    assert not (tmp_path / "out").exists()


def test_workers_end_when_their_batch_is_killed(tmp_path):
    path, log = floor(tmp_path, 40), tmp_path / "out" / f"{state.FILE}-wal"
    command = ("-m", "optimizer", "batch", path, "--base", "beam.toml", "--out", "out", "--jobs", 2)
    with process(*command, cwd=tmp_path, stderr=subprocess.DEVNULL) as batch:
        wait_for(lambda: log.exists() and log.stat().st_size > 25_000)
        children = psutil.Process(batch.pid).children(recursive=True)
        batch.kill()

    def is_running(child):
        with suppress(psutil.NoSuchProcess):
            return child.status() != psutil.STATUS_ZOMBIE

    try:
        assert len(children) >= 2
        wait_for(lambda: not any(map(is_running, children)))
    finally:
        for child in filter(is_running, children):
            child.kill()
