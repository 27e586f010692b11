"""`check --export`: the vectors alone must judge as `check` does."""

import json
import os
import runpy

import pytest
from program_runs import EXAMPLES, deck_file
from whole_rewrites import FortyDigits, lines_of, rewrite

from fanfold.harness.check.generating import synthetic_deck
from fanfold.harness.subjects import PROGRAMS

faults = runpy.run_path(str(EXAMPLES / "vectors.py"))["faults"]
FIGURE9 = EXAMPLES / "figure9.deck"


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def export(cli, tmp_path):
    def run(*words):
        done = cli("check", *words, "--export", tmp_path / "out", "--json")
        assert done.exit_code == 0, done.stderr
        index = json.loads((tmp_path / "out" / "index.json").read_text())
        assert index == json.loads(done.stdout)
        assert (index["format"], index["kind"]) == (1, "vectors")
        files = [(tmp_path / "out" / entry["vector"]).read_text() for entry in index["vectors"]]
        return index, [json.loads(text, parse_constant=pytest.fail) for text in files]

    return run


def test_cuds_vectors_pass_a_right_rewrite_and_fail_a_wrong_boundary(export, tmp_path):
    index, vectors = export("cuds", "--decks", 1)

    def failed(function):
        return [v["name"] for v in vectors if faults(v, function(v["input"]), index["sometimes"])]

    assert failed(rewrite(FortyDigits)) == []
    assert failed(rewrite(slip=("judge", "fr <= com", "fr < com"))) == [
        "boundary-f-point",
        "boundary-f-point-of-three",
    ]
    assert len(failed(rewrite(spoil=lambda answer: lines_of(answer)[0].pop("alpha")))) == len(vectors)
    assert "boundary-f-point" in failed(rewrite(slip=("judge", "iagree = 0", "iagree = 1")))
    assert (tmp_path / "out" / vectors[-1]["files"][0]).read_text() == synthetic_deck(
        PROGRAMS["cuds"], 0, 0
    ).text()


def test_calib_vectors_catch_a_wrong_curve(export, tmp_path):
    _, (vector,) = export(
        "calib", "--deck", deck_file(tmp_path, synthetic_deck(PROGRAMS["calib"], 0, 0, 1).cards)
    )
    answer = rewrite(FortyDigits)(vector["input"])
    assert faults(vector, answer) == []
    answer["jobs"][0]["calibration"]["polynomial_y"][3] *= 1.00002
    assert {place.split(" at ")[0] for place, _ in faults(vector, answer)} == {
        "job 1, calibration, polynomial_y"
    }


def test_one_routine_is_exported(export):
    index, (vector,) = export("cuds", "--routine", "cumul", "--deck", FIGURE9)
    given, wanted, allowed = (vector[key]["calls"][0] for key in ("input", "expected", "tolerance"))
    (v, first, last), y = (given["arguments"][key] for key in ("v", "l", "nn")), given["common"]["y"]
    slope = (y[last - 1] - y[first - 1]) / (v[last - 1] - v[first - 1])
    assert index["routine"] == "CUMUL"
    assert abs(slope - wanted["arguments"]["b"]) <= allowed["arguments"]["b"] < 1e-10 * slope


def test_a_method_is_exported(export, cli, tmp_path, monkeypatch):
    index, vectors = export("scale", "--decks", 1)
    monkeypatch.chdir(tmp_path / "out")
    for vector in vectors:
        result = json.loads(cli("run", "scale", vector["files"][0], *vector["options"], "--json").stdout)
        assert faults(vector, result, index["sometimes"]) == []


def test_an_export_replaces_only_an_earlier_one(export, cli, tmp_path):
    out = tmp_path / "out"
    export("cuds", "--deck", FIGURE9, "--deck", FIGURE9)
    (out / "notes.txt").write_text("mine")
    assert (
        "would overwrite a file that this run uses"
        in cli("check", "cuds", "--deck", out / "figure9.deck", "--export", out).stderr
    )
    export("cuds", "--deck", FIGURE9)
    assert {path.name for path in out.iterdir()} == {
        ".fanfold-export",
        "index.json",
        "figure9.json",
        "figure9.deck",
        "notes.txt",
    }
    for words in ((out / "notes.txt",), (out, "--command", "true")):
        assert cli("check", "cuds", "--export", *words).exit_code == 2


def test_a_refused_export_leaves_the_earlier_one_as_it_was(export, cli, tmp_path):
    out = tmp_path / "out"
    export("cuds", "--deck", FIGURE9)
    (out / "three-runs.json").write_text("mine")
    before = files_in(out)
    done = cli("check", "cuds", "--deck", EXAMPLES / "three-runs.deck", "--export", out)
    assert done.exit_code == 2
    assert "--export would overwrite three-runs.json" in done.stderr
    assert files_in(out) == before


def test_an_edited_vector_is_neither_replaced_nor_removed_without_a_word(export, cli, tmp_path):
    out = tmp_path / "out"
    export("cuds", "--deck", FIGURE9)
    (out / "figure9.json").write_text("edited")
    again = cli("check", "cuds", "--deck", FIGURE9, "--export", out)
    assert again.exit_code == 2
    assert "would overwrite figure9.json" in again.stderr
    other_deck = cli("check", "cuds", "--deck", EXAMPLES / "figure10.deck", "--export", out)
    assert "left in place, but not part of this export: figure9.json" in other_deck.stderr
    assert (out / "figure9.json").read_text() == "edited"
    export("cuds", "--deck", FIGURE9, "--force")


@pytest.mark.parametrize(
    "other", [["scale", "--decks", 1], ["cuds", "--routine", "CUMUL", "--deck", FIGURE9]]
)
def test_the_export_of_something_else_is_replaced_only_by_force(export, cli, tmp_path, other):
    out = tmp_path / "out"
    export("cuds", "--deck", FIGURE9)
    before = files_in(out)
    done = cli("check", *other, "--export", out)
    assert done.exit_code == 2
    assert "it holds the export of `check cuds`" in done.stderr
    assert files_in(out) == before
    export(*other, "--force")


@pytest.mark.parametrize("write", [1, 3, 4, 6, 7])  # Writes 0 to 2 go to the temporary folder.
def test_an_interrupted_export_leaves_the_earlier_one_or_is_finished_by_a_rerun(
    export, cli, tmp_path, monkeypatch, write
):
    out = tmp_path / "out"
    export("cuds", "--deck", EXAMPLES / "figure10.deck")
    before = files_in(out)
    writes = iter(range(99))

    def fsync(_):
        if next(writes) == write:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        assert cli("check", "cuds", "--deck", FIGURE9, "--export", out).exit_code == 130
    if write <= 3:
        assert files_in(out) == before
    export("cuds", "--deck", FIGURE9)
    assert set(files_in(out)) == {".fanfold-export", "index.json", "figure9.json", "figure9.deck"}


def test_a_vector_pairs_rows_by_their_points_as_check_does(export):
    index, vectors = export("plate", "--decks", 8)
    vector = max(vectors[3::4], key=lambda vector: len(vector["expected"]["points"]))
    result = json.loads(json.dumps(vector["expected"]))
    result["points"].reverse()
    assert faults(vector, result, index["sometimes"]) == []
    first, second, *_ = result["points"]
    first["point"], second["point"] = second["point"], first["point"]
    assert faults(vector, result, index["sometimes"])
