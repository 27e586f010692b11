"""The build backend. It is meson-python, except for editable installs, of which there are two kinds.

Both use the Python files of the checkout. With the setting `build-dir`, which `make dev` gives, the FORTRAN
is rebuilt on import, so the build tools must stay installed. Without it, the FORTRAN is compiled once, as
suits `uv run` and `pip install -e`, which discard their build tools.
"""

import base64
import csv
import hashlib
import io
import sys
import zipfile
from pathlib import Path
from typing import Any

import mesonpy
from mesonpy import build_sdist, build_wheel, get_requires_for_build_sdist, get_requires_for_build_wheel

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]

Settings = dict[Any, Any] | None
_SOURCE_FOLDERS = tuple(f"fanfold/{name}/" for name in ("golden", "harness", "legacy_fortran", "port"))
_PACKAGE_FILE = "fanfold/__init__.py"
_MESON_LOADER = "_fanfold_editable_loader.py"


def get_requires_for_build_editable(config_settings: Settings = None) -> list[str]:
    """Return the further build tools. Only an isolated build asks, so refuse one that rebuilds on import."""
    if _rebuilds_on_import(config_settings):
        sys.exit(
            "With build-dir, an editable fanfold rebuilds its FORTRAN on import, so its build tools must "
            "stay installed. Leave out build-dir, add --no-build-isolation, or run `make dev`."
        )
    requirements: list[str] = get_requires_for_build_wheel(config_settings)
    return requirements


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    """Build an editable wheel in `wheel_directory`, and return its name."""
    name: str
    if _rebuilds_on_import(config_settings):
        name = mesonpy.build_editable(wheel_directory, config_settings, metadata_directory)
        files = _read_wheel(Path(wheel_directory, name))
        # Without this mark, every pytest run warns that it came too late to rewrite the loader.
        files[_MESON_LOADER] = b'"""PYTEST_DONT_REWRITE"""\n' + files[_MESON_LOADER]
    else:
        name = build_wheel(wheel_directory, config_settings, metadata_directory)
        files = _linked_to_checkout(_read_wheel(Path(wheel_directory, name)))
    _write_wheel(Path(wheel_directory, name), files)
    return name


def _rebuilds_on_import(config_settings: Settings) -> bool:
    """Return whether the settings name a build folder, in which the FORTRAN can be rebuilt later."""
    return not {"build-dir", "builddir"}.isdisjoint(config_settings or {})


def _linked_to_checkout(files: dict[str, bytes]) -> dict[str, bytes]:
    """Return a wheel's files without its source folders, which the package then finds in the checkout."""
    linked = {name: data for name, data in files.items() if not name.startswith(_SOURCE_FOLDERS)}
    first_import = b"\nimport lazy_loader\n"
    if first_import not in files[_PACKAGE_FILE]:
        sys.exit(f"{_PACKAGE_FILE} no longer has the import after which the checkout is added to its path.")
    link = f"__path__.append({str(Path.cwd())!a})\n".encode()
    linked[_PACKAGE_FILE] = files[_PACKAGE_FILE].replace(first_import, first_import + link)
    return linked


def _read_wheel(path: Path) -> dict[str, bytes]:
    """Return the content of each file in a wheel, by its name."""
    with zipfile.ZipFile(path) as wheel:
        return {name: wheel.read(name) for name in wheel.namelist()}


def _write_wheel(path: Path, files: dict[str, bytes]) -> None:
    """Write `files` as a wheel, with a RECORD that lists them as they are now."""
    record_name = next(name for name in files if name.endswith(".dist-info/RECORD"))
    record = io.StringIO()
    rows = csv.writer(record, lineterminator="\n")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, data in files.items():
            if name != record_name:
                wheel.writestr(name, data)
                digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
                rows.writerow([name, f"sha256={digest}", len(data)])
        rows.writerow([record_name, "", ""])
        wheel.writestr(record_name, record.getvalue())
