"""estimate.json, which `request --installed` writes beside the blank bill."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from optimizer.inputs.faults import refusal, refuse_newer
from optimizer.inputs.files.cells import read_bytes
from optimizer.messages import say
from optimizer.model.errors import InputError
from optimizer.model.results.tender import PayItem, Tender

NAME, FORMAT = "estimate.json", 1


def read_tender(path: Path) -> Tender:
    """`path` may be the folder of the file, or the tender.xlsx beside it."""
    path = path / NAME if path.is_dir() else path.with_name(NAME) if path.suffix.lower() == ".xlsx" else path
    content = read_bytes(path)
    try:
        record = json.loads(content)
        refuse_newer(path, record["format"], FORMAT)
        items = TypeAdapter(tuple[PayItem, ...]).validate_python(record["items"])
        exchange = TypeAdapter(dict[str, float]).validate_python(record["exchange"])
        if not items or not all(item.quantity > 0 for item in items):
            raise KeyError("quantity")
        names = (str(record[key]) for key in ("name", "reference", "currency"))
        name, reference, currency = names
        return Tender(
            name,
            reference,
            currency,
            items,
            exchange,
            float(record["overhead"]),
            float(record["mobilisation"]),
        )
    except InputError:
        raise
    except (ValueError, ValidationError, KeyError, TypeError):
        raise refusal(path, say("estimate-unreadable")) from None


def find_tender(reference: str, bids: Sequence[Path]) -> Tender | None:
    """The one of this reference beside a bid, in the working folder or among its results.

    Bills that have lost their reference take only one that lies beside them.
    """
    for path in _places(bids, bool(reference)):
        with suppress(InputError):
            if reference in ("", (tender := read_tender(path)).reference):
                return tender
    return None


def _places(bids: Sequence[Path], everywhere: bool) -> Iterator[Path]:
    yield from (bid.parent / NAME for bid in bids)
    if everywhere:
        yield from (bid.resolve().parent.parent / NAME for bid in bids)
        yield from (Path(NAME), *sorted(Path("results").glob(f"*/{NAME}")))
