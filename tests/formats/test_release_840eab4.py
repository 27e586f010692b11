"""What users stored with format 1 opens in this release. The files in `1/` are never made again."""

import json
from pathlib import Path

import pytest
from json_keys import keys

STORED = Path(__file__).parent / "1"
EXAMPLES = Path(__file__).parents[2] / "examples"
RUNS = {
    "calib": [STORED / "calib.deck"],
    "cuds": [STORED / "cuds.deck", "--corrected"],
    "comparator": [EXAMPLES / "comparator.csv", "--grid", 1320],
}


@pytest.mark.parametrize("kind", RUNS)
def test_a_stored_result_applies_as_it_did(cli, kind):
    done = cli("apply", STORED / f"{kind}.json", STORED / "values.csv")
    assert done.stdout == (STORED / f"{kind}.csv").read_text()


@pytest.mark.parametrize("kind", RUNS)
def test_a_stored_input_still_gives_every_key(cli, kind):
    stored = json.loads((STORED / f"{kind}.json").read_text())
    today = json.loads(cli("run", kind, *RUNS[kind], "--json").stdout)
    assert keys(stored) - {".notices[]"} <= keys(today)


def test_a_stored_golden_case_still_passes(cli):
    done = cli("verify", "--cases", STORED / "cases", "--json")
    (case,) = json.loads(done.stdout)["cases"]
    assert (done.exit_code, case["title"]) == (0, "A stored case")
    assert case["cells"]["exact"] > 100
