"""Turn punched cards into trees, so that they are compared like the rest of an answer.

A card becomes an object with one member for each field, such as "columns 1-10", and one for the other text.
"""

from collections.abc import Sequence
from typing import Any

from ....port.runtime.devices import Field
from ....port.runtime.edit import decimal_text
from ...engines.fields import is_real
from ...protocols.expected import ExpectedValue, Node
from ...protocols.expected_run import ExpectedField, ExpectedRun
from ...results import Json

PUNCH_KEY = "punch"  # The key of the punched cards in an answer.
OTHER_COLUMNS = "the other columns"


def expected_cards(run: ExpectedRun) -> list[Node]:
    """Return the tree of each card that the reference punched."""
    fields_by_card = run.punched_fields()
    stages = [expected.stage for fields in fields_by_card for expected in fields]
    trees: list[Node] = []
    for fields, card in zip(fields_by_card, run.reference.run.port.punch, strict=True):
        tree: dict[str, Node] = {_columns(expected.field): _as_punched(expected, card) for expected in fields}
        stage = fields[0].stage if fields else stages[-1]  # A card of text alone goes with the last field.
        tree[OTHER_COLUMNS] = ExpectedValue(_other_text(fields, card), stage)
        trees.append(tree)
    return trees


def split_cards(run: ExpectedRun, cards: Any) -> Any:
    """Return the tree of each of a rewrite's cards, cut at the columns of the reference's fields.

    Surplus cards stay as they are, and so does an answer that is not a list of texts.
    """
    if not isinstance(cards, list) or not all(isinstance(card, str) for card in cards):
        return cards
    trees: list[Json] = []
    for fields, card in zip(run.punched_fields(), cards, strict=False):
        tree = {_columns(expected.field): _read_field(expected.field, card) for expected in fields}
        tree[OTHER_COLUMNS] = _other_text(fields, card)
        trees.append(tree)
    return trees + cards[len(trees) :]


def _columns(field: Field) -> str:
    """Return the name of a field in a card's tree, such as "columns 1-10"."""
    return f"columns {field.column + 1}-{field.column + field.edit.width}"


def _as_punched(expected: ExpectedField, card: str) -> ExpectedValue:
    """Return what is expected of a field, given the reference's card.

    Text, and the mark for a number that does not fit, must be the same. An integer is compared as a float,
    since it may be a truncated real, and so have noise.
    """
    punched = _read_field(expected.field, card)
    if isinstance(punched, str):
        return ExpectedValue(punched, expected.stage)
    if not is_real(expected.field):
        expected.value = punched
    return expected


def _read_field(field: Field, card: str) -> float | str:
    """Return the number in a field's columns of a card, or the stripped text if they hold no number."""
    edit = field.edit
    text = card[field.column : field.column + edit.width].ljust(edit.width)
    if edit.letter == "A" or text.isspace():
        return text.strip()
    try:
        return float(decimal_text(edit, text))
    except ValueError:
        return text.strip()


def _other_text(fields: Sequence[ExpectedField], card: str) -> str:
    """Return a card with its fields blanked out. Blanks show as dots, since on a card the column matters."""
    for expected in fields:
        start = expected.field.column
        width = expected.field.edit.width
        card = card[:start] + " " * width + card[start + width :]
    return card.rstrip().replace(" ", ".")
