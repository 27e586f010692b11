"""Make text safe to show in HTML, XML, SVG and notebooks."""

import html
import re

# What XML 1.0 forbids, the other control characters, and the marks that reverse the direction of text.
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def visible(text: str) -> str:
    r"""Return `text` with its control characters and direction marks written as escapes, like `\x1b`.

    Markup such as `<` is left as it is. Use `escape` to put text into HTML or XML.
    """
    return _UNSAFE.sub(lambda match: python_escape(match[0]), text)


def python_escape(character: str) -> str:
    r"""Return a character as a Python string literal would have it in ASCII, such as `\u70b9`."""
    return ascii(character)[1:-1]


def escape(text: str) -> str:
    """Return `text` in a form that is safe between tags and in a quoted attribute."""
    return html.escape(visible(text))
