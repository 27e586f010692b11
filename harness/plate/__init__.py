"""A reference plate, by Reeve's method."""

from typing import TYPE_CHECKING

from .. import descriptor

SUBJECT = descriptor.Subject("plate", "nbsir74-532", ["plate"], {"plate": "Reference plate"})

if TYPE_CHECKING:
    from . import plots, view
    from .checking import method

    _: descriptor.Files = view, plots, method
