"""The columns of a tank's table, under every name that is understood."""

from ..reading.header import Synonyms


def _names(*forms: str) -> tuple[str, ...]:
    return tuple(form.format(what) for form in forms for what in ("volume", "weight", "mass"))


ADDED = (
    *_names("added_{}", "{}_added", "incremental_{}", "{}_increment", "increment_{}", "delta_{}"),
    *("increment", "added"),
)
CUMULATIVE = (*_names("{}", "cumulative_{}", "{}_cumulative", "total_{}"), "cumulative")
AMOUNT = tuple(dict.fromkeys(("volume", "weight", "added_volume", "added_weight", *CUMULATIVE, *ADDED)))
READING = Synonyms(("reading", "level", "height", "pressure"))
DENSITY = Synonyms(("density", "liquid_density", "tank_density", "dt"))
MANOMETER_DENSITY = Synonyms(("manometer_density", "instrument_density", "dm"))


REQUIRED = (READING, AMOUNT)
OPTIONAL = ("run", DENSITY, MANOMETER_DENSITY)
