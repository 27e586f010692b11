"""Which of CUDS's many straight lines is the calibration of each section, and what to call its parts."""

from dataclasses import dataclass
from typing import Literal

from .schema import Calculation, Comparison, CudsResult, Run, Section, TestedLine, Units

Letter = Literal["x", "r"]  # The instrument, or its replacement.
LETTERS: tuple[Letter, ...] = ("x", "r")


@dataclass(frozen=True)
class Stretch:
    """A section of the tank. `line` is a calculation or an average; runs that disagree have none."""

    number: int
    low: float
    high: float
    line: TestedLine | None


def first_sample(section: Section) -> list[Calculation]:
    """The calculations on the sample that starts at the first point: each deletes one more end point."""
    calculations = section["calculations"]
    return [c for c in calculations if (c["increment"], c["start"]) == (calculations[0]["increment"], 1)]


def sections_of(result: CudsResult, run: int | None = None, letter: Letter = "x") -> list[Stretch]:
    """The lines of one run, or of the average. A result with one run has no other."""
    runs = result["runs"] if run is None else [result["runs"][run]]
    fitted = [found for one in runs if (found := fitted_in(one, letter))]
    tests = {test["section"]: test for test in tests_of(result, letter)}
    sections = []
    for index in range(max(map(len, fitted), default=0)):
        own: list[TestedLine] = [first_sample(one[index])[-1] for one in fitted if index < len(one)]
        line = own[0] if len(fitted) == 1 else None
        test = tests.get(index + 1)
        if line is None and test and (average := test.get("average", test.get("mended_average"))):
            line = {**average, "df": test["df"]}
        ends = [end for one in ([line] if line else own) for end in (one["first_x"], one["last_x"])]
        sections.append(Stretch(index + 1, min(ends), max(ends), line))
    return sections


def run_label(result: CudsResult, index: int) -> str:
    return str(result["table"]["runs"][index]["run"] if "table" in result else index + 1)


def step_name(result: CudsResult, run: int, point: int) -> str:
    return f"row {result['table']['runs'][run]['rows'][point - 1]}" if "table" in result else f"point {point}"


def tank_units(result: CudsResult, run: int = 0) -> Units:
    """A table's are not cut to a card's six columns."""
    return result["table"]["units"] if "table" in result else result["runs"][run]["units"]


def fitted_in(run: Run, letter: Letter) -> list[Section]:
    return run.get("x_sections", []) if letter == "x" else run.get("r_sections", [])


def tests_of(result: CudsResult, letter: Letter) -> list[Comparison]:
    return result.get("x_tests", []) if letter == "x" else result.get("r_tests", [])
