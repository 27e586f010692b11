"""What the site's pages share: their paths, their rendering, and links made from the names in a text.

Every page but the front page is one folder deep, so a link is `../` followed by a page's path.
"""

import hashlib
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from markupsafe import Markup, escape

from ....golden.entries import RegisterEntry, register
from ...descriptor import ProgramSubject
from ...engines.sources import Routine
from ...writing.pages import render
from ...writing.register_links import ENTRY_ID
from ...writing.report import INDEX_FILE
from ..course import all_routines, short_purpose
from ..origin import origin_label

Programs = Mapping[str, ProgramSubject]
REGISTER_PATH = "register/index.html"
CONTENTS_PATH = "contents/index.html"
RUNNER_PATH = "run/index.html"
_TEMPLATES = Path(__file__).with_name("templates")
_EXAMPLE_FILE = re.compile(r"examples/[a-z0-9-]+\.(?:csv|deck)")
_ROUTINE_IN_COMMAND = re.compile(r"(?:(?<=explain )|(?<=--routine ))[a-z]\w*")
_LINKABLE_NAME = re.compile(f"{_EXAMPLE_FILE.pattern}|{ENTRY_ID.pattern}|{_ROUTINE_IN_COMMAND.pattern}")
_FLAG = re.compile(r"--[a-z-]+")


@dataclass(frozen=True)
class SitePage:
    """A page of the site, as the name of its template and the values to fill it with.

    `section` is the path of the item in the navigation bar that the page belongs under. `script` names a
    file among the templates, which is put into the page. `kind` and `summary` describe the page in the index.
    """

    path: str
    title: str
    template: str
    values: Mapping[str, object] = field(default_factory=dict)
    section: str = INDEX_FILE
    wide: bool = False
    script: str = ""
    kind: str = ""
    summary: str = ""


def installed_file(path: str) -> Traversable:
    """Return a file of `lessons/` or `examples/`, which the build puts beside the package's own folders."""
    top_package = __name__.partition(".")[0]
    return files(top_package).joinpath(*path.split("/"))


def template_file(name: str) -> str:
    """Return the text of a file among the site's templates, as it stands."""
    return (_TEMPLATES / name).read_text(encoding="utf-8")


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


def link(path: str, text: str) -> Markup:
    """Return a link to a path of the site. A link to an example file downloads that file."""
    download = " download" if _EXAMPLE_FILE.fullmatch(path) else ""
    return Markup('<a href="../{}"{}>{}</a>').format(path, download, text)


def runner_link(query: str) -> Markup:
    """Return a link to the page that runs a deck, with the choices of a query such as `example=a.deck`."""
    return Markup('<a class="try" href="../{}?{}">Try it in your browser</a>').format(RUNNER_PATH, query)


def routine_links(routines: Iterable[Routine]) -> Markup:
    """Return links to the routines' pages, separated by commas."""
    return Markup(", ").join(link(routine_path(routine), routine.name.upper()) for routine in routines)


def with_links(text: str, programs: Iterable[str] = ()) -> Markup:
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

    linked = _LINKABLE_NAME.sub(link_name, str(escape(text)))
    return Markup(_FLAG.sub(r'<span class="flag">\g<0></span>', linked))


def linked_example_files(body: str) -> set[str]:
    """Return the paths of the example files that the HTML of a page links to."""
    return set(re.findall(rf'href="(?:\.\./)?({_EXAMPLE_FILE.pattern})"', body))


def render_part(template: str, **values: object) -> Markup:
    """Return one of the site's templates filled with `values`. Each may call the functions named here."""
    functions = (link, with_links, runner_link, routine_links, short_purpose, origin_label)
    paths = (routine_path, entry_path, map_path, cards_path, lesson_path)
    by_name = {function.__name__: function for function in (*functions, *paths)}
    return Markup(render(template, _TEMPLATES, **by_name, **values))


def render_page(page: SitePage, programs: Programs, has_runner: bool = False) -> str:
    """Return the complete HTML document of a page, with the site's style and navigation bar.

    `has_runner` says whether the site has the page that runs a deck.
    """
    script = template_file(page.script) if page.script else ""
    return render_part(
        page.template,
        script=Markup(script),
        script_hash=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        title=page.title,
        page=page,
        root="" if page.path == INDEX_FILE else "../",
        sections=_sections(programs, has_runner),
        has_runner=has_runner,
        **page.values,
    )


def _sections(programs: Programs, has_runner: bool) -> dict[str, str]:
    """Return the label of each link in the navigation bar, by its path."""
    labels = {INDEX_FILE: "Lessons"}
    for name in programs:
        labels[map_path(name)] = name.upper()
        labels[cards_path(name)] = f"{name.upper()} cards"
    if has_runner:
        labels[RUNNER_PATH] = "Run a deck"
    labels[REGISTER_PATH] = "Register"
    labels[CONTENTS_PATH] = "Index"
    return labels
