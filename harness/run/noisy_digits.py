"""Mark the digits of a printout that are only rounding noise, for `--digits`."""

import re
from collections import defaultdict
from collections.abc import Collection

from ...port.runtime.devices import PRINTER
from ..engines.fields import is_real
from ..engines.run import ProgramRun
from ..writing.printout import paper_lines

_START_DIM = "\x1b[2m"
_END_DIM = "\x1b[22m"


def with_noise_marked(run: ProgramRun, asa: bool, dim: bool) -> str:
    """Return the printout with its noisy digits dimmed, or without `dim` replaced by `?`.

    `fanfold diff` takes a `?` for any digit. With `asa`, each line keeps its carriage control.
    """
    columns_by_line = _noisy_columns(run)
    pieces = []
    if asa:
        for index, text in enumerate(run.written.printer):
            pieces.append(_mark_columns(text or " ", columns_by_line[index], dim, first_column=0) + "\n")
        return "".join(pieces)
    for line in paper_lines(run.written.printer):
        if line.new_page:
            pieces.append("\f")
        # A line on paper may be several written lines overprinted, and lacks their carriage control.
        columns = {column for index in line.sources for column in columns_by_line[index]}
        pieces.append(_mark_columns(line.text, columns, dim, first_column=1) + "\n")
    return "".join(pieces)


def _noisy_columns(run: ProgramRun) -> defaultdict[int, set[int]]:
    """Return the columns whose digits rounding alone can change, by the index of the written line."""
    columns_by_line: defaultdict[int, set[int]] = defaultdict(set)
    for field in run.fields:
        if field.device != PRINTER or not is_real(field):
            continue
        noisy_count = run.noise.noisy_digits(field)
        if noisy_count:
            text = run.written.printer[field.line][field.column : field.column + field.edit.width]
            mantissa, _, _exponent = text.partition("E")
            digit_columns = [field.column + digit.start() for digit in re.finditer(r"\d", mantissa)]
            columns_by_line[field.line].update(digit_columns[-noisy_count:])
    return columns_by_line


def _mark_columns(text: str, columns: Collection[int], dim: bool, first_column: int) -> str:
    """Return `text`, which starts in `first_column`, with the given columns dimmed or replaced by `?`."""
    if not columns:
        return text
    characters = []
    for column, character in enumerate(text, first_column):
        if column not in columns:
            characters.append(character)
        elif dim:
            characters.append(f"{_START_DIM}{character}{_END_DIM}")
        else:
            characters.append("?")
    return "".join(characters).replace(_END_DIM + _START_DIM, "")  # Dim neighbouring digits as one span.
