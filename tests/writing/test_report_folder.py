"""What a report may replace, and what an interruption leaves."""

import json
import os
import signal

import pytest

from fanfold.harness.errors import InputError
from fanfold.harness.writing.report.folder import MANIFEST, publish

FIRST = {"index.html": b"1", "printout.txt": b"1", "plots/a.svg": b"1", "microfilm/frame-001.svg": b"1"}
SECOND = {"index.html": b"2", "printout.txt": b"2", "plots/a.svg": b"2"}


def publish_files(folder, files, subject="plate a.csv", inputs=(), force=False):
    return publish(folder, files, subject, inputs, force)


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_a_rerun_replaces_its_files_removes_the_stale_and_leaves_the_rest(tmp_path):
    publish_files(tmp_path, FIRST)
    (tmp_path / "plots/mine.svg").write_bytes(b"mine")
    assert publish_files(tmp_path, SECOND) == []
    assert files_in(tmp_path) == SECOND | {"plots/mine.svg": b"mine"}
    assert not (tmp_path / "microfilm").exists()


@pytest.mark.parametrize("earlier", [False, True])
@pytest.mark.parametrize("name", ["printout.txt", "plots/a.svg", MANIFEST])
def test_a_foreign_or_edited_file_needs_force(tmp_path, name, earlier):
    if earlier:
        publish_files(tmp_path, SECOND)
    (tmp_path / "plots").mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(b"mine")
    before = files_in(tmp_path)
    with pytest.raises(InputError, match=f"{name}.*--force"):
        publish_files(tmp_path, FIRST)
    assert files_in(tmp_path) == before and (tmp_path / name).read_bytes() == b"mine"
    publish_files(tmp_path, FIRST, force=True)
    assert files_in(tmp_path) == FIRST


def test_the_report_of_another_input_needs_force(tmp_path):
    publish_files(tmp_path, FIRST)
    with pytest.raises(InputError, match=r"report of `plate a\.csv`"):
        publish_files(tmp_path, SECOND, "plate b.csv")
    assert files_in(tmp_path) == FIRST
    publish_files(tmp_path, SECOND, "plate b.csv", force=True)
    assert files_in(tmp_path) == SECOND


@pytest.mark.parametrize("edited", [True, False])
def test_a_stale_file_that_was_edited_or_is_an_input_stays(tmp_path, edited):
    publish_files(tmp_path, FIRST)
    stale = tmp_path / "microfilm/frame-001.svg"
    if edited:
        stale.write_bytes(b"mine")
    (notice,) = publish_files(tmp_path, SECOND, inputs=[] if edited else [stale], force=True)
    assert stale.exists() and "frame-001.svg" in notice


@pytest.mark.parametrize("dangling", [False, True])
def test_a_link_is_replaced_and_never_followed(tmp_path, dangling):
    out, target = tmp_path / "out", tmp_path / "target"
    out.mkdir()
    if not dangling:
        target.write_bytes(b"1")
    (out / "printout.txt").symlink_to(target)
    with pytest.raises(InputError, match="--force"):
        publish_files(out, SECOND)
    publish_files(out, SECOND, force=True)
    assert files_in(out) == SECOND
    assert not target.exists() if dangling else target.read_bytes() == b"1"


def test_a_linked_subfolder_is_neither_written_nor_cleared(tmp_path):
    out, moved = tmp_path / "out", tmp_path / "moved"
    publish_files(out, FIRST)
    (out / "microfilm").rename(moved)
    (out / "microfilm").symlink_to(moved)
    with pytest.raises(InputError, match="plain folder"):
        publish_files(out, FIRST, force=True)
    publish_files(out, SECOND)
    assert files_in(moved) == {"frame-001.svg": b"1"}


def test_force_does_not_remove_a_folder(tmp_path):
    (tmp_path / "index.html").mkdir()
    with pytest.raises(InputError, match="move the folder"):
        publish_files(tmp_path, FIRST, force=True)
    assert files_in(tmp_path) == {}


def test_a_manifest_cannot_name_other_files(tmp_path):
    out = tmp_path / "out"
    publish_files(out, FIRST)
    manifest = json.loads((out / MANIFEST).read_text())
    others = ["../notes.txt", "notes.txt", "plots/../notes.txt"]
    for name in others:
        (out / name).write_bytes(b"1")
        manifest["files"][name] = manifest["files"]["index.html"]
    (out / MANIFEST).write_text(json.dumps(manifest))
    publish_files(out, SECOND)
    assert all((out / name).exists() for name in others)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("at", range(5))
def test_an_interruption_leaves_complete_files_and_a_rerun_finishes(tmp_path, monkeypatch, at, stop):
    publish_files(tmp_path, FIRST)
    writes = iter(range(99))

    def fsync(_):
        if next(writes) == at:
            if stop == signal.SIGINT:
                raise KeyboardInterrupt
            assert signal.getsignal(stop) is not signal.SIG_DFL
            signal.raise_signal(stop)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "fsync", fsync)
        publish_files(tmp_path, SECOND)
    left = files_in(tmp_path)
    assert left.keys() <= FIRST.keys() and set(left.values()) <= {b"1", b"2"}
    assert "index.html" not in left or left in (FIRST, SECOND)
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    publish_files(tmp_path, FIRST)
    assert files_in(tmp_path) == FIRST
