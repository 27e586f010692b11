"""What goes into a report folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from ...results import Row
from ..columns import Columns

INDEX_FILE, TEXT_FILE, PDF_FILE, CARDS_FILE, RESULT_FILE = (
    "index.html",
    "printout.txt",
    "printout.pdf",
    "cards.txt",
    "result.json",
)


@dataclass(frozen=True)
class Picture:
    """`name` is its path in the folder, less the suffix. It is never made of users' text."""

    name: str
    title: str
    caption: str
    svg: str
    png: bytes


@dataclass(frozen=True)
class RunReport:
    """`printer` has carriage control in column 1. `summary` has tables, and paragraphs of plain text."""

    title: str
    date: datetime
    result: Row
    printer: Sequence[str]
    summary: Sequence[Columns | str] = ()
    cards: Sequence[str] = ()
    plots: Sequence[Picture] = ()
    microfilm: Sequence[Picture] = ()
    film_note: str = ""
