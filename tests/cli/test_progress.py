"""A slow command shows that it is at work, on a terminal only."""

import io
import sys
import time

import pytest

from optimizer.cli import progress


class Screen(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty = lambda: is_terminal


def shown(monkeypatch, work, *, is_terminal=True, quiet=0.0):
    screen, pipe = Screen(is_terminal), io.StringIO()
    monkeypatch.setattr(progress, "QUIET_SECONDS", quiet)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", screen)
        patch.setattr(sys, "stdout", pipe)
        with progress.shown_when_slow():
            work(screen)
    return screen.getvalue(), pipe.getvalue()


def until_shown(screen):
    """Waits within a function that seems to belong to the search."""
    deadline, names = time.monotonic() + 60, {"__name__": "optimizer.members.beam.search.exact", "time": time}
    while "Searching" not in screen.getvalue() and time.monotonic() < deadline:
        eval("time.sleep(0.05)", names)


def test_the_line_names_the_stage_and_is_wiped_before_the_answer(monkeypatch):
    def work(screen):
        until_shown(screen)
        print("The answer")
        print("A fault", file=sys.stderr)

    screen, pipe = shown(monkeypatch, work)
    *frames, wiped, last = filter(None, screen.split("\r"))
    assert any("Searching for designs" in frame for frame in frames)
    assert (wiped.strip(), last, pipe) == ("", "A fault\n", "The answer\n")


@pytest.mark.parametrize("options", [{"is_terminal": False}, {"quiet": 600}])
def test_nothing_is_shown_in_a_pipe_or_by_a_quick_command(options, monkeypatch):
    assert shown(monkeypatch, lambda _: time.sleep(0.05), **options) == ("", "")
