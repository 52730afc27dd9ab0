"""The manual's commands and programs run as they are written, and its links lead somewhere."""

import inspect
import re
import shlex
import sys
from pathlib import Path

import pytest

import optimizer
from optimizer import cli

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"\n\n```(\w+)\n(.*?)```", re.DOTALL)


def steps(page):
    """A table that the paragraph above it names is a file to be saved. A `text` block is not run."""
    pieces = BLOCK.split(page.read_text("utf-8"))
    for before, kind, body in zip(pieces[:-1:3], pieces[1::3], pieces[2::3], strict=True):
        paragraph = before.rpartition("\n\n")[2]
        if kind in ("csv", "toml") and (names := re.findall(rf"`([\w-]+\.{kind})`", paragraph)):
            yield "file", (names[-1], body)
        elif kind == "python":
            yield kind, body
        elif kind in ("sh", "console"):
            yield from (("command", line) for line in body.splitlines() if line.startswith("frpopt"))


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if {kind for kind, _ in steps(page)} - {"file"}],
    ids=lambda page: page.stem,
)
def test_a_page_runs_from_top_to_bottom(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for kind, step in steps(page):
        if kind == "file":
            Path(step[0]).write_text(step[1], "utf-8")
        elif kind == "python":
            exec(step, {})
        else:
            monkeypatch.setattr(sys, "argv", shlex.split(step, comments=True))
            with pytest.raises(SystemExit) as stop:
                cli.main()
            assert stop.value.code == 0, f"{step}: {capsys.readouterr().err}"
    assert any(tmp_path.iterdir())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_files_and_headings_that_exist(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings}, anchor


@pytest.mark.parametrize("name", [name for name in optimizer.__all__ if name.isalpha() and name.islower()])
def test_the_api_page_lists_every_argument_and_flag(name, monkeypatch, capsys):
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    arguments, flags = re.findall(rf"^\| `{name}\((.*)\)` \|(.*?)\|", page, re.MULTILINE)[0]
    assert set(arguments.split(", ")) == set(inspect.signature(getattr(optimizer, name)).parameters)
    monkeypatch.setattr(sys, "argv", ["frpopt", name, "--help"])
    with pytest.raises(SystemExit):
        cli.main()
    offered = set(re.findall(r"^  (--[\w-]+)", capsys.readouterr().out, re.MULTILINE))
    assert set(re.findall(r"--[\w-]+", flags)) == offered - {"--help", "--out"}
