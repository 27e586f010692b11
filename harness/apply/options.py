"""The options of `apply` that say how a calibration is used, for the command and the Python function."""

import click

from ..options import UNIT, Command, Number, option

_OPTIONS = (
    click.option(
        "--unit",
        type=UNIT,
        help="Comparator: the unit of x and y.  [default: as in the headings, or else as in the calibration]",
    ),
    option("--job N", "Comparator: which job to use, if the deck had several.", type=int),
    option("--run NAME", "Tank: use the lines fitted to this run, in place of the average of all runs."),
    click.option(
        "--replacement", is_flag=True, help="Tank: the readings come from the replacement instrument."
    ),
    option(
        "--confidence P", "Tank: the confidence level of the uncertainty.  [default: 0.95]", type=Number()
    ),
)


def apply_options(command: Command) -> Command:
    """Add the options of `ApplyOptions` to a command."""
    for add_option in reversed(_OPTIONS):
        command = add_option(command)
    return command
