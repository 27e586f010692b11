"""`plate` against SciPy, and against itself at ten times the size."""

import tempfile
from pathlib import Path

import numpy as np

from fanfold.port.plate.calibration import PlateCalibration, calibrate_plate
from tests.support.plate_peer import as_vector, solve, synthetic_plate
from tools.bench.measure import FANFOLD, Figure, allocated_mb, best_of, run_command


def measure() -> list[Figure]:
    return [*_against_scipy(400, target=15), *_against_scipy(2000, target=200), *_growth()]


def _against_scipy(points: int, target: int) -> list[Figure]:
    """Both sides give every standard deviation. SciPy is handed our initial estimates for nothing."""
    plate = synthetic_plate(points)

    def ours() -> PlateCalibration:
        return calibrate_plate(*plate.columns, origin=0, axis=1)

    result = ours()
    start, estimate, sd = map(as_vector, (result.history[0], result.estimate, result.sd))
    peer_estimate, peer_sd = solve(plate, start, dense_inverse=False)
    if (abs(peer_estimate - estimate) > sd / 100).any() or not np.allclose(peer_sd, sd, rtol=1e-4, atol=0):
        raise RuntimeError(f"plate and SciPy disagree at {points} points, so their times cannot be compared")
    seconds, peak = best_of(ours, 50), allocated_mb(ours)
    ratios = {
        "least_squares, dense inverse": best_of(lambda: solve(plate, start), 3) / seconds,
        "least_squares, sparse LU": best_of(lambda: solve(plate, start, dense_inverse=False), 3) / seconds,
    }
    return [
        Figure(f"plate, {points:,} points: speed", peer, ratio, f"at least {target}x", ratio >= target, peak)
        for peer, ratio in ratios.items()
    ]


def _growth() -> list[Figure]:
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        files = [synthetic_plate(n).save(Path(folder, f"{n}.csv")) for n in (10_000, 100_000)]
        for options in ([], ["--json"]):
            small, large = (run_command([*FANFOLD, "run", "plate", file, *options]) for file in files)
            work = " ".join(["run plate", *options]) + ", 100,000 points"
            time, memory, peak = large.seconds / small.seconds, large.peak_mb / small.peak_mb, large.peak_mb
            fits = memory <= 12 and peak < 500
            figures += [
                Figure(f"{work}: time", "10,000 points", time, "at most 12x", time <= 12, peak),
                Figure(f"{work}: memory", "10,000 points", memory, "at most 12x, 500 MB", fits, peak),
            ]
    return figures
