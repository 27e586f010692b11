"""Test the bounds that depend on a number's scale, and the rules that reach whole numbers."""

import json

import pytest

from fanfold.harness.diff import compare as comparing
from fanfold.harness.diff.compare import compare
from fanfold.harness.diff.model import Tolerance
from fanfold.harness.diff.outcomes import verdict_of
from fanfold.harness.diff.output.summary import json_text
from fanfold.harness.diff.rules import Rules, load_rules
from fanfold.harness.errors import InputError

EXPONENTS = [
    "+47301", "+47301 3", " E 34", "E 4", "E+ 4", "e 04", " D+ 4", "(+4)", " (4)", " +6", "&+04", "*10**4",
    " x 10^4", "\N{MULTIPLICATION SIGN}10\N{SUPERSCRIPT FOUR}", " TIMES 10**4", "E-0412",
]  # fmt: skip


@pytest.fixture(params=["one by one", "in bulk"])
def compare_many(request, monkeypatch, tmp_path):
    """Return a function that compares two texts of many rows under a rules file, by either path."""
    if request.param == "in bulk":
        monkeypatch.setattr(comparing, "MANY_ROWS", 0)

    def run(expected, actual, rules="", **bounds):
        (tmp_path / "rules.toml").write_text(rules)
        return compare(expected, actual, Tolerance(**bounds), rules=load_rules(tmp_path / "rules.toml"))

    return run


def repeated(line):
    return "".join(f"{row:4d} {line}\n" for row in range(50))


@pytest.mark.parametrize("exponent", EXPONENTS)
@pytest.mark.parametrize("rules", ["", "strict = true"])
def test_no_absolute_bound_applies_to_what_may_be_a_mantissa(compare_many, exponent, rules):
    comparison = compare_many(
        repeated("6.172" + exponent), repeated("6.179" + exponent), rules, absolute=0.01
    )
    assert comparison.counts.differs == 50
    assert comparison.needed.absolute in (0, float("inf"))


@pytest.mark.parametrize(
    "after", ["", "  12", ", 12", " KG 12", " K  300", " N=4", " +0.25", " +- 0.2", "%  3", "-12"]
)
def test_an_absolute_bound_applies_where_no_exponent_can_follow(compare_many, after):
    assert compare_many(repeated("6.172" + after), repeated("6.179" + after), absolute=0.01).agrees


@pytest.mark.parametrize("label", ["X2 =", "E1=", "X(2) =", "D( 3, 1) ="])
def test_the_next_label_is_not_taken_for_an_exponent(compare_many, label):
    texts = [repeated(f"A = {value}  {label} 3.5") for value in (6.172, 6.179)]
    assert compare_many(*texts, absolute=0.01).agrees


def test_a_doubtful_scale_is_explained_and_no_absolute_bound_is_suggested():
    texts = "FLUX 6.172 E 34", "FLUX 6.179 E 34"
    comparison = compare(*texts, Tolerance(absolute=0.01))
    assert "such as 6.172 in line 1" in comparison.notices[0]
    would_pass = json.loads("".join(json_text(comparison, verdict_of(comparison), "", "")))["would_pass"]
    assert would_pass["absolute"] is None
    assert compare(*texts, Tolerance(relative=would_pass["relative"])).agrees


def test_a_minus_is_an_exponent_where_the_printout_has_a_plus_in_that_place(compare_many):
    first, second = repeated("2.500000-9 9.99999-10"), repeated("2.700000-9 1.000000-9")
    assert not compare_many(first, second, absolute=1e-9).agrees
    assert compare_many(first + " 1.000000+5", second + " 1.000000+5", absolute=1e-9).agrees
    assert not compare_many(first + " 1.000000+5", second + " 1.000000+5", absolute=1e-10).agrees


def counts(iterations, nodes):
    return " STEP   ITERATIONS   NODES\n" + repeated(f"{iterations:13d}{nodes:8d}")


@pytest.mark.parametrize("condition", ["column = 'ITERATIONS'", "column = 2"])
def test_a_rule_that_names_a_column_reaches_its_whole_numbers_and_no_others(compare_many, condition):
    rules = f"[[tolerance]]\n{condition}\nrel = 0.1"
    assert compare_many(counts(100, 640), counts(110, 640), rules).counts.within_tolerance == 50
    assert not compare_many(counts(100, 640), counts(100, 641), rules, relative=0.1).agrees
    too_far = compare_many(counts(100, 640), counts(111, 640), rules)
    assert {difference.note for difference in too_far.differences} == {""}
    assert too_far.needed[:3] == (50, 11, 11)


def test_a_label_rule_reaches_a_whole_number_that_touches_a_row_of_dots(compare_many):
    rules = "tolerance = [{label = 'ITERATIONS', abs = 3}]"
    assert compare_many("ITERATIONS......12\n" * 50, "ITERATIONS......15\n" * 50, rules).agrees
    assert not compare_many("ITERATIONS......12\n" * 50, "ITERATIONS......16\n" * 50, rules).agrees


def test_a_rule_that_names_only_lines_leaves_whole_numbers_exact_and_says_so(compare_many):
    comparison = compare_many(
        "ITERATIONS = 112", "ITERATIONS = 113", "tolerance = [{line = 'ITER', abs = 5}]"
    )
    assert not comparison.agrees
    assert "matches only whole numbers" in comparison.notices[0]


@pytest.mark.parametrize(
    "form", ["2.5-{}", "2.5+{}301", "2.5 E {}", "2.5(+{})", "2.5 +{}", "2.5*10**{}", "N{}"]
)
@pytest.mark.parametrize("strict", ["true", "false"])
def test_a_named_rule_does_not_reach_an_exponent_or_a_name(compare_many, form, strict):
    rules = f"strict = {strict}\n" + "".join(
        f"[[tolerance]]\n{condition}\nrel = 0.2\n"
        for condition in ("column = '*'", "label = '*'", "column = 3")
    )
    texts = [" ROW    VALUE\n" + repeated("  " + form.format(digit)) for digit in (8, 9)]
    assert not compare_many(*texts, rules).agrees


def blocks(stress_noise=0.0, strain_noise=0.0, displacement_noise=0.0):
    """Return two blocks, in which the largest stress is 200, strain 0.02 and displacement 1."""
    stresses = [
        f"{9000 + row} {200 if row == 7 else stress_noise:.6E} {-0.02 if row == 30 else strain_noise:.6E}"
        for row in range(50)
    ]
    displacements = [f"{row} {1 if row == 3 else displacement_noise:.6E} 0.000000E+00" for row in range(50)]
    return "\n".join(["NODE STRESS STRAIN", *stresses, "NODE X Y", *displacements])


@pytest.mark.parametrize(
    ("rule", "noise", "agrees"),
    [
        ("rel_to = 'value'", (1e-9, 0, 0), False),
        ("rel_to = 'column'", (0.2, 2e-5, 1e-3), True),
        ("rel_to = 'column'", (0.2000001, 0, 0), False),
        ("rel_to = 'column'", (0, 3e-5, 0), False),
        ("rel_to = 'block'", (0.2, 0.2, 1e-3), True),
        ("rel_to = 'block'", (0.21, 0, 0), False),
        ("rel_to = 'block'", (0, 0, 2e-3), False),
        ("rel_to = 'block'\ncolumn = 'STRAIN'", (0, 2e-5, 0), True),
        ("rel_to = 'block'\ncolumn = 'STRAIN'", (0, 3e-5, 0), False),
    ],
)
def test_a_bound_may_be_a_fraction_of_the_largest_value(compare_many, rule, noise, agrees):
    assert compare_many(blocks(), blocks(*noise), f"[[tolerance]]\nrel = 1e-3\n{rule}").agrees == agrees


@pytest.mark.parametrize("strict", [False, True])
def test_a_mantissa_is_not_taken_for_the_largest_value(tmp_path, strict):
    (tmp_path / "rules").write_text("tolerance = [{rel = 0.01, rel_to = 'block'}]")
    rules = load_rules(tmp_path / "rules").then(Rules(strict=strict))
    assert not compare("9.5-9 1.0E-03", "9.5-9 2.0E-03", rules=rules).agrees


@pytest.mark.parametrize(
    ("rule", "cause"),
    [("rel = 1, rel_to = 'row'", "must be 'value'"), ("abs = 1, rel_to = 'block'", "give rel")],
)
def test_a_bad_rel_to_is_refused(tmp_path, rule, cause):
    (tmp_path / "rules").write_text(f"tolerance = [{{{rule}}}]")
    with pytest.raises(InputError, match=f"tolerance 1: .*{cause}"):
        load_rules(tmp_path / "rules")
