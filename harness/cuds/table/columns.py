"""Lists the columns of a tank's table, under every name that is understood."""

from ...reading.header import Quantity, Synonyms

DRAINING_WORDS = ("drained", "removed", "withdrawn")


def _amount_names(*patterns: str) -> tuple[Quantity, ...]:
    """Return the column names that the patterns stand for, each with the dimensions that its unit may have.

    "added_{}" stands for added_volume, added_weight and added_mass. A pattern without braces, such as
    "added", is one name, and its column may hold volumes or weights.
    """
    names = []
    for pattern in patterns:
        if "{}" in pattern:
            names.append(Quantity(pattern.format("volume"), "volume", "share"))
            names.append(Quantity(pattern.format("weight"), "mass", "share"))
            names.append(Quantity(pattern.format("mass"), "mass", "share"))
        else:
            names.append(Quantity(pattern, "volume", "mass", "share"))
    return tuple(names)


def _density_names(*names: str) -> Synonyms:
    """Return the names of a column that holds a density or a relative density."""
    return Synonyms(Quantity(name, "density", "ratio") for name in names)


# These say that the tank was drained, and leave it to the numbers whether they are steps or totals.
REMOVED = _amount_names(
    *("drained_{}", "{}_drained", "drained"),
    *("removed_{}", "{}_removed", "removed"),
    *("withdrawn_{}", "{}_withdrawn", "withdrawn"),
)
# These hold the amount of one step.
ADDED = _amount_names(
    *("added_{}", "{}_added", "incremental_{}", "{}_increment", "increment_{}", "delta_{}"),
    *("increment", "added"),
)
# These hold the total so far.
CUMULATIVE = _amount_names(
    *("{}", "cumulative_{}", "{}_cumulative", "total_{}", "cumulative", "remaining_{}", "{}_remaining"),
    *("total_drained", "total_removed", "total_withdrawn"),
    *("cumulative_drained", "cumulative_removed", "cumulative_withdrawn"),
)
# The message about a missing column shows only the first few names, so the usual ones come first.
_USUAL_AMOUNTS = (*CUMULATIVE[:2], *ADDED[:2])  # volume, weight, added_volume and added_weight.
AMOUNT = tuple(dict.fromkeys((*_USUAL_AMOUNTS, *CUMULATIVE, *ADDED, *REMOVED)))
READING = Synonyms(
    (
        Quantity("reading", "length", "pressure", "share", "ratio", "volume", "mass", "angle"),
        Quantity("level", "length", "pressure", "share"),
        Quantity("height", "length", "pressure", "share"),
        Quantity("pressure", "pressure", "length", "share"),
    )
)
DENSITY = _density_names("density", "liquid_density", "tank_density", "dt")
MANOMETER_DENSITY = _density_names("manometer_density", "instrument_density", "dm")

REQUIRED = (READING, AMOUNT)
OPTIONAL = ("run", DENSITY, MANOMETER_DENSITY)
