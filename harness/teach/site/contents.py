"""Build the index, which lists every other page of the site from A to Z, under a filter box."""

import re
from collections.abc import Iterable

from ..origin import ORIGIN_NOTE
from .frame import CONTENTS_PATH, SitePage


def contents_page(pages: Iterable[SitePage]) -> SitePage:
    """Return the index of the given pages."""
    values = {"pages": sorted(pages, key=_sort_key), "origin_note": ORIGIN_NOTE}
    return SitePage(CONTENTS_PATH, "Index", "contents.html", values, CONTENTS_PATH, script="contents.js")


def _sort_key(page: SitePage) -> str:
    """Return a key that sorts titles alphabetically, but CUDS-E2 before CUDS-E10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(4), page.title.casefold())
