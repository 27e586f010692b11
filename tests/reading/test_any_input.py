"""Whatever the bytes, the readers give a sound result or an InputError."""

import re
from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st

from fanfold.harness.errors import InputError
from fanfold.harness.reading.cards import read_cards
from fanfold.harness.reading.detect import looks_like_table
from fanfold.harness.reading.tables import read_table

PIECES = [
    *',;\t|"#-.\n\r e()\0\x1a\xa0\u2212é',
    "1",
    "234",
    "1,234",
    "x",
    "y",
    "sep=",
    "\n1,2\n",
    "1;2",
    "1 2",
]
HEADERS = ["", "x,y\n", "x;y\n", "x y\n", "x\ty\n", "x,y\n1,2\n"]
TEXTS = st.builds(
    lambda header, pieces, code: (header + "".join(pieces)).encode(code, "replace"),
    st.sampled_from(HEADERS),
    st.lists(st.sampled_from(PIECES), max_size=20),
    st.sampled_from(["utf-8", "utf-16", "cp1252", "cp037"]),
)
FILES = TEXTS | st.builds(bytes.__add__, TEXTS, st.binary(max_size=20))


@given(FILES)
def test_numbers_under_a_header_are_a_table_whatever_lies_far_below(data):
    assert looks_like_table(b"x,y\n" + b"1,2\n" * 6000 + data.replace(b"\0", b""), ("x", "y"))


@given(FILES)
def test_nothing_without_numbers_or_known_headings_is_a_table(data):
    text = re.sub("[0-9xy]", "", data.decode("ascii", errors="ignore").lower())
    assert not looks_like_table(text.encode(), ("x", "y"))


@given(FILES)
def test_any_table(data):
    with suppress(InputError):
        table = read_table("t", ("x",), ("y",), data=data)
        with suppress(InputError):
            assert len(table.labels("x")) == len(table)
        assert [float(text) for text in table.texts("x")] == table.numbers("x").tolist()


@given(FILES)
def test_any_deck(data):
    with suppress(InputError):
        for card in read_cards(data, "d"):
            assert len(card) == 80
            assert card.isascii()
            assert card.isprintable()


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1), st.sampled_from(",\t "))
def test_every_float_reads_back(values, separator):
    data = "".join(f"{value}{separator}n\n" for value in ["x", *values]).encode()
    assert read_table("t", ("x",), data=data).numbers("x").tolist() == values
