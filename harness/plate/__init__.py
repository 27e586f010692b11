"""A reference plate, by Reeve's method."""

from typing import TYPE_CHECKING

from .. import record

SUBJECT = record.Subject("plate", "nbsir74-532", ["plate"], {"plate": "Reference plate"})

if TYPE_CHECKING:
    from . import method, plots, view

    _: record.Files = view, plots, method
