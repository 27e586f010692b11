"""Build the lessons' pages from the Markdown and pictures of docs/lessons, and the front page."""

import re
from base64 import b64encode
from dataclasses import dataclass

from markdown_it import MarkdownIt
from markdown_it.token import Token

from ....golden.entries import register
from ...engines.sources import routines
from ...writing.html import escape
from ...writing.report import INDEX_FILE
from ..course import short_purpose
from .frame import (
    REGISTER_PATH,
    Programs,
    SitePage,
    cards_path,
    console_html,
    installed_file,
    lesson_path,
    link,
    map_path,
    with_links,
)

# A row of the table in the lessons' README: | [topic](name.md) | idea | report |
_LESSON_ROW = re.compile(r"^\| \[(.+)\]\(([a-z-]+)\.md\) \| (.+) \| (.+) \|$", re.MULTILINE)


@dataclass(frozen=True)
class Lesson:
    """A lesson, as the lessons' README lists it. `name` is the stem of its Markdown file and its picture."""

    topic: str
    name: str
    idea: str
    report: str


def lessons() -> list[Lesson]:
    """Return the lessons in the order of the course."""
    return [Lesson(*row) for row in _LESSON_ROW.findall(_read_lesson_file("README.md"))]


def lesson_page(programs: Programs, lesson: Lesson) -> SitePage:
    """Return the page of a lesson. The first heading of its Markdown becomes the page's title."""
    markdown = MarkdownIt("commonmark").enable("table")
    _heading_open, heading, _heading_close, *tokens = markdown.parse(_read_lesson_file(f"{lesson.name}.md"))
    for token in tokens:
        if token.type == "fence":
            _replace_with_html(token, console_html(token.content.splitlines(), programs))
        _adapt_inline_tokens(token.children or [], programs)
    article = markdown.renderer.render(tokens, markdown.options, {})
    body = f'<article>{article}</article>\n<nav class="onward">{_onward_links(programs, lesson)}</nav>'
    title = heading.content.removeprefix("Lesson: ")
    return SitePage(lesson_path(lesson.name), title[0].upper() + title[1:], body)


def front_page(programs: Programs) -> SitePage:
    """Return the site's first page, which leads to the lessons, the programs and the register."""
    tiles = "".join(_lesson_tile(number, lesson) for number, lesson in enumerate(lessons(), 1))
    introductions = "".join(map(_program_introduction, programs))
    errata_count = sum(entry.kind == "erratum" for entry in register().values())
    register_link = link(REGISTER_PATH, "The register")
    parts = [
        '<p class="lead">How do you calibrate an instrument when you have nothing better to hold it against? '
        "These reports each found a way. Every lesson has one idea, a run to repeat, and two exercises.</p>",
        f'<h2>The lessons</h2><div class="tiles">{tiles}</div>',
        f"<h2>The programs</h2>{introductions}",
        f"<h2>What was wrong</h2><p>{register_link} has the reports' {errata_count} errata, and "
        "every place where the reconstruction departs from the print.</p>",
        "<h2>To follow along</h2><p>With fanfold installed, the commands on these pages run as they stand "
        "in this site's folder, which has their files under <code>examples</code>.</p>",
    ]
    return SitePage(INDEX_FILE, "A course in calibration", "\n".join(parts))


def _read_lesson_file(name: str) -> str:
    """Return the text of an installed file of the lessons."""
    return installed_file(f"lessons/{name}").read_text(encoding="utf-8")


def _picture_url(name: str) -> str:
    """Return an SVG file of the lessons as a `data:` address, so that a page need not fetch it."""
    return "data:image/svg+xml;base64," + b64encode(_read_lesson_file(name).encode()).decode()


def _onward_links(programs: Programs, lesson: Lesson) -> str:
    """Return the links at the end of a lesson: to the program that it teaches, and to the next lesson."""
    links = []
    for name, subject in programs.items():
        if lesson.name == subject.teaching.LESSON:
            links.append(link(map_path(name), f"The program {name.upper()}"))
            links.append(link(cards_path(name), "Its cards"))
    course = lessons()
    if lesson != course[-1]:
        next_lesson = course[course.index(lesson) + 1]
        links.append(link(lesson_path(next_lesson.name), f"Next: {next_lesson.topic}"))
    return "".join(links) or link(INDEX_FILE, "All lessons")


def _replace_with_html(token: Token, html: str) -> None:
    """Change a Markdown token so that it is rendered as `html`."""
    token.type = "html_inline"
    token.content = html


def _adapt_inline_tokens(tokens: list[Token], programs: Programs) -> None:
    """Change a paragraph's Markdown tokens for the site: embed its pictures, and add or adapt links."""
    open_link = None  # The token that opened the link that we are inside.
    for token in tokens:
        if token.type == "image":
            token.attrs["src"] = _picture_url(str(token.attrs["src"]))
        elif token.type == "link_open":
            open_link = token
        elif open_link is not None:
            if token.type == "link_close":
                _adapt_link(open_link, token)
                open_link = None
        elif token.type == "code_inline":
            _replace_with_html(token, f"<code>{with_links(token.content, programs)}</code>")
        elif token.type == "text":
            _replace_with_html(token, with_links(token.content))


def _adapt_link(opening: Token, closing: Token) -> None:
    """Point a link at a lesson's page. The site has no manual, so a link to that becomes plain text."""
    target = str(opening.attrs["href"])
    if target.startswith("../"):
        manual_file = target.removeprefix("../").partition("#")[0]
        _replace_with_html(opening, "")
        _replace_with_html(closing, f" (docs/{escape(manual_file)} in the manual)")
    else:
        opening.attrs["href"] = target.replace(".md", ".html")


def _lesson_tile(number: int, lesson: Lesson) -> str:
    """Return a link to a lesson that shows its picture, its number and topic, its idea and its report."""
    picture = _picture_url(f"{lesson.name}.svg")
    return (
        f'<a class="tile" href="../{lesson_path(lesson.name)}"><img alt="" src="{picture}">'
        f"<b>{number}. {escape(lesson.topic)}</b><span>{escape(lesson.idea)}.</span>"
        f'<span class="note">{escape(lesson.report)}</span></a>\n'
    )


def _program_introduction(program: str) -> str:
    """Return a heading and a paragraph that say what a program does, with links to its pages."""
    program_routines = routines(program)
    purpose = escape(short_purpose(program_routines[program]))
    routines_link = link(map_path(program), f"its {len(program_routines)} routines")
    cards_link = link(cards_path(program), "a deck of its cards")
    return (
        f"<h3>{link(map_path(program), program.upper())}</h3>"
        f"<p>{purpose}. Read {routines_link}, the FORTRAN beside the Python, and {cards_link}.</p>\n"
    )
