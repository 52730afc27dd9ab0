"""What all results share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from optimizer import files
from optimizer.api.arguments import AnyPath, results_folder
from optimizer.messages import Text
from optimizer.reports.records import Record

if TYPE_CHECKING:
    from pandas import DataFrame

Found = TypeVar("Found")


@dataclass(frozen=True)
class Reports(Generic[Found]):
    """How one kind of findings becomes JSON, lines of text, a summary on screen, and files by their names."""

    record: Callable[[Found], Record]
    lines: Callable[[Found], Iterable[Text]]
    show: Callable[[Found], None]
    files: Callable[[Found], Mapping[str, bytes]]


class Outcome(Generic[Found]):
    """Findings with their reports. Its text is in SI units, as that of its JSON is."""

    def __init__(self, findings: Found, reports: Reports[Found], name: str) -> None:
        self._findings, self._reports, self._name = findings, reports, name

    def to_dict(self) -> dict[str, Any]:
        """The content of its JSON file."""
        return self._reports.record(self._findings)

    def _show(self) -> None:
        self._reports.show(self._findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self._reports.lines(self._findings)))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._name!r}>"


class SavableOutcome(Outcome[Found]):
    """Every outcome but a batch's, which is saved as it runs."""

    _subfolder = ""

    def save(self, folder: AnyPath | None = None) -> list[Path]:
        """Write its files, by default into results/<its name>, and return their paths."""
        target = results_folder(self._name) / self._subfolder if folder is None else Path(folder)
        return files.write(self._reports.files(self._findings), target)


def frame(rows: Iterable[Record]) -> "DataFrame":
    from pandas import DataFrame

    return DataFrame(list(rows))
