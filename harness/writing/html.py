"""Escape text for HTML, and build a self-contained page that runs no script and fetches nothing."""

import base64
import html
import re

# What XML 1.0 forbids, the other control characters, and the marks that reverse the direction of text.
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")

STYLE = """
:root { color-scheme: light dark; --ink: #1c2128; --dim: #59636e; --paper: #fff; --band: #f1f7f1;
  --rule: #d1d9e0; --good: #116329; --fair: #0550ae; --warn: #7d4e00; --bad: #b3141f; --mark: #ffd7d5; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --dim: #9ea7b3; --paper: #0d1117;
  --band: #131d19; --rule: #3d444d; --good: #56d364; --fair: #79c0ff; --warn: #e3b341; --bad: #ff8f87;
  --mark: #67060c; } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 72rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { font-size: 1.5rem; margin-bottom: .5rem; }
h2 { font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid var(--rule); }
p { margin: .35rem 0; white-space: pre-line; }
img, svg { max-width: 100%; height: auto; }
pre, .scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: .6rem 0; }
th, td { padding: .15rem .7rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid var(--rule); font-weight: 600; }
td, pre, code { font: 13px/1.6 ui-monospace, Menlo, Consolas, monospace; }
td { white-space: pre-wrap; }
tbody tr:nth-child(odd) { background: var(--band); }
.number { text-align: right; white-space: pre; }
details, .item { margin: .4rem 0; }
details > :not(summary), .item > p { margin-left: 1.1rem; }
.item > b:first-child { margin-left: 1.1rem; }
summary { cursor: pointer; }
mark { background: var(--mark); color: var(--bad); font-weight: 700; text-decoration: underline; }
.passed, .exact { color: var(--good); }
.rounding { color: var(--fair); }
.erratum { color: var(--warn); }
.failed, .differs { color: var(--bad); }
.skipped, .echo, .illegible, .unavailable, .note { color: var(--dim); }
.illegible, .unavailable { font-style: italic; }
td.rounding { text-decoration: underline dotted; }
td.erratum { text-decoration: underline wavy; }
td.differs { font-weight: 700; }
"""


def visible(text: str) -> str:
    r"""Return `text` with each character that is unsafe in HTML or XML written as an escape, like `\x1b`."""
    return _UNSAFE.sub(lambda match: python_escape(match[0]), text)


def python_escape(character: str) -> str:
    r"""Return a character as a Python string literal would have it in ASCII, such as `\u70b9`."""
    return ascii(character)[1:-1]


def escape(text: str) -> str:
    """Return `text` in a form that is safe between tags and in a quoted attribute."""
    return html.escape(visible(text))


def svg_address(svg: str) -> str:
    """Return a picture as a `data:` address, so that a page need not fetch it."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def element(tag: str, content: str, css_class: str = "", **attributes: str) -> str:
    """Return an element around `content`, which is HTML. An attribute with an empty value is left out."""
    values = {"class": css_class, **attributes}
    written = "".join(f' {name}="{escape(value)}"' for name, value in values.items() if value)
    return f"<{tag}{written}>{content}</{tag}>"


def page(title: str, body: str, style: str = "", top: str = "") -> str:
    """Return a complete HTML page.

    `title` is plain text. `top` is the HTML above the title, and `body` the HTML below it. `style` is CSS to
    add to the shared style. An image must be inline or a `data:` address, since the page may fetch nothing.
    """
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
        f"<title>{escape(title)}</title>\n<style>{STYLE}{style}</style>\n</head>\n"
        f"<body>\n{top}<h1>{escape(title)}</h1>\n{body}\n</body>\n</html>\n"
    )
