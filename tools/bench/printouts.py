"""Write pairs of synthetic printouts for the benchmark of `diff`."""

import random
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

Rows = list[list[float]]
LineFormat = Callable[[int, list[float]], str]  # Takes the index of a row and its values.

_VALUES_PER_ROW = 8


class PrintoutPair(NamedTuple):
    """Describes two printouts of one random table: how the values change, and how each side prints a row."""

    change: Callable[[Rows], Rows]
    expected_format: LineFormat
    actual_format: LineFormat | None = None  # None stands for the expected format.

    def write(self, folder: Path, lines: int) -> tuple[Path, Path]:
        """Write the expected and the actual printout, and return their paths."""
        rng = random.Random(1)
        rows = [[rng.uniform(-1000, 1000) for _ in range(_VALUES_PER_ROW)] for _ in range(lines)]
        expected, actual = folder / "expected.txt", folder / "actual.txt"
        _write_rows(expected, rows, self.expected_format)
        _write_rows(actual, self.change(rows), self.actual_format or self.expected_format)
        return expected, actual


def _write_rows(path: Path, rows: Rows, line_format: LineFormat) -> None:
    path.write_text("".join(line_format(index, row) + "\n" for index, row in enumerate(rows)))


def unchanged(rows: Rows) -> Rows:
    return rows


def few_changed(rows: Rows) -> Rows:
    """Return the rows with one value changed in every hundredth."""
    return [_one_value_changed(row, index) if index % 100 == 7 else row for index, row in enumerate(rows)]


def all_changed(rows: Rows) -> Rows:
    """Return the rows with one value changed in each."""
    return [_one_value_changed(row, index) for index, row in enumerate(rows)]


def changed_with_gaps(rows: Rows) -> Rows:
    """Return the rows with one value changed in each, and without 50 of every 1,000."""
    return [row for index, row in enumerate(all_changed(rows)) if not 400 <= index % 1000 < 450]


def last_digits_changed(rows: Rows) -> Rows:
    """Return the rows with every value changed in its seventh or eighth figure."""
    return [[value * (1 + 2e-7) for value in row] for row in rows]


def _one_value_changed(row: list[float], index: int) -> list[float]:
    changed = list(row)
    changed[index % len(row)] += 0.001
    return changed


def table(number_format: str) -> LineFormat:
    """Return a format that prints each value as `number_format` says, such as "%14.6f"."""
    return lambda _, row: (number_format * len(row)) % tuple(row)


def labelled(last_label: str) -> LineFormat:
    """Return a format like that of a solver's log, with a step number and three labelled values."""
    template = f" STEP %7d   TIME = %12.6f   ENERGY = %15.7E   {last_label} = %15.7E"
    return lambda index, row: template % (index, *row[:3])


def endf_record(index: int, row: list[float]) -> str:
    """Return a record of an ENDF tape: six touching fields such as -1.234567+5, and four whole numbers."""
    fields = []
    for value in _over_many_decades(row):
        mantissa, exponent = f"{value: .6e}".split("e")
        fields.append(f"{mantissa}{int(exponent):+d}")
    return "".join(fields) + f"7301 3102{index % 100_000:5d}"


def endf_numbers_in_e_format(index: int, row: list[float]) -> str:
    """Return the numbers of `endf_record`, in E format and with blanks between them."""
    return (
        "".join(f"{value:14.6E}" for value in _over_many_decades(row)) + f" 7301 3 102 {index % 100_000:5d}"
    )


def _over_many_decades(row: list[float]) -> list[float]:
    """Return six values of a row, scaled so that some exponents are positive and some negative."""
    return [value * 10.0**power for value, power in zip(row, (3, -4, 1, -5, 4, -3), strict=False)]
