"""Reads a static site strictly, and finds what is broken in it or would be fetched."""

import posixpath
import re
from base64 import b64decode, b64encode
from hashlib import sha256
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder, fromstring

VOID = {"input", "meta", "img", "br", "col"}
# Lists of what is known to be inert, so that a new way to fetch fails too.
KNOWN_TAGS = """
    html head meta title style body nav main article section aside div span p a b i em strong code samp pre
    h1 h2 h3 ul ol li dl dt dd table thead tbody tr th td details summary figure figcaption
    mark sub sup colgroup col label input select optgroup option textarea fieldset legend button noscript
    img svg defs g use path rect text clipPath
    math mrow mi mn mo mtext mspace mfrac msqrt msub msup msubsup mover mtable mtr mtd"""
KNOWN_ATTRIBUTES = """
    id class style href src lang charset name content http-equiv title alt download tabindex role type
    aria-current aria-hidden aria-label data-language viewbox viewBox version width height x y d transform
    clip-path displaystyle alttext stretchy accent largeop form lspace rspace scope colspan open data-note
    hidden placeholder autocomplete label value for wrap spellcheck autocapitalize checked disabled
    aria-describedby data-program data-options data-cards"""
TAGS, ATTRIBUTES = set(KNOWN_TAGS.split()), set(KNOWN_ATTRIBUTES.split())
FETCHING_STYLE = re.compile(r"@import|@font-face|image-set|url\((?!#)")


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder, self.open = TreeBuilder(), []

    def handle_starttag(self, tag, attrs):
        self.builder.start(tag, {name: value or "" for name, value in attrs})
        self.open.append(tag)
        if tag in VOID:
            self.handle_endtag(tag)

    def handle_startendtag(self, tag, attrs):
        self.builder.start(tag, dict(attrs))
        self.builder.end(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag, f"</{tag}> at line {self.getpos()[0]}"
        self.builder.end(tag)

    def handle_data(self, data):
        if self.open:
            self.builder.data(data)


def parse(data):
    reader = _Reader()
    reader.feed(data.decode())
    assert not reader.open
    return reader.builder.close()


def text_of(element):
    return "".join(element.itertext())


def _is_allowed_script(tree, element):
    """Whether this is a script whose hash is in the page's policy, which also forbids it to fetch."""
    if element.tag != "script" or element.attrib:
        return False
    digest = b64encode(sha256(text_of(element).encode()).digest()).decode()
    policies = [meta.get("content") for meta in tree.iterfind(".//meta[@http-equiv]")]
    return any(
        re.fullmatch(f"default-src 'none';.* 'sha256-{re.escape(digest)}'.*", each) for each in policies
    )


def _fetches(tree, picture=False):
    for element in tree.iter():
        if _is_allowed_script(tree, element):
            continue
        tag = element.tag.rpartition("}")[2]
        attributes = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
        if tag not in TAGS or set(attributes) - ATTRIBUTES or attributes.get("http-equiv") == "refresh":
            yield f"<{tag}> with {sorted(attributes)}"
        if any(
            map(FETCHING_STYLE.search, [*attributes.values(), text_of(element) if tag == "style" else ""])
        ):
            yield f"a style of <{tag}> fetches"
        if "href" in attributes and (picture or tag != "a") and not attributes["href"].startswith("#"):
            yield f"<{tag}> fetches {attributes['href']}"
        if source := attributes.get("src"):
            kind, _, content = source.partition(",")
            if kind == "data:image/svg+xml;base64":
                yield from _fetches(fromstring(b64decode(content)), picture=True)
            else:
                yield f"<{tag}> fetches {source}"


def faults(files):
    trees = {path: parse(data) for path, data in files.items() if path.endswith(".html")}
    ids = {path: [each.get("id") for each in tree.iterfind(".//*[@id]")] for path, tree in trees.items()}
    reached, waiting = {"index.html"}, ["index.html"]
    while waiting:
        path = waiting.pop()
        yield from (f"{path}: {fault}" for fault in _fetches(trees[path]))
        if len(set(ids[path])) < len(ids[path]):
            yield f"{path}: an id is used twice"
        for element in trees[path].iterfind(".//*[@href]"):
            name, _, anchor = element.get("href").partition("#")
            name = name.partition("?")[0]
            target = posixpath.normpath(posixpath.join(posixpath.dirname(path), name)) if name else path
            if target not in files or (anchor and anchor not in ids.get(target, ())):
                yield f"{path}: broken link {element.get('href')}"
            elif target not in reached:
                reached.add(target)
                waiting += [target] * (target in trees)
    yield from (f"{path}: no link leads to it" for path in files.keys() - reached)
