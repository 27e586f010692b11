"""meson-python as the build backend, but for one install that would fail only at the first import."""

import sys

from mesonpy import (
    build_editable,
    build_sdist,
    build_wheel,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]


def get_requires_for_build_editable(config_settings: object = None) -> list[str]:
    """Only an isolated build asks this."""
    sys.exit(
        "An editable fanfold rebuilds its FORTRAN on import, so its build tools must stay installed.\n"
        "Run `make dev`, or in your own environment:\n"
        "  pip install meson-python ninja numpy && pip install --no-build-isolation -e ."
    )
