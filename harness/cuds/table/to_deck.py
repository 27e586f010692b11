"""Makes a CUDS deck from a table of a tank's fillings."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial

from scipy.special import chdtri, fdtri

from ....port.diagnostics.findings import Finding, implausible_size
from ....port.diagnostics.kinds import WarningKind
from ...engines.settings import Settings
from ...errors import InputError
from ...messages import Message
from ...reading.tables import Table
from ...reading.units import conversion_factor, known_unit
from ...run.loading import check_as_table
from ..deck.cards import TABULATED_DF, TITLE_WIDTH, UNIT_WIDTH, CudsDeck, TankRun, punch_cuds
from ..deck.checks import check_deck
from ..errata import CudsErratum
from ..schema import CudsTableOptions, TankTable, Units
from .columns import DENSITY, MANOMETER_DENSITY
from .densities import Densities
from .options import fit_text, run_template
from .runs import Filling, Tank
from .sections import ALL_READINGS
from .values import TankValues

LARGEST_F = 99.99  # The most that its field holds. Only a single run, which is never tested, can exceed it.
TALLEST_TANK, WIDEST_TANK = 1e8, 2e8  # In micrometres.
CUBIC_MICROMETRES_PER_LITRE = 1e15


@dataclass
class CudsTableDeck(CudsDeck):
    """A CUDS deck that was punched from a table. `tank` has the table, sorted into runs."""

    tank: Tank = field(kw_only=True)


def deck_of(table: Table, options: CudsTableOptions, settings: Settings) -> CudsDeck:
    """Return the checked deck for a tank's table, with notices of what was converted or assumed."""
    corrected = settings.corrected
    template = run_template(options, table.notices)
    tank = Tank(
        table, options.get("sections", (ALL_READINGS,)), template.largest_increment, options.get("gauge")
    )
    if tank.gauge_falls:
        _check_options_of_falling_gauge(table, options)

    # Convert the table's columns to the values that go on the cards.
    has_standard_value = "standard_value" in options
    density_converts_weights = not has_standard_value and not tank.by_volume
    densities = Densities(table, table.unit(tank.amount_column) if density_converts_weights else None)
    density_divides_amounts = has_standard_value or not _is_volume_beside_true_density(tank)
    values = TankValues(
        tank,
        densities,
        Decimal(str(template.standard_value)),
        Decimal(str(template.instrument_factor)),
        options.get("decimals", ()),
        density_divides_amounts,
    )
    tank.findings += densities.findings()
    units = _result_units(tank, densities, options)
    tank.findings += _implausible_dimensions(tank, units)
    runs = _card_runs(tank, template, values, units, options.get("title", "TANK CALIBRATION"))

    # Tell the user what was converted or assumed.
    if density_divides_amounts:
        table.notices += _conversion_notices(tank, has_standard_value)
        if tank.by_volume and densities.tank_column and not has_standard_value:
            tank.findings += _divided_volume_warnings(tank, densities.tank_column)
    elif not densities.manometer_column:
        table.notices.append(
            f"{table.name}: {densities.tank_column} is not used, since the amounts are volumes already"
        )
    if tank.has_negative_value and CudsErratum.NEGATIVE_VALUES_MISROUNDED not in corrected:
        table.notices.append(
            f"{table.name}: CUDS moves a negative value by one unit of its last digit (CUDS-E7); "
            "--corrected E7 prevents that"
        )

    # Punch the cards, and check them as a user's deck would be checked.
    chi_square_points, f_points = _probability_points(
        _pooled_df(tank.runs, template.largest_increment, corrected)
    )
    cards = punch_cuds(chi_square_points, f_points, runs)
    deck = check_as_table(partial(check_deck, cards, corrected=corrected), partial(_in_table_terms, tank))
    table_names: TankTable = {
        "units": units,
        "runs": [{"run": run.label, "rows": [table.row(index) for index in run.rows]} for run in tank.runs],
    }
    if tank.gauge_zero is not None:
        table_names["gauge_zero"] = float(tank.gauge_zero)
    return CudsTableDeck(
        name=table.name,
        read=deck.read,
        notices=[Message(text) for text in table.notices] + deck.notices,
        inputs={table.file_name: table.sha256},
        chi_square=deck.chi_square,
        f=deck.f,
        runs=deck.runs,
        table=table_names,
        tank=tank,
    )


def _card_runs(tank: Tank, template: TankRun, values: TankValues, units: Units, title: str) -> list[TankRun]:
    """Return the runs to punch: a copy of `template` for each run of the table, with its data and units."""
    notices = tank.printout_notices
    template = replace(
        template,
        standard_value=values.standard_value,
        x_unit=fit_text(units["x"], UNIT_WIDTH, "the unit", notices),
        y_unit=fit_text(units["y"], UNIT_WIDTH, "the unit", notices),
        r_unit=fit_text(units["r"], UNIT_WIDTH, "the unit", notices),
        x_decimals=values.x_decimals,
        y_decimals=values.y_decimals,
        r_decimals=values.r_decimals,
    )
    return [
        replace(
            template,
            title=_run_title(title, run, notices),
            readings=[values.readings[row] for row in run.rows],
            sections=run.sections,
        )
        for run in tank.runs
    ]


def _run_title(title: str, run: Filling, notices: list[str]) -> str:
    """Return the text of a run's title card, such as "TANK 7 RUN 2". Cutting it to fit adds a notice."""
    ending = " RUN " + fit_text(str(run.label), TITLE_WIDTH // 2, "the run", notices)
    return fit_text(title, TITLE_WIDTH - len(ending), "the title", notices) + ending


def _in_table_terms(tank: Tank, card_index: int, message: Message) -> Message:
    """Return a message about a card of the punched deck, restated with the table's rows and column names."""
    table = tank.table
    run, point = _run_and_point(tank.runs, card_index)
    place = table.place(run.rows[point - 1]) if point > 0 else table.name
    columns = {"X": tank.reading_column, "Y": tank.amount_column, "R": "the replacement instrument's reading"}
    column = columns.get(str(message.values.get("variable")), "")
    return message.renamed(place, lambda number: f"row {table.row(run.rows[number - 1])}", variable=column)


def _run_and_point(runs: Sequence[Filling], card_index: int) -> tuple[Filling, int]:
    """Return the run that a card belongs to, and the card's point number, which is below 1 if it has no data.

    A deck has two probability cards. Each run then has a title card, a subset card, a card for each point
    and a closing card. So index 4 is point 1 of the first run.
    """
    point = card_index - 3
    for run in runs:
        if point <= len(run.rows):
            break
        point -= len(run.rows) + 3
    return run, point


def _result_units(tank: Tank, densities: Densities, options: CudsTableOptions) -> Units:
    """Return the units of X, Y and R: those that the options name, or else those that the headings imply.

    Raise InputError if an option contradicts a heading, since naming a unit converts nothing.
    """
    table = tank.table
    reading_unit = table.unit(tank.reading_column) or ""
    if "standard_value" in options:
        volume_unit = ""  # Only the user knows what the standard value converts the amounts to.
    elif densities.tank_column and not tank.by_volume:
        volume_unit = densities.volume_unit
    else:
        volume_unit = table.unit(tank.amount_column) or ""
    _check_units_agree(table, "--reading-unit", options.get("reading_unit"), reading_unit)
    _check_units_agree(table, "--volume-unit", options.get("volume_unit"), volume_unit)
    return {
        "x": options.get("reading_unit", reading_unit),
        "y": options.get("volume_unit", volume_unit),
        "r": options.get("instrument_unit", ""),
    }


def _check_units_agree(table: Table, flag: str, option_unit: str | None, heading_unit: str) -> None:
    """Raise InputError if the option `flag` and the table's headings name two different known units."""
    if not option_unit or not heading_unit:
        return
    both_known = known_unit(option_unit) and known_unit(heading_unit)
    if both_known and conversion_factor(option_unit, heading_unit) != 1:
        raise InputError(
            f"{table.name}: the headings give {heading_unit}, but {flag} says {option_unit}; "
            "that option only names the unit, and converts nothing"
        )


def _implausible_dimensions(tank: Tank, units: Units) -> list[Finding]:
    """Return a warning if the units make the tank smaller than a burette or larger than a storage tank.

    The height is tested if the readings are lengths, and then the width if the amounts are volumes.
    """
    length_unit = known_unit(units["x"])
    reading_range = float(max(tank.readings) - min(tank.readings))
    if not length_unit or length_unit.dimension != "length" or not reading_range:
        return []
    height = reading_range * length_unit.size
    findings = implausible_size(f"the range of {tank.reading_column}", height, most=TALLEST_TANK)
    volume_unit = known_unit(units["y"])
    if findings or not volume_unit or volume_unit.dimension != "volume" or not tank.by_volume:
        return findings
    litres = float(max(tank.totals) - min(tank.totals)) * volume_unit.size
    cross_section = litres * CUBIC_MICROMETRES_PER_LITRE / height
    return implausible_size("the tank", math.sqrt(cross_section), most=WIDEST_TANK)


def _check_options_of_falling_gauge(table: Table, options: CudsTableOptions) -> None:
    """Raise InputError for a column or an option that needs readings that rise as the tank fills."""
    manometer_column = table.which(MANOMETER_DENSITY)
    if manometer_column:
        raise InputError(
            f"{table.name}: {manometer_column} corrects a pressure, which rises as the tank fills; "
            "it cannot be used with --gauge falls"
        )
    if "instrument_factor" in options:
        raise InputError(
            "--instrument-factor needs readings that are proportional to the level; "
            "it cannot be used with --gauge falls"
        )


def _conversion_notices(tank: Tank, has_standard_value: bool) -> list[str]:
    """Return a notice for each way in which CUDS's use of the densities might surprise the table's user."""
    table = tank.table
    amount_column = tank.amount_column
    density_column = table.which(DENSITY)
    if not density_column:
        if tank.by_weight and not has_standard_value:
            return [f"{table.name}: with no density and no --standard-value, the results are weights"]
        return []
    notices = []
    if has_standard_value and tank.by_weight:
        weight_unit = known_unit(table.unit(amount_column))
        density_unit = known_unit(table.unit(density_column))
        if weight_unit and density_unit and density_unit.parts:
            mass_in_density, _ = density_unit.parts
            if mass_in_density != weight_unit:
                notices.append(
                    f"{table.name}: {amount_column} is in {weight_unit.name} and {density_column} in "
                    f"{density_unit.name}; --standard-value is taken to convert between them"
                )
    if tank.by_volume and has_standard_value:
        notices.append(
            f"{table.name}: {amount_column} is divided by {density_column}, as a weight would be (equation 1)"
        )
    if not table.which(MANOMETER_DENSITY):
        notices.append(
            f"{table.name}: with no column manometer_density, {tank.reading_column} is used as it stands"
        )
    return notices


def _is_volume_beside_true_density(tank: Tank) -> bool:
    """Return whether the amounts are volumes and the density has a unit such as kg/L."""
    column = tank.table.which(DENSITY)
    unit = known_unit(tank.table.unit(column)) if column else None
    return tank.by_volume and unit is not None and unit.dimension == "density"


def _divided_volume_warnings(tank: Tank, column: str) -> list[Finding]:
    """Return a warning if relative densities change the volumes. Refuse densities that are far from 1."""
    table = tank.table
    for row, density in enumerate(table.numbers(column)):
        if not 0.5 < density < 2:
            raise InputError(
                f"{table.place(row)}: CUDS divides volumes too by {column} (equation 1), so it must be "
                "relative to the standard, and near 1; or leave the column out"
            )
    if (table.numbers(column) == 1).all():
        return []
    message = (
        f"{tank.amount_column} is divided by {column}, as a weight would be (equation 1). If the density is "
        "only noted, put its unit in the heading or leave it out; if the division is meant, give "
        "--standard-value 1"
    )
    return [Finding(WarningKind.DIVIDED_BY_DENSITY, message)]


def _probability_points(pooled_df: int) -> tuple[list[float], list[float]]:
    """Return the critical values of chi square and of F for a deck's first two cards.

    CUDS's user had to look these up in tables. `pooled_df` is the degrees of freedom of F's denominator.
    CUDS uses only the second half of the F card, which is for P = 0.10.
    """
    chi_square = [float(chdtri(df, p)) for p in (0.10, 0.05) for df in TABULATED_DF]
    f = [float(fdtri(df, pooled_df, 1 - p)) for p in (0.05, 0.10) for df in TABULATED_DF]
    return [round(value, 2) for value in chi_square], [min(round(value, 2), LARGEST_F) for value in f]


def _pooled_df(runs: Sequence[Filling], increment: int, corrected: Collection[int]) -> int:
    """Return the degrees of freedom, summed over the runs, of the section that has the fewest.

    CUDS tests every section against one critical value of F (CUDS-E10), so one section must be chosen. The
    count assumes that one point in every `increment` is used, and that no end point is deleted.
    """
    df_lost_by_each_run = 2 if CudsErratum.SLOPE_COSTS_NO_DEGREE_OF_FREEDOM in corrected else 1
    df_of_sections = []
    for section_in_each_run in zip(*(run.sections for run in runs), strict=True):
        point_count = sum((last - first + 1) // increment for first, last in section_in_each_run)
        df_of_sections.append(point_count - df_lost_by_each_run * len(runs))
    return min(df_of_sections)
