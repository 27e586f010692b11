"""The FORTRAN, its port, the listings and the register stay in step."""

import re
from itertools import pairwise
from pathlib import Path
from statistics import median

import pytest

from fanfold.golden.entries import register, switches
from fanfold.harness.engines.sources import CITATION
from fanfold.harness.teach.blocks import (
    is_fortran_comment,
    is_python_comment,
    python_source,
    split_at_citations,
)
from fanfold.harness.teach.course import all_routines

ROOT = Path(__file__).parents[1]
PROGRAMS = ("calib", "cuds")
FORTRAN = [file for program in PROGRAMS for file in sorted((ROOT / "legacy_fortran" / program).glob("*.f"))]
ID = re.compile(r"\b(?:CALIB|CUDS|NOS53|PLATE|SCALE)-[EIR]\d+\b")
# The first and last card under each name in the listings. FLIPM is on CALIB's cards 1161-1169.
LISTING = {
    "CALIB": (2, 1169), "CLOSOUT": (2, 60), "GROUP": (2, 29), "STAT": (2, 301), "ELIPS": (2, 167),
    "EXACT": (2, 154), "VSPRINT": (2, 31), "INVSYM": (2, 48), "PLOT": (2, 64), "GRAFT": (2, 78),
    "FIDFIT2": (2, 59), "COMPVS": (2, 26), "AVGRES": (2, 57), "LINLIN": (2, 29), "MICRON": (2, 22),
    "RADDG": (2, 10), "CLEAR": (2, 18), "CLEARV": (2, 14), "CUDS": (1, 838),
}  # fmt: skip
# The first page of CUDS is a glossary in comments, with nothing to compute.
NO_CODE = {"CUDS": range(1, 55)}
NARROW = 20  # Cards. A page has 72 of CALIB's, or 56 of CUDS's.


def text(*files):
    return "".join(file.read_text(encoding="utf-8") for file in files)


def citations(source):
    return [(name, range(int(first), int(last) + 1)) for name, first, last in CITATION.findall(source)]


def port_of(file):
    return ROOT / "port" / file.parent.name / f"{file.stem}.py"


@pytest.mark.parametrize("file", FORTRAN, ids=lambda file: file.name)
def test_a_file_and_its_port_cite_the_same_cards_in_order(file):
    assert CITATION.findall(text(file)) == CITATION.findall(text(port_of(file)))


def test_the_port_has_no_other_files_and_no_routine_is_overlooked():
    ported = {file for program in PROGRAMS for file in (ROOT / "port" / program).glob("*.py")}
    assert {file.stem for file in ported - set(map(port_of, FORTRAN))} == {"__init__", "common"}
    statements = re.findall(r"^ {6}.*\b(?:SUBROUTINE|FUNCTION) (\w+)", text(*FORTRAN), re.MULTILINE)
    assert sorted(statements) == sorted(map(str.upper, all_routines(PROGRAMS)))


@pytest.mark.parametrize("name", all_routines(PROGRAMS))
def test_each_block_has_one_comment_in_both_languages(name):
    """`explain` prints it once."""
    routine = all_routines(PROGRAMS)[name]
    fortran = split_at_citations(
        routine.text.replace(routine.heading, "", 1).splitlines(), is_fortran_comment
    )
    python = split_at_citations(python_source(routine).function, is_python_comment)
    assert [comment for comment, _ in fortran] == [comment for comment, _ in python]
    assert routine.purpose


def test_only_an_intervention_cites_no_cards():
    for routine in all_routines(PROGRAMS).values():
        assert CITATION.search(routine.text) or re.search(r"-I\d+", routine.purpose), routine.name


def test_every_card_of_the_listings_is_cited_and_no_other():
    """The main programs' citations of whole stages would cover anything, so they do not count."""
    cited = {}
    for routine in all_routines(PROGRAMS).values():
        for name, cards in citations(routine.text):
            assert LISTING[name][0] <= cards.start < cards.stop <= LISTING[name][1] + 1
            if routine.name not in PROGRAMS or len(cards) < NARROW:
                cited.setdefault(name, set()).update(cards)
    assert cited.keys() == LISTING.keys()
    for name, (first, last) in LISTING.items():
        assert set(range(first, last + 1)) ^ cited[name] == set(NO_CODE.get(name, ())), name


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("language", ["fortran", "port"])
def test_a_citation_names_statements_and_not_a_page(program, language):
    files = [file for file in FORTRAN if file.parent.name == program]
    source = text(*(files if language == "fortran" else map(port_of, files)))
    assert median(len(cards) for _, cards in citations(source)) < NARROW


def test_no_range_is_cut_in_two_to_seem_narrow():
    for routine in all_routines(PROGRAMS).values():
        for comment, _ in split_at_citations(routine.text.splitlines(), is_fortran_comment):
            for (name, cards), (next_name, next_cards) in pairwise(citations(comment)):
                assert name != next_name or cards.stop < next_cards.start, comment


@pytest.mark.parametrize(
    ("routine", "statement", "name", "card"),
    [
        # The first and last statements of pages, whose numbers need no counting.
        ("grids", "B(I,2) = W", "CALIB", 74),
        ("legs", "WRITE (LPR,114) KASE, LEG", "CALIB", 290),
        ("orient", "KROT = 5", "CALIB", 505),
        ("nonlin", "CALL SQUARES", "CALIB", 649),
        ("wmean", "VCXI(1,I) =", "CALIB", 721),
        ("normal", "F(10) = VX", "CALIB", 865),
        ("summary", "WRITE (LPU,148)", "CALIB", 1009),
        ("exact", "SY = A2PB2RT", "EXACT", 73),
        ("axes", "B = SQRT", "STAT", 145),
        ("rdrun", "YI(N) = YA", "CUDS", 167),
        ("sectns", "JK = JJ + NUM", "CUDS", 391),
        ("bartlt", "BV2 = BV2 +", "CUDS", 670),
    ],
)
def test_a_statement_of_known_number_is_in_the_block_that_cites_it(routine, statement, name, card):
    blocks = split_at_citations(all_routines(PROGRAMS)[routine].text.splitlines(), is_fortran_comment)
    (comment,) = (comment for comment, lines in blocks if statement in "".join(lines))
    assert any(cited == name and card in cards for cited, cards in citations(comment))


def test_the_fortran_keeps_to_72_columns():
    files = [file for suffix in ("f", "inc") for file in (ROOT / "legacy_fortran").rglob(f"*.{suffix}")]
    assert [line for line in text(*files).splitlines() if len(line) > 72] == []


def test_every_cited_id_is_in_the_register():
    files = [
        file
        for folder in ("docs", "examples", "golden", "harness", "legacy_fortran", "port")
        for file in (ROOT / folder).rglob("*")
        if file.suffix in (".py", ".f", ".inc", ".md", ".toml", ".csv")
    ]
    cited = {(name, file.name) for file in [*files, *ROOT.glob("*.md")] for name in ID.findall(text(file))}
    assert {(name, file) for name, file in cited if name not in register()} == set()
    assert all(ID.fullmatch(name) for name in register())


@pytest.mark.parametrize("program", PROGRAMS)
def test_every_switch_is_tested_and_cited_in_both_engines(program):
    files = [file for file in FORTRAN if file.parent.name == program]
    entries = switches(program)
    for source, switch in ((text(*files), r"MEND\((\d+)\)"), (text(*map(port_of, files)), r"mend\[(\d+)\]")):
        assert set(map(int, re.findall(switch, source))) == {entry.number for entry in entries}
        assert {entry.id for entry in entries} <= set(ID.findall(source))
