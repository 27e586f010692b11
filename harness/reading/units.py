"""Units of measure, as people write them. Every command finds a unit's dimension and size here.

It is a table and not a library: every run passes through it, a deck's too, and start-up time counts.
"""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

Dimension = Literal[
    "length", "volume", "mass", "density", "pressure", "time", "temperature", "angle", "share", "ratio"
]

_INCH, _POUND, _GALLON, _WATER = 25400.0, 0.45359237, 3.785411784, 9.80665
# Sizes are in micrometres, litres, kilograms and pascals. The first spelling is the unit's name.
_TABLE: dict[Dimension, dict[str, float]] = {
    "length": {
        "nm nanometre": 1e-3,
        "um micron micrometre mum": 1.0,
        "mm millimetre": 1e3,
        "cm centimetre": 1e4,
        "dm decimetre": 1e5,
        "m metre": 1e6,
        "km kilometre": 1e9,
        "uin microinch microinches": _INCH / 1e6,
        "mil thou": _INCH / 1e3,
        'in inch inches "': _INCH,
        "ft foot feet": 12 * _INCH,
        "yd yard": 36 * _INCH,
    },
    "volume": {
        "mL millilitre cm3 cc ccm": 1e-3,
        "cL centilitre": 1e-2,
        "dL decilitre": 0.1,
        "L litre ltr lt dm3": 1.0,
        "hL hectolitre": 100.0,
        "m3 kl kilolitre cbm cubicmetre": 1e3,
        "in3 cuin": _GALLON / 231,
        "ft3 cuft cubicfoot cubicfeet": _GALLON * 1728 / 231,
        "floz": _GALLON / 128,
        "gal gallon usgal usgallon galus": _GALLON,
        "impgal ukgal galuk galimp imperialgallon": 4.54609,
        "bbl barrel": 42 * _GALLON,
    },
    "mass": {
        "mg milligram": 1e-6,
        "g gm gram gramme": 1e-3,
        "kg kilo kilogram kilogramme": 1.0,
        "t tonne": 1e3,
        "oz ounce": _POUND / 16,
        "lb lbm pound": _POUND,
    },
    "pressure": {
        "Pa pascal": 1.0,
        "hPa mbar millibar": 100.0,
        "kPa kilopascal": 1e3,
        "bar": 1e5,
        "MPa": 1e6,
        "psi psig": _POUND * _WATER / 0.0254**2,
        "mmH2O mmwc mmwg": _WATER,
        "cmH2O cmwc": 10 * _WATER,
        "inH2O inwc inwg": 25.4 * _WATER,
        "mmHg torr": 133.322387415,
        "inHg": 25.4 * 133.322387415,
    },
    "time": {"ms": 1e-3, "s sec second": 1.0, "min minute": 60.0, "h hr hour": 3600.0, "d day": 86400.0},
    # No column is a temperature, so these are only ever recognised.
    "temperature": {"degC c celsius": 1.0, "degF f fahrenheit": 5 / 9, "K degk kelvin": 1.0},
    "angle": {"arcsec": 1.0, "arcmin": 60.0, "deg degree": 3600.0, "rad radian": 206264.80624709636},
    "share": {"% percent pct": 1e-2, "ppm": 1e-6},
    "ratio": {"relative rel sg spgr specificgravity": 1.0},
}
_NONE = re.compile(r"[-\u2010-\u2015\u2212\s]*|none|n/a", re.IGNORECASE)


class Unit(NamedTuple):
    """A unit of measure. A density's size is in kilograms per litre, and `parts` are its mass and volume."""

    name: str
    dimension: Dimension
    size: float
    parts: tuple["Unit", ...] = ()


_UNITS = {
    spelling.lower(): Unit(spellings.split()[0], dimension, size)
    for dimension, sizes in _TABLE.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}


def means_no_unit(text: str) -> bool:
    """Return whether a text in a unit's place, such as `-` or `none`, says that there is no unit."""
    return _NONE.fullmatch(text) is not None


@lru_cache(maxsize=1024)
def known_unit(text: str | None) -> Unit | None:
    """Return the unit that a text such as `Liters`, `kg/m^3` or `in mm` names, or None if it is unknown."""
    words = _normalize(text or "")
    key = re.sub(r"[\s_.^*\xb7\u22c5()]", "", words).replace("\u2212", "-")
    if unit := _listed_unit(key) or _density_unit(key):
        return unit
    return known_unit(words.removeprefix("in ")) if words.startswith("in ") else None


def _normalize(text: str) -> str:
    """Return a unit's text in lower case and British spelling, with `u` for micro and `/` for "per"."""
    text = unicodedata.normalize("NFKC", text[:40].replace("\xba", "\xb0")).strip()
    text = re.sub(r"^Mg(?![a-z])", "t", text)  # In lower case, a megagram would be a milligram.
    text = text.lower().replace("\u03bc", "u").replace("\xb0", "deg")
    text = re.sub(r"[\s_]per[\s_]", "/", text)
    return re.sub(r"(?<=met|lit)er", "re", text)


def _listed_unit(key: str) -> Unit | None:
    """Return the unit that the table has under this name, or under its singular."""
    if key not in _UNITS and len(key) > 2:
        key = key.removesuffix("s")
    return _UNITS.get(key)


def _density_unit(key: str) -> Unit | None:
    """Return the unit that a mass followed by a volume names, as in `kg/m3`, `kgm-3` or `kgl-1`."""
    key = key.removesuffix("-1").replace("-3", "3")
    for cut in range(1, len(key)):
        mass = _listed_unit(key[:cut])
        volume = _listed_unit(key[cut:].removeprefix("/"))
        if mass and volume and mass.dimension == "mass" and volume.dimension == "volume":
            return Unit(f"{mass.name}/{volume.name}", "density", mass.size / volume.size, (mass, volume))
    return None


def conversion_factor(source: str, target: str) -> float | None:
    """Return the factor that converts from the source unit to the target unit, or None if none is known.

    Units that are not in the table convert only to themselves.
    """
    source_unit = known_unit(source)
    target_unit = known_unit(target)
    if source_unit is None or target_unit is None:
        return 1.0 if source.casefold().split() == target.casefold().split() else None
    if source_unit.dimension != target_unit.dimension:
        return None
    # Rounded, so that a power of ten comes out exactly.
    return float(f"{source_unit.size / target_unit.size:.15g}")
