"""The frpopt command: thin commands over the public API.

Exit status: 0 the member works, 1 it does not, 2 bad input, 3 a fault of ours.
"""

import sys
import traceback

from optimizer.model.errors import InputError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        from optimizer.cli.batch import batch
        from optimizer.cli.commands import app
        from optimizer.cli.comparison import compare
        from optimizer.cli.options import options
        from optimizer.cli.validation import validate

        for command in (batch, compare, options, validate):
            app.command()(command)
        app(prog_name="frpopt")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except Exception:
        traceback.print_exc()
        print("This is a fault in frp-optimizer, not in your input. Please report it.", file=sys.stderr)
        sys.exit(3)
