"""A linear scale, by the method of Hansen and Pérard."""

from typing import TYPE_CHECKING

from .. import record

SUBJECT = record.Subject(
    "scale",
    "thwaite-leslie",
    ["scale"],
    {"scale": "Linear scale", "scale-inverse": "Inverse of a scale's normal matrix"},
)

if TYPE_CHECKING:
    from . import method, plots, view

    _: record.Files = view, plots, method
