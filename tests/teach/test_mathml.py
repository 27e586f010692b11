import re
import unicodedata
from xml.etree.ElementTree import fromstring

import pytest

from fanfold.harness.subjects import PROGRAMS
from fanfold.harness.teach.equations import program_equations
from fanfold.harness.teach.site.mathml import typeset

SHAPES = {
    "mfrac": "[{} over {}]",
    "msqrt": "root[{}]",
    "msup": "{}^[{}]",
    "msub": "{}_{}",
    "msubsup": "{}_{}^[{}]",
    "mover": "{}bar",
}
SIGNS = {
    "\N{MIDDLE DOT}": " ",
    "\N{MINUS SIGN}": "-",
    "\N{N-ARY SUMMATION}": "sum ",
    "\N{DOT OPERATOR}": "*",
    "\N{PRIME}": "'",
}


def aloud(element):
    parts = [aloud(child) for child in element]
    if element.tag in SHAPES:
        return SHAPES[element.tag].format(*parts)
    text = " " if element.tag == "mspace" else element.text or ""
    spelled = (SIGNS.get(c) or (c if c.isascii() else unicodedata.name(c).split()[-1].lower()) for c in text)
    return "".join([*parts, *spelled])


@pytest.mark.parametrize(
    ("formula", "read"),
    [
        ("a = b / c + d", "a=[b over c]+d"),
        ("a = -b c / (d - e)", "a=-[b c over d-e]"),
        ("(a + b) c / d * e / f", "[(a+b) c over d]*[e over f]"),
        ("mx^2 = sum((x - xbar)^2) / (n - 1)", "m_x^[2]=[sum (x-xbar)^[2] over n-1]"),
        ("k sum(B^2) - sum(B)^2", "k sum B^[2]-(sum B)^[2]"),
        ("sum(F) ln(V) - sum(F ln(R))", "(sum F) ln(V)-sum F ln(R)"),
        ("sum(ICV) VA XNB", "(sum ICV) VA XNB"),
        ("sum(n - 1)", "sum (n-1)"),
        ("inverse(sum(W)) inverse(C) G'", "(sum W)^[-1] C^[-1] G'"),
        ("sqrt(a / 2) sin(alpha)", "root[[a over 2]] sin(alpha)"),
        ("non-linear = what is left", "non-linear=what is left"),
    ],
)
def test_a_formula_keeps_its_meaning(formula, read):
    assert aloud(fromstring(typeset(formula, {"mx": "m_x"}))) == read


@pytest.mark.parametrize("formula", ["", "a +", "(a", "a)", "a / b / c", "a < b", "sum()", "a^"])
def test_a_malformed_formula_is_refused(formula):
    with pytest.raises(ValueError, match="cannot typeset"):
        typeset(formula, {})


@pytest.mark.parametrize("program", PROGRAMS)
def test_every_equation_keeps_its_names_and_signs_in_order(program):
    def marks(text):
        return re.sub(r"inverse|sqrt|root|\^\[-1\]|[][()^_ ]", "", text.replace(" over ", "/"))

    for text in program_equations(program).values():
        for formula in text.splitlines()[1:]:
            tree = fromstring(typeset(formula, PROGRAMS[program].teaching.SYMBOLS))
            assert marks(aloud(tree)) == marks(formula)
            # A short word set as prose is a symbol that SYMBOLS lacks.
            assert {each.text for each in tree.iter("mtext") if len(each.text) < 3} <= {"df", "to"}
