"""The inputs of a method's check: tables that we write, and a user's own tables."""

import csv
import io
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ....port.errors import DesignError
from ...descriptor import Subject
from ...errors import InputError
from ...protocols.expected import ExpectedAnswer
from ...protocols.method import Method, Rows
from ...reading.text import decode, read_bytes
from ...results import Json, Row, envelope
from ..comparing.outcomes import AnswerComparison
from ..generating import shorter_lists
from ..model import ShrinkableInput
from ..table_options import explaining_usage_errors, parse_table_options
from .tolerances import MethodExpectation, derive_expectation, solve_json

OPTIONS_SUFFIX = ".options"  # The ending of the file beside a table that holds its options.
STEM_PLACEHOLDER = "{name}"  # In that file, it stands for the table's path without its ending.


class HeadlineTolerance(NamedTuple):
    """The widest tolerance of one of a method's main results, which the report states."""

    description: str
    tolerance: float
    unit: str


@dataclass(frozen=True)
class AppliedTolerances:
    """The tolerances of the main results that one answer gave."""

    headlines: list[HeadlineTolerance]


class _CommandLine(NamedTuple):
    """The options of an input as words, and the further tables that those name, by their files' endings."""

    words: list[str]
    tables: dict[str, Rows]


class TableInput(ShrinkableInput):
    """The JSON input `given` for the method `method_name`. The rewrite gets its tables as plain CSV."""

    suffix = ".csv"

    def __init__(self, subject: Subject, method_name: str, name: str, given: Json) -> None:
        self.subject = subject
        self.method_name = method_name
        self.name = name
        self.given = given

    @property
    def method(self) -> Method[Any]:
        """Return the method that the input is for."""
        return self.subject.method.METHODS[self.method_name]

    def data(self) -> bytes:
        """Return the main table as CSV."""
        return _to_csv(self.given["rows"])

    def parsed(self) -> Json:
        """Return the JSON input as the rewrite gets it, with the opening keys that every result has."""
        given = dict(self.given)
        unit = given.pop("unit")
        return envelope(f"{self.method_name}-input", {"length": unit}) | given

    def extra_files(self) -> Mapping[str, bytes]:
        """Return the further tables as CSV, and the file of options if there are any options."""
        words, tables = self._command_line
        return {ending: _to_csv(rows) for ending, rows in tables.items()} | _options_file(words)

    def options(self, path: Path) -> list[str]:
        """Return the words of the options, which name the further tables beside the main one at `path`."""
        return _fill_in_stem(self._command_line.words, path)

    @property
    def size(self) -> int:
        """Return the number of rows in all the input's files."""
        further_tables = self._command_line.tables.values()
        return len(self.given["rows"]) + sum(map(len, further_tables))

    @cached_property
    def result(self) -> Row:
        """Return our result for the input."""
        return solve_json(self.method, self.given)

    @cached_property
    def expectation(self) -> MethodExpectation:
        """Return the expected answer with its tolerances, which costs several runs of the method."""
        return derive_expectation(self.method, self.given, self.result)

    def is_comparable(self) -> bool:
        """Return whether we can solve the input, and a right rewrite must then agree with our result."""
        try:
            return self.method.is_comparable(self.result)
        except (InputError, DesignError):
            return False

    def expected(self) -> ExpectedAnswer:
        """Return the expected answer."""
        return self.expectation.answer

    def judge(self, output: bytes) -> AnswerComparison:
        """Compare the rewrite's output with ours, and note the tolerances of the main results that it has."""
        comparison = super().judge(output)
        headlines = []
        for key, description in self.method.headlines.items():
            widest = self.expectation.widest.get(key)
            if widest and widest.keys <= comparison.checked:
                headlines.append(HeadlineTolerance(description, widest.tolerance, widest.unit))
        comparison.details = AppliedTolerances(headlines)
        return comparison

    def check_port(self) -> AnswerComparison:
        """Refuse a check without a rewrite, since a method has no FORTRAN to compare our code with."""
        raise InputError(
            f"{self.method_name} has no FORTRAN to compare our Python with, "
            "so there is nothing to check without --command"
        )

    def smaller(self) -> Iterator[ShrinkableInput]:
        """Yield each valid input that has an option less than this one, or fewer rows."""
        for change in _reductions(self.method, self.given):
            candidate = TableInput(self.subject, self.method_name, self.name, self.given | change)
            if candidate.is_comparable():
                yield candidate

    @cached_property
    def _command_line(self) -> _CommandLine:
        """Return the options as words, in which the further tables' paths start with `STEM_PLACEHOLDER`."""
        tables = {}

        def save_table(name: str, rows: Rows) -> str:
            """Keep a further table, and return the path by which the options name it."""
            ending = f".{name}.csv"
            tables[ending] = rows
            return STEM_PLACEHOLDER + ending

        return _CommandLine(self.method.to_arguments(self.given, save_table), tables)


class UserTableInput(TableInput):
    """A user's file and options, which the rewrite gets as they are.

    Without `words`, the options come from the file of options beside the table, if there is one.
    """

    def __init__(
        self, subject: Subject, method_name: str, path: Path, words: Sequence[str], takes_options: bool
    ) -> None:
        if path.exists() and not (path.is_file() or path.is_dir()):
            raise InputError(f"{path}: a table must be a plain file, since it is read more than once")
        self.takes_options = takes_options  # Whether the rewrite does.
        self.words = list(words) or _saved_options(path)
        self.suffix = path.suffix
        self.content = read_bytes(path)
        method = subject.method.METHODS[method_name]
        options = parse_table_options(subject, method_name, path, self.words)
        with explaining_usage_errors(method_name, path):
            loaded = method.load(options | {"file": path})
        super().__init__(subject, method_name, str(path), method.to_json(loaded, method.solve(loaded)))

    def data(self) -> bytes:
        """Return the user's file."""
        return self.content

    def extra_files(self) -> Mapping[str, bytes]:
        """Return the file of options, if there are any options. The user's further tables stay in place."""
        return _options_file(self.words)

    def options(self, path: Path) -> list[str]:
        """Return the user's options."""
        return self.words

    def smaller(self) -> Iterator[ShrinkableInput]:
        """Yield the valid parts of this input, if the rewrite takes options.

        A part is written in our units and has options of its own, so any other rewrite would misread it.
        """
        if self.takes_options:
            yield from super().smaller()


def _options_file(words: Sequence[str]) -> dict[str, bytes]:
    """Return the content of the file of options under its ending, or nothing if there are no options."""
    if not words:
        return {}
    return {OPTIONS_SUFFIX: f"{shlex.join(words)}\n".encode(errors="surrogateescape")}


def _saved_options(table: Path) -> list[str]:
    """Return the words in the file of options beside a table, or an empty list if there is no such file."""
    if not table.name:
        return []
    file = table.with_suffix(OPTIONS_SUFFIX)
    if not file.is_file():
        return []
    try:
        return _fill_in_stem(shlex.split(decode(read_bytes(file), str(file))), table)
    except ValueError as error:
        raise InputError(f"{file}: {str(error).lower()}") from None


def _fill_in_stem(words: Sequence[str], table: Path) -> list[str]:
    """Return the words with `STEM_PLACEHOLDER` replaced by the table's path without its ending."""
    stem = str(table.with_suffix(""))
    return [word.replace(STEM_PLACEHOLDER, stem) for word in words]


def _reductions(method: Method[Any], given: Json) -> Iterator[Json]:
    """Yield changes that each make a JSON input smaller, as the key to replace and its new value.

    A change resets one option to its default, or removes from one table the rows that have certain labels,
    such as those of half the cases.
    """
    for name, default in method.defaults.items():
        if given[name] != default:
            yield {name: default}
    for column in method.group_columns:
        for name, rows in given.items():
            if not _is_table_with(rows, column):
                continue
            labels = list(dict.fromkeys(row[column] for row in rows))
            for kept_labels in map(set, shorter_lists(labels)):
                yield {name: [row for row in rows if row[column] in kept_labels]}


def _is_table_with(value: Any, column: str) -> bool:
    """Return whether a value of a JSON input is a table that has this column."""
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict) and column in value[0]


def _to_csv(rows: Rows) -> bytes:
    """Return a table as CSV, under one row of column names."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0].keys())
    writer.writerows(row.values() for row in rows)
    return text.getvalue().encode()
