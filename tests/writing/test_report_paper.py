"""Carriage control on the sheets, and where the words are in the PDF."""

import io
from datetime import datetime

import pdfplumber
import pytest

from fanfold.harness.writing.report.pdf import printout_pdf
from fanfold.harness.writing.report.sheets import split_into_sheets


def line_positions(*printer):
    return [
        [(line.bottom, *line.layers) for line in page if line.layers] for page in split_into_sheets(printer)
    ]


def test_spacing_overprinting_and_ejects():
    assert line_positions("1", "1a", " b", "0c", "+_", "T", " d", " e", "S", " f", "1", "1g", "1") == [
        [(30, "a"), (42, "b"), (66, "c", "_"), (75, "d"), (84, "e"), (96, "f")],
        [(30, "g")],
    ]


def test_a_skip_to_the_last_line_ends_the_page():
    assert line_positions(" a", "2", " b") == [[(30, "a")], [(30, "b")]]


@pytest.mark.parametrize(("spacing", "lines"), [("S", 63), ("T", 84)])
def test_a_full_page_runs_over(spacing, lines):
    assert [len(page) for page in line_positions(spacing, *[" x"] * 100)] == [lines, 100 - lines]


def words_in_pdf(*printer, green_bars=False):
    """Return, for each page, the left, top and right of each word."""
    pdf = printout_pdf(split_into_sheets(printer), "(title", datetime(1973, 3, 16), green_bars)
    with pdfplumber.open(io.BytesIO(pdf)) as read:
        pages = [page.extract_words(use_text_flow=True) for page in read.pages]
    return [{word["text"]: (word["x0"], word["top"], word["x1"]) for word in page} for page in pages]


@pytest.mark.parametrize("green_bars", [False, True])
def test_ten_characters_an_inch_and_136_columns_on_the_sheet(green_bars):
    first, second = words_in_pdf(" a" + "z".rjust(135), "+     over", "0b", "1c", green_bars=green_bars)
    assert first["z"][2] - first["a"][0] == pytest.approx(13.6 * 72, abs=0.1)
    assert first["a"][0] > 36 and first["z"][2] < 14.875 * 72 - 36
    assert first["over"][1] == first["a"][1] == second["c"][1]
    assert first["b"][1] - first["a"][1] == pytest.approx(24)


def test_no_text_is_lost_or_obeyed():
    (page,) = words_in_pdf(" =<script>$x$[red])\\( é\u70b9\x1b", " " + "w" * 300)
    assert list(page) == ["=<script>$x$[red])\\(", r"é\u70b9\x1b", "w" * 300]
    assert page["w" * 300][2] < 14.875 * 72 - 36
