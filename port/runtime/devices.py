"""The card reader, and the printer and punch. Each write is recorded with its values and their meaning."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .edit import Descriptor
from .format import Format

Path = tuple[str | int, ...]
PRINTER, PUNCH, NOTICES, TAPE = "printer", "punch", "notices", "tape"
_NOT_REAL = (int, str)


class CardReader:
    def __init__(self, cards: Sequence[str] = ()) -> None:
        self.cards = cards
        self.taken = 0

    @property
    def empty(self) -> bool:
        return self.taken == len(self.cards)

    def card(self) -> str:
        self.taken += 1
        return self.cards[self.taken - 1]

    def read(self, form: Format, count: int | None = None) -> list[Any]:
        return form.read(self.card(), count)


class Field(NamedTuple):
    """One written value. `line` and `column` count from 0, and column 0 is the carriage control."""

    device: str
    line: int
    column: int
    edit: Descriptor
    value: Any
    stage: str
    path: Path


class Output:
    """Everything that a program writes. Text is made only when it is asked for."""

    def __init__(self, cdc: bool) -> None:
        self.cdc = cdc
        self.records: list[tuple[str, Format, tuple[Any, ...], str, Path, Path]] = []
        self.root: Path = ()
        self.stage = ""
        self.path: Path = ()

    def topic(self, stage: str, *path: str | int) -> None:
        """Say which stage makes the next values, and where under `root` they stand in the results."""
        self.stage, self.path = stage, self.root + path

    def print(self, form: Format, *items: Any, at: Path = ()) -> None:
        self.records.append((PRINTER, form, items, self.stage, self.path, at))

    def punch(self, form: Format, *items: Any, at: Path = ()) -> None:
        self.records.append((PUNCH, form, items, self.stage, self.path, at))

    def keep(self, form: Format, *items: Any, at: Path = ()) -> None:
        """Save results that are not printed as they are. The format says how finely they are shown."""
        self.records.append((TAPE, form, items, self.stage, self.path, at))

    def notice(self, form: Format, *items: Any) -> None:
        self.records.append((NOTICES, form, items, self.stage, self.path, ()))

    def lines(self, device: str) -> list[str]:
        """Writes of one format are spelled together, and then dealt back into their order."""
        alike: dict[tuple[Format, int], list[tuple[Any, ...]]] = {}
        order = []
        for to, form, items, _, _, _ in self.records:
            if to == device:
                order.append(key := (form, len(items)))
                alike.setdefault(key, []).append(items)
        written = {key: key[0].write_all(lists, self.cdc) for key, lists in alike.items()}
        return [line for key in order for line in next(written[key])]

    def reals(self) -> list[Any]:
        """Every real that was written, in order: what the FORTRAN puts on its tape."""
        return [item for record in self.records for item in record[2] if not isinstance(item, _NOT_REAL)]

    def fields(self) -> Iterator[Field]:
        written = dict.fromkeys((PRINTER, PUNCH, NOTICES, TAPE), 0)
        for device, form, items, stage, path, at in self.records:
            for line in form.lines(len(items)):
                for item, column, edit in line.slots:
                    place = path + at + form.name(item)
                    yield Field(device, written[device], column, edit, items[item], stage, place)
                written[device] += 1
