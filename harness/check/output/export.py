"""`check --export`: write each input with its test vector into a folder, as docs/vectors.md describes."""

import json
import re
import tempfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ... import __version__
from ...errors import InputError
from ...results import Json, to_json
from ...trees import leaves
from ...writing.files import is_one_of, write_atomically
from ...writing.report.folder import replace_files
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


@dataclass(frozen=True)
class ExportedVector:
    """One input with its expected answer, as a worker returns it, before its files have a name."""

    input_name: str
    content: Json
    files: Mapping[str, bytes]  # The input's files, by their endings.
    options: list[str]  # The words of `fanfold run` for the input.
    number_count: int
    conditional_keys: list[str]


def export(plan: Plan, folder: Path, on_progress: ProgressCallback = ignore_progress) -> Json:
    """Write a vector for each input of a plan in place of any earlier export, and return the index.

    The files are made in a temporary folder first, so that `folder` is untouched until all are ready.
    """
    earlier_names = _earlier_export(plan, folder)
    with tempfile.TemporaryDirectory(prefix="fanfold-") as staging:
        index = _write_export(plan, Path(staging), on_progress)
        names = _file_names(index)
        for name in names:
            if name not in earlier_names and (folder / name).exists():
                raise InputError(f"{folder / name}: --export would overwrite a file that is not its own")
        try:
            replace_files(
                folder, earlier_names, names, lambda name: Path(staging, name).read_bytes(), INDEX_FILE
            )
        except OSError as error:
            raise InputError(f"{error.filename or folder}: cannot write it: {error.strerror}") from None
    return index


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


def _file_names(index: Json) -> list[str]:
    """Return the names of all the files of an export, given its index. The index's own name comes last."""
    names = []
    for entry in index["vectors"]:
        names += [*entry["files"], entry["vector"]]
    return [*names, INDEX_FILE]


def _earlier_export(plan: Plan, folder: Path) -> list[str]:
    """Return the names of an earlier export's files in a folder. Refuse a folder with only other files."""
    if not folder.exists():
        return []
    if not folder.is_dir():
        raise InputError(f"{folder}: --export needs a folder, and this is a file")
    try:
        indexed_names = set(_file_names(json.loads((folder / INDEX_FILE).read_bytes())))
    except (OSError, ValueError, LookupError, TypeError):
        indexed_names = set()  # It has no valid index.
    present_names = sorted(path.name for path in folder.iterdir())
    earlier_names = [name for name in present_names if name in indexed_names]
    if present_names and not earlier_names:
        raise InputError(
            f"{folder}: it holds files of no earlier export; --export needs a new or empty folder"
        )
    for name in earlier_names:
        if is_one_of(folder / name, plan.files):
            raise InputError(f"{folder / name}: --export would overwrite an input; name another folder")
    return earlier_names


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
