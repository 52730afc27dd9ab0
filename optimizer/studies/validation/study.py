"""Sets a model's predictions against a table of tests."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import inf
from statistics import fmean, median, stdev

from optimizer.inputs.faults import nearest
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.laboratory import (
    Beam,
    Joint,
    Prediction,
    Record,
    Records,
    Statistics,
    ValidationFindings,
)
from optimizer.studies.validation.specimens import MODELS, Model, bare_moment, predict

Pair = tuple[Record, Prediction]

_HEIGHTS = (200, 300, 450)
_STRIP_WIDTHS = (40, 75)


def model_named(name: str) -> Model:
    if name.strip().lower() not in MODELS:
        raise InputError(say("validation-unknown-model", name=name, hint=nearest(name, MODELS)))
    return MODELS[name.strip().lower()]


def compare(records: Records, name: str) -> ValidationFindings:
    model = model_named(name)
    predictions = tuple(predict(row.specimen, model) for row in records.rows)
    everything = list(zip(records.rows, predictions, strict=True))
    left_out = Counter(prediction.note for prediction in predictions if prediction.value is None)
    pairs = [pair for pair in everything if pair[1].value]
    if not pairs:
        raise InputError(
            say("validation-nothing-predicted", file=records.source, model=name, reasons=left_out)
        )

    doubtful = {row: records.kind == "flexure" and _below_bare(row) for row in records.rows}
    subsets = {}
    if sound := any(doubtful.values()) and [pair for pair in pairs if not doubtful[pair[0]]]:
        subsets["without_doubtful"] = _figures(sound)
    for key, values in (
        ("with_end_check", [(row.measured, p.with_end_check) for row, p in pairs]),
        ("frp_share", [(row.frp_share, p.frp_share) for row, p in pairs]),
    ):
        ratios = [
            test / value if value else inf for test, value in values if test is not None and value is not None
        ]
        if min(ratios, default=inf) < inf:
            subsets[key] = figures(ratios)
    modes: dict[str, Counter[str]] = defaultdict(Counter)
    for row, prediction in pairs:
        if row.mode:
            modes[row.mode][prediction.mode] += 1
    return ValidationFindings(
        records=records,
        model=name.strip().lower(),
        title=model.title,
        predictions=predictions,
        ratios=tuple(row.measured / p.value if p.value else None for row, p in everything),
        doubtful=tuple(doubtful.values()),
        overall=_figures(pairs),
        subsets=subsets,
        splits=_splits(pairs),
        modes={mode: dict(modes[mode]) for mode in sorted(modes)},
        not_predicted=dict(left_out),
    )


def figures(ratios: Sequence[float], hits: Sequence[bool] = ()) -> Statistics:
    """Where the model credits nothing, the ratio is infinite. It counts, except in the mean and the COV."""
    finite = [ratio for ratio in ratios if ratio < inf]
    mean, middle = fmean(finite), median(ratios)
    return Statistics(
        count=len(ratios),
        mean=mean,
        cov=stdev(finite) / mean if len(finite) > 1 and mean > 0 else None,
        median=middle if middle < inf else None,
        least=min(ratios),
        over_predicted=fmean(ratio < 1 for ratio in ratios),
        mode_hit_rate=fmean(hits) if hits else None,
    )


def _figures(pairs: Sequence[Pair]) -> Statistics:
    """A mixed mode, such as FR+bond, counts as its first."""
    hits = [row.mode.partition("+")[0].strip() == p.mode for row, p in pairs if row.mode]
    return figures([row.measured / p.value for row, p in pairs if p.value], hits)


def _below_bare(row: Record) -> bool:
    return isinstance(row.specimen, Beam) and row.measured < bare_moment(row.specimen)


def _splits(pairs: Iterable[Pair]) -> dict[str, dict[str, Statistics]]:
    groups: dict[str, dict[tuple[int, str], list[Pair]]] = {
        name: defaultdict(list) for name in ("mode", "scheme", "size", "fibre", "series")
    }
    for row, prediction in pairs:
        groups["size"][_size(row)].append((row, prediction))
        for name, label in {**row.labels, "mode": row.mode}.items():
            if label:
                groups[name][0, label].append((row, prediction))
    return {
        name: {label: _figures(group[order, label]) for order, label in sorted(group)}
        for name, group in groups.items()
        if group
    }


def _size(row: Record) -> tuple[int, str]:
    """The place and name of its class."""
    name, size = row.size
    bounds = _STRIP_WIDTHS if isinstance(row.specimen, Joint) else _HEIGHTS
    place = sum(size > bound + 1e-6 for bound in bounds)
    if place == len(bounds):
        return place, f"{name} over {bounds[-1]} mm"
    return place, f"{name} {bounds[place - 1] if place else 'up'} to {bounds[place]} mm"
