"""A routine's equations; and its FORTRAN and its port, cut into blocks that answer each other."""

import ast
import inspect
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

from ..engines.running import port_routine
from ..engines.sources import CITATION, Routine

_FORMAT = re.compile(r"[ \d]{5} FORMAT ")
_CITED = re.compile(r"[Ee]quations? \d(?:[\d, ]|to|and)*")


@dataclass(frozen=True)
class Block:
    """`comment` ends in the citations, which both languages share. It is empty for the declarations."""

    comment: str
    fortran: list[str]
    python: list[str]


def blocks(routine: Routine) -> list[Block]:
    definition, constants = python_source(routine)
    lines = routine.text.replace(routine.heading, "", 1).splitlines()
    end = next((at for at, line in enumerate(lines) if _FORMAT.match(line)), len(lines))
    paired = [
        Block(comment, fortran, python)
        for (comment, fortran), (_, python) in zip(cut(lines[:end], "C "), cut(definition, "#"), strict=True)
    ]
    if lines[end:] or constants:
        paired.append(Block("Formats and constants.", lines[end:], constants))
    return paired


def cut(lines: list[str], mark: str) -> list[tuple[str, list[str]]]:
    """Each comment that cites cards, with the lines that follow it."""

    def is_comment(line: str) -> bool:
        return (line.lstrip() if mark == "#" else line).startswith(mark)

    parts: list[tuple[str, list[str]]] = [("", [])]
    for comment, run in groupby(lines, is_comment):
        group = list(run)
        if comment and CITATION.search(group[-1]):
            parts.append((" ".join(word for line in group for word in line.split()[1:]), []))
        else:
            parts[-1][1].extend(group)
    return parts


def python_source(routine: Routine) -> tuple[list[str], list[str]]:
    """The lines of the port's function, and of the constants of its module that it uses."""
    text = Path(inspect.getfile(port_routine(routine.program, routine.name))).read_text(encoding="utf-8")
    lines, body = text.splitlines(), ast.parse(text).body
    function = next(node for node in body if isinstance(node, ast.FunctionDef) and node.name == routine.name)
    used = _names(function)
    constants = [node for node in body if isinstance(node, ast.Assign) and _names(node.targets[0]) & used]

    def source(*nodes: ast.stmt) -> list[str]:
        return [line for node in nodes for line in lines[node.lineno - 1 : node.end_lineno]]

    return source(function), source(*constants)


def _names(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


@cache
def table(program: str) -> dict[str, str]:
    return tomllib.loads((Path(__file__).parents[1] / program / "teaching/equations.toml").read_text("utf-8"))


def cited(routine: Routine) -> set[int]:
    return numbers_cited(routine.purpose)


def numbers_cited(comment: str) -> set[int]:
    """The numbers in a comment such as `Equations 34 and 39 to 55`."""
    spans = re.findall(r"(\d+)(?: to (\d+))?", " ".join(_CITED.findall(comment)))
    return {number for first, last in spans for number in range(int(first), int(last or first) + 1)}


def equations_of(routine: Routine) -> dict[str, list[str]]:
    """Lines by equation number. An equation that the report does not number goes under an empty one."""
    numbers = set(map(str, cited(routine)))
    return {
        key if key.isdigit() else "": text.splitlines()
        for key, text in table(routine.program).items()
        if key in numbers or key == routine.name
    }
