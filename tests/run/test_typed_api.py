"""The Python functions give what the commands print, in the shape that their types promise."""

import datetime
import types
import typing
from pathlib import Path

import numpy as np
import pytest
from own_measurements import json_of

from fanfold import apply_result, printout, run_calib, run_cuds
from fanfold.harness.calib.schema import CalibResult
from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.cuds.schema import CudsResult, VolumesResult
from fanfold.harness.errors import InputError
from fanfold.harness.grids.schema import CombineResult, ComparatorResult, CoordinatesResult, TransferResult
from fanfold.harness.plate.schema import PlateResult
from fanfold.harness.scale.schema import ScaleResult
from fanfold.harness.subjects import PROGRAMS

EXAMPLES = Path(__file__).parents[2] / "examples"
POINTINGS, GRID, TANK = (EXAMPLES / name for name in ("pointings.csv", "pointings-grid.csv", "tank.csv"))
SECTIONS = [(0, 58), (62, 200)]


def mismatch(value, kind, path="result"):
    """Return the first path at which a value is not of the type `kind`, or None. Keys must match exactly."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if typing.is_typeddict(kind):
        hints = typing.get_type_hints(kind)
        wrong_keys = (value.keys() - hints.keys()) | (kind.__required_keys__ - value.keys())
        if wrong_keys:
            return f"{path}: {wrong_keys}"
        found = (mismatch(item, hints[key], f"{path}.{key}") for key, item in value.items())
    elif origin in (list, dict) and type(value) is origin:
        items = value.values() if origin is dict else value
        found = (mismatch(item, arguments[-1], f"{path}[]") for item in items)
    elif origin in (typing.Union, types.UnionType):
        return path if all(mismatch(value, member, path) for member in arguments) else None
    elif origin is typing.Literal:
        return None if value in arguments else path
    else:
        return None if type(value) is kind else path
    return next(filter(None, found), None)


def test_the_check_of_types_can_fail():
    result = run_cuds(TANK)
    assert mismatch(result | {"more": 1}, CudsResult) == "result: {'more'}"
    result["runs"][1]["points"][2]["x"] = None
    assert mismatch(result, CudsResult) == "result.runs[].points[].x"


def test_calib_and_apply_match_the_commands_and_their_types(cli, tmp_path):
    result, saved = run_calib(POINTINGS, grid=GRID, corrected=True), tmp_path / "result.json"
    done = cli("run", "calib", POINTINGS, "--grid", GRID, "--corrected", "--json")
    assert result == json_of(done) and mismatch(result, CalibResult) is None
    saved.write_text(done.stdout)
    applied = apply_result(saved, EXAMPLES / "photo-points.csv")
    assert applied == json_of(cli("apply", saved, EXAMPLES / "photo-points.csv", "--json"))
    assert mismatch(applied, CoordinatesResult) is None
    pairs = apply_result(result, [(row["x"], row["y"]) for row in applied["rows"]])
    assert [row["y_corrected"] for row in pairs["rows"]] == [row["y_corrected"] for row in applied["rows"]]


def test_cuds_and_apply_match_the_commands_and_their_types(cli):
    result = run_cuds(str(TANK), sections=SECTIONS)
    assert result == json_of(cli("run", "cuds", TANK, "--sections", "0:58,62:200", "--json"))
    assert mismatch(result, CudsResult) is None
    applied = apply_result(result, EXAMPLES / "tank-levels.csv", run=2)
    assert mismatch(applied, VolumesResult) is None
    levels = apply_result(result, np.array([row["reading"] for row in applied["rows"]]), run=2)
    assert [row["volume"] for row in levels["rows"]] == [row["volume"] for row in applied["rows"]]


@pytest.mark.parametrize(("program", "count"), [("calib", 6), ("cuds", 16)])
def test_synthetic_decks_match_the_types(cli, tmp_path, program, count):
    run, kind = {"calib": (run_calib, CalibResult), "cuds": (run_cuds, CudsResult)}[program]
    for index in range(count):
        (tmp_path / "d").write_text(synthetic_deck(PROGRAMS[program], 7, index).text())
        assert mismatch(run(tmp_path / "d", corrected=bool(index % 2)), kind) is None
        assert cli("run", program, tmp_path / "d", "--summary").exit_code == 0


def test_the_printout_is_the_commands(cli):
    text = printout("cuds", TANK, asa=True, date=datetime.datetime(1973, 3, 16, 8, 13), title="8.3-H")
    assert text == cli("run", "cuds", TANK, "--asa", "--date", "1973-03-16T08:13", "--title", "8.3-H").stdout
    assert "8.3-H RUN 1" in text


def test_bad_arguments():
    with pytest.raises(TypeError, match="no option 'grid'"):
        run_cuds(TANK, grid=1320)
    with pytest.raises(InputError, match="unit: 'cm' is not one of"):
        run_calib(POINTINGS, unit="cm")
    with pytest.raises(InputError, match="updown: 0 is not in the range"):
        run_calib(POINTINGS, updown=0)
    result = run_cuds(TANK)
    for values in ([], [(1, 2)], [[1], [2, 3]], 5):
        with pytest.raises(InputError, match="values: give a file name"):
            apply_result(result, values)
    with pytest.raises(InputError, match="values, row 2: reading 'nan' is not a number"):
        apply_result(result, [1, float("nan")])


@pytest.mark.parametrize(
    ("command", "kind"),
    [
        ("scale scale.csv --end 210 --interval 1:2", ScaleResult),
        ("plate plate-synthetic.csv", PlateResult),
        ("comparator comparator.csv --grid 1320", ComparatorResult),
        ("transfer transfer.csv --master comparator.csv --grid 1320", TransferResult),
        ("combine combine.csv", CombineResult),
    ],
)
def test_the_methods_results_match_their_types(cli, monkeypatch, command, kind):
    monkeypatch.chdir(EXAMPLES)
    assert mismatch(json_of(cli("run", *command.split(), "--json")), kind) is None
