"""Read the names, arguments and comments of the routines from the FORTRAN source files."""

import re
from dataclasses import dataclass
from functools import cache

from ...legacy_fortran.loader import SOURCES

CITATION = re.compile(r"\[([A-Z][A-Z0-9]*) (\d+)-(\d+)\]")  # A report, and a range of lines of its scan.
_ROUTINE = (
    r"(?m)^ {6}(?P<kind>SUBROUTINE|FUNCTION) (?P<name>\w+)(?:\((?P<arguments>[^)]*)\))?\n"
    r"(?P<heading>(?:C .*\n)*)"
    r"(?s:.*?)^ {6}END\n"
)
_INTENT = r"(?m)^Cf2py intent\((?P<intent>[a-z,]+)\) (?P<names>.*)"


@dataclass(frozen=True)
class Routine:
    """A subroutine or function of the FORTRAN. The port has a function of the same name and arguments."""

    program: str
    name: str  # In lower case.
    stem: str  # The name of its file, without the ending, in both the FORTRAN and the port.
    heading: str  # The comment lines that follow its first statement.
    inputs: tuple[str, ...]  # The arguments that both engines take.
    outputs: tuple[str, ...]  # The values that both engines return.
    text: str

    @property
    def purpose(self) -> str:
        """Return the routine's opening comment as one line of plain text."""
        return " ".join(line.removeprefix("C").strip() for line in self.heading.splitlines())


@cache
def routines(program: str) -> dict[str, Routine]:
    """Return the routines of a program by their names, in the order of its files."""
    by_name = {}
    for file in sorted((SOURCES / program).glob("*.f")):
        for match in re.finditer(_ROUTINE, file.read_text(encoding="ascii")):
            routine = _parse_routine(program, file.stem, match)
            by_name[routine.name] = routine
    return by_name


def _parse_routine(program: str, stem: str, match: re.Match[str]) -> Routine:
    """Return the routine whose source text is a match of the pattern `_ROUTINE`."""
    name = match["name"].lower()
    text = match[0]
    arguments = _names_in(match["arguments"] or "")
    intents = _argument_intents(text)
    inputs = [argument for argument in arguments if intents.get(argument) != "out"]
    if match["kind"] == "FUNCTION":
        outputs = [name]
    else:
        outputs = [argument for argument in arguments if intents.get(argument) in ("out", "in,out")]
    return Routine(program, name, stem, match["heading"], tuple(inputs), tuple(outputs), text)


def _argument_intents(source: str) -> dict[str, str]:
    """Return the intent, such as `in,out`, of each argument that a routine's f2py directives name."""
    intents = {}
    for directive in re.finditer(_INTENT, source):
        for name in _names_in(directive["names"]):
            intents[name] = directive["intent"]
    return intents


def _names_in(text: str) -> list[str]:
    """Return the names in a FORTRAN list such as `X, Y`, in lower case."""
    return re.findall(r"\w+", text.lower())
