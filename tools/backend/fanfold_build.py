"""meson-python as the build backend, with two repairs to its editable install."""

import base64
import hashlib
import re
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


def get_requires_for_build_editable(config_settings: object = None) -> list[str]:
    """Only an isolated build asks this, and it would fail later, at the first import."""
    sys.exit(
        "An editable fanfold rebuilds its FORTRAN on import, so its build tools must stay installed.\n"
        "Run `make dev`, or in your own environment:\n"
        "  pip install meson-python ninja numpy && pip install --no-build-isolation -e ."
    )


def build_editable(
    wheel_directory: str, config_settings: dict[Any, Any] | None = None, metadata_directory: str | None = None
) -> str:
    """Without this mark, every pytest run warns that it came too late to rewrite the editable loader."""
    name: str = mesonpy.build_editable(wheel_directory, config_settings, metadata_directory)
    loader = "_fanfold_editable_loader.py"
    with zipfile.ZipFile(Path(wheel_directory, name)) as wheel:
        files = {file: wheel.read(file) for file in wheel.namelist()}
    files[loader] = marked = b'"""PYTEST_DONT_REWRITE"""\n' + files[loader]
    digest = base64.urlsafe_b64encode(hashlib.sha256(marked).digest()).decode().rstrip("=")
    record = next(file for file in files if file.endswith("/RECORD"))
    entry = f"{loader},sha256={digest},{len(marked)}"
    files[record] = re.sub(f"(?m)^{loader},.*", entry, files[record].decode()).encode()
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for file, data in files.items():
            wheel.writestr(file, data)
    return name
