"""Gather what a browser needs to run the port: the files of Pyodide, and an archive of our Python."""

import io
import zipfile
from collections.abc import Iterator
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from pathlib import Path, PurePosixPath

from ...errors import InputError
from ...reading.text import read_bytes
from .frame import template_file

_PYODIDE_FILES = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
)
_PARTS = ("golden", "harness", "legacy_fortran", "port")
_LIBRARY = "click"  # The only one that the plain printout of a deck imports.
_NEEDED_ENDINGS = (".py", ".toml")


def read_pyodide(folder: Path) -> dict[str, bytes]:
    """Return Pyodide's files in `folder` by their paths in the site. Raise InputError if one is missing."""
    advice = "name the folder of the npm package pyodide, version 314 or later, which holds pyodide.mjs"
    if not folder.is_dir():
        cause = "is not a folder" if folder.exists() else "does not exist"
        raise InputError(f"--pyodide: {folder} {cause}; {advice}")
    files = {name: read_bytes(folder / name) for name in _PYODIDE_FILES if (folder / name).is_file()}
    missing = [name for name in _PYODIDE_FILES if not files.get(name)]
    if missing:
        raise InputError(f"--pyodide: {folder} lacks {', '.join(missing)}; {advice}")
    return {f"pyodide/{name}": data for name, data in files.items()}


def worker_files() -> dict[str, bytes]:
    """Return the script of the page's web worker, and the archive that it unpacks, by their paths."""
    return {"run/worker.js": template_file("worker.js").encode(), "run/python.zip": python_archive()}


def python_archive() -> bytes:
    """Return a ZIP archive of the installed fanfold, and of the library that it needs for a deck.

    The archive holds no dates, so the same sources give the same bytes.
    """
    # The page needs no public API. The parts are found one by one, since an editable install scatters them.
    files = {"fanfold/__init__.py": b""}
    for package in (*(f"fanfold.{part}" for part in _PARTS), _LIBRARY):
        files.update(_source_files(resources.files(package), package.replace(".", "/")))
    for file in metadata.files(_LIBRARY) or ():
        if file.name.startswith("LICENSE"):
            files[f"{_LIBRARY}/{file.name}"] = file.read_binary()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _source_files(folder: Traversable, path: str) -> Iterator[tuple[str, bytes]]:
    """Yield the path and the bytes of each needed file in an installed folder, whose own path is `path`."""
    for item in folder.iterdir():
        if item.is_dir():
            yield from _source_files(item, f"{path}/{item.name}")
        elif PurePosixPath(item.name).suffix in _NEEDED_ENDINGS:
            yield f"{path}/{item.name}", item.read_bytes()
