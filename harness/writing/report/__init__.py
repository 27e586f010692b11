"""The contents of a report folder, which `fanfold run --out` writes."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...results import Row
from ..columns import Columns
from ..provenance import Provenance

INDEX_FILE = "index.html"
TEXT_FILE = "printout.txt"
PDF_FILE = "printout.pdf"
CARDS_FILE = "cards.txt"
RESULT_FILE = "result.json"


@dataclass(frozen=True)
class Picture:
    """A plot or a frame of microfilm, as SVG and as PNG.

    `name` is its path in the report folder, without the suffix. It must never be made from users' text.
    """

    name: str
    title: str
    caption: str
    svg: str
    png: bytes


@dataclass(frozen=True)
class RunReport:
    """Everything that the report folder of one run shows.

    `printer` has the lines of the printout, with carriage control in column 1. `summary` has tables, and
    paragraphs of plain text. `cards` are the punched cards, and `film_note` introduces the microfilm.
    """

    title: str
    provenance: Provenance
    result: Row
    printer: Sequence[str]
    summary: Sequence[Columns | str] = ()
    cards: Sequence[str] = ()
    plots: Sequence[Picture] = ()
    microfilm: Sequence[Picture] = ()
    film_note: str = ""
