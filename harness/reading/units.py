"""Units of measure, as people spell them. Every command finds a unit's dimension and size here.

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
    """A density's size is in kilograms to the litre, and `parts` are its mass and its volume."""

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


def says_none(text: str) -> bool:
    """Whether the text, in a unit's place, says that there is none."""
    return _NONE.fullmatch(text) is not None


@lru_cache(maxsize=1024)
def known_unit(text: str | None) -> Unit | None:
    """The unit of this spelling, if the table has it."""
    plain = unicodedata.normalize("NFKC", (text or "")[:40].replace("\xba", "\xb0")).strip()
    plain = re.sub(r"^Mg(?![a-z])", "t", plain).lower().replace("\u03bc", "u").replace("\xb0", "deg")
    plain = re.sub(r"(?<=met|lit)er", "re", re.sub(r"[\s_]per[\s_]", "/", plain))
    key = re.sub(r"[\s_.^*\xb7\u22c5()]", "", plain).replace("\u2212", "-")
    return _simple(key) or _density(key) or (known_unit(plain[3:]) if plain.startswith("in ") else None)


def _simple(key: str) -> Unit | None:
    return _UNITS.get(key) or (_UNITS.get(key[:-1]) if len(key) > 2 and key.endswith("s") else None)


def _density(key: str) -> Unit | None:
    """kg/m3, kg m-3, kg L-1 or kg_m3."""
    key = key.removesuffix("-1").replace("-3", "3")
    for cut in range(1, len(key)):
        mass, volume = _simple(key[:cut]), _simple(key[cut:].removeprefix("/"))
        if mass and volume and (mass.dimension, volume.dimension) == ("mass", "volume"):
            return Unit(f"{mass.name}/{volume.name}", "density", mass.size / volume.size, (mass, volume))
    return None


def conversion_factor(source: str, target: str) -> float | None:
    """What turns a number in one unit into one in the other. None if that is not known."""
    one, other = known_unit(source), known_unit(target)
    if one and other:
        # Rounded, so that a power of ten comes out as one.
        return float(f"{one.size / other.size:.15g}") if one.dimension == other.dimension else None
    return 1.0 if source.casefold().split() == target.casefold().split() else None
