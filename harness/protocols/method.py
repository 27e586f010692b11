"""What a subject tells `check` about a method, which is a calculation whose report has no listing.

A method's input has three forms:

- The *options* are those of `fanfold run`, by name, with the main table under "file".
- The *loaded input* is what `load` reads from them, in a type of the method's own. `solve` takes it.
- The *JSON input* is what a rewrite gets as `{json}`, and what `check` generates, disturbs and shrinks. It
  has the main table under "rows", the unit of the readings under "unit", and a key for each further table
  or option. Each table is a list of rows, and each row maps the columns to their values.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Generic, Protocol, TypeVar

from ...golden.cases import GoldenCase
from ..results import Json, Label, Row
from ..trees import TreePath
from .result_keys import Kind, Stage

Rows = list[dict[str, Label | float]]
SaveTable = Callable[[str, Rows], str]  # Takes a word for a further table and its rows. Returns its path.
Loaded = TypeVar("Loaded")


@dataclass(frozen=True)
class WeightedSum:
    """A quantity that a user would form from several results, such as a corrected coordinate."""

    name: str  # As a difference describes it.
    key: str  # Of the object in the result that it is formed from.
    stage: Stage
    kind: Kind
    terms: Sequence[tuple[TreePath, float]]  # The path of each result, with its weight.


@dataclass(frozen=True, kw_only=True)
class Method(Generic[Loaded]):
    """One method: how to run it, how to compare its results, and how to make inputs for it."""

    # The two halves of its `fanfold run` command.
    load: Callable[[Json], Loaded]
    solve: Callable[[Loaded], Row]

    # Conversions between the forms of its input.
    to_json: Callable[[Loaded, Row], Json]  # Also takes the result, which shows the defaults that were used.
    to_options: Callable[[Json], Json]  # The options for `load`, with tables in memory in place of files.
    to_arguments: Callable[[Json, SaveTable], list[str]]  # The same options as words, for `{options}`.

    # Its results.
    result_type: type  # A TypedDict with the marks of `result_keys`.
    stages: Mapping[Stage, str]  # In order, each with a short description.
    headlines: Mapping[str, str]  # The keys whose tolerances the report states, each with its description.
    weighted_sums: Callable[[Row], Iterable[WeightedSum]] = lambda result: ()
    # Whether a result depends on no threshold of our own choice, so that a rewrite can be expected to agree.
    is_comparable: Callable[[Row], bool] = lambda result: True

    # Its JSON inputs.
    reading_columns: Sequence[str]  # The columns that were measured.
    group_columns: Sequence[str]  # The columns by whose labels a failing table is cut down.
    examples: Mapping[str, Callable[[GoldenCase], Json]]  # By their folders in golden/.
    generate: Callable[[Random, int, bool], Json]  # Takes the index, and whether `fixed_options` will apply.
    defaults: Json  # The values of the options that can be left out.
    # The values of the other options, for a rewrite that takes no options. None if there can be no such one.
    fixed_options: Json | None


class Methods(Protocol):
    """A subject's module that describes its methods."""

    @property
    def METHODS(self) -> Mapping[str, Method[Any]]:
        """Return each method by the name of its command."""


def rows_of(columns: Sequence[str], rows: Iterable[Sequence[Label | float]]) -> Rows:
    """Return a table for a JSON input, given the names of its columns and the cells of each row.

    Floats are rounded to 15 digits, which removes the error that a change of unit adds to a reading.
    """
    return [{str(column): _rounded(cell) for column, cell in zip(columns, row, strict=True)} for row in rows]


def _rounded(cell: Label | float) -> Label | float:
    """Return a float rounded to 15 digits, and a label as it is."""
    return float(f"{cell:.15g}") if isinstance(cell, float) else cell
