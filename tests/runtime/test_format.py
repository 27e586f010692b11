"""The port's FORMAT subset against gfortran's, and how the period machines printed numbers."""

import math
from random import Random
from string import digits

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fanfold.harness.engines.running import run_fortran, same_bits
from fanfold.harness.writing.printout import as_asa, as_text
from fanfold.legacy_fortran.loader import Call
from fanfold.port.runtime import Cdc6600, Ibm360
from fanfold.port.runtime.edit import Descriptor, format_column, format_field
from fanfold.port.runtime.format import Format

BATCHES = settings(max_examples=8)


def gfortran(cards, calls):
    return run_fortran("calib", cards, calls)


def batch(*parts):
    return st.lists(st.tuples(*parts), min_size=30, max_size=30)


reals = st.one_of(
    st.floats(-1e12, 1e12),
    st.floats(-2, 2),
    st.floats(-2e-6, 2e-6),
    st.builds(lambda n, k: n / 2**k, st.integers(-4000, 4000), st.integers(1, 6)),  # Ties.
    st.sampled_from([0.0, 0.9995, 9.9999999995, -0.0004, 1e-100, 1e100, math.nan, math.inf, -math.inf]),
).map(lambda x: x + 0.0)
scales = st.sampled_from([0, 0, 6, 9, 12])
widths = st.integers(0, 8).flatmap(lambda d: st.tuples(st.integers(max(d + 1, 3), 16), st.just(d)))
real_edits = st.one_of(
    st.builds(lambda p, size: f"{p}PF{size[0]}.{size[1]}", scales, widths),
    st.sampled_from(["1PE14.7", "1PE15.8"]),
)
gaps = st.sampled_from(["", "1X,", "7X,", "/", "//3X,", "'A''B',", "'100%, (X)/',", "2('-',1X),"])


@st.composite
def output_formats(draw):
    edits = f"I{draw(st.integers(1, 7))}", draw(real_edits), f"A{draw(st.integers(1, 9))}", draw(real_edits)
    tab = draw(st.sampled_from(["", "T5,", "T40,"]))
    return (
        f"({tab}{','.join(draw(gaps) + edit for edit in edits)}{draw(st.sampled_from(['', '/', ',1X,I2']))})"
    )


def assert_written_alike(cases):
    calls = [Call("probew", case) for case in cases]
    ours = [line for form, k, x, y in cases for line in Format(form).write([k, x, "TEXT", y], False)]
    assert ours == gfortran([], calls).printer


@pytest.mark.fortran
@BATCHES
@given(batch(output_formats(), st.integers(-(10**6), 10**6), reals, reals))
def test_writing_is_gfortrans(cases):
    assert_written_alike(cases)


@pytest.mark.fortran
def test_scale_factors_last_and_groups_repeat():
    forms = (
        "(I3,6P,F12.2,A4,F12.2)",
        "(6P,I3,F12.2/A2,0P,F12.2)",
        "(I2,1X,(F9.1,2X,A6,'|'))",
        "('H',I2,3PF8.1,A4,2(1X,F8.1),'NEVER')",
        "(I2,2(F9.3,A4),'NEVER')",
    )
    assert_written_alike([(form, 7, 0.0123456, -0.125) for form in forms])


@st.composite
def fields(draw, width, real):
    """A number anywhere in its field, with blanks for some of its digits."""
    body = draw(st.text(digits + " ", max_size=4))
    text = draw(st.sampled_from(["", "-", "+"])) + draw(st.sampled_from(digits)) + body
    if real and draw(st.booleans()):
        text += "." + draw(st.text(digits, max_size=2))
    if real and draw(st.booleans()):
        return (text.replace(" ", "") + draw(st.sampled_from(["E2", "E-3", "D+1", "-2", "e1"]))).rjust(width)
    return draw(st.sampled_from([text.rjust(width), (text + "  ").rjust(width), " " * width]))


@pytest.mark.fortran
@settings(max_examples=100)
@given(fields(8, False), fields(13, True), st.integers(0, 8))
def test_reading_is_gfortrans_with_blanks_as_zeros(whole, number, decimals):
    card, edits = f"{number}ABC{whole}".ljust(80), f"T14,3X,I8,T1,F13.{decimals}"
    theirs = gfortran([card], [Call("prober", [f"(BZ,{edits})"])]).returned
    assert same_bits(Format(f"({edits})").read(card), theirs)


@pytest.mark.fortran
@BATCHES
@given(batch(reals | st.just(-0.0), scales, widths))
def test_both_engines_spell_alike_for_the_cdc(cases):
    cases = [(x, p, w, d) for x, p, (w, d) in cases]
    ours = [
        (
            format_field(Descriptor("F", w, d, p), x, True).ljust(16)
            + format_field(Descriptor("E", 15, 8, 1), x, True)
        )
        for x, p, w, d in cases
    ]
    assert ours == gfortran([], [Call("probec", case) for case in cases]).printer


@pytest.mark.parametrize(
    ("form", "value", "text"),
    [
        ("6PF7.3", 0.707e-6, "   .707"),  # Figure 7
        ("F7.3", -0.056, "  -.056"),
        ("6PF7.3", 0.0, "  0.000"),
        ("F7.3", 1e-12, "   .000"),
        ("6PF10.0", 0.24014, "    240140"),  # Figure 6
        ("6PF6.1", -0.2e-6, "   -.2"),
        ("1PE15.8", 3.15286707e-12, " 3.15286707E-12"),  # Figure 30
        ("1PE15.8", -3.91210146e-03, "-3.91210146E-03"),
        ("F7.3", 1000.0, "*******"),
        ("F7.3", math.nan, "      I"),
        ("F7.3", -math.inf, "      R"),
    ],
)
def test_the_cdcs_spelling(form, value, text):
    assert Format(f"({form})").write([value], cdc=True) == [text]


@pytest.mark.parametrize(
    ("form", "value", "text"),
    [("F6.3", 0.361, " 0.361"), ("F10.0", 0.0, "        0."), ("F9.0", 96.0, "      96.")],  # Figures 8 to 10
)
def test_the_ibms_spelling(form, value, text):
    assert Format(f"({form})").write([value], cdc=False) == [text]


def test_period_numbers_round_a_tie_up_and_floats_to_even():
    form = Format("(F5.2)")
    assert [form.write([kind(0.125)], False) for kind in (float, Cdc6600, Ibm360)] == [
        [" 0.12"], [" 0.13"], [" 0.13"]
    ]  # fmt: skip


@pytest.mark.parametrize("field", ["1O", "1.2.3", "-", ".", "1E", "--1", "1,5", "NaN", "1_0"])
def test_what_is_no_number_is_not_read_as_one(field):
    with pytest.raises(ValueError, match=field):
        Format("(F6.2)").read(field.rjust(6))


@pytest.mark.parametrize(
    ("form", "cause"), [("(I2,G9.2)", "not supported"), ("(I4,T2,I1)", "moves back"), ("('A')", "too many")]
)
def test_what_is_outside_the_subset_is_refused(form, cause):
    with pytest.raises(ValueError, match=cause):
        Format(form).write([1, 2], False)


def test_carriage_control():
    lines = ["1", "1", " FIRST", "T", "0A    B", "+  C", "S", "1NEXT"]
    assert as_text(lines) == "FIRST\n\nA C  B\n\fNEXT\n"
    assert as_asa(lines).splitlines() == lines


@pytest.mark.parametrize("cdc", [True, False])
@pytest.mark.parametrize("scale", [0, 6, 12])
def test_the_short_way_spells_as_the_long_one(scale, cdc):
    random = Random(scale)
    for _ in range(300):
        edit = Descriptor("F", random.randint(3, 16), random.randint(0, 9), scale)
        unit, sizes = 10.0 ** -(scale + edit.decimals), [0.0, math.inf, math.nan]
        for length in range(edit.width + 1):
            tie = (random.randrange(10**length) + 0.5) * unit
            sizes += [tie, math.nextafter(tie, 0), tie + unit / 900, tie * random.random()]
        values = [*sizes, *(-size for size in sizes)]
        assert format_column(edit, values, cdc) == [format_field(edit, value, cdc) for value in values]
