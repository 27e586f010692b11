"""What the plots draw, read back from their artists."""

import json
from pathlib import Path

import numpy as np
import pytest
from plate_peer import synthetic_plate

from fanfold.harness import scale
from fanfold.harness.cuds.plots import sample_of
from fanfold.harness.grids.plots import combine_plots
from fanfold.harness.plate.plots import residual_series
from fanfold.harness.plate.result import load_plate, solve_plate
from fanfold.harness.run.loading import load_deck
from fanfold.harness.run.report_folder import pictures
from fanfold.harness.subjects import PROGRAMS, SUBJECTS
from fanfold.harness.writing.plots import house_style, number_array
from fanfold.harness.writing.plots.lattice import neighbours, square_reseau
from fanfold.harness.writing.plots.maps import ErrorSeries, ellipse_outlines, residual_figure, sample_arrows
from fanfold.port.layout import turned

EXAMPLES = Path(__file__).parents[2] / "examples"
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def styled():
    with house_style():
        yield


@pytest.fixture
def result(cli, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    return lambda command: json.loads(cli("run", *command.split(), "--json").stdout)


def drawn_per_unit(axes):
    """Return the magnification as a reader finds it: the scale bar's length over the number beside it."""
    bar = next(line for line in axes.lines if line.get_marker() == "|")
    label = next(text.get_text() for text in axes.texts if "drawn" in text.get_text())
    return np.ptp(bar.get_xdata()) / float(label.split()[0].strip(","))


def grid(across, down, pitch=(5000, 5000)):
    return np.array([(i * pitch[0], j * pitch[1]) for i in range(across) for j in range(down)], float)


def test_an_ellipse_holds_95_percent():
    covariance = np.array([[4.0, -1.5], [-1.5, 1.0]])
    (outline,) = ellipse_outlines(covariance[None])
    chi_squared = np.einsum("ki,ij,kj->k", outline, np.linalg.inv(covariance), outline)
    assert chi_squared == pytest.approx(5.991, abs=0.0005)  # From a table, for 2 degrees of freedom.


def test_a_negative_or_unknown_variance_has_no_ellipse():
    assert np.isnan(ellipse_outlines(np.array([[[-1, 0], [0, 1]], [[np.nan, 0], [0, 1]]]))).all()


def test_an_arrow_read_against_the_scale_bar_is_the_residual():
    positions, errors = grid(2, 2), np.array([(0.3, 0), (0, -0.7), (0.1, 0.1), (np.nan, np.nan)])
    (axes,) = residual_figure({"": [ErrorSeries("a", positions, errors)]}, positions).axes
    (arrows,) = axes.collections
    assert np.column_stack([arrows.U, arrows.V]) / drawn_per_unit(axes) == pytest.approx(errors[:3])


def test_a_reseau_read_against_the_scale_bar_is_the_set(result):
    run_result = result("combine combine.csv")
    mean = number_array(run_result["points"], "x", "y")
    (axes,) = list(combine_plots(run_result))[-1].figure.axes
    drawn = [line.get_xydata() for line in axes.lines if line.get_marker() == "."][:3]
    for fitted_set, xy in zip(run_result["sets"], drawn, strict=True):
        assert (xy - mean) / drawn_per_unit(axes) == pytest.approx(
            number_array(fitted_set["points"], "x", "y") - mean
        )


def test_a_blunder_points_its_own_way_on_the_plate(tmp_path):
    plate = synthetic_plate(30)
    plate.x[30 + 7] += 0.01  # Along the machine's x, with the plate turned a quarter: along its own -y.
    readings = load_plate({"file": plate.save(tmp_path / "plate.csv"), "origin": "0", "axis": "1"})
    series = residual_series(solve_plate(readings))
    x, y = series[1].errors[7]
    assert y < -0.005 and abs(x) < 0.1 * abs(y)


def test_thinning_keeps_the_longest_arrow_and_every_corner():
    positions = grid(100, 100)
    errors = np.ones_like(positions)
    errors[4321] = 50
    first, second = sample_arrows(
        [ErrorSeries("a", positions[:4000], errors[:4000]), ErrorSeries("b", positions[4000:], errors[4000:])]
    )
    shown = np.vstack([first.positions, second.positions])
    assert len(shown) <= 420 and second.positions[second.errors[:, 0] == 50].tolist() == [
        positions[4321].tolist()
    ]
    assert (np.ptp(shown, axis=0) > 0.9 * np.ptp(positions, axis=0)).all()


@pytest.mark.parametrize("angle", [0, 0.2, np.pi / 4, 2])
@pytest.mark.parametrize("pitch", [(5000, 5000), (5000, 15000)])
def test_neighbours_are_joined_at_any_angle(angle, pitch):
    pairs = neighbours(turned(grid(4, 6, pitch), angle))
    assert sorted(abs(pairs[:, 0] - pairs[:, 1])) == [1] * 20 + [6] * 18


def test_a_square_reseau_keeps_the_grids_error_of_scale():
    ideal = turned(grid(5, 5) - 10000, 0.3)
    square, pitch = square_reseau(ideal * (1 + 2e-5))
    assert pitch == 5000 and square == pytest.approx(ideal, abs=1e-6)
    assert square_reseau(grid(5, 5, (5000, 7000))) is None


def test_a_scale_has_bars_of_two_deviations(result):
    run_result = result("scale scale.csv --end 221 --end-variance 117")
    (plot,) = scale.SUBJECT.plots.plots(run_result)
    bars = np.array(plot.figure.axes[0].collections[0].get_segments())[:, :, 1]
    assert bars == pytest.approx(
        number_array(run_result["graduations"], "deviation", "sd") @ [(1, 1), (-2, 2)]
    )


def test_a_tank_shows_the_flags_of_its_printout(result):
    run_result = result("cuds figure9.deck")
    plot = next(
        PROGRAMS["cuds"].plots.plots(
            run_result, load_deck(PROGRAMS["cuds"], EXAMPLES / "figure9.deck", frozenset())
        )
    )
    steps = [
        step
        for section in run_result["runs"][0]["x_sections"]
        for step in section["calculations"][0]["points"]
    ]
    for flag, marker in (("SUSPECT", "^"), ("MAVERICK", "D")):
        (marks,) = (line for line in plot.figure.axes[2].lines if line.get_marker() == marker)
        flagged = [[step["x"], step["ratio"]] for step in steps if step["flag"] == flag]
        assert flagged and marks.get_xydata().tolist() == flagged


def test_a_deleted_step_keeps_the_ratio_that_condemned_it():
    def fit(increment, *ratios):
        return {"increment": increment, "start": 1, "points": [{"point": k, "ratio": r} for k, r in ratios]}

    fits = [fit(1, (2, 1), (3, 2), (4, 9)), fit(1, (2, 1), (3, 5)), fit(1, (2, 1)), fit(2, (3, 1))]
    section = sample_of({"calculations": fits})
    assert section.fit is fits[2]
    assert section.deleted == [{"point": 3, "ratio": 5}, {"point": 4, "ratio": 9}]


def spoiled(value, keys):
    if isinstance(value, list):
        return [spoiled(item, keys) for item in value]
    if isinstance(value, dict):
        return {key: keys[key] if key in keys else spoiled(item, keys) for key, item in value.items()}
    return value


@pytest.mark.parametrize(
    ("command", "keys", "count"),
    [
        ("calib figure6.deck", {"vx": None, "vy": None}, 1),
        ("calib figure6.deck", {"x": None}, 0),
        ("cuds figure9.deck", {"ratio": None, "alpha": None, "beta": None}, 1),
        ("scale scale.csv --end 1", {"sd": None}, 1),
        ("plate plate-synthetic.csv", {"sd_x": None, "correlation": None}, 2),
        ("comparator comparator.csv --grid 1320", {"covariance": [[-1, 0], [0, -1]], "polynomial": None}, 2),
    ],
)
def test_missing_values_leave_gaps(result, command, keys, count):
    deck = load_deck(PROGRAMS["cuds"], EXAMPLES / "figure9.deck", frozenset()) if "cuds" in command else None
    subject = next(subject for subject in SUBJECTS if command.split()[0] in subject.commands)
    assert len(pictures(subject, spoiled(result(command), keys), deck)) == count


def test_the_points_that_are_crossed_out_are_those_that_the_line_lost(cli, tmp_path):
    rows = "".join(f"{x},{100 * x + x % 2 - 30 * (x == 1) + 20 * (x == 21)}\n" for x in range(1, 22))
    (tmp_path / "t.csv").write_text(f"level,volume\n{rows}")
    run = json.loads(cli("run", "cuds", tmp_path / "t.csv", "--json").stdout)["runs"][0]
    sample = sample_of(run["x_sections"][0])
    assert [(step["point"], step["x"], step["y"]) for step in sample.deleted] == [(1, 1, 71), (21, 21, 2121)]


def test_panels_that_are_compared_have_one_magnification():
    positions = np.array([(0.0, 0.0), (1e5, 1e5)])
    stages = {
        name: [ErrorSeries("", positions, np.full((2, 2), size))]
        for name, size in (("before", 10), ("after", 1))
    }
    before, after = (axes.collections[0].U for axes in residual_figure(stages, positions).axes)
    assert before.tolist() == pytest.approx((10 * after).tolist())
