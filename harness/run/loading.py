"""From a file that is a table or a deck, to a checked deck. A deck loads nothing that a table needs."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, cast

from ..cuds.columns import OPTIONAL, REQUIRED
from ..engines.deck import Deck
from ..engines.loading import load_deck
from ..errors import InputError
from ..reading.detect import looks_like_table
from ..reading.header import listed
from ..reading.text import read_bytes
from .table_types import CalibTableOptions, CudsTableOptions, flag


def load_input(
    program: str, path: Path, corrected: Collection[int], options: Mapping[str, Any], updown: int = 21
) -> Deck:
    """`options` are those for tables; one that is None was not given."""
    given = {name: value for name, value in options.items() if value is not None}
    data = read_bytes(path)
    if not looks_like_table(data, (*REQUIRED[program], *OPTIONAL[program])):
        deck = _deck(program, path, corrected, data)
        if given:
            raise InputError(
                f"{path} is a card deck, whose own cards say what {', '.join(map(flag, given))} would; "
                "such options are only for a table"
            )
        return deck

    from ..reading.tables import read_table

    table = read_table(path, REQUIRED[program], OPTIONAL[program], data=data)
    if program == "calib":
        from ..calib.table import calib_deck

        return calib_deck(table, cast(CalibTableOptions, given), corrected, updown)
    from ..cuds.table import cuds_deck

    return cuds_deck(table, cast(CudsTableOptions, given), corrected)


def _deck(program: str, path: Path, corrected: Collection[int], data: bytes) -> Deck:
    try:
        return load_deck(program, path, corrected, data)
    except InputError as error:
        if not str(error).startswith(f"{path}, card 1,"):
            raise
        raise InputError(
            f"{error}\nThe file was read as a card deck. If it is a table, the row above the data must name "
            f"the columns {listed(REQUIRED[program])}"
        ) from None
