from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fanfold.harness.cli.ci_options import CiOutputs
from fanfold.harness.errors import InputError
from fanfold.harness.verdict.model import Verdict
from fanfold.harness.verdict.outcomes import Outcome, Reason
from fanfold.harness.verdict.page import verdict_page
from fanfold.harness.writing.ci_report import CiItem, CiReport, Facing, FacingLine, SourceListing
from fanfold.harness.writing.ci_report_junit import to_junit
from fanfold.harness.writing.differences import QuotedValue, ShownDifference
from fanfold.harness.writing.digits import differing_digits, split_at_marks
from fanfold.harness.writing.provenance import HashedFile, Provenance
from fanfold.harness.writing.table import DisplayCell, DisplayTable

TABLE = DisplayTable(
    ["row", "value"],
    [["first", DisplayCell("1.25", "differs", [(3, 4)])], ["second", DisplayCell("2", "exact")]],
)
REPORT = CiReport(
    "title",
    ["a summary"],
    [
        CiItem("one", "good", "passed"),
        CiItem("two", "bad", "failed", "it differs\nby much", TABLE),
        CiItem("one", "absent", "skipped", "no compiler"),
    ],
)
VERDICT = Verdict([Outcome(Reason.DIFFERENT)])
ANY_TEXT = st.lists(
    st.characters() | st.sampled_from(["\x00", "\x1b", "\ud800", "\uffff", "]]>", "<script>", '"><b ', "&"])
).map("".join)


def filled_with(text):
    table = DisplayTable([text], [[DisplayCell(text, "differs", note=text)]])
    return CiReport(
        text, [text], [CiItem(text, text, s, "x" + text, table) for s in ("passed", "failed", "skipped")]
    )


def page_filled_with(text):
    """Return a page that has the text in every place where a user's text can stand."""
    text = f"x{text}x"
    cells = [DisplayCell(text, "differs", note=text), DisplayCell(text)]
    facing = Facing((text, text), [FacingLine(text, cells, cells), FacingLine(remark=text)], [text])
    quoted = QuotedValue(text, "1.5", text, f"1.5 {text}")
    report = filled_with(text)
    items = [
        *report.items,
        CiItem(text, text, "failed", text, facing=facing),
        CiItem(text, text, "failed", text, differences=[ShownDifference(text, quoted, quoted)]),
    ]
    report = replace(report, items=items, listings=[SourceListing(text, [text], {1}, text)])
    record = Provenance(text, {text: text}, None, {text: text}, [HashedFile(text, text, text, text)])
    return verdict_page(report, replace(VERDICT, notices=[text], provenance=record))


def tags(page):
    names = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: names.append(tag)
    parser.feed(page)
    return names


def test_junit_counts_each_group_and_carries_the_table():
    root = ElementTree.fromstring(to_junit(REPORT))
    counts = [[node.get(key) for key in ("name", "tests", "failures", "skipped")] for node in (root, *root)]
    assert counts == [["title", "3", "1", "1"], ["one", "2", "0", "1"], ["two", "1", "1", "0"]]
    failure = root.find(".//testcase[@name='bad']/failure")
    assert failure.get("message") == "it differs"
    assert "first   1.25 (differs)" in failure.text


def test_html_marks_digits_and_opens_failures():
    page = verdict_page(REPORT, VERDICT)
    assert "1.2<mark>5</mark>" in page
    assert page.count("<details open>") == 1
    assert not {"script", "link", "img"} & set(tags(page))


@given(ANY_TEXT)
def test_any_text_stays_text(text):
    assert len(ElementTree.fromstring(to_junit(filled_with(text)).encode()).findall(".//testcase")) == 3
    # A long text is folded, which adds tags. So compare with a text of the same shape that has no markup.
    harmless = text.translate(str.maketrans("<>&\"'", "xxxxx"))
    assert tags(page_filled_with(text).encode().decode()) == tags(page_filled_with(harmless))


def test_an_input_is_never_overwritten(tmp_path):
    source = tmp_path / "printout.txt"
    source.write_text("kept")
    (tmp_path / "link").symlink_to(source)
    for target, given_input in ((source, source), (tmp_path / "link", source), (source, tmp_path)):
        with pytest.raises(InputError, match="would overwrite an input"):
            CiOutputs(html=target).write(lambda: REPORT, VERDICT, [given_input])
    assert source.read_text() == "kept"


def test_an_earlier_report_in_an_input_folder_is_replaced(tmp_path):
    target = tmp_path / "report.xml"
    target.write_text("old")
    CiOutputs(junit=target).write(lambda: REPORT, VERDICT, [tmp_path])
    assert target.read_text() == to_junit(REPORT)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("12.3[4]5", "12.3[5]5"),
        (".123[4]E+02", "12.3[5]"),
        (".70[7]", "0.70[8]123"),
        ("[-]1.5", "1.5"),
        ("[9].[99]", "[10].[00]"),
        ("1?.[5]", "12.[6]"),
        ("-0.0", "0.000"),
        ("1.5", "1.5[4]"),
        ("[*****]", "[1.5]"),
        ("THE [FIRST] CASE", "THE  [VERY LAST] CASE"),
    ],
)
def test_digits_are_matched_by_place_value(first, second):
    plain = [text.replace("[", "").replace("]", "") for text in (first, second)]
    shown = [
        "".join(f"[{piece}]" if mark else piece for piece, mark in split_at_marks(text, marks))
        for text, marks in zip(plain, differing_digits(*plain), strict=True)
    ]
    assert shown == [first, second]


def test_a_page_marks_every_digit_after_the_first_wrong_one():
    assert differing_digits("12.345E+01", "12.945E+01", onward=True) == ([(3, 6)], [(3, 6)])
    assert differing_digits("-1.5", "1.5", onward=True) == ([(0, 1)], [])
