"""For each erratum of CALIB, a small synthetic deck and the printed value that shows it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from ...engines.run import ProgramRun
from ...protocols.teaching import Example as ErratumExample
from ..checking.simulation import Comparator, measure, square_grid
from ..deck.cards import Case, Job, Pointing, known_grid, punch_calib

Example = partial(ErratumExample, root="jobs 1 ")
TWO_CASES = "Two cases of 25 points, each read twice."
FOUR_CASES = "Four quarter turns of 25 points, each read once."
MANN_JOB = Job(3, 1320, known_grid(1320), (), "SIMULATE")
TYPICAL_COMPARATOR = Comparator(1 - 5e-6, 1 - 22e-6, 5e-5, (1.5, -1.0))


class AnalytcCard(ErratumExample):
    """An example that shows the start of a card for the program ANALYTC, as it stands on the paper."""

    def printed(self, run: ProgramRun) -> str:
        """Return the first number of ANALYTC card 2 from the printout. Only the paper loses its sign."""
        cards = run.printout().partition("ANALYTC")[2].split("\n")
        card = [line for line in cards if line][1]
        return card[: card.index("E") + 4].strip()


def simulated_case(
    order: int = 1,
    *,
    without: Sequence[int] = (),
    repeats: int = 1,
    comparator: Comparator = TYPICAL_COMPARATOR,
    job: Job = MANN_JOB,
    mirrored: bool = False,
) -> Case:
    """Return case `order` of a series in which operator 18 turns the plate by a quarter each time.

    `without` lists points to leave out, and `repeats` is the number of pointings on each point. `mirrored`
    lays the plate on its other face.
    """
    points = [point for point in range(1, 26) if point not in without]
    degrees = 11.3 + 90 * (order - 1)
    pointings = measure(job, comparator, points, degrees, repeats, Random(order), mirrored=mirrored)
    return Case(2000 + order, order, 18, pointings)


def deck_of(*cases: Case, job: Job = MANN_JOB) -> list[str]:
    """Return the cards of a deck with one job, which has these cases and the options of `job`."""
    return punch_calib([replace(job, cases=cases)])


def quarter_turns(count: int, **options: Any) -> list[str]:
    """Return a deck of `count` cases, a quarter turn apart. `options` go to `simulated_case`."""
    return deck_of(*(simulated_case(order, **options) for order in range(1, count + 1)))


def read_again(*steps: tuple[int, int]) -> list[str]:
    """Return a deck of one case with more pointings on point 1, each (dx, dy) um from the first."""
    plain = simulated_case()
    first, *others = plain.pointings
    again = [replace(first, x=first.x + dx, y=first.y + dy) for dx, dy in steps]
    return deck_of(replace(plain, pointings=[first, *again, *others]))


def zeroed_on_point_1() -> list[str]:
    """Return a deck of one case whose readings are shifted so that point 1 is at (0, 0)."""
    plain = simulated_case()
    origin = plain.pointings[0]
    moved = [
        replace(pointing, x=pointing.x - origin.x, y=pointing.y - origin.y) for pointing in plain.pointings
    ]
    return deck_of(replace(plain, pointings=moved))


def one_case_on(**header: Any) -> list[str]:
    """Return a deck of one case, with these fields of the job's header changed."""
    job = replace(MANN_JOB, **header)
    return deck_of(simulated_case(job=job), job=job)


def far_from_zero() -> list[str]:
    """Return a deck of one case on a Wild STK comparator with dials, whose readings are near 1.5 m."""
    job = replace(MANN_JOB, comparator=11, dial=True)
    plain = simulated_case(job=job)
    dialled = [
        replace(pointing, dial_x=int(pointing.x) % 10, dial_y=int(pointing.y) % 10)
        for pointing in plain.pointings
    ]
    return deck_of(replace(plain, number=201, pointings=dialled), job=job)


def exactly_square() -> list[str]:
    """Return a deck of one case in which the grid lies along the axes and is read without error."""
    pitch = 31_250  # 1/32 m, so that every sum is exact.
    grid = square_grid(pitch)
    pointings = [Pointing(point.point, point.x + 4 * pitch, point.y + 4 * pitch) for point in grid]
    return deck_of(
        Case(2001, 1, 18, pointings), job=replace(MANN_JOB, grid=1, grid_points=grid, grid_on_cards=True)
    )


EXAMPLES = {
    "CALIB-E1": Example(
        "Two cases. The second has only the first 15 of the 25 points.",
        lambda: deck_of(simulated_case(1), simulated_case(2, without=range(16, 26))),
        "The mean scale of X, in micrometres a metre.", "linear scale_x_ppm",
    ),
    "CALIB-E2": Example(
        TWO_CASES, lambda: quarter_turns(2, repeats=2),
        "The operator's standard deviation of a pointing in X, in micrometres.", "operators 1 combined sd_x",
    ),
    "CALIB-E3": Example(
        TWO_CASES, lambda: quarter_turns(2, repeats=2),
        "The pooled standard deviation of point 1, in micrometres.", "operators 1 points 1 sd_point",
    ),
    "CALIB-E4": Example(
        "One case. Point 1 is read three times, with the same X and three values of Y.",
        lambda: read_again((0, 1), (0, -1)),
        "The correlation of point 1, per cent.", "cases 1 pointing points 1 correlation",
    ),
    "CALIB-E5": Example(
        "One case, on a comparator whose axes are 0.0005 radians, or 1'43\", out of square.",
        lambda: deck_of(simulated_case(comparator=replace(TYPICAL_COMPARATOR, alpha=5e-4))),
        "The minutes of alpha in the summary.", "summary alpha_minutes",
    ),
    "CALIB-E6": Example(
        "One case of 25 points, with the comparator zeroed on point 1.", zeroed_on_point_1,
        "The number of points in the linear fit.", "cases 1 linear point_count",
    ),
    "CALIB-E7": Example(
        "One case of 25 points, each read once. The middle of the stage is at 125000.",
        lambda: deck_of(simulated_case()),
        "The mean X of point 1, in micrometres.", "cases 1 pointing points 1 x",
    ),
    "CALIB-E8": Example(
        FOUR_CASES, lambda: quarter_turns(4),
        "The correction to X of grid point 1 after the single cases' polynomials, in micrometres.",
        "averages nonlinear points 1 vx_grid",
    ),
    "CALIB-E9": Example(
        FOUR_CASES, lambda: quarter_turns(4),
        "The standard deviation of the final grid corrections, in micrometres.",
        "averages final_nonlinear sd_grid",
    ),
    "CALIB-E10": Example(
        "Two cases. The second lacks points 1 to 5.",
        lambda: deck_of(simulated_case(1), simulated_case(2, without=range(1, 6))),
        "The final random error in X, in micrometres.", "averages final_nonlinear random_x",
    ),
    "CALIB-E11": Example(
        "Operator 18 measures cases 1 and 3, with 50 pointings each. Case 2 is blank on the header card.",
        lambda: deck_of(simulated_case(1, repeats=2), simulated_case(3, repeats=2)),
        "The pointings on the first page of an operator's statistics.", "operators 1 combined count",
    ),
    "CALIB-E12": Example(
        "One case without point 18. Point 1 lies nearest the origin.",
        lambda: deck_of(simulated_case(without=[18])),
        "The point said to be nearest the origin.", "cases 1 free nearest_point",
    ),
    "CALIB-E13": Example(
        "Two cases. For the second, the plate lay on its other face.",
        lambda: deck_of(simulated_case(1), simulated_case(2, mirrored=True)),
        "The correction to X of grid point 1 after the single cases' linear fits, in micrometres.",
        "averages linear points 1 vx_grid", updown=2,
    ),
    "CALIB-E14": Example(
        FOUR_CASES, lambda: quarter_turns(4),
        "The summary's standard error of the grid, in micrometres.", "summary grid_error",
    ),
    "CALIB-E15": Example(
        FOUR_CASES, lambda: quarter_turns(4),
        "Coefficient A of the final polynomial for X.", "nonlinear polynomial_x 1",
    ),
    "CALIB-E16": Example(
        "One case, with a 1 in column 5 of the header card.", lambda: one_case_on(plot_option=True),
        "The first correction on the case's own map, in micrometres.", "cases 1 nonlinear map_x 1 1",
    ),
    "CALIB-E17": Example(
        "One case, on a comparator with no error but its least count.",
        lambda: deck_of(simulated_case(comparator=Comparator(scatter=0))),
        "The summary's linear error.", "summary linear_error",
    ),
    "CALIB-E18": Example(
        "One case on an STK with dials, whose readings lie about 1.5 m from zero.", far_from_zero
    ),
    "CALIB-E19": Example(
        "One case on the right side of a PSK, with R in column 8 of the header card as the report asks.",
        lambda: one_case_on(comparator=13, right_stage=True, one_layout=True),
        "The first pointing's X, in micrometres.", "cases 1 pointings 1 x",
    ),
    "CALIB-E20": Example(
        "One case, numbered 2001, on grid 1320.", lambda: deck_of(simulated_case()),
        "What follows GRID AND CASE NUMBER in the summary.", "summary number",
    ),
    "CALIB-E22": Example(
        "One case, with the grid exactly along the axes and read without error.", exactly_square,
        "The standard deviation of the case's scale of Y.", "cases 1 linear sd_scale_y",
    ),
    "CALIB-E23": AnalytcCard(
        "One case on a PSK.", lambda: one_case_on(comparator=12),
        "Coefficient A for X, at the start of ANALYTC card 2.", "nonlinear polynomial_x 1",
    ),
}  # fmt: skip
