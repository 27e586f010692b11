"""The figures of the CUDS report."""

from datetime import datetime
from itertools import count

from ...golden.cases import ROOT, GoldenCase, Key
from ...legacy_fortran.loader import Call
from ..engines.settings import Settings
from ..verify.judge import Computed, Outcome
from ..verify.pages import BLANK, Page, cards_of, on_every_engine
from .generate import CHI_SQUARE
from .program import PROGRAM

CALLS = PROGRAM.whole(Settings(datetime(1973, 3, 16, 8, 13)))
Picked = dict[Key, Computed | None]


def conversion(case: GoldenCase) -> Outcome:
    keys = [cell.key for cell in case.cells()]

    def pick(page: Page) -> Picked:
        return {(row, column): page.get("runs", 1, "points", int(row), column) for row, column in keys}

    return on_every_engine(PROGRAM, cards_of(ROOT / "cuds" / "figure9" / "input.deck"), CALLS, pick)


def calculation(case: GoldenCase) -> Outcome:
    keys, wanted = [cell.key for cell in case.cells()], case.settings
    section = ("runs", 1, f"{wanted['branch']}_sections", wanted["section"], "calculations")

    def pick(page: Page) -> Picked:
        for number in count(1):
            sample = [page.get(*section, number, name) for name in ("start", "increment")]
            if None in sample:
                return {}
            if [cell and cell.value for cell in sample] == [wanted["start"], wanted["increment"]]:
                break
        at = (*section, number)
        points = [int(row) for row, column in keys if column == "ratio"]

        def cell(row: str, column: str) -> Computed | None:
            if column == "value":
                return page.get(*at, row)
            if row.isdigit():
                return page.get(*at, "points", int(row), column)
            words = (
                (point, page.get(*at, "points", point, name)) for point in points for name in ("sign", "flag")
            )
            having = [point for point, word in words if word and word.text == row]
            if column == "count":
                return Computed(len(having))
            return page.get(*at, "points", having[0], column) if having else None

        return {key: cell(*key) for key in keys}

    return on_every_engine(PROGRAM, cards_of(case.folder / "input.deck"), CALLS, pick)


def verdicts(case: GoldenCase) -> Outcome:
    from scipy.special import fdtri

    tests, runs = case.rows("printed.csv"), case.settings["runs"]
    prob = [[CHI_SQUARE[k], CHI_SQUARE[k + 9]] for k in range(9)]
    calls = [
        Call(
            "judge",
            (int(test["row"]), number, float(test["f_ratio"]), float(test["chi_square"]), int(test["df"])),
            {
                "prob": prob,
                "trob": [[0.0, round(float(fdtri(df, int(test["df"]), 0.9)), 2)] for df in range(1, 10)],
            },
        )
        for test in tests
        for number in runs
    ]

    def pick(page: Page) -> Picked:
        cells: Picked = {}
        # Each call's lines start with the one that names the section.
        reports = "\n".join(page.lines).split("** SECTION")[1:]
        for index, test in enumerate(tests):
            own = range(index * len(runs), (index + 1) * len(runs))
            words = test["slopes"]
            odds = {cell.text for k in own if (cell := page.get("probability", occurrence=k + 1))}
            slopes = {words if words in reports[k] else BLANK for k in own}
            cells[test["row"], "probability"] = Computed(" or ".join(sorted(map(str, odds))))
            cells[test["row"], "slopes"] = Computed(" or ".join(sorted(slopes)))
        return cells

    return on_every_engine(PROGRAM, (), calls, pick)
