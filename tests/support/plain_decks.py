"""Decks as the reports recommend them, for the tests and the benchmarks."""

from dataclasses import replace
from random import Random

from fanfold.harness.calib.checking.simulation import Comparator, measure
from fanfold.harness.calib.deck.cards import Case, Job, known_grid
from fanfold.harness.cuds.checking.generate import even_sections, simulate_filling
from fanfold.harness.cuds.deck.cards import TankRun


def plain_job(cases: int = 4, seed: int = 0, comparator: Comparator | None = None, repeats: int = 5) -> Job:
    """The report's recommended practice: sets of four quarter turns at 11.3 degrees, with close-outs."""
    random = Random(seed)
    comparator = comparator or Comparator(1 - 5e-6, 1 - 22e-6, 5e-5, (1.5, -1.0))
    job = Job(3, 1320, known_grid(1320), (), " 7/17/72", left_handed=True)
    order = [*range(1, 26), 1]
    return replace(
        job,
        cases=[
            Case(
                2000 + k,
                k,
                18 + (k - 1) // 4,
                measure(job, comparator, order, 11.3 + 90 * k, repeats, random),
            )
            for k in range(1, cases + 1)
        ],
    )


def plain_runs(
    runs: int = 3, points: int = 40, sections: int = 2, seed: int = 0, option: int = 1
) -> list[TankRun]:
    random = Random(seed)
    return [
        TankRun(
            f"SYNTHETIC TANK RUN #{number}", simulate_filling(random, points),
            even_sections(points, sections),
            2.3, 9.0, option, month=9, day=number, year=71, x_unit="INCHES", y_unit="LITERS",
            r_unit="PERCEN", r_decimals=1, instrument_factor=0.85,
        )
        for number in range(1, runs + 1)
    ]  # fmt: skip
