"""The figures of the CUDS report."""

from dataclasses import replace
from datetime import datetime
from itertools import count

from ...golden.cases import BLANK, GoldenCase
from ...legacy_fortran.loader import Call
from ..engines.settings import Settings
from ..verify.printouts import EnginePrintout, PickedValues, read_golden_cards, run_on_every_engine
from ..verify.recipes import Computed, RecipeOutput
from .program import PROGRAM

SETTINGS = Settings(datetime(1973, 3, 16, 8, 13))
CALLS = PROGRAM.main_calls(SETTINGS)


def samples(case: GoldenCase) -> RecipeOutput:
    chi_square, f_points, title, _, *data, end = _first_run(case)
    cards = [chi_square, f_points]
    for code in range(5):
        cards += [title, f"{'  1 16':70}{code}098.099.0", *data[:16], end]

    def pick(page: EnginePrintout) -> PickedValues:
        taken: dict[tuple[str, str], list[str]] = {}
        for (path, _), field in page.fields.items():
            match path:
                case ("runs", int(run), _, _, "calculations", number, *_, "first_point" | "point"):
                    found = page.get(*path)
                    point = found.text if found and found.text else str(field.value)
                    taken.setdefault((f"code {run - 1} sample {number}", "points"), []).append(point)
        return {key: Computed(" ".join(points[:4])) for key, points in taken.items()}

    return run_on_every_engine(PROGRAM, cards, CALLS, pick)


def conversion(case: GoldenCase) -> RecipeOutput:
    keys = case.printed()

    def pick(page: EnginePrintout) -> PickedValues:
        return {(row, column): page.get("runs", 1, "points", int(row), column) for row, column in keys}

    return run_on_every_engine(PROGRAM, _first_run(case), CALLS, pick)


def calculation(case: GoldenCase) -> RecipeOutput:
    keys, wanted = case.printed(), case.settings
    section = ("runs", 1, f"{wanted['branch']}_sections", wanted["section"], "calculations")

    def pick(page: EnginePrintout) -> PickedValues:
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
                # A line without a flag ends before its factor.
                return page.get(*at, "points", int(row), column) or Computed(BLANK)
            words = (
                (point, page.get(*at, "points", point, name)) for point in points for name in ("sign", "flag")
            )
            having = [point for point, word in words if word and word.text == row]
            if column == "count":
                return Computed(len(having))
            return page.get(*at, "points", having[0], column) if having else None

        return {key: cell(*key) for key in keys}

    return run_on_every_engine(PROGRAM, read_golden_cards(case.folder / "input.deck"), CALLS, pick)


def verdicts(case: GoldenCase) -> RecipeOutput:
    given, runs, sections = case.printed(), case.settings["runs"], ("1", "2")
    calls = [Call("tables", (), PROGRAM.common(SETTINGS))]
    for number in runs:
        calls.append(Call("compar", (1, number)))  # With no run on file, it prints its heading alone.
        for row in sections:
            statistics = float(given[row, "f_ratio"]), float(given[row, "chi_square"]), int(given[row, "df"])
            calls.append(Call("judge", (int(row), number, *statistics)))

    def pick(page: EnginePrintout) -> PickedValues:
        cells: PickedValues = {}
        # Each call's lines start with the one that names the section.
        reports = "\n".join(page.lines).split("** SECTION")[1:]
        for index, row in enumerate(sections):
            for column in ("f_ratio", "chi_square", "df", "probability"):
                cells[row, column] = page.get(column, occurrence=index + 1)
            own = range(index, len(runs) * len(sections), len(sections))
            odds = {str(cell.text) for k in own if (cell := page.get("probability", occurrence=k + 1))}
            if first := cells[row, "probability"]:
                cells[row, "probability"] = replace(first, text=" or ".join(sorted(odds)))
            words = given[row, "slopes"]
            slopes = {words if words in report else BLANK for report in reports[index :: len(sections)]}
            cells[row, "slopes"] = Computed(" or ".join(sorted(slopes)))
        return cells

    return run_on_every_engine(PROGRAM, _first_run(case), calls, pick)


def _first_run(case: GoldenCase) -> list[str]:
    return read_golden_cards(case.folder.with_name("figure9") / "input.deck")
