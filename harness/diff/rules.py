"""Read the user's rules: which lines to leave out, and which numbers have a tolerance of their own."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import cast, get_args

from ..errors import InputError
from ..reading.text import quoted
from ..reading.toml_settings import check_format, read_toml
from .model import NumberTolerance, RelativeTo

_BOUNDS = ("ulps", "abs", "rel")
_LARGEST_BOUND = 1e308
# The keys of each kind of TOML table, with their types. A value of type `object` is checked where it is read.
_RANGE_KEYS = {"from": str, "to": str}
_FILE_KEYS = {
    "format": int,
    "ignore": list,
    "mask": list,
    "skip": list,
    "tolerance": list,
    "numbers_only": bool,
    "columns": bool,
    "strict": bool,
    "unwrap": bool,
}
_TOLERANCE_KEYS = _RANGE_KEYS | {"label": str, "column": object, "line": str} | dict.fromkeys(_BOUNDS, object)
_TOLERANCE_KEYS["rel_to"] = str
_TYPE_NAMES = {int: "a whole number", list: "a list", bool: "true or false", str: "text in quotes"}


@dataclass(frozen=True)
class LineRange:
    """The lines from one that matches `start` through the next that matches `end`.

    None stands for the start or the end of the file. `name` identifies the rule in messages.
    """

    name: str
    start: re.Pattern[str] | None = None
    end: re.Pattern[str] | None = None


@dataclass(frozen=True)
class LocalTolerance:
    """A tolerance for the numbers that meet every condition given. `name` identifies the rule in messages."""

    name: str
    tolerance: NumberTolerance
    line_range: LineRange | None = None
    line: re.Pattern[str] | None = None
    label: re.Pattern[str] | None = None
    column: re.Pattern[str] | int | None = None  # A heading, or a position among a line's numbers, from 1.


@dataclass(frozen=True)
class Mask:
    """A pattern whose matches are blanked, while the rest of their line is compared."""

    pattern: re.Pattern[str]


Rule = re.Pattern[str] | Mask | LineRange | LocalTolerance


@dataclass(frozen=True)
class Rules:
    """All the rules for one comparison. If several `tolerances` match a number, the last one applies."""

    ignore: tuple[re.Pattern[str], ...] = ()
    skip: tuple[LineRange, ...] = ()
    tolerances: tuple[LocalTolerance, ...] = ()
    numbers_only: bool = False
    columns: bool = True  # Whether a value that has moved to another column of a table is a difference.
    masks: tuple[Mask, ...] = ()
    strict: bool = False  # Whether to make no guesses.
    unwrap: bool = False  # Whether lines may break at different places.

    def all_rules(self) -> tuple[Rule, ...]:
        """Return the patterns to ignore, the masks, the ranges to skip, and the tolerances."""
        return *self.ignore, *self.masks, *self.skip, *self.tolerances

    def then(self, later: "Rules") -> "Rules":
        """Return these rules followed by the `later` ones, whose tolerances therefore take precedence."""
        return Rules(
            self.ignore + later.ignore,
            self.skip + later.skip,
            self.tolerances + later.tolerances,
            self.numbers_only or later.numbers_only,
            self.columns and later.columns,
            self.masks + later.masks,
            self.strict or later.strict,
            self.unwrap or later.unwrap,
        )


NO_RULES = Rules()


def load_rules(
    path: str | os.PathLike[str] | None = None,
    ignore: str | Iterable[str] = (),
    numbers_only: bool = False,
    *,
    mask: str | Iterable[str] = (),
    strict: bool = False,
    unwrap: bool = False,
) -> Rules:
    """Return the rules of a TOML file, if one is named, together with those that were given as options."""
    rules = NO_RULES if path is None else _read_rules_file(os.fspath(path))
    options = Rules(
        ignore=_parse_patterns(ignore, "ignore"),
        numbers_only=numbers_only,
        masks=tuple(map(Mask, _parse_patterns(mask, "mask"))),
        strict=strict,
        unwrap=unwrap,
    )
    return rules.then(options)


def unused_rule_notice(rule: Rule) -> str:
    """Return the notice that a rule matched nothing."""
    if isinstance(rule, re.Pattern):
        return f"the pattern to ignore {rule.pattern!r} matches nothing"
    if isinstance(rule, Mask):
        return f"the mask '{rule.pattern.pattern}' matches nothing"
    return f"{rule.name} matches nothing"


def normalized_name(text: str) -> str:
    """Return a label or a heading without its blanks and closing marks: "STD DEV =" gives "STDDEV"."""
    return "".join(text.split()).rstrip("=:.")


def _read_rules_file(path: str) -> Rules:
    """Return the rules of a TOML file. Raise InputError, with the place, for any mistake in it."""
    settings = read_toml(path, backslash_hint="; write a pattern in single quotes")
    table = _checked_table(settings, _FILE_KEYS, path)
    check_format(table, 1, path)

    def entries(key: str) -> list[tuple[object, str]]:
        """Return each entry of one of the file's lists, with its place for messages."""
        listed = table.get(key, [])
        assert isinstance(listed, list)
        return [(entry, f"{path}, {key} {number}") for number, entry in enumerate(listed, 1)]

    return Rules(
        ignore=tuple(_parse_pattern(entry, place) for entry, place in entries("ignore")),
        skip=tuple(_parse_skip(entry, place) for entry, place in entries("skip")),
        tolerances=tuple(_parse_tolerance(entry, place) for entry, place in entries("tolerance")),
        numbers_only=bool(table.get("numbers_only", False)),
        columns=bool(table.get("columns", True)),
        masks=tuple(Mask(_parse_pattern(entry, place)) for entry, place in entries("mask")),
        strict=bool(table.get("strict", False)),
        unwrap=bool(table.get("unwrap", False)),
    )


def _checked_table(entry: object, types: Mapping[str, type], place: str) -> dict[str, object]:
    """Return a TOML table, after checking that each key is in `types` and has a value of that type."""
    if not isinstance(entry, dict):
        raise InputError(f"{place}: this must be a table, with any of {', '.join(types)}")
    for key, value in entry.items():
        if key not in types:
            hint = "; it belongs above the first table" if key in _FILE_KEYS else ""
            raise InputError(
                f"{place}: {quoted(key)} is not a setting here{hint}; the settings are {', '.join(types)}"
            )
        if types[key] not in (object, type(value)):
            hint = f", so write [[{key}]]" if key in ("skip", "tolerance") else ""
            raise InputError(f"{place}: {key} must be {_TYPE_NAMES[types[key]]}{hint}")
    return entry


def _parse_pattern(text: object, place: str) -> re.Pattern[str]:
    """Compile a user's regular expression. If it is bad, raise an InputError that names `place`."""
    if not isinstance(text, str) or not text:
        raise InputError(f"{place}: a pattern must be text, and not empty")
    try:
        return re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(f"{place}: {quoted(text)} is not a regular expression ({error})") from None


def _parse_patterns(texts: str | Iterable[str], option: str) -> tuple[re.Pattern[str], ...]:
    """Compile the one or more regular expressions that were given for an option."""
    if isinstance(texts, str):
        texts = [texts]
    return tuple(_parse_pattern(text, option) for text in texts)


def _parse_name(text: object, place: str) -> re.Pattern[str]:
    """Return a pattern for a label or a heading without its blanks. A * in the name stands for any text."""
    name = normalized_name(text) if isinstance(text, str) else ""
    if not name:
        raise InputError(f"{place}: a label is text; a column is its heading, or a whole number from 1")
    return re.compile(".*".join(map(re.escape, name.split("*"))))


def _parse_column(column: object, place: str) -> re.Pattern[str] | int:
    """Return a rule's column: its position, counted from 1, or a pattern for its heading."""
    if type(column) is int and column > 0:
        return column
    return _parse_name(column, place)


def _parse_range(table: Mapping[str, object], place: str) -> LineRange | None:
    """Return the range of lines that a table's `from` and `to` give, or None if it has neither."""
    start = _parse_pattern(table["from"], f"{place}, from") if "from" in table else None
    end = _parse_pattern(table["to"], f"{place}, to") if "to" in table else None
    return LineRange(place, start, end) if start or end else None


def _parse_skip(entry: object, place: str) -> LineRange:
    """Return the range of lines of one [[skip]] table."""
    line_range = _parse_range(_checked_table(entry, _RANGE_KEYS, place), place)
    if line_range is None:
        raise InputError(f"{place}: give from, to or both")
    return line_range


def _parse_rel_to(table: Mapping[str, object], place: str) -> RelativeTo:
    """Return what the `rel` of a [[tolerance]] table is a fraction of."""
    rel_to = table.get("rel_to", "value")
    if rel_to not in get_args(RelativeTo):
        raise InputError(f"{place}: rel_to must be 'value', 'column' or 'block'")
    if "rel_to" in table and "rel" not in table:
        raise InputError(f"{place}: rel_to says what rel is a fraction of, so give rel too")
    return cast(RelativeTo, rel_to)


def _parse_tolerance(entry: object, place: str) -> LocalTolerance:
    """Return the rule of one [[tolerance]] table, which must give at least one bound."""
    table = _checked_table(entry, _TOLERANCE_KEYS, place)
    bounds = dict.fromkeys(_BOUNDS, 0.0)
    given_keys = [key for key in _BOUNDS if key in table]
    if not given_keys:
        raise InputError(f"{place}: give ulps, abs or rel")
    for key in given_keys:
        value = table[key]
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < _LARGEST_BOUND:
            raise InputError(f"{place}: {key} must be a finite number, and not negative")
        bounds[key] = value
    return LocalTolerance(
        name=place,
        tolerance=NumberTolerance(
            ulps=bounds["ulps"],
            absolute=bounds["abs"],
            relative=bounds["rel"],
            whole_numbers="label" in table or "column" in table,
            rel_to=_parse_rel_to(table, place),
        ),
        line_range=_parse_range(table, place),
        line=_parse_pattern(table["line"], f"{place}, line") if "line" in table else None,
        label=_parse_name(table["label"], place) if "label" in table else None,
        column=_parse_column(table["column"], place) if "column" in table else None,
    )
