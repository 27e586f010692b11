"""A seeded synthetic deck for either program."""

from random import Random

from ..calib.deck import punch_calib
from ..calib.generate import random_jobs
from ..cuds.deck import punch_cuds
from ..cuds.generate import CHI_SQUARE, F_POINTS, random_runs
from ..engines.deck import Deck
from ..engines.loading import check_deck
from ..errors import InputError

ATTEMPTS = 20


def synthetic_deck(program: str, seed: int, index: int, cases: int | None = None) -> Deck:
    """Deck `index` of the series that `seed` names. A draw that the checks refuse is drawn again."""
    random = Random(f"{program} {seed} {index}")
    for _ in range(ATTEMPTS):
        try:
            if program == "calib":
                cards = punch_calib(random_jobs(random, cases, index))
            else:
                cards = punch_cuds(CHI_SQUARE, F_POINTS, random_runs(random))
            return check_deck(program, cards, f"synthetic-{seed}-{index}")
        except InputError as error:
            refusal = error
    raise RuntimeError(f"the generator made no valid deck in {ATTEMPTS} attempts: {refusal}")
