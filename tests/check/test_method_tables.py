"""`check METHOD` as a command: placeholders, a user's own tables, saved failures and refusals."""

import json
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import grid_peers
import method_peers
import pytest

from fanfold.harness.check.methods.target import MethodTarget
from fanfold.harness.check.model import Plan
from fanfold.harness.check.running import campaign, saving
from fanfold.harness.subjects import METHODS

EXAMPLES = Path(__file__).parents[2] / "examples"
PYTHON = shlex.quote(sys.executable)
RUN = f"{PYTHON} -m fanfold run"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check_own_table(name, file, *options, function=None):
    function = function or getattr(method_peers, name, None) or getattr(grid_peers, name)
    target = MethodTarget(METHODS[name], name)
    return campaign.run_check(
        Plan(target, files=[Path(file)], options=options, complete=True, function=function)
    )


@pytest.mark.parametrize(("name", "examples"), [("scale", 2), ("transfer", 0)])
def test_our_own_command_is_a_right_rewrite(cli, name, examples):
    done = cli(
        "check",
        name,
        "--command",
        f"{RUN} {name} {{deck}} {{options}} --json",
        "--decks=1",
        "--complete",
        "--json",
    )
    result = json.loads(done.stdout)
    assert (done.exit_code, result["reference"], len(result["decks"])) == (0, "numpy", examples + 1)
    assert result["compared"] == result["due"]
    assert result["unchecked"] == result["unknown"] == []


def test_a_rewrite_that_takes_no_options_gets_tables_that_need_none(cli):
    done = cli("check", "combine", "--command", f"{RUN} combine {{deck}} --json", "--decks", 2, columns=300)
    assert done.exit_code == 0
    assert "made for no options, and no other options were checked" in done.stdout
    assert "The widest tolerances used: a coordinate 0.00" in done.stdout


@pytest.mark.parametrize(
    ("name", "words", "count"),
    [("scale", ["--end", "0"], 5), ("plate", [], 4), ("comparator", ["--grid", "1320"], 5)],
)
def test_the_options_of_such_tables_are_always_the_same(name, words, count):
    target = MethodTarget(METHODS[name], name)
    plan = Plan(target, ["rewrite", "{deck}"], decks=4)
    assert [target.make_input(plan, source).options(Path("a.csv")) for source in target.sources(plan)] == [
        words
    ] * count


@pytest.mark.parametrize("name", METHODS)
def test_a_table_as_saved_is_read_back_as_it_was(name, tmp_path):
    target = MethodTarget(METHODS[name], name)
    for index in (1, 3, 5) if name in ("comparator", "transfer") else range(6):
        table_input, path = target.make_input(Plan(target), index), tmp_path / f"a b {index}.csv"
        for ending, data in {".csv": table_input.data(), **table_input.extra_files()}.items():
            path.with_suffix(ending).write_bytes(data)
        again = target.make_input(Plan(target, files=[path]), path)
        assert again.parsed() | {"units": None} == table_input.parsed() | {"units": None}


@pytest.mark.parametrize("name", METHODS)
def test_a_table_in_memory_gives_the_result_that_run_gives_for_its_files(cli, name):
    target = MethodTarget(METHODS[name], name)
    table_input, path = target.make_input(Plan(target), 3), Path("table.csv")
    for ending, data in {".csv": table_input.data(), **table_input.extra_files()}.items():
        path.with_suffix(ending).write_bytes(data)
    comparison = table_input.judge(cli("run", name, path, *table_input.options(path), "--json").stdout_bytes)
    assert comparison.differences == [] and comparison.verdict().compared == comparison.verdict().total > 0


def test_a_failure_is_shrunk_and_saved_and_fails_again(cli, monkeypatch):
    shrink = saving.shrink
    monkeypatch.setattr(saving, "shrink", lambda failing, still_fails, _: shrink(failing, still_fails, 4))
    Path("lazy.py").write_text(
        "import json, sys\ngiven = json.load(open(sys.argv[1]))\n"
        "print(json.dumps({'calibrations': [{'df': 3}] * (1 + len(given['cross']))}))"
    )
    done = cli(
        "check", "scale", "--command", f"{PYTHON} lazy.py {{json}}", "--decks=0", "--json", "--junit=j.xml"
    )
    result = json.loads(done.stdout)
    assert [item["verdict"] for item in result["decks"]] == ["passed", "differs"]
    assert len(list(ElementTree.parse("j.xml").iter("failure"))) == 1
    assert result["saved"]["cards"] < 9 + 34
    again = cli(*shlex.split(result["saved"]["repeat"])[1:], "--json")
    assert (again.exit_code, json.loads(again.stdout)["stage"]) == (1, "variance")


def test_a_users_table_is_handed_over_as_it_is_and_parsed_in_micrometres():
    table, grid = EXAMPLES / "pointings.csv", str(EXAMPLES / "pointings-grid.csv")
    target = MethodTarget(METHODS["comparator"], "comparator")
    table_input = target.make_input(Plan(target, files=[table], options=["--grid", grid]), table)
    assert (table_input.data(), table_input.options(Path("x.csv"))) == (table.read_bytes(), ["--grid", grid])
    assert table_input.parsed()["rows"][0] == {
        "operator": "Ada",
        "case": 1,
        "point": "A1",
        "x": 51819,
        "y": 12370,
    }
    assert check_own_table("comparator", table, "--grid", grid).passed


def test_a_cross_calibration_in_another_unit_is_converted(cli):
    head, *rows = (line for line in (EXAMPLES / "scale-cross.csv").read_text().splitlines() if line[0] != "#")
    cells = [row.rsplit(",", 1) for row in rows]
    Path("cross.csv").write_text("\n".join(["i,j,b (um)", *(f"{ij},{float(b) / 1000}" for ij, b in cells)]))
    Path("main.csv").write_text((EXAMPLES / "scale.csv").read_text().replace(head, "i,j,b (nm)"))
    options = "--end", "221", "--cross", "0:2=cross.csv"
    ours = json.loads(cli("run", "scale", "main.csv", *options, "--json").stdout)
    assert check_own_table("scale", "main.csv", *options, function=lambda given: ours).passed
    assert check_own_table("scale", "main.csv", *options).passed


def test_a_table_far_from_the_origin_keeps_its_tolerances():
    head, *rows = (line for line in (EXAMPLES / "combine.csv").read_text().splitlines() if line[0] != "#")
    cells = [row.split(",") for row in rows]
    Path("far.csv").write_text(
        "\n".join([head, *(f"{s},{p},{float(x) + 1e9:.2f},{y}" for s, p, x, y in cells)])
    )

    def off(given):
        return {"points": [{"x": item["x"] + 0.01} for item in method_peers.combine(given)["points"]]}

    assert check_own_table("combine", "far.csv").passed
    assert any(
        item.size
        for item in check_own_table("combine", "far.csv", function=off).inputs[0].comparison.differences
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("scale --deck SCALE", "Missing option '--end'"),
        ("scale --deck SCALE --options '--end 1 --out x'", "and --out is not one of them"),
        ("scale --deck SCALE --options '--end 1 --help'", "No such option"),
        ("scale --deck SCALE --options '--inverse simple:4'", "--inverse depends on the size alone"),
        ("scale --deck SCALE --options '--end \"1'", "--options: no closing quotation"),
        ("scale --options '--end 1'", "--options goes with --deck"),
        ("plate --deck SCALE", "scale.csv: no header row"),
        ("plate --deck absent.csv", "absent.csv: no such file"),
        ("plate --deck .", "this is a folder"),
        ("plate --corrected", "--corrected is for CALIB and CUDS"),
        ("plate --cases 2", "--cases is for CALIB"),
        ("transfer", "transfer needs more than one table; add {options} or {json}"),
    ],
)
def test_bad_input_is_refused(cli, words, message):
    words = shlex.split(words.replace("SCALE", shlex.quote(str(EXAMPLES / "scale.csv"))))
    done = cli("check", *words, "--command", f"{PYTHON} {{deck}}")
    assert (done.exit_code, message in done.stderr) == (2, True), done.stderr


def test_a_method_has_no_second_engine_to_check(cli):
    done = cli("check", "plate", "--decks", 1)
    assert (done.exit_code, "without --command" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("name", "table", "options"),
    [("cuds", "tank.csv", "--every 2"), ("calib", "comparator.csv", "--grid 1320")],
)
def test_a_programs_table_becomes_its_deck(cli, monkeypatch, name, table, options):
    monkeypatch.setattr(saving, "shrink", lambda failing, *_: failing)
    cli("run", name, EXAMPLES / table, *shlex.split(options), "--save-deck", "made.deck")
    Path("same.py").write_text("import sys\nsys.exit(open(sys.argv[1]).read() != open('made.deck').read())")
    done = cli(
        "check",
        name,
        "--deck",
        EXAMPLES / table,
        "--options",
        options,
        "--command",
        f"{PYTHON} same.py {{deck}}",
        "--json",
    )
    assert json.loads(done.stdout)["decks"][0]["message"] == "it printed nothing"


def test_the_examples_are_the_reports():
    def example(name):
        target = MethodTarget(METHODS[name], name)
        plan = Plan(target, decks=0)
        return target.make_input(plan, target.sources(plan)[-1])

    rows = example("comparator").parsed()["rows"]
    assert (len(rows), len({row["point"] for row in rows})) == (146, 25)
    assert rows[0] == {"operator": 1, "case": 2, "point": 1, "x": 240140, "y": 213261}
    assert example("combine").options(Path("a.csv"))[1::2] == ["Mann=0.09", "PSK=0.09"]
    assert [len(item["residuals"]) for item in example("scale").result["calibrations"]] == [9, 34]


def test_an_exported_vector_stands_alone(cli, monkeypatch):
    assert cli("check", "transfer", "--decks", 1, "--export", "vectors").exit_code == 0
    monkeypatch.chdir("vectors")
    vector = json.loads(Path("synthetic-0-0.json").read_text())
    again = json.loads(cli("run", "transfer", vector["files"][0], *vector["options"], "--json").stdout)
    assert again["points"] == vector["expected"]["points"]
    error = grid_peers.transfer(vector["input"])["points"][0]["x"] - again["points"][0]["x"]
    assert abs(error) < vector["tolerance"]["points"][0]["x"] < 0.01
    assert vector["keys"]["points[].x"] == {"stage": "final mean", "unit": "um"}
    assert any("the corrected x at" in row["name"] for group in vector["sums"] for row in group["rows"])


def test_the_fixture_takes_a_method(fanfold_check):
    def wrong(given):
        return {"points": [item | {"y": -item["y"]} for item in method_peers.plate(given)["points"]]}

    fanfold_check("plate", method_peers.plate, decks=2, complete=True)
    with pytest.raises(pytest.fail.Exception, match="the earliest stage that diverges is solution"):
        fanfold_check("plate", wrong, decks=1)


def test_a_point_is_found_and_named_by_its_label():
    target = MethodTarget(METHODS["plate"], "plate")
    table_input = target.make_input(Plan(target), 3)
    points = [
        {"point": item["point"], "x": item["x"] + (item["point"] == "P2")}
        for item in table_input.result["points"]
    ]
    (found,) = table_input.judge(json.dumps({"points": points[::-1]}).encode()).differences
    assert found.meaning.endswith("point P2, x")
