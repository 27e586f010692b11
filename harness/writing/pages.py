"""Render the Jinja2 templates of the HTML pages. Import this module only when a page is written."""

import base64
from functools import cache
from pathlib import Path

import jinja2

from ...port.escaping import visible
from .plurals import counted

SHARED_TEMPLATES = Path(__file__).with_name("templates")


def render(template: str, folder: Path = SHARED_TEMPLATES, /, **values: object) -> str:
    """Return a template of `folder` filled with `values`, all of which are escaped unless they are `Markup`.

    A page's template extends `layout.html`, which by default forbids it to run a script or to fetch anything.
    """
    return visible(_environment(folder).get_template(template).render(values))


def svg_address(svg: str) -> str:
    """Return a picture as a `data:` address, so that a page need not fetch it."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


@cache
def _environment(folder: Path) -> jinja2.Environment:
    """Return the environment for the templates of a folder, which may use the shared templates too."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([folder, SHARED_TEMPLATES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.filters["counted"] = counted
    environment.filters["commas"] = "{:,}".format
    return environment
