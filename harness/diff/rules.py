"""The user's rules: what to pass over, and which numbers have a tolerance of their own."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..errors import InputError
from ..reading.text import decode, quoted, read_bytes
from .model import Tolerance

_BOUNDS = ("ulps", "abs", "rel")
_STRETCH = {"from": str, "to": str}
_FILE = {
    "format": int,
    "ignore": list,
    "skip": list,
    "tolerance": list,
    "numbers_only": bool,
    "columns": bool,
}
_TOLERANCE = _STRETCH | {"label": str, "column": object, "line": str} | dict.fromkeys(_BOUNDS, object)
_TYPE_NAMES = {int: "a whole number", list: "a list", bool: "true or false", str: "text in quotes"}


@dataclass(frozen=True)
class Stretch:
    """From a line that matches `start` through the next that matches `end`. None is the file's edge."""

    name: str
    start: re.Pattern[str] | None = None
    end: re.Pattern[str] | None = None


@dataclass(frozen=True)
class LocalTolerance:
    """It holds for the numbers that meet every condition given. A whole `column` counts a line's numbers."""

    name: str
    tolerance: Tolerance
    stretch: Stretch | None = None
    line: re.Pattern[str] | None = None
    label: re.Pattern[str] | None = None
    column: re.Pattern[str] | int | None = None


Rule = re.Pattern[str] | Stretch | LocalTolerance


@dataclass(frozen=True)
class Rules:
    """Of several `tolerances` that hold for a number, the last counts."""

    ignore: tuple[re.Pattern[str], ...] = ()
    skip: tuple[Stretch, ...] = ()
    tolerances: tuple[LocalTolerance, ...] = ()
    numbers_only: bool = False
    columns: bool = True

    def each(self) -> tuple[Rule, ...]:
        return *self.ignore, *self.skip, *self.tolerances

    def then(self, later: "Rules") -> "Rules":
        return Rules(
            self.ignore + later.ignore,
            self.skip + later.skip,
            self.tolerances + later.tolerances,
            self.numbers_only or later.numbers_only,
            self.columns and later.columns,
        )


NO_RULES = Rules()


def load_rules(
    path: str | os.PathLike[str] | None = None, ignore: str | Iterable[str] = (), numbers_only: bool = False
) -> Rules:
    """The rules of a TOML file, if one is named, together with those given as options."""
    rules = NO_RULES if path is None else _read(os.fspath(path))
    patterns = [_pattern(text, "ignore") for text in ([ignore] if isinstance(ignore, str) else ignore)]
    return rules.then(Rules(tuple(patterns), numbers_only=numbers_only))


def unused_rule_notice(rule: Rule) -> str:
    name = f"the pattern to ignore {rule.pattern!r}" if isinstance(rule, re.Pattern) else rule.name
    return f"{name} matches nothing"


def _read(name: str) -> Rules:
    import tomllib  # Most comparisons have no rules file.

    try:
        table = _table(tomllib.loads(decode(read_bytes(name), name)), _FILE, name)
    except tomllib.TOMLDecodeError as error:
        hint = "; write a pattern in single quotes" * ("'\\'" in str(error))
        raise InputError(f"{name}: {error}{hint}") from None
    if table.get("format", 1) != 1:
        raise InputError(f"{name}: this fanfold reads format 1, not {table['format']}")

    def entries(key: str) -> list[tuple[object, str]]:
        listed = table.get(key, [])
        assert isinstance(listed, list)
        return [(entry, f"{name}, {key} {number}") for number, entry in enumerate(listed, 1)]

    return Rules(
        tuple(_pattern(*entry) for entry in entries("ignore")),
        tuple(_skip(*entry) for entry in entries("skip")),
        tuple(_tolerance(*entry) for entry in entries("tolerance")),
        bool(table.get("numbers_only", False)),
        bool(table.get("columns", True)),
    )


def _table(entry: object, types: Mapping[str, type], place: str) -> dict[str, object]:
    if not isinstance(entry, dict):
        raise InputError(f"{place}: this must be a table, with any of {', '.join(types)}")
    for key, value in entry.items():
        if key not in types:
            hint = "; it belongs above the first table" * (key in _FILE)
            raise InputError(
                f"{place}: {quoted(key)} is not a setting here{hint}; there are {', '.join(types)}"
            )
        if types[key] not in (object, type(value)):
            hint = f", so write [[{key}]]" * (key in ("skip", "tolerance"))
            raise InputError(f"{place}: {key} must be {_TYPE_NAMES[types[key]]}{hint}")
    return entry


def _pattern(text: object, place: str) -> re.Pattern[str]:
    if not isinstance(text, str) or not text:
        raise InputError(f"{place}: a pattern must be text, and not empty")
    try:
        return re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(f"{place}: {quoted(text)} is not a regular expression ({error})") from None


def _name(text: object, place: str) -> re.Pattern[str]:
    """A label or heading without its blanks. `*` stands for any text."""
    if not isinstance(text, str) or not (name := "".join(text.split()).rstrip("=:.")):
        raise InputError(f"{place}: a label is text; a column is its heading, or a whole number from 1")
    return re.compile(".*".join(map(re.escape, name.split("*"))))


def _stretch(table: Mapping[str, object], place: str) -> Stretch | None:
    ends = [_pattern(table[key], f"{place}, {key}") if key in table else None for key in _STRETCH]
    return Stretch(place, *ends) if any(ends) else None


def _skip(entry: object, place: str) -> Stretch:
    if stretch := _stretch(_table(entry, _STRETCH, place), place):
        return stretch
    raise InputError(f"{place}: give from, to or both")


def _tolerance(entry: object, place: str) -> LocalTolerance:
    table = _table(entry, _TOLERANCE, place)
    bounds = dict.fromkeys(_BOUNDS, 0.0)
    if bounds.keys().isdisjoint(table):
        raise InputError(f"{place}: give ulps, abs or rel")
    for key in bounds.keys() & table.keys():
        value = table[key]
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < 1e308:
            raise InputError(f"{place}: {key} must be a finite number, and not negative")
        bounds[key] = value
    column = table.get("column")
    return LocalTolerance(
        place,
        Tolerance(bounds["ulps"], bounds["abs"], bounds["rel"]),
        _stretch(table, place),
        _pattern(table["line"], f"{place}, line") if "line" in table else None,
        _name(table["label"], place) if "label" in table else None,
        column if column is None or (type(column) is int and column > 0) else _name(column, place),
    )
