"""For each erratum, a small deck and the printed value that shows it. No result is stored here."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ...golden.entries import Entry
from ...port.runtime.edit import spell
from ..calib.generate import Comparator
from ..cuds.generate import F_POINTS
from ..engines.loading import check_deck
from ..engines.run import ProgramRun
from ..engines.settings import Settings
from . import example_decks as decks
from .example_decks import calib, case, cuds, quarter_turns, tank


@dataclass(frozen=True)
class Example:
    """`path` names a printed field, as in a run's JSON. Without one, a notice is the evidence."""

    about: str
    cards: Callable[[], list[str]]
    result: str = ""
    path: str = ""
    updown: int | None = None

    def run(self, entry: Entry, mended: bool, engine: str = "port") -> ProgramRun:
        settings = Settings(corrected=frozenset([entry.number] * mended))
        if self.updown:
            settings = replace(settings, updown=self.updown)
        deck = check_deck(entry.subject, self.cards(), "example.deck", settings.corrected)
        return ProgramRun(deck, settings, engine)

    def printed(self, run: ProgramRun) -> str:
        for field in run.fields:
            if " ".join(map(str, field.path)).removeprefix("jobs 1 ") == self.path:
                return spell(field.edit, field.value, cdc=run.program == "calib").strip() or "blank"
        return "not printed"


TWO_CASES = "Two cases of 25 points, each read twice."
FOUR_CASES = "Four quarter turns of 25 points, each read once."
CALCULATION = "runs 1 x_sections 1 calculations 1"
STEADY = (100, 203, 299, 402, 500)
STEEPER = (100, 202, 307, 408, 513)

EXAMPLES = {
    "CALIB-E1": Example(
        "Two cases. The second has only the first 15 of the 25 points.",
        lambda: calib(case(1), case(2, without=range(16, 26))),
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
        lambda: decks.read_again((0, 1), (0, -1)),
        "The correlation of point 1, per cent.", "cases 1 pointing points 1 correlation",
    ),
    "CALIB-E5": Example(
        "One case, on a comparator whose axes are 0.0005 radians, or 1'43\", out of square.",
        lambda: calib(case(comparator=replace(decks.USUAL, alpha=5e-4))),
        "The minutes of alpha in the summary.", "summary alpha_minutes",
    ),
    "CALIB-E6": Example(
        "One case of 25 points, with the comparator zeroed on point 1.", decks.zeroed_on_point_1,
        "The number of points in the linear fit.", "cases 1 linear point_count",
    ),
    "CALIB-E7": Example(
        "One case of 25 points, each read once. The middle of the stage is at 125000.",
        lambda: calib(case()),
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
        "Two cases. The second lacks points 1 to 5.", lambda: calib(case(1), case(2, without=range(1, 6))),
        "The final random error in X, in micrometres.", "averages final_nonlinear random_x",
    ),
    "CALIB-E11": Example(
        "Operator 18 measures cases 1 and 3, with 50 pointings each. Case 2 is blank on the header card.",
        lambda: calib(case(1, repeats=2), case(3, repeats=2)),
        "The pointings on the first page of an operator's statistics.", "operators 1 combined count",
    ),
    "CALIB-E12": Example(
        "One case without point 18. Point 1 lies nearest the origin.", lambda: calib(case(without=[18])),
        "The point said to be nearest the origin.", "cases 1 free nearest_point",
    ),
    "CALIB-E13": Example(
        "Two cases. For the second, the plate lay on its other face.",
        lambda: calib(case(1), case(2, mirrored=True)),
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
        "One case, with a 1 in column 5 of the header card.", lambda: decks.one_case_on(plot_option=True),
        "The first correction on the case's own map, in micrometres.", "cases 1 nonlinear map_x 1 1",
    ),
    "CALIB-E17": Example(
        "One case, on a comparator with no error but its least count.",
        lambda: calib(case(comparator=Comparator(scatter=0))),
        "The summary's linear error.", "summary linear_error",
    ),
    "CALIB-E18": Example(
        "One case on an STK with dials, whose readings lie about 1.5 m from zero.", decks.far_from_zero
    ),
    "CALIB-E19": Example(
        "One case on a PSK, with R in column 8 of the header card.",
        lambda: decks.one_case_on(comparator=13, right_stage=True),
    ),
    "CALIB-E20": Example(
        "One case, numbered 2001, on grid 1320.", lambda: calib(case()),
        "What follows GRID AND CASE NUMBER in the summary.", "summary number",
    ),
    "CALIB-E22": Example(
        "One case, with the grid exactly along the axes and read without error.", decks.exactly_square,
        "The standard deviation of the case's scale of Y.", "cases 1 linear sd_scale_y",
    ),
    "CUDS-E1": Example(
        "Every second point of nine, with a slope of 100. Points 1 to 3 gain 198 liters; 2 to 3 gain 103.",
        lambda: cuds(tank((100, 195, 298, 400, 503, 601, 699, 802, 900), option=2)),
        "The sign of point 3.", f"{CALCULATION} points 3 sign",
    ),
    "CUDS-E2": Example(
        "Nine points under option 2, with an instrument factor of 0.5.",
        lambda: cuds(tank((*STEADY, 601, 699, 802, 903), option=2, instrument_factor=0.5)),
        "The first R of the first calculation against R.", "runs 1 r_sections 1 calculations 1 first_x",
    ),
    "CUDS-E3": Example(
        "Two runs of seven points and about 100 liters an inch. Each last step is 60 liters too large.",
        lambda: cuds(tank((*STEADY, 601, 761)), tank((100, 199, 302, 400, 503, 602, 762))),
        "The average slope, in liters an inch.", "x_tests 1 average beta",
    ),
    "CUDS-E4": Example(
        "Four steps of an inch, which miss the slope of 100 by 3, 4, 3 and 2 liters.",
        lambda: cuds(tank(STEADY)),
        "The residual variance.", f"{CALCULATION} residual_variance",
    ),
    "CUDS-E5": Example(
        "Two runs of five points, with slopes of 100 and 103.25.", lambda: cuds(tank(STEADY), tank(STEEPER)),
        f"F, which is held against {F_POINTS[9]}.", "x_tests 1 f_ratio",
    ),
    "CUDS-E6": Example(
        "Six points, of which the fourth repeats the third.",
        lambda: cuds(tank((100, 203, 299, 299, 402, 500), (1, 2, 3, 3, 4, 5))),
        "The residual variance.", f"{CALCULATION} residual_variance",
    ),
    "CUDS-E7": Example(
        "Five points, of which the first has a level of -1.", lambda: cuds(tank(STEADY, (-1, 0, 1, 2, 3))),
        "The converted level of point 1.", "runs 1 points 1 x",
    ),
    "CUDS-E8": Example(
        "Three runs. The first two have an instrument factor.",
        lambda: cuds(tank(STEADY, instrument_factor=0.5), tank(STEEPER, instrument_factor=0.5), tank(STEADY)),
        "F for the runs against R.", "r_tests 1 f_ratio",
    ),
    "CUDS-E9": Example(
        "Two runs of 15 steps, which have 30 degrees of freedom between them, under option 0.",
        lambda: cuds(*(tank([100 * k + k * k % m for k in range(1, 17)], option=0) for m in (7, 11))),
        "The pooled degrees of freedom.", "x_tests 1 df",
    ),
}  # fmt: skip
