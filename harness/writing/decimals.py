"""How many decimals a view shows, when the unit is the user's own."""

import math
from collections.abc import Callable


def speller(uncertainty: float, largest: float) -> Callable[[float], str]:
    """Spells values to three digits of their `uncertainty`, or, without one, to seven of the `largest`."""
    # Exact synthetic data leave an uncertainty that is only rounding error.
    step = uncertainty / 100 if uncertainty > 1e-12 * largest else (largest or 1.0) / 1e6
    decimals = max(0, -math.floor(math.log10(max(step, 1e-300))))
    return lambda value: "unknown" if math.isnan(value) else f"{value:z.{decimals}f}"
