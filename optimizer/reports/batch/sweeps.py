"""The answer of a sweep: how cost and rating follow each swept key, and where the designs run out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, islice, zip_longest
from math import isfinite

from optimizer.model.results.batch import Row, SweptValue
from optimizer.reports.design import conditions
from optimizer.reports.records import Record
from optimizer.reports.render import (
    MONEY,
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Group,
    Heading,
    Series,
    Sheet,
    Statement,
    Table,
)

MOST_CHARTED = 24
_ALONE, _MARGINAL, _AS_BUILT, _WITH_FRP = "As a job of its own", "Marginal", "As built", "With FRP"


@dataclass(frozen=True)
class Sweep:
    """The variants of one member that differ in one key alone. Where its values are numbers, they ascend."""

    title: str
    key: str
    values: Sequence[SweptValue]
    rows: Sequence[Row]

    @property
    def is_numeric(self) -> bool:
        return _are_numbers(self.values)

    @property
    def limit(self) -> tuple[SweptValue, SweptValue] | None:
        """The last value that has a design and the first that has none, if the designs run out in one direction."""
        known = [
            (value, row.status != "infeasible")
            for value, row in zip(self.values, self.rows, strict=True)
            if row.status != "error"
        ]
        runs = [
            (works, [value for value, _ in run]) for works, run in groupby(known, key=lambda pair: pair[1])
        ]
        if not self.is_numeric or len(runs) != 2:
            return None
        (works, lower), (_, higher) = runs
        return (lower[-1], higher[0]) if works else (higher[0], lower[-1])

    @property
    def limit_name(self) -> str:
        return (
            "floor"
            if (limit := self.limit) and (limit[0].number or 0) > (limit[1].number or 0)
            else "ceiling"
        )

    def finding(self) -> str:
        def having(status: str) -> list[str]:
            return [
                value.text for value, row in zip(self.values, self.rows, strict=True) if row.status == status
            ]

        errors = f" Not designed, for an error: {_some(having('error'))}." * bool(having("error"))
        if limit := self.limit:
            between = f"{limit[0].text}, which works, and {limit[1].text}, which has no design"
            return f"The {self.limit_name} lies between {between}.{errors}"
        if having("infeasible"):
            return f"No design for {_some(having('infeasible'))}.{errors}"
        if not errors:
            return "Every value works" + ", so any ceiling lies outside the sweep" * self.is_numeric + "."
        return errors.strip()


def of(rows: Sequence[Row]) -> list[Sweep]:
    """For each swept key, one for every combination of the other keys."""
    groups: dict[tuple[str, int, tuple[str, ...]], list[Row]] = defaultdict(list)
    for row in rows:
        for index, value in enumerate(row.case.swept):
            others = tuple(f"{other.key} = {other.text}" for other in row.case.swept if other is not value)
            groups[row.case.place, index, others].append(row)
    found = []
    for (_, index, others), variants in groups.items():
        if _are_numbers([row.case.swept[index] for row in variants]):
            variants.sort(key=lambda row: row.case.swept[index].number or 0.0)
        values = [row.case.swept[index] for row in variants]
        title = f"{variants[0].case.variant_of}: {values[0].key}" + f", with {', '.join(others)}" * bool(
            others
        )
        found.append(Sweep(title, values[0].key, values, variants))
    return found


def lines(rows: Sequence[Row], most: int = 5) -> list[str]:
    found = _first(of(rows), most + 1)
    more = ["The sheet Sweeps has more."] * (len(found) > most)
    return [*(f"{sweep.title}. {sweep.finding()}" for sweep in found[:most]), *more]


def records(rows: Sequence[Row]) -> list[Record]:
    numbers = {id(row): number for number, row in enumerate(rows, start=1)}
    return [
        {
            "key": sweep.key,
            "rows": [numbers[id(row)] for row in sweep.rows],
            "limit": (limit := sweep.limit)
            and {"kind": sweep.limit_name, "works": limit[0].text, "fails": limit[1].text},
        }
        for sweep in of(rows)
    ]


def sheets(rows: Sequence[Row]) -> Iterator[Sheet]:
    if not (found := of(rows)):
        return
    blocks = [block for sweep in _first(found, MOST_CHARTED) for block in _blocks(sweep)]
    notes = [
        "As a job of its own, a variant gets its cheapest design with whole rolls, kits and shifts, and with "
        "mobilisation. The marginal cost is what it adds to a large order. A rating is the factor on the traffic or "
        "variable load that the member can carry; with FRP, it is that of the job of its own.",
        f"Here are {MOST_CHARTED} of {len(found):,} sweeps. The sheet Members has the figures of all."
        * (len(found) > MOST_CHARTED),
    ]
    yield Sheet("Sweeps", blocks, "Sweeps", notes, widths=(20, 14, 14, 14, 11, 11, 34), portrait=True)


def rating(factor: float | None) -> float | str | None:
    return factor if factor is None or isfinite(factor) else "over 100"


def _are_numbers(values: Sequence[SweptValue]) -> bool:
    return all(value.number is not None and value.unit == values[0].unit for value in values)


def _some(texts: Sequence[str]) -> str:
    return ", ".join(texts[:6]) + f" and {len(texts) - 6:,} more" * (len(texts) > 6)


def _first(sweeps: Sequence[Sweep], count: int) -> list[Sweep]:
    """Every key of every member gets one before any gets a second."""
    by_key = defaultdict(list)
    for sweep in sweeps:
        by_key[sweep.rows[0].case.place, sweep.key].append(sweep)
    chosen = set(map(id, islice(filter(None, chain(*zip_longest(*by_key.values()))), count)))
    return [sweep for sweep in chain(*by_key.values()) if id(sweep) in chosen]


def _blocks(sweep: Sweep) -> Iterator[Block]:
    currencies = {row.case.scenario.rates.currency for row in sweep.rows if row.case.scenario}
    unit = sweep.values[0].unit * sweep.is_numeric
    key, currency = sweep.key + f" [{unit}]" * bool(unit), " or ".join(sorted(currencies))
    columns = [Column(key, number="General" * sweep.is_numeric), Column("Status")]
    columns += [Column(name, number=MONEY, unit=currency) for name in (_ALONE, _MARGINAL)]
    columns += [
        Column(f"Rating {name[0].lower()}{name[1:]}", number="0.00") for name in (_AS_BUILT, _WITH_FRP)
    ]
    table = Table([*columns, Column("Products, or what blocks")])
    for value, row in zip(sweep.values, sweep.rows, strict=True):
        alone = row.alone
        products = ", ".join(dict.fromkeys(part.product.name for part in alone.parts)) if alone else ""
        table.add(
            value.number if sweep.is_numeric else value.text,
            Cell(row.status, "" if row.design else "bad"),
            *(design.cost if design else None for design in (alone, row.design)),
            *map(rating, (row.bare_rating, row.rating)),
            products + conditions.mark(alone.conditions)
            if alone
            else row.obstacle.title
            if row.obstacle
            else None,
        )
    costs = _chart(
        sweep, table, Axis(key, from_zero=False), Axis("Cost", currency, MONEY), {2: _ALONE, 3: _MARGINAL}
    )
    ratings = _chart(sweep, table, costs.x, Axis("Rating", number="0.0#"), {5: _WITH_FRP, 4: _AS_BUILT})
    yield Heading(sweep.title)
    yield Statement(sweep.finding(), "bold")
    yield Group([costs, ratings], "row")
    yield table


def _chart(sweep: Sweep, table: Table, x: Axis, y: Axis, names: dict[int, str]) -> Chart:
    """Words have no order, so they get bars of the first series alone."""
    title, looks = f"{y.title} against {sweep.key}", ("after", "before")
    series = [
        Series(name, table.cells(0), table.cells(column), look, "line and dots")
        for (column, name), look in zip(names.items(), looks, strict=True)
    ]
    if not sweep.is_numeric:
        return Chart(title, x, y, series[:1], "columns", half=True)
    if limit := sweep.limit:
        shown = [value for column in names for value in table.cells(column).values]
        top = max((value for value in shown if isinstance(value, float)), default=0.0) or 1.0
        name = sweep.limit_name.capitalize()
        series.append(Series(name, [limit[0].number] * 2, [0.0, 1.1 * top], "accent"))
    ends = sweep.values[0].number or 0.0, sweep.values[-1].number or 0.0
    return Chart(title, Axis(x.title, limits=ends if ends[0] < ends[1] else None), y, series, half=True)
