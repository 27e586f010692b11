"""A linear scale, by the method of Hansen and Pérard."""

from typing import TYPE_CHECKING

from .. import descriptor

SUBJECT = descriptor.Subject(
    "scale",
    "thwaite-leslie",
    ["scale"],
    {"scale": "Linear scale", "scale-inverse": "Inverse of a scale's normal matrix"},
)

if TYPE_CHECKING:
    from . import plots, view
    from .checking import method

    _: descriptor.Files = view, plots, method
