"""`check --export`: write each input with its test vector into a folder. See docs/reference/vectors.md."""

import json
import re
import tempfile
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ... import __version__
from ...errors import InputError
from ...results import Json, to_json
from ...trees import leaves
from ...writing.files import write_atomically
from ...writing.report.folder import FolderKind, publish
from ..model import Plan, Source
from ..running.campaign import (
    ProgressCallback,
    ignore_progress,
    map_sources,
    no_applicable_input,
    planned_sources,
)
from .vectors import expected_json

VECTOR_FORMAT = 1
INDEX_STEM = "index"
INDEX_FILE = f"{INDEX_STEM}.json"
STEM_PLACEHOLDER = "{name}"  # Stands for the name of a vector's files, until that name is chosen.
# The manifest's name does not end in .json, so that nobody who lists the vectors takes it for one.
EXPORT = FolderKind("export", "--export", INDEX_FILE, ".fanfold-export", re.compile(r"[\w-]+(\.[^/\\]*)?"))


@dataclass(frozen=True)
class ExportedVector:
    """One input with its expected answer, as a worker returns it, before its files have a name."""

    input_name: str
    content: Json
    files: Mapping[str, bytes]  # The input's files, by their endings.
    options: list[str]  # The words of `fanfold run` for the input.
    number_count: int
    conditional_keys: list[str]


class StagedFiles(Mapping[str, bytes]):
    """The files of a folder by their names. Each is read only when it is needed, as an export can be huge."""

    def __init__(self, folder: Path) -> None:
        self._paths = {path.name: path for path in sorted(folder.iterdir())}

    def __getitem__(self, name: str) -> bytes:
        return self._paths[name].read_bytes()

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def export(
    plan: Plan, folder: Path, force: bool, on_progress: ProgressCallback = ignore_progress
) -> tuple[Json, list[str]]:
    """Write a vector for each input of a plan into a folder. Return the index, and any notices.

    The files are made in a temporary folder first, so that `folder` is untouched until all are ready. They
    then replace an earlier export by the rules of `publish`.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: --export needs a folder, and this is a file")
    with tempfile.TemporaryDirectory(prefix="fanfold-") as staging:
        index = _write_export(plan, Path(staging), on_progress)
        subject = f"check {index['program']}"
        if "routine" in index:
            subject += f" --routine {index['routine']}"
        notices = publish(folder, StagedFiles(Path(staging)), subject, plan.files, force, EXPORT)
    return index, [*plan.target.notices, *notices]


def _write_export(plan: Plan, folder: Path, on_progress: ProgressCallback) -> Json:
    """Write the vector of each input of a plan and their index into an empty folder, and return the index."""
    sources = planned_sources(plan)
    entries: list[Json] = []
    conditional_keys: set[str] = set()
    used_stems = {INDEX_STEM}
    with map_sources(plan, partial(_make_vector, plan), sources) as vectors:
        for done, vector in enumerate(vectors, 1):
            if vector:
                stem = _unused_stem(vector.input_name, used_stems)
                used_stems.add(stem.lower())
                entries.append(_write_vector(vector, stem, folder))
                conditional_keys.update(vector.conditional_keys)
            on_progress(done, len(sources))
    if not entries:
        raise no_applicable_input(plan)
    index = _make_index(plan, entries, conditional_keys)
    write_atomically(folder / INDEX_FILE, json.dumps(index, indent=1) + "\n")
    return index


def _make_index(plan: Plan, entries: list[Json], conditional_keys: Collection[str]) -> Json:
    """Return the index of an export, given the entry of each vector."""
    target = plan.target
    return {
        "format": VECTOR_FORMAT,
        "kind": "vectors",
        "made_by": f"fanfold {__version__}",
        "program": target.name,
        "reference": target.reference,
        **target.json_keys(),
        "corrected": target.corrected_errata(),
        "seed": plan.seed,
        "stages": dict(target.stages),
        "sometimes": sorted(conditional_keys),
        "vectors": entries,
    }


def _unused_stem(input_name: str, used_stems: Collection[str]) -> str:
    """Return a safe file name, without an ending, for an input: its own, or that with -2, -3 and so on.

    `used_stems` are in lower case, since some file systems ignore case.
    """
    base = re.sub(r"[^A-Za-z0-9_-]+", "-", Path(input_name).stem).strip("-") or "input"
    stem = base
    number = 1
    while stem.lower() in used_stems:
        number += 1
        stem = f"{base}-{number}"
    return stem


def _make_vector(plan: Plan, source: Source) -> ExportedVector | None:
    """Return the vector for the input of a source, or None if the input has nothing to ask."""
    test_input = plan.target.make_input(plan, source)
    if not test_input.is_applicable:
        return None
    expected = test_input.expected()
    return ExportedVector(
        input_name=test_input.name,
        content={"input": test_input.parsed(), **expected_json(expected)},
        files={test_input.suffix: test_input.data(), **test_input.extra_files()},
        options=test_input.options(Path(STEM_PLACEHOLDER + test_input.suffix)),
        number_count=sum(1 for leaf in leaves(expected.tree) if leaf.is_number),
        conditional_keys=list(expected.conditional_keys),
    )


def _write_vector(vector: ExportedVector, stem: str, folder: Path) -> Json:
    """Write a vector and the files of its input under the name `stem`, and return its entry for the index."""
    vector_file = f"{stem}.json"
    # An input's own JSON file would have the vector's name, and the vector holds its content anyway.
    input_files = {stem + ending: data for ending, data in vector.files.items() if ending != ".json"}
    document = {
        "format": VECTOR_FORMAT,
        "kind": "vector",
        "name": stem,
        "files": list(input_files),
        "options": [word.replace(STEM_PLACEHOLDER, stem) for word in vector.options],
        **vector.content,
    }
    for name, data in {**input_files, vector_file: to_json(document).encode()}.items():
        write_atomically(folder / name, data)
    return {"vector": vector_file, "files": list(input_files), "numbers": vector.number_count}
