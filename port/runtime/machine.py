"""What support/units.inc gives every FORTRAN routine: the devices, and the errata switches."""

from collections.abc import Collection, Sequence

from .devices import CardReader, Output
from .film import Film


class Machine:
    def __init__(self, cards: Sequence[str], corrected: Collection[int], cdc: bool) -> None:
        self.reader = CardReader(cards)
        self.out = Output(cdc)
        self.film = Film()
        self.mend = [number in corrected for number in range(31)]
