"""Notices and errors as records, so that code can inspect or adapt them before they are worded.

A table is run by punching it as a deck. The deck's checks then speak of cards and point numbers, where the
user knows rows and labels. Since a message keeps its place and its values apart from its sentence, the
table's code can replace them, and never has to search the text.

>>> message = Message("{point} is missing", CardPlace("plate.deck", 7), {"point": PointNumber(3)})
>>> str(message)
'plate.deck, card 7: point 3 is missing'
>>> str(message.renamed("plate.csv, row 5", name_point=lambda number: f"point A{number}"))
'plate.csv, row 5: point A3 is missing'
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from .errors import InputError


@dataclass(frozen=True)
class CardPlace:
    """A place in a deck. Cards count from 1, and `detail` follows the card's number, as in ", column 5"."""

    deck: str
    card: int
    detail: str = ""
    columns: range = range(0)  # Those that `detail` names, counted from 1.

    def __str__(self) -> str:
        return f"{self.deck}, card {self.card}{self.detail}"


@dataclass(frozen=True)
class PointNumber:
    """A value of a message that refers to a point by its number on the cards."""

    number: int

    def __str__(self) -> str:
        return f"point {self.number}"


@dataclass(frozen=True)
class Message:
    """A notice, or the cause of an error. `str` words it as "place: sentence".

    `template` has a `{field}` for each of the `values`. With no values it is shown as it stands, and so may
    quote a user's text. A message needs a `kind` only if some code must recognise it.
    """

    template: str
    place: CardPlace | str = ""
    values: Mapping[str, object] = field(default_factory=dict)
    kind: str = ""

    def __str__(self) -> str:
        sentence = self.template.format_map(self.values) if self.values else self.template
        return f"{self.place}: {sentence}" if self.place else sentence

    @property
    def card(self) -> int | None:
        """Return the number of the card that the message is about, if it is about one."""
        return self.place.card if isinstance(self.place, CardPlace) else None

    def renamed(self, place: str, name_point: Callable[[int], str], **names: str) -> "Message":
        """Return this message at another place, with other names for the things that it mentions.

        `name_point` gives the name for a point's number. `names` replace the values that have those keys.
        """
        values: dict[str, object] = {}
        for key, value in self.values.items():
            if isinstance(value, PointNumber):
                values[key] = name_point(value.number)
            else:
                values[key] = names.get(key, value)
        return replace(self, place=place, values=values)


class CardError(InputError):
    """An error on a card of a deck, which keeps its message as a record."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message
