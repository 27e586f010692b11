"""Show FORTRAN or Python as coloured HTML, with links on the routines that the code calls."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Keyword, Name, Number, Operator, String

from ...writing.html import element, escape
from ..course import ERRATUM_SWITCH
from .frame import link, with_links

CONTINUATION_INDENT = 4  # A line that the browser folds goes on this much further in than it began.
_LEXER_NAMES = {"FORTRAN": "fortranfixed", "Python": "python"}
_CSS_CLASSES = {Comment: "c", Keyword: "k", Operator.Word: "k", String: "s", Number: "n", Name.Label: "n"}


def code_listing(language: str, lines: Sequence[str], link_targets: Mapping[str, str]) -> str:
    """Return `lines` of "FORTRAN" or "Python" as HTML. A line that tests an erratum's switch is tinted.

    `link_targets` gives the page for each name that is to be a link, with the names in lower case.
    """
    if not lines:
        return '<div class="code absent"></div>'
    body = ""
    for line, html in zip(lines, _highlight_lines(language, lines, link_targets), strict=False):
        css_class = "line switch" if ERRATUM_SWITCH.search(line) else "line"
        indent = len(line) - len(line.lstrip())
        body += element("span", f"{html}\n", css_class, style=f"--in:{indent + CONTINUATION_INDENT}ch")
    return f'<div class="code" data-language="{language}"><pre tabindex="0">{body}</pre></div>'


@cache
def _lexer(language: str) -> Lexer:
    """Return a lexer for the language that keeps leading and trailing empty lines."""
    return get_lexer_by_name(_LEXER_NAMES[language], stripnl=False)


def _highlight_lines(language: str, lines: Sequence[str], link_targets: Mapping[str, str]) -> list[str]:
    """Return the HTML of each line. A token that spans lines, such as a docstring, is split between them."""
    html_lines = [""]
    for token_type, text in _lexer(language).get_tokens("\n".join(lines)):
        css_class = _css_class(token_type)
        first, *later = (_token_html(piece, css_class, link_targets) for piece in text.split("\n"))
        html_lines[-1] += first
        html_lines += later
    return html_lines


def _css_class(token_type: Any) -> str:
    """Return the CSS class for a type of Pygments token, or "" if such tokens are not coloured."""
    for family, css_class in _CSS_CLASSES.items():
        if token_type in family:
            return css_class
    return ""


def _token_html(text: str, css_class: str, link_targets: Mapping[str, str]) -> str:
    """Return a token as a link if it is one of the `link_targets`, and otherwise in its class's colour."""
    is_comment = css_class == _CSS_CLASSES[Comment]
    if not is_comment and text.lower() in link_targets:
        return link(link_targets[text.lower()], text)
    html = with_links(text) if is_comment else escape(text)
    return element("span", html, css_class) if css_class and text.strip() else html
