"""The subset of FORMAT that the two programs use: I, F, E, A, P, X, T, /, text and groups."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from .arithmetic import number_type
from .edit import Descriptor, format_column, read, reader

_TOKEN = re.compile(r"'(?:[^']|'')*'|\d+[PX]|T\d+|\d*[IFEA]\d*(?:\.\d+)?|\d*\(|[)/]|[^,\s]")
_DATA = re.compile(r"(\d*)([IFEA])(\d*)(?:\.(\d+))?")


class Slot(NamedTuple):
    """Where the list's item number `item` (from 0) goes: `column` counts from 0."""

    item: int
    column: int
    edit: Descriptor


class Line(NamedTuple):
    template: str
    slots: tuple[Slot, ...]


class Format:
    """A FORMAT statement, and a name for each item of its list.

    `#` names an item by its place in the list, and a dot makes a path. A name that starts with `_`
    is a repeat or a decoration, and stays out of the results.
    """

    def __init__(self, text: str, names: str = "") -> None:
        self.text = text
        self.names = names.split()
        self._lines: dict[int, list[Line]] = {}
        self._paths: dict[int, tuple[str | int, ...]] = {}

    def name(self, item: int) -> tuple[str | int, ...]:
        if item not in self._paths:
            name = self.names[min(item, len(self.names) - 1)] if self.names else "_"
            self._paths[item] = tuple(item + 1 if part == "#" else part for part in name.split("."))
        return self._paths[item]

    def write(self, items: Sequence[Any], cdc: bool) -> list[str]:
        return list(next(self.write_all([items], cdc)))

    def write_all(self, lists: Sequence[Sequence[Any]], cdc: bool) -> Iterator[tuple[str, ...]]:
        """The lines of each of several lists, which are equally long."""
        columns = list(zip(*lists, strict=True))
        lines = []
        for template, slots in self.lines(len(columns)):
            fields = [format_column(edit, columns[item], cdc) for item, _, edit in slots]
            rows = zip(*fields, strict=True) if fields else [()] * len(lists)
            lines.append([(template % row).rstrip() for row in rows])
        return zip(*lines, strict=True)

    def read(self, card: str, count: int | None = None) -> list[Any]:
        count = len(self.slots) if count is None else count
        if number_type() is float:
            return list(read_floats(self, card, count))
        return [read(edit, card[at : at + edit.width]) for _, at, edit in self.slots[:count]]

    @cached_property
    def float_readers(self) -> list[tuple[Callable[[str], Any], slice]]:
        return [(reader(edit, float), slice(at, at + edit.width)) for _, at, edit in self.slots]

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        """The fields of a format that reads one card."""
        count = sum(_DATA.fullmatch(token) is not None for token in self._tokens[0])
        return tuple(piece for _, piece in next(self._records(count)) if isinstance(piece, Slot))

    def lines(self, count: int) -> list[Line]:
        """The records that a list of `count` items fills."""
        if count not in self._lines:
            self._lines[count] = [self._line(pieces) for pieces in self._records(count)]
        return self._lines[count]

    def _line(self, pieces: list[tuple[int, str | Slot]]) -> Line:
        template, end = "", 0
        for at, piece in pieces:
            if at < end:
                raise ValueError(f"a tab moves back in the output format {self.text}")
            template += " " * (at - end) + ("%s" if isinstance(piece, Slot) else piece.replace("%", "%%"))
            end = at + (piece.edit.width if isinstance(piece, Slot) else len(piece))
        return Line(template, tuple(piece for _, piece in pieces if isinstance(piece, Slot)))

    @cached_property
    def _tokens(self) -> tuple[list[str], int]:
        """The tokens with every repeat written out, and the place that a longer list goes back to."""
        tokens: list[str] = []
        groups: list[tuple[int, int]] = []
        reversion = 0
        for token in _TOKEN.findall(self.text):
            if token.endswith("("):
                groups.append((len(tokens), int(token[:-1] or 1)))
            elif token == ")":
                start, repeat = groups.pop()
                tokens[start:] *= repeat
                reversion = start if len(groups) == 1 else reversion
            elif data := _DATA.fullmatch(token):
                tokens += [token[len(data[1]) :]] * int(data[1] or 1)
            else:
                tokens.append(token)
        return tokens, reversion

    def _records(self, count: int) -> Iterator[list[tuple[int, str | Slot]]]:
        tokens, reversion = self._tokens
        pieces: list[tuple[int, str | Slot]] = []
        item = at = scale = 0
        while True:
            before = item
            for token in tokens:
                if data := _DATA.fullmatch(token):
                    if item == count:
                        break
                    edit = Descriptor(
                        data[2], int(data[3] or 0), int(data[4] or 0), scale * (data[2] in "FE")
                    )
                    pieces.append((at, Slot(item, at, edit)))
                    item, at = item + 1, at + edit.width
                elif token[0] == "'":
                    text = token[1:-1].replace("''", "'")
                    pieces.append((at, text))
                    at += len(text)
                elif token == "/":
                    yield pieces
                    pieces, at = [], 0
                elif token[0] == "T":
                    at = int(token[1:]) - 1
                elif token[-1] == "X":
                    at += int(token[:-1])
                elif token[-1] == "P":
                    scale = int(token[:-1])
                else:
                    raise ValueError(f"{token!r} is not supported, in the format {self.text}")
            yield pieces
            if item == count:
                return
            if item == before:
                raise ValueError(f"too many items for the format {self.text}")
            tokens, pieces, at = self._tokens[0][reversion:], [], 0


@lru_cache(8000)
def read_floats(form: Format, card: str, count: int) -> tuple[Any, ...]:
    """Remembered, since the deck's check has read each card just before the program does."""
    return tuple([read(card[columns]) for read, columns in form.float_readers[:count]])


@cache
def built(text: str, names: str) -> Format:
    """A format made at run time, parsed once."""
    return Format(text, names)
