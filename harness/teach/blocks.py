"""Cut a routine's FORTRAN and its Python port into blocks that correspond to each other."""

import ast
import inspect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ..engines.running import port_routine
from ..engines.sources import CITATION, Routine

_FORMAT_STATEMENT = re.compile(r"[ \d]{5} FORMAT ")


@dataclass(frozen=True)
class CodeBlock:
    """The same step of a routine in both languages.

    Both have the same `comment`, which ends by citing the listing's cards. It is empty for the declarations.
    """

    comment: str
    fortran: list[str]
    python: list[str]


class CommentedLines(NamedTuple):
    """A comment that cites the listing's cards, and the source lines from there to the next such comment."""

    comment: str
    lines: list[str]


class PythonSource(NamedTuple):
    """The source lines of a function of the port, and of the module's constants that the function uses."""

    function: list[str]
    constants: list[str]


def code_blocks(routine: Routine) -> list[CodeBlock]:
    """Return the blocks of a routine in order, with a last block for its formats and constants, if any."""
    python = python_source(routine)
    statements, formats = _split_off_formats(routine.text.replace(routine.heading, "", 1).splitlines())
    fortran_parts = split_at_citations(statements, is_fortran_comment)
    python_parts = split_at_citations(python.function, is_python_comment)
    blocks = [
        CodeBlock(fortran_part.comment, fortran_part.lines, python_part.lines)
        for fortran_part, python_part in zip(fortran_parts, python_parts, strict=True)
    ]
    if formats or python.constants:
        blocks.append(CodeBlock("Formats and constants.", formats, python.constants))
    return blocks


def is_fortran_comment(line: str) -> bool:
    """Return whether a line of fixed-form FORTRAN is a comment."""
    return line.startswith("C ")


def is_python_comment(line: str) -> bool:
    """Return whether a line of Python holds nothing but a comment."""
    return line.lstrip().startswith("#")


def split_at_citations(lines: list[str], is_comment: Callable[[str], bool]) -> list[CommentedLines]:
    """Split source code at each comment that ends by citing the listing's cards.

    The first part has the lines before the first such comment. Other comments stay among the lines.
    """
    parts = [CommentedLines("", [])]
    for are_comments, group in groupby(lines, is_comment):
        run = list(group)
        if are_comments and CITATION.search(run[-1]):
            words = [word for line in run for word in line.split()[1:]]  # Without the C or the #.
            parts.append(CommentedLines(" ".join(words), []))
        else:
            parts[-1].lines.extend(run)
    return parts


def python_source(routine: Routine) -> PythonSource:
    """Return the source of the function that ports `routine`, and of the constants that it uses."""
    file = Path(inspect.getfile(port_routine(routine.program, routine.name)))
    text = file.read_text(encoding="utf-8")
    statements = ast.parse(text).body
    function = next(
        node for node in statements if isinstance(node, ast.FunctionDef) and node.name == routine.name
    )
    used_names = _names_in(function)
    constants = [
        node
        for node in statements
        if isinstance(node, ast.Assign) and _names_in(node.targets[0]) & used_names
    ]
    lines = text.splitlines()
    return PythonSource(_source_lines([function], lines), _source_lines(constants, lines))


def _split_off_formats(lines: list[str]) -> tuple[list[str], list[str]]:
    """Return the lines of FORTRAN before the first FORMAT statement, and the lines from there on."""
    for index, line in enumerate(lines):
        if _FORMAT_STATEMENT.match(line):
            return lines[:index], lines[index:]
    return lines, []


def _source_lines(statements: Iterable[ast.stmt], module_lines: list[str]) -> list[str]:
    """Return the lines of a module that the given statements occupy."""
    return [line for node in statements for line in module_lines[node.lineno - 1 : node.end_lineno]]


def _names_in(tree: ast.AST) -> set[str]:
    """Return every variable name that occurs in a syntax tree."""
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
