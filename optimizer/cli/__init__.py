"""The frpopt command: thin commands over the public API.

Exit status: 0 the member works, 1 it does not, 2 bad input, 3 a fault in the program.
"""

import atexit
import gc
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from optimizer.cli.progress import shown_when_slow
from optimizer.inputs.market import matches
from optimizer.messages import say
from optimizer.model.errors import InputError


@contextmanager
def _asking_for_aliases() -> Iterator[None]:
    """Writes the doubtful matches of any quotes, even where they leave the command with nothing to rank."""
    with matches.proposing() as proposed:
        try:
            yield
        finally:
            for path, proposals in proposed.items():
                from optimizer.inputs.market.aliases import write_proposals

                print(write_proposals(path, proposals))


def _collect_less_garbage() -> None:
    """Imports make many objects and little garbage. At exit there is no need to look through them at all."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def main() -> None:
    _collect_less_garbage()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        from optimizer.cli.batch import batch
        from optimizer.cli.commands import app

        app.command()(batch)
        with shown_when_slow(), _asking_for_aliases():
            app(prog_name="frpopt")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except Exception:
        traceback.print_exc()
        print(say("program-fault", error=None), file=sys.stderr)
        sys.exit(3)
