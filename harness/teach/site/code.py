"""Show FORTRAN or Python as coloured HTML, with links on the routines that the code calls."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from markupsafe import Markup
from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Keyword, Name, Number, Operator, String

from ..course import ERRATUM_SWITCH
from .frame import render_part

CONTINUATION_INDENT = 4  # A line that the browser folds goes on this much further in than it began.
_LEXER_NAMES = {"FORTRAN": "fortranfixed", "Python": "python"}
_CSS_CLASSES = {Comment: "c", Keyword: "k", Operator.Word: "k", String: "s", Number: "n", Name.Label: "n"}


class _Token(NamedTuple):
    """A piece of a line of code. It is a link if it has a `target`, and is coloured if it has a class."""

    text: str
    css_class: str
    is_comment: bool
    target: str


class _CodeLine(NamedTuple):
    """A line of code. `indent` is where the line goes on if the browser folds it."""

    tokens: list[_Token]
    indent: int
    tests_switch: bool


def code_listing(language: str, lines: Sequence[str], link_targets: Mapping[str, str]) -> Markup:
    """Return `lines` of "FORTRAN" or "Python" as HTML. A line that tests an erratum's switch is tinted.

    `link_targets` gives the page for each name that is to be a link, with the names in lower case.
    """
    code_lines = []
    for line, tokens in zip(lines, _tokens_by_line(language, lines, link_targets), strict=False):
        indent = len(line) - len(line.lstrip()) + CONTINUATION_INDENT
        code_lines.append(_CodeLine(tokens, indent, tests_switch=bool(ERRATUM_SWITCH.search(line))))
    return render_part("code.html", language=language, lines=code_lines)


@cache
def _lexer(language: str) -> Lexer:
    """Return a lexer for the language that keeps leading and trailing empty lines."""
    return get_lexer_by_name(_LEXER_NAMES[language], stripnl=False)


def _tokens_by_line(
    language: str, lines: Sequence[str], link_targets: Mapping[str, str]
) -> list[list[_Token]]:
    """Return the tokens of each line. A token that spans lines, such as a docstring, is split."""
    by_line: list[list[_Token]] = [[]]
    for token_type, text in _lexer(language).get_tokens("\n".join(lines)):
        first, *later = (_token(piece, token_type, link_targets) for piece in text.split("\n"))
        by_line[-1].append(first)
        by_line += [[token] for token in later]
    return by_line


def _css_class(token_type: Any) -> str:
    """Return the CSS class for a type of Pygments token, or "" if such tokens are not coloured."""
    for family, css_class in _CSS_CLASSES.items():
        if token_type in family:
            return css_class
    return ""


def _token(text: str, token_type: Any, link_targets: Mapping[str, str]) -> _Token:
    """Return a token, which links to a page if it is one of the `link_targets` and is not in a comment."""
    is_comment = token_type in Comment
    target = "" if is_comment else link_targets.get(text.lower(), "")
    return _Token(text, _css_class(token_type) if text.strip() else "", is_comment, target)
