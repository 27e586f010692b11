"""A figure as a page: on the terminal, and in `verify --html`."""

import re
import shutil
from html.parser import HTMLParser

import pytest

from fanfold.golden import cases


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def with_attribute(self, name):
        """Return the attributes of each tag that has the named attribute."""
        return [attributes for _, attributes in self.tags if name in attributes]


def test_a_wide_terminal_has_the_report_beside_ours(cli):
    text = cli("verify", "figure25", columns=220).stdout
    assert re.search(r"\n2969 2002024 +17106\.21\* .* \| 2002024 +17106\.22~ ", text)
    assert "The row of point 25 is lost." in text


@pytest.mark.parametrize("columns", [40, 80])
def test_a_narrow_terminal_has_ours_below_and_loses_no_value(cli, columns):
    text = cli("verify", "figure7", "figure30", columns=columns).stdout
    lines = [line for line in text.splitlines() if re.match(r"ours|\d{4} ", line)]
    assert max(map(len, lines)) <= columns
    theirs = "\n".join(line for line in lines if not line.startswith("ours"))
    for name in ("figure7", "figure30"):
        assert all(
            value in theirs for value in cases.load_case(cases.ROOT / "nos57" / name).printed().values()
        )
    assert "\nours" in text


def test_the_html_has_every_figure_and_the_evidence_behind_each_number(cli, tmp_path):
    assert cli("verify", "--html", tmp_path / "v.html").exit_code == 0
    page = Page((tmp_path / "v.html").read_text())
    all_cases = cases.golden_cases()
    anchors = [f"item-{case.name}" for case in all_cases]
    assert [found["id"] for found in page.with_attribute("id") if found["id"].startswith("item-")] == anchors
    links = [found["href"] for found in page.with_attribute("href")]
    assert [link[1:] for link in links if link.startswith("#item-")] == anchors
    assert links.count("#table") > len(all_cases)
    assert [found["class"] for found in page.with_attribute("class")].count("facing") == len(all_cases)
    notes = [found["data-note"] for found in page.with_attribute("data-note")]
    assert len(notes) >= 2 * sum(len(case.cells()) for case in all_cases)
    assert all("\nScan, line " in note for note in notes)
    note = next(note for note in notes if note.startswith("24 x: rounding"))
    for part in ("line 2969: 17)0f,.2l", "Read as 17106.21", "port 17106.22", "bound 0.0"):
        assert part in note


def test_a_line_that_differs_is_shown_as_text(cli, monkeypatch, tmp_path):
    page = shutil.copytree(cases.ROOT / "cuds", tmp_path / "cuds") / "figure8" / "printed.txt"
    monkeypatch.setattr(cases, "ROOT", tmp_path)
    page.write_text(page.read_text().replace("DATA CONV", '<script>"DATA CONV'))
    done = cli("verify", "figure8", "--html", tmp_path / "v.html")
    assert done.exit_code == 1
    assert "DATA CONVERSION !" in done.stdout
    shown = Page((tmp_path / "v.html").read_text())
    assert "The worst difference" in (tmp_path / "v.html").read_text()
    assert "script" not in [tag for tag, _ in shown.tags]
    assert any(found["class"] == "differs" for found in shown.with_attribute("data-note"))


def test_our_page_has_the_digits_that_the_scan_lost(cli):
    assert re.search(r"RUN #1 +9/\?\?/71 +\| .* 9/17/71\n", cli("verify", "figure8", columns=200).stdout)


def test_the_verdict_comes_first_and_last_and_the_columns_in_use_are_explained(cli):
    lines = cli("verify", "cuds-figure11").stdout.splitlines()
    assert lines[0] == lines[-1]
    assert lines[0].startswith("Passed")
    key = lines[next(index for index, line in enumerate(lines) if "What the columns mean" in line) + 1 : -2]
    assert [line.split()[0] for line in key if not line.startswith(" ")] == ["exact", "echo", "engines"]
