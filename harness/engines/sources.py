"""What the FORTRAN source files say about their routines."""

import re
from dataclasses import dataclass
from functools import cache

from ...legacy_fortran.loader import SOURCES

CITATION = re.compile(r"\[([A-Z][A-Z0-9]*) (\d+)-(\d+)\]")
_ROUTINE = re.compile(
    r"^ {6}(SUBROUTINE|FUNCTION) (\w+)(?:\(([^)]*)\))?\n((?:C .*\n)*).*?(?s:.*?)^ {6}END\n", re.M
)
_INTENT = re.compile(r"^Cf2py intent\(([a-z,]+)\) (.*)", re.M)


@dataclass(frozen=True)
class Routine:
    """`inputs` are the arguments that both engines take, and `outputs` the values that both return."""

    program: str
    name: str
    stem: str
    heading: str  # The comment that follows the first statement.
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    text: str

    @property
    def purpose(self) -> str:
        return " ".join(line[1:].strip() for line in self.heading.splitlines())


@cache
def routines(program: str) -> dict[str, Routine]:
    found = {}
    for file in sorted((SOURCES / program).glob("*.f")):
        for match in _ROUTINE.finditer(file.read_text(encoding="ascii")):
            name = match[2].lower()
            arguments = re.findall(r"\w+", (match[3] or "").lower())
            intents = {
                argument: intent
                for intent, names in _INTENT.findall(match[0])
                for argument in re.findall(r"\w+", names.lower())
            }
            returned = [argument for argument in arguments if intents.get(argument) in ("out", "in,out")]
            found[name] = Routine(
                program,
                name,
                file.stem,
                match[4],
                tuple(argument for argument in arguments if intents.get(argument) != "out"),
                (name,) if match[1] == "FUNCTION" else tuple(returned),
                match[0],
            )
    return found
