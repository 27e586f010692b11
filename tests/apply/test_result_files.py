"""`apply` on a result file that is damaged, foreign or newer."""

import copy
import json
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest
from own_measurements import fillings, refusal, write

from fanfold import apply_result, run_calib, run_cuds
from fanfold.harness.errors import InputError

EXAMPLES = Path(__file__).parents[2] / "examples"
TEXT = "x,y,reading\n100000,100000,30\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not JSON"),
        (TEXT, "name the result's file first"),
        ('{"format": 1,\n"kind": "cal', "line 2, column 9: damaged or cut short"),
        ("[1, 2]", "not a result of fanfold"),
        ('{"name": "a package"}', "not a result of fanfold"),
        ('{"format": "1", "kind": "cuds"}', "not a result of fanfold"),
        ('{"format": 2, "kind": "cuds"}', "has format 2, and this fanfold reads 1; upgrade fanfold"),
        ('{"format": 1, "kind": "plate"}', "a 'plate' result cannot be applied"),
        ('{"format": 1, "kind": "cuds"}', "'runs' is missing"),
        ('{"format": 1, "kind": "calib", "jobs": [{}]}', "'calibration' is missing"),
        ('{"format": 1, "format": 2}', "the key 'format' has two values"),
        pytest.param("[" * 100_000, "the JSON is damaged", id="deep"),
    ],
)
def test_the_cause_is_named(apply, text, words):
    message = refusal(apply(text, TEXT))
    assert "r.json" in message and words in message


def test_a_result_saved_by_powershell_is_read(cli, apply, tmp_path):
    result = run_cuds(EXAMPLES / "figure9.deck")
    expected = apply(result, TEXT).stdout
    (tmp_path / "r.json").write_text(json.dumps(result, indent=1).replace("\n", "\r\n"), encoding="utf-16")
    assert cli("apply", tmp_path / "r.json", tmp_path / "new.csv").stdout == expected != ""


def paths(node, path=()):
    items = node.items() if isinstance(node, dict) else enumerate(node[:1]) if isinstance(node, list) else ()
    for key, item in items:
        yield (*path, key)
        yield from paths(item, (*path, key))


@pytest.mark.parametrize("kind", ["comparator", "one run", "average"])
def test_any_damaged_value_gives_numbers_or_a_message(tmp_path, kind):
    if kind == "comparator":
        result, values = run_calib(EXAMPLES / "comparator.csv"), [(1e5, 1e5)]
        result["jobs"] = [{"calibration": result["jobs"][0]["calibration"]}]
    else:
        rows = fillings(seed=4, runs=1 if kind == "one run" else 2, steps=4)
        result, values = run_cuds(write(tmp_path / "t.csv", "run,reading,volume", rows)), [12]
    refused = set()
    for *parents, last in paths(result):
        for damage in (None, "1", [], {}, float("nan"), 1e308, 10**400, True):
            damaged = copy.deepcopy(result)
            reduce(getitem, parents, damaged)[last] = damage
            try:
                json.dumps(apply_result(damaged, values), allow_nan=False)
            except InputError:
                refused.add((last, repr(damage)))
    assert {("alpha", "None"), ("alpha", "nan"), ("alpha", "'1'"), ("alpha", "True")} <= refused
