"""Which of CUDS's many straight lines is the calibration of each section."""

from dataclasses import dataclass

from ..writing.results import Json


@dataclass(frozen=True)
class Section:
    """`line` has the keys of a calculation or an average, and `df`. Runs that disagree have none."""

    number: int
    low: float
    high: float
    line: Json | None


def first_sample(section: Json) -> list[Json]:
    """The calculations on the sample that starts at the first point: each deletes one more end point."""
    calculations = section["calculations"]
    return [c for c in calculations if (c["increment"], c["start"]) == (calculations[0]["increment"], 1)]


def sections_of(result: Json, run: int | None = None, letter: str = "x") -> list[Section]:
    """The lines of one run, or of the average. A result with one run has no other."""
    runs = result["runs"] if run is None else [result["runs"][run]]
    fitted = [one[f"{letter}_sections"] for one in runs if f"{letter}_sections" in one]
    tests = {test["section"]: test for test in result.get(f"{letter}_tests", ())}
    sections = []
    for index in range(max(map(len, fitted), default=0)):
        own = [first_sample(one[index])[-1] for one in fitted if index < len(one)]
        line = own[0] if len(fitted) == 1 else None
        test = tests.get(index + 1, {})
        if line is None and (average := test.get("average", test.get("mended_average"))):
            line = average | {"df": test["df"]}
        ends = [one[end] for one in ([line] if line else own) for end in ("first_x", "last_x")]
        sections.append(Section(index + 1, min(ends), max(ends), line))
    return sections
