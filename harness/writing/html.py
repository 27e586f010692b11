"""Make text safe for HTML, XML and SVG. The pages themselves are made by `pages.py`."""

import base64
import html

from ...port.display import visible


def escape(text: str) -> str:
    """Return `text` in a form that is safe between tags and in a quoted attribute."""
    return html.escape(visible(text))


def svg_address(svg: str) -> str:
    """Return a picture as a `data:` address, so that a page need not fetch it."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
