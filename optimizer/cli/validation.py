"""The command that predicts laboratory tests."""

from pathlib import Path
from typing import Annotated

import typer


def validate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of tests, as .csv or .xlsx.")],
    model: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="best; a code, such as fib-90, for its design values; or fib-90-mean for no factors.",
        ),
    ] = "best",
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where to write. By default results/<file name>-<model>."),
    ] = None,
) -> None:
    """Predict laboratory tests, and compare with what they reached."""
    from optimizer import _validation
    from optimizer.reports import validation as report

    result = _validation.validate(file, model=model)
    written = result.save(out)
    report.show(result._comparison)
    for path in written:
        print(f"Wrote {path}")
