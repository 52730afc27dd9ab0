import subprocess
import sys
from pathlib import Path, PureWindowsPath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optimizer import Result
from optimizer.files import folder_name, notice
from optimizer.model.errors import InputError
from optimizer.reports.member import page

NAMES = ["results.xlsx", "results.json", "report.html"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def save(findings, folder):
    return Result(findings).save(folder)


def test_three_files_and_nothing_else(any_findings, tmp_path):
    folder = tmp_path / "bro över ån" / "new"

    assert save(any_findings, folder) == [folder / name for name in NAMES]
    assert set(contents(folder)) == set(NAMES)


def test_earlier_results_survive_a_fault_in_rendering(build, tmp_path, monkeypatch):
    save(build().strengthened(), tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(page, "render", lambda _: 1 / 0)

    with pytest.raises(ZeroDivisionError):
        save(build().adequate(), tmp_path)

    assert contents(tmp_path) == before


def test_earlier_results_survive_a_full_disk(build, tmp_path, monkeypatch):
    save(build().strengthened(), tmp_path)
    before, write = contents(tmp_path), Path.write_bytes

    def fill_up(path, content):
        write(path, content)
        if "report" in path.name:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)

    with pytest.raises(InputError, match="No space left"):
        save(build().adequate(), tmp_path)
    assert contents(tmp_path) == before


def test_a_workbook_open_in_excel_loses_no_result(build, tmp_path, monkeypatch):
    save(build().adequate(), tmp_path)
    before, move = contents(tmp_path), Path.replace

    def locked(path, target):
        if target.name == "results.xlsx":
            raise PermissionError(13, "Access is denied")
        return move(path, target)

    monkeypatch.setattr(Path, "replace", locked)

    first, second = (save(build().strengthened(), tmp_path)[0].name for _ in range(2))

    after = contents(tmp_path)
    assert set(after) == {*NAMES, first, second}
    assert (first, second) == ("results-2.xlsx", "results-3.xlsx")
    assert after["results.xlsx"] == before["results.xlsx"]
    assert after["results.json"] != before["results.json"]


def test_a_folder_that_cannot_be_written_is_bad_input(build, tmp_path):
    (tmp_path / "taken").write_text("")
    (tmp_path / "report.html").mkdir()

    with pytest.raises(InputError, match=r"taken.*a file has that name.*--out"):
        save(build().adequate(), tmp_path / "taken")
    with pytest.raises(InputError, match=r"report\.html is a folder"):
        save(build().adequate(), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"taken", "report.html"}


@pytest.mark.parametrize(
    ("name", "folder"),
    [
        ("Bro över ån", "Bro över ån"),
        ("../x", "x"),
        ("a:b", "a-b"),
        ("CON", "_CON"),
        ("lpt1.txt", "_lpt1.txt"),
        ("Console", "Console"),
        ("end. ", "end"),
        ("..", "scenario"),
        ("", "scenario"),
    ],
)
def test_folder_names(name, folder):
    assert folder_name(name) == folder


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text() | st.text('./\\: a*?"\n', max_size=300))
def test_any_name_gives_one_folder(name):
    folder = folder_name(name)

    assert PureWindowsPath(folder).parts == (folder,)
    assert folder == folder.strip(" .")
    assert len(folder.encode()) <= 255


def test_saving_needs_neither_pandas_nor_rich():
    code = "import sys, optimizer.reports.member.files; print([m for m in ('pandas', 'rich') if m in sys.modules])"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_the_user_is_told_of_a_file_that_was_held_open(tmp_path):
    held, free = map(notice, [tmp_path / "results-2.xlsx", tmp_path / "results.json"])

    assert "results.xlsx is open in another program" in held
    assert free == f"Wrote {tmp_path / 'results.json'}"
