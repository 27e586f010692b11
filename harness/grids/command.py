"""`fanfold run comparator`, `run transfer` and `run combine`."""

from pathlib import Path

import click

from ..run.method import Delivery, delivers
from ..run.options import FILE, Number

unit_option = click.option(
    "--unit",
    type=click.Choice(["um", "mm", "m", "in"]),
    help="The unit of the tables and of the options. Results are always in micrometres.  [default: um]",
)
grid_option = click.option(
    "--grid",
    required=True,
    metavar="GRID",
    help="The master grid: 773, 778, 1320, or a table with the columns point, x, y.",
)
grid_sd_option = click.option(
    "--grid-sd",
    type=Number(least=0),
    metavar="SD",
    help="The a priori standard error of the master grid's coordinates. A built-in grid has its own.",
)


@click.command(short_help="Calibrate a two-axis comparator on any grid (NOS 57).")
@click.argument("file", type=FILE)
@grid_option
@grid_sd_option
@unit_option
@delivers
def comparator(file: Path, grid: str, grid_sd: float | None, unit: str | None) -> Delivery:
    """Calibrate a two-axis comparator by CALIB's method, for a grid of any size (NOS 57).

    FILE has the columns operator, case, point, x, y, and a row for each pointing. A case is one placement
    of the grid; four cases, a quarter turn apart, make a set.
    """
    from .comparator import run_comparator
    from .view import comparator_view

    return Delivery(run_comparator(file, grid, grid_sd, unit), comparator_view)


@click.command(short_help="Calibrate a new grid from a master grid (NOS 53).")
@click.argument("file", type=FILE)
@click.option("--master", required=True, type=FILE, metavar="FILE", help="The pointings on the master grid.")
@grid_option
@grid_sd_option
@click.option(
    "--nominal",
    type=FILE,
    metavar="FILE",
    help="The new grid's intended point, x, y. They set only the origin and direction of the result.",
)
@click.option("--linear", is_flag=True, help="Correct for the comparator's scales and angle alone.")
@click.option("--unweighted", is_flag=True, help="Give every case the same weight.")
@unit_option
@delivers
def transfer(
    file: Path,
    master: Path,
    grid: str,
    grid_sd: float | None,
    nominal: Path | None,
    linear: bool,
    unweighted: bool,
    unit: str | None,
) -> Delivery:
    """Calibrate a new grid by coordinate transfer from a master grid (NOS 53).

    FILE holds the pointings on the new grid, and --master those on the master, from the same comparator.
    Both have the columns operator, case, point, x, y.
    """
    from .transfer import run_transfer
    from .view import transfer_view

    result = run_transfer(
        file,
        master,
        grid,
        grid_sd=grid_sd,
        nominal=nominal,
        linear=linear,
        weighted=not unweighted,
        unit=unit,
    )
    return Delivery(result, transfer_view)


def _by_set(ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> list[tuple[str, float]]:
    pairs = []
    for text in texts:
        name, _, value = text.rpartition("=")
        if not name.strip():
            raise click.BadParameter(f"{text!r} is not of the form {param.metavar}")
        pairs.append((" ".join(name.split()), Number(least=0).convert(value, param, ctx)))
    return pairs


@click.command(short_help="Find the accuracy of independent sets of grid coordinates (NOS 53).")
@click.argument("file", type=FILE)
@click.option(
    "--master-variance",
    multiple=True,
    callback=_by_set,
    metavar="SET=V",
    help="The variance of the master grid from which a set was transferred. Repeat it for each such set.",
)
@click.option(
    "--weight",
    multiple=True,
    callback=_by_set,
    metavar="SET=W",
    help="A prior weight, in proportion to 1 / variance. Give one for every set, or none.",
)
@unit_option
@delivers
def combine(
    file: Path, master_variance: list[tuple[str, float]], weight: list[tuple[str, float]], unit: str | None
) -> Delivery:
    """Find the accuracy of independent determinations of one grid, and their weighted mean (NOS 53).

    FILE has the columns set, point, x, y. The sets have the same points, origin and orientation.
    """
    from .combine import run_combine
    from .view import combine_view

    return Delivery(run_combine(file, master_variance, weight, unit), combine_view)
