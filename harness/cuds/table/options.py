"""Checks the options for a tank's table, and fits them into the fields of the title and subset cards."""

import math
import unicodedata
from dataclasses import replace
from decimal import Decimal

from ...errors import InputError
from ...reading.layout import CardLayout, format_briefly, nearest_in_field
from ...reading.text import quoted
from ..deck.cards import MOST_DECIMALS, SUBSET, TITLE, TankRun
from ..schema import CudsTableOptions

SUSPECT, MAVERICK = 2.3, 3.5  # As in the report's Figures 9 and 10.
OPTION_CODES = {1: 1, 2: 2, 3: 3, 4: 4, "all": 0}  # The code on the subset card for each value of --every.


def run_template(options: CudsTableOptions, notices: list[str]) -> TankRun:
    """Return a run that has no data yet, but has the settings that the options give to every run.

    Raise InputError for an invalid option. Add to `notices` for each number that had to be rounded.
    """
    suspect = _fit_number(SUBSET, "suspect", options.get("suspect", SUSPECT), "--suspect", notices)
    maverick = _fit_number(SUBSET, "maverick", options.get("maverick", MAVERICK), "--maverick", notices)
    if suspect >= maverick:
        raise InputError(f"--suspect ({suspect:g}) must be below --maverick ({maverick:g})")
    every = options.get("every", 1)
    if every not in OPTION_CODES:
        raise InputError(f"--every is 1, 2, 3, 4 or all, not {every!r}")
    decimals = options.get("decimals", ())
    if len(decimals) > 3 or any(count not in range(MOST_DECIMALS + 1) for count in decimals):
        raise InputError(f"--decimals takes up to three numbers from 0 to {MOST_DECIMALS}, such as 2,1")
    standard_value = _fit_number(
        TITLE, "standard_value", options.get("standard_value", 1), "--standard-value", notices
    )
    run = TankRun(
        title="",
        readings=(),
        sections=(),
        suspect=suspect,
        maverick=maverick,
        option=OPTION_CODES[every],
        standard_value=standard_value,
    )
    if "instrument_factor" in options:
        factor = _fit_number(
            TITLE, "instrument_factor", options["instrument_factor"], "--instrument-factor", notices
        )
        run = replace(run, instrument_factor=factor)
    elif "instrument_unit" in options or len(decimals) == 3:
        raise InputError("--instrument-unit and a third number of --decimals need --instrument-factor")
    if date := options.get("measured"):
        run = replace(run, month=date.month, day=date.day, year=date.year % 100)
    return run


def _fit_number(layout: CardLayout, field_name: str, value: float, flag: str, notices: list[str]) -> float:
    """Return the value of the option `flag`, rounded to fit a field of a card. Rounding adds a notice.

    Raise InputError if the value is not positive, or if rounding would change it by over a thousandth.
    """
    if not (math.isfinite(value) and value > 0):
        raise InputError(f"{flag} must be a positive number, not {value}")
    field = layout.slots[field_name].edit
    exact = Decimal(str(value))
    rounded = nearest_in_field(field, exact)
    if rounded is None or abs(rounded - exact) > exact / 1000:
        raise InputError(f"{flag} {value} does not fit the {field.width} columns that CUDS has for it")
    if rounded != exact:
        notices.append(
            f"{flag} {value} is rounded to {format_briefly(rounded)}: CUDS has {field.width} columns for it"
        )
    return float(rounded)


def fit_text(text: str, width: int, description: str, notices: list[str]) -> str:
    """Return `text` as a card can hold it: in ASCII, without accents, and cut to `width` characters.

    If that changes more than the spacing, add a notice that starts with `description`, such as "the title".
    """
    single_spaced = " ".join(text.split())
    decomposed = unicodedata.normalize("NFKD", single_spaced).replace("\N{GREEK SMALL LETTER MU}", "u")
    unaccented = [character for character in decomposed if not unicodedata.combining(character)]
    ascii_text = "".join(character if " " <= character <= "~" else "?" for character in unaccented)
    fitted = ascii_text[:width].rstrip()
    if fitted != single_spaced:
        notices.append(
            f"{description} {quoted(text)} is printed as {fitted!r}: "
            f"a card has {width} ASCII characters for it"
        )
    return fitted
