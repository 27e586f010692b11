"""The lessons, from the Markdown and the pictures of docs/lessons; and the front page, which lists them."""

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
    REGISTER,
    Page,
    Programs,
    cards_path,
    console,
    installed,
    lesson_path,
    link,
    linked,
    map_path,
)

_LISTED = re.compile(r"^\| \[(.+)\]\(([a-z-]+)\.md\) \| (.+) \| (.+) \|$", re.MULTILINE)


@dataclass(frozen=True)
class Lesson:
    """A row of the lessons' README."""

    topic: str
    name: str
    idea: str
    report: str


def lessons() -> list[Lesson]:
    return [Lesson(*row) for row in _LISTED.findall(_text("README.md"))]


def _text(name: str) -> str:
    return installed(f"lessons/{name}").read_text(encoding="utf-8")


def _picture(name: str) -> str:
    return "data:image/svg+xml;base64," + b64encode(_text(name).encode()).decode()


def lesson_page(programs: Programs, lesson: Lesson) -> Page:
    markdown = MarkdownIt("commonmark").enable("table")
    _, title, _, *tokens = markdown.parse(_text(f"{lesson.name}.md"))
    for token in tokens:
        if token.type == "fence":
            _replace(token, console(token.content.splitlines(), programs))
        _adapt(token.children or [], programs)
    parts = [f"<article>{markdown.renderer.render(tokens, markdown.options, {})}</article>"]
    onward = [
        link(path(name), text.format(name.upper()))
        for name, subject in programs.items()
        if lesson.name == subject.teaching.LESSON
        for path, text in ((map_path, "The program {}"), (cards_path, "Its cards"))
    ]
    every = lessons()
    onward += [
        link(lesson_path(each.name), f"Next: {each.topic}") for each in every[every.index(lesson) + 1 :][:1]
    ]
    parts.append(f'<nav class="onward">{"".join(onward) or link(INDEX_FILE, "All lessons")}</nav>')
    heading = title.content.removeprefix("Lesson: ")
    return Page(lesson_path(lesson.name), heading[0].upper() + heading[1:], "\n".join(parts))


def _replace(token: Token, html: str) -> None:
    token.type, token.content = "html_inline", html


def _adapt(inline: list[Token], programs: Programs) -> None:
    """Pictures go into the page. The manual is no part of the site, so a link to it becomes its name."""
    closing, in_link = "", False
    for token in inline:
        target = str(token.attrs.get("href", ""))
        if token.type == "image":
            token.attrs["src"] = _picture(str(token.attrs["src"]))
        elif token.type == "link_open":
            in_link = True
            if target.startswith("../"):
                closing = f" (docs/{escape(target[3:].partition('#')[0])} in the manual)"
                _replace(token, "")
            else:
                token.attrs["href"] = target.replace(".md", ".html")
        elif token.type == "link_close":
            if closing:
                _replace(token, closing)
            closing, in_link = "", False
        elif token.type == "code_inline" and not in_link:
            _replace(token, f"<code>{linked(token.content, programs)}</code>")
        elif token.type == "text" and not in_link:
            _replace(token, linked(token.content))


def front_page(programs: Programs) -> Page:
    tiles = "".join(
        f'<a class="tile" href="../{lesson_path(each.name)}">'
        f'<img alt="" src="{_picture(f"{each.name}.svg")}">'
        f"<b>{number}. {escape(each.topic)}</b><span>{escape(each.idea)}.</span>"
        f'<span class="note">{escape(each.report)}</span></a>\n'
        for number, each in enumerate(lessons(), 1)
    )
    listings = "".join(
        f"<h3>{link(map_path(name), name.upper())}</h3><p>{escape(short_purpose(routines(name)[name]))}. "
        f"Read {link(map_path(name), f'its {len(routines(name))} routines')}, the FORTRAN beside the Python, "
        f"and {link(cards_path(name), 'a deck of its cards')}.</p>\n"
        for name in programs
    )
    errata = sum(entry.kind == "erratum" for entry in register().values())
    parts = [
        '<p class="lead">How do you calibrate an instrument when you have nothing better to hold it against? '
        "These reports each found a way. Every lesson has one idea, a run to repeat, and two exercises.</p>",
        f'<h2>The lessons</h2><div class="tiles">{tiles}</div>',
        f"<h2>The programs</h2>{listings}",
        f"<h2>What was wrong</h2><p>{link(REGISTER, 'The register')} has the reports' {errata} errata, and "
        "every place where the reconstruction departs from the print.</p>",
        "<h2>To follow along</h2><p>With fanfold installed, the commands on these pages run as they stand "
        "in this site's folder, which has their files under <code>examples</code>.</p>",
    ]
    return Page(INDEX_FILE, "A course in calibration", "\n".join(parts))
