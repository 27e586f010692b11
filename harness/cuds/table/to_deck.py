"""A table of a tank's fillings, made into a CUDS deck."""

import math
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial

from scipy.special import chdtri, fdtri

from ....port.diagnostics.findings import Finding, implausible_size
from ...engines.settings import Settings
from ...errors import InputError
from ...messages import Message
from ...reading.layout import CardLayout, format_briefly, nearest_in_field
from ...reading.tables import Table
from ...reading.text import quoted
from ...reading.units import conversion_factor, known_unit
from ...run.loading import check_as_table
from ..deck.cards import SUBSET, TITLE, CudsDeck, TankRun, punch_cuds
from ..deck.checks import check_deck
from ..schema import CudsTableOptions, TankTable, Units
from .columns import DENSITY, MANOMETER_DENSITY
from .densities import Densities
from .runs import WHOLE_TANK, Filling, Tank
from .values import MOST_DECIMALS, TankValues

SUSPECT, MAVERICK = 2.3, 3.5  # As in the report's Figures 9 and 10.
OPTION_CODES = {1: 1, 2: 2, 3: 3, 4: 4, "all": 0}
TITLE_WIDTH, UNIT_WIDTH = 40, 6
LARGEST_F = 99.99  # Of a field. Only a run alone, never tested, has few enough degrees to pass it.


@dataclass
class TableDeck(CudsDeck):
    """With the table that it was punched from."""

    tank: Tank = field(kw_only=True)


def deck_of(table: Table, options: CudsTableOptions, settings: Settings) -> CudsDeck:
    notices, corrected = table.notices, settings.corrected
    common = _settings(options, notices)
    every = common.option or 4  # The averages rest on the last sample.
    tank = Tank(table, options.get("sections", WHOLE_TANK), every)
    standard, factor = Decimal(str(common.standard_value)), Decimal(str(common.instrument_factor))
    weight = table.unit(tank.amount) if "standard_value" not in options and not tank.by_volume else None
    densities = Densities(table, weight)
    values = TankValues(tank, densities, standard, factor, options.get("decimals", ()))
    tank.findings += densities.findings()
    units = _units(tank, densities, options)
    tank.findings += _implausible(tank, units)
    x_unit, y_unit, r_unit = (
        card_text(unit, UNIT_WIDTH, "the unit", notices) for unit in (units["x"], units["y"], units["r"])
    )
    x_decimals, y_decimals, r_decimals = values.decimals
    common = replace(
        common, standard_value=values.standard_value, x_unit=x_unit, y_unit=y_unit, r_unit=r_unit,
        x_decimals=x_decimals, y_decimals=y_decimals, r_decimals=r_decimals,
    )  # fmt: skip
    runs = [
        replace(
            common,
            title=_title(options.get("title", "TANK CALIBRATION"), run, notices),
            readings=[values.readings[at] for at in run.rows],
            sections=run.sections,
        )
        for run in tank.runs
    ]
    notices += _about_conversion(tank, options)
    if min(*tank.readings, *tank.totals) < 0 and 7 not in corrected:
        notices.append(
            f"{table.name}: CUDS moves a negative value by one unit of its last place; see --corrected E7"
        )

    def in_table_terms(card: int, message: Message) -> Message:
        """Restate a message about the card of this index with the table's rows and column names."""
        # Two probability cards; then for each run a title, a subset card, its points and a closing card.
        point = card - 3
        for run in tank.runs:
            if point <= len(run.rows):
                break
            point -= len(run.rows) + 3
        place = table.place(run.rows[point - 1]) if point > 0 else table.name
        columns = {"X": tank.reading, "Y": tank.amount, "R": "the replacement instrument's reading"}
        variable = columns.get(str(message.values.get("variable")), "")
        return message.renamed(
            place, lambda number: f"row {table.row(run.rows[number - 1])}", variable=variable
        )

    # The two cards of probability points, which CUDS's user had to look up. Of F it reads the second half.
    pooled, degrees = _pooled_df(tank.runs, every, corrected), range(1, 10)
    chi_square = [round(float(chdtri(df, p)), 2) for p in (0.10, 0.05) for df in degrees]
    f = [min(round(float(fdtri(df, pooled, 1 - p)), 2), LARGEST_F) for p in (0.05, 0.10) for df in degrees]
    cards = punch_cuds(chi_square, f, runs)
    deck = check_as_table(partial(check_deck, cards, corrected=corrected), in_table_terms)
    names: TankTable = {
        "units": units,
        "runs": [{"run": run.label, "rows": list(map(table.row, run.rows))} for run in tank.runs],
    }
    inputs = {table.file_name: table.sha256}
    messages = [Message(text) for text in notices] + deck.notices
    return TableDeck(
        table.name, deck.read, messages, inputs, deck.chi_square, deck.f, deck.runs, names, tank=tank
    )


def _settings(options: CudsTableOptions, notices: list[str]) -> TankRun:
    """A run without data, holding what the options say of every run."""
    suspect = option_value(SUBSET, "suspect", options.get("suspect", SUSPECT), "--suspect", notices)
    maverick = option_value(SUBSET, "maverick", options.get("maverick", MAVERICK), "--maverick", notices)
    if suspect >= maverick:
        raise InputError(f"--suspect ({float(suspect):g}) must be below --maverick ({float(maverick):g})")
    if (every := options.get("every", 1)) not in OPTION_CODES:
        raise InputError(f"--every is 1, 2, 3, 4 or all, not {every!r}")
    decimals = options.get("decimals", ())
    if len(decimals) > 3 or any(count not in range(MOST_DECIMALS + 1) for count in decimals):
        raise InputError(f"--decimals takes up to three numbers from 0 to {MOST_DECIMALS}, such as 2,1")
    standard = option_value(
        TITLE, "standard_value", options.get("standard_value", 1), "--standard-value", notices
    )
    run = TankRun("", (), (), float(suspect), float(maverick), OPTION_CODES[every], 1, float(standard))
    if "instrument_factor" in options:
        factor = option_value(
            TITLE, "instrument_factor", options["instrument_factor"], "--instrument-factor", notices
        )
        run = replace(run, instrument_factor=float(factor))
    elif "instrument_unit" in options or len(decimals) == 3:
        raise InputError("--instrument-unit and a third number of --decimals need --instrument-factor")
    if date := options.get("measured"):
        run = replace(run, month=date.month, day=date.day, year=date.year % 100)
    return run


def _title(title: str, run: Filling, notices: list[str]) -> str:
    ending = " RUN " + card_text(str(run.label), TITLE_WIDTH // 2, "the run", notices)
    return card_text(title, TITLE_WIDTH - len(ending), "the title", notices) + ending


def _units(tank: Tank, densities: Densities, options: CudsTableOptions) -> Units:
    """Of X, Y and R. Y has its heading's unit if nothing converts it; a density's unit may say more."""
    table = tank.table
    volume = table.unit(tank.amount) or ""
    if "standard_value" in options:
        volume = ""
    elif densities.tank and not tank.by_volume:
        volume = densities.volume
    for flag, named, own in (
        ("--reading-unit", options.get("reading_unit"), table.unit(tank.reading)),
        ("--volume-unit", options.get("volume_unit"), volume),
    ):
        if named and own and known_unit(named) and known_unit(own) and conversion_factor(named, own) != 1:
            raise InputError(
                f"{table.name}: the headings give {own}, but {flag} says {named}; it converts nothing"
            )
    return {
        "x": options.get("reading_unit", table.unit(tank.reading) or ""),
        "y": options.get("volume_unit", volume),
        "r": options.get("instrument_unit", ""),
    }


def _implausible(tank: Tank, units: Units) -> list[Finding]:
    """Where the units give the tank a real size, from a burette's to a storage tank's."""
    length, volume = known_unit(units["x"]), known_unit(units["y"])
    height = float(max(tank.readings) - min(tank.readings))
    if not (length and length.dimension == "length" and height):
        return []
    found = implausible_size(f"the range of {tank.reading}", height * length.size, most=1e8)
    if volume and volume.dimension == "volume" and tank.by_volume and not found:
        area = float(max(tank.totals) - min(tank.totals)) * volume.size * 1e15 / (height * length.size)
        found = implausible_size("the tank", math.sqrt(area), most=2e8)
    return found


def _about_conversion(tank: Tank, options: CudsTableOptions) -> list[str]:
    table, density = tank.table, tank.table.which(DENSITY)
    if not density:
        if tank.by_weight and "standard_value" not in options:
            return [f"{table.name}: with no density and no --standard-value, the results are weights"]
        return []
    notices = []
    if "standard_value" in options and (weight := known_unit(table.unit(tank.amount))):
        unit = known_unit(table.unit(density))
        if tank.by_weight and unit and unit.parts and unit.parts[0] != weight:
            notices.append(
                f"{table.name}: {tank.amount} is in {weight.name} and {density} in {unit.name}; "
                "--standard-value is taken to convert between them"
            )
    if tank.by_volume:
        far = [at for at, value in enumerate(table.numbers(density)) if not 0.5 < value < 2]
        if far and "standard_value" not in options:
            raise InputError(
                f"{table.place(far[0])}: CUDS divides volumes too by {density} (equation 1), so it must be "
                "relative to the standard, and near 1; or leave the column out"
            )
        notices.append(
            f"{table.name}: {tank.amount} is divided by {density}, as a weight would be (equation 1)"
        )
    if not table.which(MANOMETER_DENSITY):
        notices.append(f"{table.name}: with no column manometer_density, {tank.reading} is used as it stands")
    return notices


def _pooled_df(runs: Sequence[Filling], every: int, corrected: Collection[int]) -> int:
    """One F point serves all sections (CUDS-E10). It is that of the shortest, with no end point deleted."""
    return min(
        sum((last - first + 1) // every - 1 - (4 in corrected) for first, last in section)
        for section in zip(*(run.sections for run in runs), strict=True)
    )


def option_value(layout: CardLayout, slot: str, value: float, flag: str, notices: list[str]) -> Decimal:
    """A positive option. It may lose digits with a notice, but not a thousandth of itself."""
    if not (math.isfinite(value) and value > 0):
        raise InputError(f"{flag} must be a positive number, not {value}")
    edit, exact = layout.slots[slot].edit, Decimal(str(value))
    held = nearest_in_field(edit, exact)
    if held is None or abs(held - exact) > exact / 1000:
        raise InputError(f"{flag} {value} does not fit the {edit.width} columns that CUDS has for it")
    if held != exact:
        notices.append(
            f"{flag} {value} is rounded to {format_briefly(held)}: CUDS has {edit.width} columns for it"
        )
    return held


def card_text(text: str, width: int, what: str, notices: list[str]) -> str:
    """Text as a punch could make it: ASCII, and no wider than its field."""
    letters = unicodedata.normalize("NFKD", " ".join(text.split())).replace("\N{GREEK SMALL LETTER MU}", "u")
    plain = "".join(c if " " <= c <= "~" else "?" for c in letters if not unicodedata.combining(c))
    held = plain[:width].rstrip()
    if held != " ".join(text.split()):
        notices.append(
            f"{what} {quoted(text)} is printed as {held!r}: a card has {width} ASCII characters for it"
        )
    return held
