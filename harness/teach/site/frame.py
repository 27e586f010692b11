"""What the site's pages share: their paths, their navigation bar, and links made from the names in a text.

Every page but the front page is one folder deep, so a link is `../` followed by a page's path.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from ....golden.entries import RegisterEntry, register
from ...descriptor import ProgramSubject
from ...engines.sources import Routine
from ...writing import html
from ...writing.html import escape
from ...writing.report import INDEX_FILE
from ...writing.table import html_table
from ..course import ENTRY_ID, all_routines

Programs = Mapping[str, ProgramSubject]
REGISTER_PATH = "register/index.html"
_STYLE = Path(__file__).with_name("style.css").read_text(encoding="utf-8")
_WIDE_STYLE = "body { max-width: 90rem; }"
_EXAMPLE_FILE = re.compile(r"examples/[a-z0-9-]+\.(?:csv|deck)")
_ROUTINE_IN_COMMAND = re.compile(r"(?:(?<=explain )|(?<=--routine ))[a-z]\w*")
_LINKABLE_NAME = re.compile(f"{_EXAMPLE_FILE.pattern}|{ENTRY_ID.pattern}|{_ROUTINE_IN_COMMAND.pattern}")
_FLAG = re.compile(r"--[a-z-]+")


@dataclass(frozen=True)
class SitePage:
    """A page of the site, with its `body` as HTML.

    `section` is the path of the item in the navigation bar that the page belongs under.
    """

    path: str
    title: str
    body: str
    section: str = INDEX_FILE
    wide: bool = False


def installed_file(path: str) -> Traversable:
    """Return a file of `lessons/` or `examples/`, which the build puts beside the package's own folders."""
    top_package = __name__.partition(".")[0]
    return files(top_package).joinpath(*path.split("/"))


def routine_path(routine: Routine) -> str:
    """Return the path of a routine's page."""
    return f"{routine.program}/{routine.name}.html"


def entry_path(entry: RegisterEntry) -> str:
    """Return the path of the page of an entry of the register."""
    return f"register/{entry.id.lower()}.html"


def map_path(program: str) -> str:
    """Return the path of a program's page, which has the map of its calls."""
    return f"maps/{program}.html"


def cards_path(program: str) -> str:
    """Return the path of the page that shows a program's example deck."""
    return f"cards/{program}.html"


def lesson_path(name: str) -> str:
    """Return the path of a lesson's page."""
    return f"lessons/{name}.html"


def link(path: str, text: str) -> str:
    """Return a link to a path of the site. A link to an example file downloads that file."""
    download = " download" if _EXAMPLE_FILE.fullmatch(path) else ""
    return f'<a href="../{escape(path)}"{download}>{escape(text)}</a>'


def routine_links(routines: Iterable[Routine]) -> str:
    """Return links to the routines' pages, separated by commas."""
    return ", ".join(link(routine_path(routine), routine.name.upper()) for routine in routines)


def with_links(text: str, programs: Iterable[str] = ()) -> str:
    """Return `text` as HTML, with a link on each id of the register and each example file.

    A routine of the `programs` gets a link too, where a command names it.
    """
    routines = all_routines(programs)

    def link_name(match: re.Match[str]) -> str:
        name = match[0]
        if name in register():
            return link(entry_path(register()[name]), name)
        if name in routines:
            return link(routine_path(routines[name]), name)
        if _EXAMPLE_FILE.fullmatch(name):
            return link(name, name)
        return name

    linked = _LINKABLE_NAME.sub(link_name, escape(text))
    return _FLAG.sub(r'<span class="flag">\g<0></span>', linked)


def linked_example_files(body: str) -> set[str]:
    """Return the paths of the example files that the HTML of a page links to."""
    return set(re.findall(rf'href="(?:\.\./)?({_EXAMPLE_FILE.pattern})"', body))


def console_html(lines: Iterable[str], programs: Iterable[str] = ()) -> str:
    """Return a terminal session as HTML. A line that starts with `$ ` is a command, which gets links."""
    shown = [
        f"<b>{with_links(line, programs)}</b>" if line.startswith("$ ") else escape(line) for line in lines
    ]
    return html.element("pre", "\n".join(shown), "console", tabindex="0")


def facts_html(facts: Iterable[tuple[str, str]]) -> str:
    """Return a definition list of pairs of a label and its HTML, leaving out those whose HTML is empty."""
    items = "".join(f"<dt>{escape(label)}</dt><dd>{content}</dd>" for label, content in facts if content)
    return f'<dl class="facts">{items}</dl>'


def site_table(headings: Sequence[str], rows: Iterable[Sequence[str]], css_class: str) -> str:
    """Return a table whose headings are plain text, and whose cells are HTML."""
    heading_cells = [f"<th>{escape(heading)}</th>" for heading in headings]
    body_rows = [[f"<td>{cell}</td>" for cell in row] for row in rows]
    return html_table(heading_cells, body_rows, css_class, body_tag="\n<tbody>")


def render_page(page: SitePage, programs: Programs) -> str:
    """Return the complete HTML document of a page, with the site's style and navigation bar."""
    style = _STYLE + _WIDE_STYLE if page.wide else _STYLE
    bar = _navigation_bar(programs, page.section)
    document = html.page(page.title, f"<main>\n{page.body}\n</main>", style, top=bar)
    if page.path == INDEX_FILE:  # The only page that is not in a subfolder.
        return document.replace('href="../', 'href="')
    return document


def _navigation_bar(programs: Programs, current_section: str) -> str:
    """Return the bar at the top of every page, with the link to `current_section` marked."""
    labels = {INDEX_FILE: "Lessons"}
    for name in programs:
        labels[map_path(name)] = name.upper()
        labels[cards_path(name)] = f"{name.upper()} cards"
    labels[REGISTER_PATH] = "Register"
    links = ""
    for path, label in labels.items():
        current = " aria-current=true" if path == current_section else ""
        links += f'<a href="../{path}"{current}>{escape(label)}</a>'
    return f'<nav class="bar"><a class="home" href="../{INDEX_FILE}">fanfold</a>{links}</nav>'
