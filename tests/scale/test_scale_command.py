"""`fanfold run scale`."""

import json
import re
from pathlib import Path

import pytest

from fanfold.port.scale.inverse import inverse_table

EXAMPLES = Path(__file__).parents[2] / "examples"
SIMPLE = (EXAMPLES / "scale.csv", "--end", 221, "--end-variance", 117)
CROSS = ("--cross", f"0:2={EXAMPLES / 'scale-cross.csv'}")


def test_json_has_the_reports_example(cli):
    done = cli("run", "scale", *SIMPLE, *CROSS, "--interval", "1:3", "--interval", "2/5:2.6", "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, done.stderr, result["kind"]) == (0, "", "scale")
    rows = result["graduations"]
    assert [row["position"] for row in rows] == [0, 0.2, 0.4, 0.6, 0.8, 1, 2, 2.2, 2.4, 2.6, 2.8, 3, 4]
    assert [rows[k]["deviation"] for k in (0, 5, 6, 11, 12)] == pytest.approx([0, 60, 146.2, 209.8, 221])
    assert [round(value) for value in result["covariance"][5]][5:7] == [15, 17]
    assert [row["sd"] ** 2 for row in rows] == pytest.approx([result["covariance"][k][k] for k in range(13)])
    assert [(fit["divisions"], fit["df"]) for fit in result["calibrations"]] == [(None, 3), ([0, 2], 17)]
    main, sub = result["intervals"]
    assert (main["deviation"], round(main["sd"] ** 2)) == (pytest.approx(149.8), 15 + 74 - 2 * 23)
    assert sub["deviation"] == pytest.approx(rows[9]["deviation"] - rows[2]["deviation"])


def test_the_first_graduation_has_its_own_options(cli):
    options = ("--start", -5, "--start-variance", 40, "--ends-covariance", 20, "--json")
    result = json.loads(cli("run", "scale", *SIMPLE, *options).stdout)
    assert result["graduations"][2]["deviation"] == pytest.approx(146.2 - 5 / 2)
    assert result["covariance"][0] == pytest.approx([40, 35, 30, 25, 20])


def test_the_view_shows_graduations_and_intervals(cli):
    shown = cli("run", "scale", *SIMPLE, *CROSS, "--interval", "1:3").stdout
    assert re.search(r"^2 +146\.20 +6\.01$", shown, re.M)
    assert re.search(r"^1 to 3 +2 +149\.80 +6\.56$", shown, re.M)


def test_an_unknown_uncertainty_is_null_or_said_so(cli, tmp_path):
    file = tmp_path / "halves.csv"
    file.write_text("i,j,b (um)\n0,1,3\n1,2,1\n")
    done = cli("run", "scale", file, "--end", 10, "--json")
    result = json.loads(done.stdout)
    assert [row["sd"] for row in result["graduations"]] == [0, None, 0]
    assert result["units"]["deviation"] == "um"
    assert "no degrees of freedom" in done.stderr
    assert re.search(r"^1 +6\.0+ +unknown$", cli("run", "scale", file, "--end", 10).stdout, re.M)


@pytest.mark.parametrize("columns", [12, 80, 160])
def test_a_wide_inverse_table_loses_no_digit(cli, columns):
    shown = cli("run", "scale", "--inverse", "cross:10", columns=columns).stdout
    assert max(map(len, shown.splitlines())) <= columns
    table = inverse_table(10, cross=True)
    cells = [cell for row in (*table.rows, table.column_sums) for cell in row]
    assert shown.count("9") == "".join(map(str, cells)).count("9") + sum(
        name.count("9") * (1 + shown.count("Elements")) for name in table.unknowns
    )


def test_an_inverse_table_as_json(cli):
    result = json.loads(cli("run", "scale", "--inverse", "simple:4", "--json").stdout)
    assert (result["divisor"], result["rows"][3]) == (20, [0, -2, -3, 7, 2, 1])
    assert result["column_sums"][-1] == 15


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "FILE"),
        (SIMPLE[:1], "--end"),
        ((*SIMPLE, "--start", "nan"), "not a finite number"),
        ((*SIMPLE, "--cross", "0-2=x.csv"), "K:L=FILE"),
        ((*SIMPLE, *CROSS, *CROSS), "given twice"),
        ((*SIMPLE, "--interval", "1/0:2"), "FROM:TO"),
        ((*SIMPLE, "--interval", "0.4:2"), "at 0.4; the nearest are 0 and 1"),
        (("--inverse", "simple:1"), "simple:N"),
        (("--inverse", "simple:4", "--start", 0), "size alone"),
    ],
)
def test_bad_usage(cli, arguments, message):
    done = cli("run", "scale", *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize(
    ("row", "message"), [("3,4,-75", "row 8: repeats row 5"), ("4,2,-75", "row 8: comparison 4/2 must have")]
)
def test_a_bad_row_is_named(cli, tmp_path, row, message):
    file = tmp_path / "scale.csv"
    file.write_text(SIMPLE[0].read_text().replace("2,4,-75", row))
    done = cli("run", "scale", file, "--end", 221)
    assert done.exit_code == 2
    assert f"{file}, {message}" in done.stderr
