"""The commands. Each imports what it needs when it runs, so that --help is quick."""

import json
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import optimizer
from optimizer.files import notice

if TYPE_CHECKING:
    from optimizer.api.base import SavableOutcome

app = typer.Typer(
    help="Find the cheapest safe way to strengthen a concrete member with FRP.",
    epilog="Exit status: 0 the member works, 1 it does not, 2 bad input, 3 a fault in the program.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Scenario = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A .toml or .xlsx file, or the name of a shipped scenario.")
]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where to write. By default results/<scenario name>.")
]
Quotes = Annotated[
    list[Path] | None,
    typer.Option("--quote", metavar="FILE", help="A supplier's quote, or NAME=FILE. Repeat it for each."),
]
Stored = Annotated[Path | None, typer.Option(metavar="FILE", help="Take the design from a results.json.")]
Rank = Annotated[int | None, typer.Option(min=1, metavar="N", help="Which of its designs. By default 1.")]


class Search(StrEnum):
    auto = "auto"
    exhaustive = "exhaustive"
    optuna = "optuna"


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"frp-optimizer {optimizer.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def run(
    scenario: Scenario = "floor-girder",
    out: Out = None,
    quotes: Quotes = None,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="How many designs to rank.")] = 20,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Threads. By default all cores.")
    ] = None,
    search: Annotated[
        Search, typer.Option(help="exhaustive turns screening and bounds off; optuna adds the trade-offs.")
    ] = Search.auto,
    trials: Annotated[int, typer.Option(metavar="N", help="How many trials optuna runs.")] = 500,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of optuna.")] = 0,
) -> None:
    """Assess the member, search the catalogs and rank the designs."""
    result = optimizer.run(
        scenario,
        quotes=quotes or (),
        top=top,
        jobs=jobs,
        search=search.value,
        trials=trials,
        seed=seed,
        study=out or True,
    )
    _finish(result, out, works=result.works)


@app.command()
def check(
    scenario: Scenario,
    out: Out = None,
    quotes: Quotes = None,
    design: Stored = None,
    rank: Rank = None,
) -> None:
    """Check the scenario's [[design]] parts, or a design of an earlier run."""
    result = optimizer.check(scenario, quotes=quotes or (), design=design, rank=rank)
    _finish(result, out, works=result.works)


@app.command()
def assess(scenario: Scenario, out: Out = None) -> None:
    """Check and rate the member as it stands."""
    result = optimizer.assess(scenario)
    _finish(result, out, works=result.works)


@app.command()
def drawings(
    scenario: Scenario, out: Out = None, quotes: Quotes = None, design: Stored = None, rank: Rank = None
) -> None:
    """Draw the contractor's sheets, as HTML and DXF: of the scenario's [[design]], or else of the winner."""
    drawn = optimizer.drawings(scenario, quotes=quotes or (), design=design, rank=rank)
    _finish(drawn, out, works=drawn.works)


@app.command()
def price(
    schedule: Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A table of parts, as .xlsx or .csv.")],
    out: Out = None,
    quotes: Quotes = None,
    scenario: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Take the units, [catalog] and [costs] from this; it needs no member."
        ),
    ] = None,
) -> None:
    """Price parts that someone else designed, and list substitutes."""
    priced = optimizer.price(schedule, scenario=scenario, quotes=quotes or ())
    _finish(priced, out, works=priced.total is not None)


@app.command()
def request(
    scenario: Scenario,
    out: Out = None,
    installed: Annotated[
        bool, typer.Option("--installed", help="Write a bill of pay items for contractors, of a batch too.")
    ] = False,
    base: Annotated[
        str | None, typer.Option(metavar="SCENARIO", help="What the rows of a batch change.")
    ] = None,
    quotes: Quotes = None,
) -> None:
    """Ask suppliers for quotes, which --quote reads, or contractors for bids."""
    if installed:
        from optimizer.api.tender import write_tender

        written, notes = write_tender(scenario, out, base, quotes or ())
    else:
        path = optimizer.request(scenario, folder=out, base=base, quotes=quotes or ())
        written, notes = [path] if path else [], []
    if not written:
        print("There is nothing to ask for: no FRP is needed, or no design works. `frpopt run` says which.")
        raise typer.Exit(1)
    print(*map(notice, written), *notes, sep="\n")


@app.command()
def bids(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="The returned bills, or NAME=FILE.")],
    out: Out = None,
    estimate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The tender's estimate.json, if it is not found.")
    ] = None,
    rates: Annotated[
        str | None, typer.Option(metavar="BIDDER", help="Also write this bidder's rates, or the lowest's.")
    ] = None,
) -> None:
    """Level contractors' bids, and set them beside our estimate."""
    _finish(optimizer.bids(files, estimate=estimate, rates=rates), out)


@app.command()
def catalog(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A catalog of your own.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the products as a JSON list.")] = False,
) -> None:
    """List the shipped products, or those of a file as they are understood."""
    from optimizer.api.procurement import products
    from optimizer.reports.procurement import catalog as listing

    if as_json:
        print(json.dumps(listing.records(products(file)), indent=2))
    else:
        listing.show(products(file))


@app.command()
def init(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="The file to create, with or without its ending.")
    ],
    example: Annotated[
        str, typer.Option(metavar="SCENARIO", help="The scenario to copy: a shipped one, or a file.")
    ] = "floor-girder",
    excel: Annotated[bool, typer.Option("--excel", help="Write a workbook in place of TOML.")] = False,
) -> None:
    """Copy a commented scenario to start from."""
    path = optimizer.init(name, example=example, excel=excel)
    print(f'Wrote {path}. Edit it, then: frpopt run "{path}"')


@app.command()
def compare(scenario: Scenario, out: Out = None, quotes: Quotes = None) -> None:
    """Set one member under every design code, side by side."""
    _finish(optimizer.compare(scenario, quotes=quotes or ()), out)


@app.command()
def options(scenario: Scenario, out: Out = None, quotes: Quotes = None) -> None:
    """Compare the owner's options over their life."""
    study = optimizer.options(scenario, quotes=quotes or ())
    _finish(study, out, works=study.recommended is not None)


@app.command()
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
    _finish(optimizer.validate(file, model=model), out)


def _finish(outcome: "SavableOutcome[Any]", out: Path | None, *, works: bool = True) -> None:
    """Saves first, so that a folder that cannot be written to is not hidden under a summary."""
    written = outcome.save(out)
    outcome._show()
    print(*map(notice, written), sep="\n")
    raise typer.Exit(0 if works else 1)
