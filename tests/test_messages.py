"""Messages as records, and the kinds of warning."""

import pickle
import re
from pathlib import Path

from fanfold.harness.messages import CardError, CardPlace, Message, PointNumber
from fanfold.port.diagnostics.kinds import WarningKind

PLACE = CardPlace("plate.deck", 7, ", column 5")


def test_a_message_is_worded_with_its_place_and_values():
    message = Message("{point} is {size:.1f} um off", PLACE, {"point": PointNumber(3), "size": 2.04})
    assert str(message) == "plate.deck, card 7, column 5: point 3 is 2.0 um off"


def test_braces_in_a_users_text_are_not_fields():
    assert str(Message("'{x}' is not a number")) == "'{x}' is not a number"


def test_a_new_name_is_not_itself_renamed():
    message = Message("in {case}, {point} repeats", PLACE, {"case": "case 1", "point": PointNumber(3)})
    renamed = message.renamed("t.csv, row 2", lambda number: "point {case}", case="point 3 of this card")
    assert str(renamed) == "t.csv, row 2: in point 3 of this card, point {case} repeats"


def test_an_error_keeps_its_card_when_it_comes_back_from_a_worker():
    error = pickle.loads(pickle.dumps(CardError(Message("it is blank", PLACE))))
    assert error.message.card == 7
    assert str(error) == "plate.deck, card 7, column 5: it is blank"


def test_the_manual_lists_exactly_the_kinds_of_warning():
    manual = (Path(__file__).parent.parent / "docs" / "reference" / "results.md").read_text(encoding="utf-8")
    manual = manual.partition("## Applying a calibration")[0]
    assert set(re.findall(r"^\| `([a-z-]+)` \|", manual, re.MULTILINE)) == set(WarningKind)
