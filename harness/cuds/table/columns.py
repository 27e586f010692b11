"""The columns of a tank's table, under every name that is understood."""

from ...reading.header import Quantity, Synonyms


def _names(*forms: str) -> tuple[Quantity, ...]:
    """A form with no place for the word may hold volumes or weights."""
    return tuple(
        Quantity(form.format(what), "volume" if what == "volume" else "mass", "share")
        if "{}" in form
        else Quantity(form, "volume", "mass", "share")
        for form in forms
        for what in (("volume", "weight", "mass") if "{}" in form else ("",))
    )


def _densities(*names: str) -> Synonyms:
    return Synonyms(Quantity(name, "density", "ratio") for name in names)


_OUT = ("drained", "removed", "withdrawn")
# These say that the tank was drained, and leave it to the numbers whether they are steps or totals.
REMOVED = _names(*(form for word in _OUT for form in (f"{word}_{{}}", f"{{}}_{word}", word)))
ADDED = _names(
    *("added_{}", "{}_added", "incremental_{}", "{}_increment", "increment_{}", "delta_{}"),
    *("increment", "added"),
)
CUMULATIVE = _names(
    *("{}", "cumulative_{}", "{}_cumulative", "total_{}", "cumulative", "remaining_{}", "{}_remaining"),
    *(f"{total}_{word}" for total in ("total", "cumulative") for word in _OUT),
)
AMOUNT = tuple(dict.fromkeys((*CUMULATIVE[:2], *ADDED[:2], *CUMULATIVE, *ADDED, *REMOVED)))
READING = Synonyms(
    (
        Quantity("reading", "length", "pressure", "share", "ratio", "volume", "mass", "angle"),
        *(Quantity(name, "length", "pressure", "share") for name in ("level", "height")),
        Quantity("pressure", "pressure", "length", "share"),
    )
)
DENSITY = _densities("density", "liquid_density", "tank_density", "dt")
MANOMETER_DENSITY = _densities("manometer_density", "instrument_density", "dm")

# Of the notice that `apply` repeats after a draining.
NO_ZERO = "the volumes count from the lowest reading,"

REQUIRED = (READING, AMOUNT)
OPTIONAL = ("run", DENSITY, MANOMETER_DENSITY)
