"""What the pages share: their addresses, their bar, and links made from the names in a text.

Every page but the front one is one folder deep, so a link is `../` and a page's path.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from ....golden.entries import Entry, register
from ...descriptor import ProgramSubject
from ...engines.sources import Routine
from ...writing.html import escape, page
from ...writing.report import INDEX_FILE
from ..course import ENTRY_ID, all_routines

Programs = Mapping[str, ProgramSubject]
REGISTER = "register/index.html"
STYLE = Path(__file__).with_name("style.css").read_text(encoding="utf-8")
_EXAMPLE = re.compile(r"examples/[a-z0-9-]+\.(?:csv|deck)")
_NAMED = re.compile(rf"{_EXAMPLE.pattern}|{ENTRY_ID.pattern}|(?:(?<=explain )|(?<=--routine ))[a-z]\w*")


@dataclass(frozen=True)
class Page:
    """`section` is the path of the page in the bar that this one belongs under."""

    path: str
    title: str
    body: str
    section: str = INDEX_FILE
    wide: bool = False


def installed(path: str) -> Traversable:
    """A file of `lessons/` or `examples/`, which the build puts beside the package's own folders."""
    return files(__name__.partition(".")[0]).joinpath(*path.split("/"))


def routine_path(routine: Routine) -> str:
    return f"{routine.program}/{routine.name}.html"


def entry_path(entry: Entry) -> str:
    return f"register/{entry.id.lower()}.html"


def map_path(program: str) -> str:
    return f"maps/{program}.html"


def cards_path(program: str) -> str:
    return f"cards/{program}.html"


def lesson_path(name: str) -> str:
    return f"lessons/{name}.html"


def link(path: str, text: str) -> str:
    return f'<a href="../{escape(path)}"{" download" * bool(_EXAMPLE.fullmatch(path))}>{escape(text)}</a>'


def routine_links(routines: Iterable[Routine]) -> str:
    return ", ".join(link(routine_path(routine), routine.name.upper()) for routine in routines)


def linked(text: str, programs: Iterable[str] = ()) -> str:
    """Text as HTML, with a link on each id, each example file, and each routine that a command names."""
    routines = all_routines(programs)

    def one(found: re.Match[str]) -> str:
        name = found[0]
        if name in register():
            return link(entry_path(register()[name]), name)
        if name in routines:
            return link(routine_path(routines[name]), name)
        return link(name, name) if _EXAMPLE.fullmatch(name) else name

    return re.sub(r"--[a-z-]+", r'<span class="flag">\g<0></span>', _NAMED.sub(one, escape(text)))


def examples_linked(html: str) -> set[str]:
    return set(re.findall(rf'href="(?:\.\./)?({_EXAMPLE.pattern})"', html))


def console(lines: Iterable[str], programs: Iterable[str] = ()) -> str:
    """Commands, which begin with `$ `, and what they print."""
    shown = (f"<b>{linked(line, programs)}</b>" if line[:2] == "$ " else escape(line) for line in lines)
    return '<pre class="console" tabindex="0">' + "\n".join(shown) + "</pre>"


def facts(rows: Iterable[tuple[str, str]]) -> str:
    """Labels, each with its HTML. An empty one is left out."""
    items = "".join(f"<dt>{escape(label)}</dt><dd>{html}</dd>" for label, html in rows if html)
    return f'<dl class="facts">{items}</dl>'


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], kind: str) -> str:
    """The cells are HTML."""
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>\n" for row in rows)
    return f'<table class="{kind}"><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>'


def framed(one: Page, programs: Programs) -> str:
    places = {INDEX_FILE: "Lessons"}
    for name in programs:
        places |= {map_path(name): name.upper(), cards_path(name): f"{name.upper()} cards"}
    places[REGISTER] = "Register"
    bar = "".join(
        f'<a href="../{path}"{" aria-current=true" * (path == one.section)}>{escape(text)}</a>'
        for path, text in places.items()
    )
    top = f'<nav class="bar"><a class="home" href="../{INDEX_FILE}">fanfold</a>{bar}</nav>'
    style = STYLE + "body { max-width: 90rem; }" * one.wide
    html = page(one.title, f"<main>\n{one.body}\n</main>", style, top)
    return html if "/" in one.path else html.replace('href="../', 'href="')
