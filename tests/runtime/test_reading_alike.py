"""Whatever the deck check admits, the port and the compiled FORTRAN read alike."""

from itertools import product
from random import Random

import pytest
from program_runs import example, overpunched, run_cards

from fanfold.harness.engines.running import disagreement, run_fortran
from fanfold.harness.errors import InputError
from fanfold.harness.reading.hopper import Hopper
from fanfold.harness.reading.layout import CardLayout
from fanfold.legacy_fortran.loader import Call
from fanfold.port.runtime.arithmetic import single
from fanfold.port.runtime.format import Format

INTEGER, REAL, DOUBLE = 1, 2, 3


def admitted(edit, fields):
    """The check's value of each field that it admits."""
    layout, values = CardLayout("card", Format(f"({edit})"), ["x"]), {}
    for field in fields:
        try:
            values[field] = Hopper([field.ljust(80)]).take(layout)["x"]
        except InputError:
            continue
    return values


def assert_read_alike(edit, kind, fields):
    checked = admitted(edit, fields)
    assert len(checked) > 100
    tape = run_fortran("calib", list(checked), [Call("probef", [f"(BZ,{edit})", kind, len(checked)])]).reals()
    form, unlike = Format(f"({edit})"), []
    for field, status, theirs in zip(checked, tape[::2], tape[1::2], strict=True):
        (ours,) = form.read(field)
        assert repr(ours) == repr(checked[field])
        if status or repr(single(ours) if kind == REAL else float(ours)) != repr(theirs):
            unlike.append((field, ours, "stops" if status else theirs))
    assert unlike == []


@pytest.mark.fortran
@pytest.mark.parametrize(
    ("edit", "kind", "characters"),
    [("I4", INTEGER, " 07+-.E,_"), ("F4.2", REAL, " 01379+-.EDq,"), ("F5.3", DOUBLE, " 07+-.Ed")],
)
def test_every_short_field(edit, kind, characters):
    assert_read_alike(edit, kind, map("".join, product(characters, repeat=int(edit[1]))))


@pytest.mark.fortran
@pytest.mark.parametrize(("edit", "width"), [("F6.6", 6), ("F8.2", 8), ("F10.8", 10)])
def test_long_fields_at_random(edit, width):
    random = Random(edit)
    characters = "    0001234567899..+-+-EeDd"
    assert_read_alike(edit, DOUBLE, ("".join(random.choices(characters, k=width)) for _ in range(8000)))


@pytest.mark.parametrize("field", ["  1.0E  ", "   1.0d ", "    1.0E", "   -    ", "   -  +7"])
def test_a_field_that_compilers_read_differently_is_refused_in_its_place(field):
    cards = example("figure9.deck")
    cards[4] = overpunched(cards[4], 1, field)
    with pytest.raises(InputError, match=r"card 5, columns 1-8 .* is not a number"):
        run_cards("cuds", cards)


@pytest.mark.fortran
@pytest.mark.parametrize(("program", "name"), [("calib", "figure6.deck"), ("cuds", "figure9.deck")])
def test_damaged_decks_that_pass_the_check_run_alike(program, name):
    """This reaches the text fields too, and the columns that a format skips."""
    random, ran = Random(0), 0
    while ran < 25:
        cards = example(name)
        at = random.choice([random.randrange(4), random.randrange(len(cards))])
        damage = "".join(random.choices(" ,,;/'*+-.E019", k=random.randint(1, 3)))
        cards[at] = overpunched(cards[at], random.randint(1, 78), damage)
        try:
            run = run_cards(program, cards, engine="fortran")
        except InputError:
            continue
        assert disagreement(run.written, run.port) is None, cards[at]
        ran += 1
