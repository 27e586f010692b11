"""Lines of either language, coloured, with links on the routines that they call."""

from collections.abc import Mapping, Sequence
from functools import cache

from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Keyword, Name, Number, Operator, String

from ...writing.html import escape
from ..course import ERRATUM_SWITCH
from .frame import link, linked

LEXERS = {"FORTRAN": "fortranfixed", "Python": "python"}
_CLASSES = {Comment: "c", Keyword: "k", Operator.Word: "k", String: "s", Number: "n", Name.Label: "n"}


@cache
def _lexer(language: str) -> Lexer:
    return get_lexer_by_name(LEXERS[language], stripnl=False)


def listing(language: str, lines: Sequence[str], targets: Mapping[str, str]) -> str:
    """`targets` gives the page of each name that is to be a link, in small letters."""
    if not lines:
        return '<div class="code absent"></div>'
    coloured = [""]
    for token, text in _lexer(language).get_tokens("\n".join(lines)):
        kind = next((name for family, name in _CLASSES.items() if token[: len(family)] == family), "")
        for number, piece in enumerate(text.split("\n")):
            coloured += [""] * bool(number)
            coloured[-1] += _piece(piece, kind, targets)
    # A line that folds goes on under its own text, further in.
    body = "".join(
        f'<span class="line{" switch" * bool(ERRATUM_SWITCH.search(line))}" '
        f'style="--in:{len(line) - len(line.lstrip()) + 4}ch">{html}\n</span>'
        for line, html in zip(lines, coloured, strict=False)
    )
    return f'<div class="code" data-language="{language}"><pre tabindex="0">{body}</pre></div>'


def _piece(text: str, kind: str, targets: Mapping[str, str]) -> str:
    if kind != "c" and text.lower() in targets:
        return link(targets[text.lower()], text)
    html = linked(text) if kind == "c" else escape(text)
    return f'<span class="{kind}">{html}</span>' if kind and text.strip() else html
