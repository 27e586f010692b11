"""Recomputes the figures of the CUDS report."""

from dataclasses import replace
from datetime import datetime

from ...golden.cases import BLANK, GoldenCase, Key
from ...legacy_fortran.loader import Call
from ..engines.settings import Settings
from ..verify.printouts import EnginePrintout, FieldPath, PickedValues, read_golden_cards, run_on_every_engine
from ..verify.recipes import Computed, RecipeOutput
from .program import PROGRAM

SETTINGS = Settings(datetime(1973, 3, 16, 8, 13))
CALLS = PROGRAM.main_calls(SETTINGS)


def samples(case: GoldenCase) -> RecipeOutput:
    """Recompute the table of the samples that each option code takes: the first four points of each.

    The first 16 points of Figure 9's deck are run once under each code, from 0 to 4.
    """
    chi_square_card, f_card, title_card, _options_card, *point_cards, end_card = _figure9_deck(case)
    cards = [chi_square_card, f_card]
    for code in range(5):
        # One section of points 1 to 16, and ratios of 98 and 99, so that no point is deleted as a maverick.
        options_card = "  1 16".ljust(70) + f"{code}098.099.0"
        cards += [title_card, options_card, *point_cards[:16], end_card]

    def pick(page: EnginePrintout) -> PickedValues:
        """Return the numbers of the first four points of each sample, as one text."""
        sample_points: dict[Key, list[str]] = {}
        for (path, _), field in page.fields.items():
            match path:  # Run 1 has code 0. The two steps after the run lead to its one section.
                case ("runs", int(run), _, _, "calculations", sample, *_, "first_point" | "point"):
                    computed = page.get(*path)
                    point = computed.text if computed and computed.text else str(field.value)
                    sample_points.setdefault((f"code {run - 1} sample {sample}", "points"), []).append(point)
        return {key: Computed(" ".join(points[:4])) for key, points in sample_points.items()}

    return run_on_every_engine(PROGRAM, cards, CALLS, pick)


def conversion(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 8, the levels and volumes into which CUDS converts the readings of run 1."""
    keys = case.printed()

    def pick(page: EnginePrintout) -> PickedValues:
        """Return the values of each point. A row's name is its point's number."""
        return {(row, column): page.get("runs", 1, "points", int(row), column) for row, column in keys}

    return run_on_every_engine(PROGRAM, _figure9_deck(case), CALLS, pick)


def calculation(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 9 or 10: one calculation, which fits a line to a sample of a section's points.

    case.toml names the section, and the sample's start and increment.
    """
    keys = case.printed()
    settings = case.settings
    section_path = ("runs", 1, f"{settings['branch']}_sections", settings["section"])
    points = [int(row) for row, column in keys if column == "ratio"]

    def pick(page: EnginePrintout) -> PickedValues:
        """Return the values of the calculation, or no values if the engine did not print it."""
        path = _find_calculation(page, section_path, settings["start"], settings["increment"])
        if path is None:
            return {}
        return {(row, column): _calculation_value(page, path, points, row, column) for row, column in keys}

    return run_on_every_engine(PROGRAM, read_golden_cards(case.folder / "input.deck"), CALLS, pick)


def _find_calculation(
    page: EnginePrintout, section_path: FieldPath, start: int, increment: int
) -> FieldPath | None:
    """Return the path of a section's calculation with this start and increment, or None if it has none."""
    number = 1
    while True:
        path = (*section_path, "calculations", number)
        printed_start = page.get(*path, "start")
        printed_increment = page.get(*path, "increment")
        if printed_start is None or printed_increment is None:
            return None
        if printed_start.value == start and printed_increment.value == increment:
            return path
        number += 1


def _calculation_value(
    page: EnginePrintout, path: FieldPath, points: list[int], row: str, column: str
) -> Computed | None:
    """Return the engine's value for one cell of the calculation at `path`, whose figure lists `points`.

    The row names a single result, a point's number, or a word such as NEGATIVE or SUSPECT. The scan
    separates those words from their lines, so such a row has the count of the points that have the word,
    and the values of the first of them.
    """
    if column == "value":
        return page.get(*path, row)
    if row.isdigit():
        # A line without a flag ends before its factor.
        return page.get(*path, "points", int(row), column) or Computed(BLANK)
    points_with_word = []
    for point in points:
        for name in ("sign", "flag"):
            word = page.get(*path, "points", point, name)
            if word and word.text == row:
                points_with_word.append(point)
    if column == "count":
        return Computed(len(points_with_word))
    if not points_with_word:
        return None
    return page.get(*path, "points", points_with_word[0], column)


def verdicts(case: GoldenCase) -> RecipeOutput:
    """Recompute Figure 11: the conclusions that JUDGE draws from the printed statistics of two sections.

    The report does not say how many runs were compared, so JUDGE is called for each possible count.
    """
    printed = case.printed()
    run_counts = case.settings["runs"]
    sections = ("1", "2")
    calls = [Call("tables", (), PROGRAM.common(SETTINGS))]
    for run_count in run_counts:
        calls.append(Call("compar", (1, run_count)))  # With no run on file, it prints its heading alone.
        for section in sections:
            f_ratio = float(printed[section, "f_ratio"])
            chi_square = float(printed[section, "chi_square"])
            df = int(printed[section, "df"])
            calls.append(Call("judge", (int(section), run_count, f_ratio, chi_square, df)))

    def pick(page: EnginePrintout) -> PickedValues:
        """Return each section's statistics and conclusions.

        Conclusions that depend on the count of runs are joined by "or", and so cannot match the report.
        """
        cells: PickedValues = {}
        # The text that each call of JUDGE printed. It starts with the line that names the section.
        call_texts = "\n".join(page.lines).split("** SECTION")[1:]
        for index, section in enumerate(sections):
            for column in ("f_ratio", "chi_square", "df", "probability"):
                cells[section, column] = page.get(column, occurrence=index + 1)

            # The calls take the sections in turn.
            occurrences = range(index + 1, len(run_counts) * len(sections) + 1, len(sections))
            probabilities = [page.get("probability", occurrence=number) for number in occurrences]
            phrases = {str(probability.text) for probability in probabilities if probability}
            first_probability = cells[section, "probability"]
            if first_probability:
                cells[section, "probability"] = replace(first_probability, text=" or ".join(sorted(phrases)))

            conclusion = printed[section, "slopes"]
            section_texts = call_texts[index :: len(sections)]
            conclusions = {conclusion if conclusion in text else BLANK for text in section_texts}
            cells[section, "slopes"] = Computed(" or ".join(sorted(conclusions)))
        return cells

    return run_on_every_engine(PROGRAM, _figure9_deck(case), calls, pick)


def _figure9_deck(case: GoldenCase) -> list[str]:
    """Return the deck of Figure 9, which has the report's first run."""
    return read_golden_cards(case.folder.with_name("figure9") / "input.deck")
