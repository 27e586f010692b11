"""The plots that the users of each method look for, drawn from its result."""

from collections.abc import Callable, Iterator

from ..cuds import plots as tank
from ..cuds.deck import CudsDeck
from ..engines.deck import Deck
from ..grids import plots as grids
from ..plate import plots as plate
from ..scale import plots as scale
from ..writing.plots import Plot, house_style
from ..writing.report import Picture
from ..writing.results import Json

_PLOTS: dict[str, Callable[[Json], Iterator[Plot]]] = {
    "calib": grids.calib_plots,
    "comparator": grids.comparator_plots,
    "scale": scale.scale_plots,
    "scale-inverse": lambda _: iter(()),
    "plate": plate.plate_plots,
    "transfer": grids.transfer_plots,
    "combine": grids.combine_plots,
}


def plots_of(result: Json, deck: Deck | None = None) -> list[Picture]:
    """A tank's plots need its deck too, for the levels at which a step is flagged."""
    with house_style():
        if isinstance(deck, CudsDeck):
            plots = tank.tank_plots(result, deck.runs)
        else:
            plots = _PLOTS[result["kind"]](result)
        return [plot.picture() for plot in plots]
