"""The frpopt command: thin commands over the public API.

Exit status: 0 the member works, 1 it does not, 2 bad input, 3 a fault in the program.
"""

import sys
import traceback

from optimizer.messages import say
from optimizer.model.errors import InputError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        from optimizer.cli.batch import batch
        from optimizer.cli.commands import app

        app.command()(batch)
        app(prog_name="frpopt")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except Exception:
        traceback.print_exc()
        print(say("program-fault", error=None), file=sys.stderr)
        sys.exit(3)
