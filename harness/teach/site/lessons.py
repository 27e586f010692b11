"""Build the lessons' pages from the Markdown and pictures of docs/lessons, and the front page."""

import re
from dataclasses import dataclass
from itertools import pairwise

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from ....golden.entries import register
from ...engines.sources import routines
from ...writing.pages import svg_address
from ...writing.report import INDEX_FILE
from ..origin import is_in_listing
from .frame import (
    REGISTER_PATH,
    RUNNER_PATH,
    Programs,
    SitePage,
    installed_file,
    lesson_path,
    render_part,
    runner_link,
    with_links,
)
from .mathml import typeset_latex

# A row of the table in the lessons' README: | [topic](name.md) | idea | report |
_LESSON_ROW = re.compile(r"^\| \[(.+)\]\(([a-z-]+)\.md\) \| (.+) \| (.+) \|$", re.MULTILINE)
# A comment, which shows nowhere else, becomes a link to the page that runs a deck, if the site has that page.
_EXPERIMENT = re.compile(r"<!-- run in the browser: (\S+) -->\s*")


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


def lesson_page(programs: Programs, lesson: Lesson, has_runner: bool) -> SitePage:
    """Return the page of a lesson. The first heading of its Markdown becomes the page's title."""
    markdown = MarkdownIt("commonmark").enable("table")
    _heading_open, heading, _heading_close, *tokens = markdown.parse(_read_lesson_file(f"{lesson.name}.md"))
    for token in tokens:
        if token.type == "fence" and token.info == "math":
            _replace_with_html(
                token, Markup('<div class="formula">{}</div>').format(typeset_latex(token.content))
            )
        elif token.type == "fence":
            session = render_part("console.html", lines=token.content.splitlines(), programs=programs)
            _replace_with_html(token, session)
        elif token.type == "html_block" and (experiment := _EXPERIMENT.fullmatch(token.content)):
            paragraph = Markup("<p>{}</p>").format(runner_link(experiment[1]))
            _replace_with_html(token, paragraph if has_runner else Markup())
        _adapt_inline_tokens(token.children or [], programs)
    values = {
        "article": Markup(markdown.renderer.render(tokens, markdown.options, {})),
        "taught_programs": [
            name for name, subject in programs.items() if lesson.name == subject.teaching.LESSON
        ],
        "next_lesson": dict(pairwise(lessons())).get(lesson),
    }
    title = heading.content.removeprefix("Lesson: ")
    return SitePage(
        lesson_path(lesson.name),
        title[0].upper() + title[1:],
        "lesson.html",
        values,
        kind="lesson",
        summary=f"{lesson.topic}. {lesson.idea}. {lesson.report}",
    )


def front_page(programs: Programs) -> SitePage:
    """Return the site's first page, which leads to the lessons, the programs and the register."""
    values = {
        "pictures_by_lesson": {lesson: _picture_url(f"{lesson.name}.svg") for lesson in lessons()},
        "routines_by_program": {program: routines(program) for program in programs},
        "listing_counts": {name: sum(map(is_in_listing, routines(name).values())) for name in programs},
        "errata_count": sum(entry.kind == "erratum" for entry in register().values()),
        "register_path": REGISTER_PATH,
        "runner_path": RUNNER_PATH,
    }
    return SitePage(INDEX_FILE, "A course in calibration", "front.html", values, kind="front page")


def _read_lesson_file(name: str) -> str:
    """Return the text of an installed file of the lessons."""
    return installed_file(f"lessons/{name}").read_text(encoding="utf-8")


def _picture_url(name: str) -> str:
    """Return an SVG file of the lessons as a `data:` address, so that a page need not fetch it."""
    return svg_address(_read_lesson_file(name))


def _replace_with_html(token: Token, html: Markup) -> None:
    """Change a Markdown token so that it is rendered as `html`."""
    token.type = "html_inline"
    token.content = str(html)  # Markup would escape the HTML that the renderer adds it to.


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
            _replace_with_html(token, Markup("<code>{}</code>").format(with_links(token.content, programs)))
        elif token.type == "text":
            _replace_with_html(token, with_links(token.content))


def _adapt_link(opening: Token, closing: Token) -> None:
    """Point a link at a lesson's page. The site has no manual, so a link to that becomes plain text."""
    target = str(opening.attrs["href"])
    if target.startswith("../"):
        manual_file = target.removeprefix("../").partition("#")[0]
        _replace_with_html(opening, Markup())
        _replace_with_html(closing, Markup(" (docs/{} in the manual)").format(manual_file))
    else:
        opening.attrs["href"] = target.replace(".md", ".html")
