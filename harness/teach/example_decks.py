"""Small synthetic decks, from which the errata's examples are made."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import Any

from ..calib.deck import Case, GridPoint, Job, Pointing, known_grid, punch_calib
from ..calib.generate import Comparator, measure
from ..cuds.deck import Reading, TankRun, punch_cuds
from ..cuds.generate import CHI_SQUARE, F_POINTS

MANN = Job(3, 1320, known_grid(1320), (), "SIMULATE")
USUAL = Comparator(1 - 5e-6, 1 - 22e-6, 5e-5, (1.5, -1.0))


def case(
    order: int = 1, *, without: Sequence[int] = (), repeats: int = 1, comparator: Comparator = USUAL,
    job: Job = MANN, mirrored: bool = False,
) -> Case:  # fmt: skip
    """Case `order` of a set of quarter turns, by operator 18."""
    points = [point for point in range(1, 26) if point not in without]
    degrees = 11.3 + 90 * (order - 1)
    pointings = measure(job, comparator, points, degrees, repeats, Random(order), mirrored=mirrored)
    return Case(2000 + order, order, 18, pointings)


def calib(*cases: Case, job: Job = MANN) -> list[str]:
    return punch_calib([replace(job, cases=cases)])


def quarter_turns(count: int, **options: Any) -> list[str]:
    return calib(*(case(order, **options) for order in range(1, count + 1)))


def read_again(*steps: tuple[int, int]) -> list[str]:
    """One case, with more pointings on point 1, each this far from the first."""
    plain = case()
    first, *others = plain.pointings
    again = [replace(first, x=first.x + dx, y=first.y + dy) for dx, dy in steps]
    return calib(replace(plain, pointings=[first, *again, *others]))


def zeroed_on_point_1() -> list[str]:
    plain = case()
    origin = plain.pointings[0]
    moved = [replace(at, x=at.x - origin.x, y=at.y - origin.y) for at in plain.pointings]
    return calib(replace(plain, pointings=moved))


def one_case_on(**header: Any) -> list[str]:
    job = replace(MANN, **header)
    return calib(case(job=job), job=job)


def far_from_zero() -> list[str]:
    job = replace(MANN, comparator=11, dial=True)
    plain = case(job=job)
    dialled = [replace(at, dial_x=int(at.x) % 10, dial_y=int(at.y) % 10) for at in plain.pointings]
    return calib(replace(plain, number=201, pointings=dialled), job=job)


def exactly_square() -> list[str]:
    pitch = 31_250  # 1/32 m, so that every sum is exact.
    grid = [GridPoint(k + 1, pitch * (k % 5 - 2), pitch * (k // 5 - 2)) for k in range(25)]
    pointings = [Pointing(at.point, at.x + 4 * pitch, at.y + 4 * pitch) for at in grid]
    return calib(
        Case(2001, 1, 18, pointings), job=replace(MANN, grid=1, grid_points=grid, grid_on_cards=True)
    )


def tank(volumes: Sequence[float], levels: Sequence[float] = (), **options: Any) -> TankRun:
    """One section. The levels are 1, 2, 3 and so on unless given."""
    readings = [
        Reading(k + 1, volume - (volumes[k - 1] if k else 0), levels[k] if levels else k + 1)
        for k, volume in enumerate(volumes)
    ]
    run = TankRun(
        "SYNTHETIC TANK", readings, [(1, len(readings))], 2.3, 3.5, x_unit="INCHES", y_unit="LITERS"
    )
    return replace(run, **options)


def cuds(*runs: TankRun) -> list[str]:
    return punch_cuds(CHI_SQUARE, F_POINTS, runs)
