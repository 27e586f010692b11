"""A printout with the digits that mean nothing set apart."""

import re
from collections import defaultdict

from ...port.runtime.devices import PRINTER
from ..engines.fields import is_real
from ..engines.run import ProgramRun
from ..writing.printout import paper_lines

_DIM, _NORMAL = "\x1b[2m", "\x1b[22m"


def noisy_columns(run: ProgramRun) -> dict[int, set[int]]:
    """By written line, the columns whose digits rounding alone can change."""
    columns: dict[int, set[int]] = defaultdict(set)
    for field in run.fields:
        if field.device == PRINTER and is_real(field) and (count := run.noise.noisy_digits(field)):
            text = run.written.printer[field.line][field.column : field.column + field.edit.width]
            digits = [found.start() for found in re.finditer(r"\d", text.partition("E")[0])]
            columns[field.line].update(field.column + at for at in digits[-count:])
    return columns


def with_noise_marked(run: ProgramRun, asa: bool, dim: bool) -> str:
    """Noise is dimmed, or else written as `?`, which `fanfold diff` takes for any digit."""
    columns, lines = noisy_columns(run), run.written.printer

    def mark(text: str, noisy: set[int], offset: int) -> str:
        if not noisy:
            return text
        marked = (
            (f"{_DIM}{c}{_NORMAL}" if dim else "?") if at in noisy else c for at, c in enumerate(text, offset)
        )
        return "".join(marked).replace(_NORMAL + _DIM, "")

    if asa:
        return "".join(f"{mark(line or ' ', columns[index], 0)}\n" for index, line in enumerate(lines))
    return "".join(
        "\f" * line.new_page
        + mark(line.text, set().union(*(columns[index] for index in line.sources)), 1)
        + "\n"
        for line in paper_lines(lines)
    )
