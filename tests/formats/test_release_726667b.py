"""What users stored with commit 726667b still opens. The files in `726667b/` are never made again."""

import json
import runpy
import shutil
from pathlib import Path

import pytest
from json_keys import keys

STORED = Path(__file__).parent / "726667b"
EXAMPLES = Path(__file__).parents[2] / "examples"
# The command that made each stored result. A word that starts with @ or + names an example or a stored file.
COMMANDS = {
    "calib": "run calib @pointings.csv --grid @pointings-grid.csv",
    "cuds": "run cuds @tank.csv --sections 0:58,62:160",
    "scale": "run scale @scale.csv --end 221",
    "scale-inverse": "run scale --inverse simple:4",
    "plate": "run plate @plate-synthetic.csv",
    "comparator": "run comparator @comparator.csv --grid 1320",
    "transfer": "run transfer @transfer.csv --master @comparator.csv --grid 1320",
    "combine": "run combine @combine.csv",
    "coordinates": "apply +calib.json +coordinates.csv",
    "volumes": "apply +cuds.json +levels.csv",
    "diff": "diff +expected.txt +actual.txt --rules +rules.toml",
    "check": "check cuds --deck @figure9.deck",
    "verify": "verify cuds-figure9",
}
FOLDERS = {"@": EXAMPLES, "+": STORED}


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def arguments(command):
    return [FOLDERS[word[0]] / word[1:] if word[0] in FOLDERS else word for word in command.split()]


@pytest.mark.parametrize(
    "kind",
    [
        pytest.param(kind, marks=pytest.mark.fortran) if kind in ("check", "verify") else kind
        for kind in COMMANDS
    ],
)
def test_a_command_still_gives_every_key_of_its_stored_result(cli, kind):
    today = json.loads(cli(*arguments(COMMANDS[kind]), "--json").stdout)
    assert keys(read_json(STORED / f"{kind}.json")) - keys(today) == set()


@pytest.mark.parametrize(
    ("kind", "values"), [("calib", "coordinates"), ("comparator", "coordinates"), ("cuds", "levels")]
)
def test_a_stored_result_applies_as_it_did(cli, kind, values):
    done = cli("apply", STORED / f"{kind}.json", STORED / f"{values}.csv")
    assert done.stdout == (STORED / f"{kind}.csv").read_text()


def test_a_stored_rules_file_still_decides_the_comparison(cli):
    printouts = STORED / "expected.txt", STORED / "actual.txt"
    assert cli("diff", *printouts).exit_code == 1
    assert cli("diff", *printouts, "--rules", STORED / "rules.toml").exit_code == 0


def test_a_stored_golden_case_still_passes(cli):
    done = cli("verify", "--cases", STORED / "cases", "--json")
    (case,) = json.loads(done.stdout)["cases"]
    assert (done.exit_code, case["title"]) == (0, "A stored case")
    assert case["cells"]["exact"] > 100


def test_a_stored_vector_passes_the_right_result_and_fails_a_wrong_one(cli):
    faults = runpy.run_path(str(EXAMPLES / "vectors.py"))["faults"]
    index = read_json(STORED / "vectors" / "index.json")
    vector = read_json(STORED / "vectors" / index["vectors"][0]["vector"])
    result = json.loads(cli("run", "cuds", STORED / "vectors" / vector["files"][0], "--json").stdout)
    assert faults(vector, result, index["sometimes"]) == []
    result["runs"][0]["points"][0]["y"] += 1
    assert faults(vector, result, index["sometimes"]) != []


def test_a_stored_export_can_be_replaced_by_the_same_command(cli, tmp_path):
    shutil.copytree(STORED / "vectors", tmp_path / "vectors")
    done = cli("check", "cuds", "--deck", EXAMPLES / "figure9.deck", "--export", tmp_path / "vectors")
    assert done.exit_code == 0
    (entry,) = read_json(tmp_path / "vectors" / "index.json")["vectors"]
    stored, today = (read_json(folder / "vectors" / entry["vector"]) for folder in (STORED, tmp_path))
    assert keys(stored) - keys(today) == set()
