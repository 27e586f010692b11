"""Judges a user's own golden cases. Each is an archived deck with the printout that it gave."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..descriptor import ProgramSubject
from ..diff.model import Comparison
from ..diff.outcomes import omissions
from ..diff.output.summary import tolerance_lines
from ..diff.rules import NO_RULES, Rules, load_rules, unused_rule_notice
from ..engines.program import Deck
from ..engines.reference import ReferenceRun
from ..engines.run import ProgramRun
from ..engines.running import disagreement, has_fortran, run_fortran
from ..engines.settings import Settings, errata_numbers
from ..errors import InputError
from ..reading.printouts import read_printout
from ..reading.toml_settings import check_format, check_settings, read_toml
from ..results import Json
from ..run.loading import load_deck
from ..writing.terminal import notice
from .archive import CaseFiles, RejectedFiles
from .judged import JudgedCase
from .own_cells import compare_with_run, compared_fields, judge_field
from .own_explanations import explain_printout
from .own_facing import own_facing_pages

FORMAT = 1
MAX_UPDOWN = 21  # The largest value of the setting `updown`, and its default.
SETTINGS: dict[str, Any] = {
    "format": int,
    "program": str,
    "title": str,
    "excerpt": bool,
    "corrected": list[str],
    "updown": int,
    "rules": str,
}


class OwnCases(NamedTuple):
    """A user's judged cases, and the pairs of files that turned out to be no case."""

    judged: list[JudgedCase]
    rejected: list[RejectedFiles]


class _OwnCaseResult(NamedTuple):
    """A judged case of a user's, and the use that it made of its rules.

    Each rule is given by the notice that would report it as unused.
    """

    case: JudgedCase
    rules: list[str]
    used_rules: set[str]


class _NotACase(InputError):
    """The deck or the printout of a case is some other kind of file."""


def judge_own_cases(
    programs: Mapping[str, ProgramSubject], cases: Mapping[str, CaseFiles], rules: Rules
) -> OwnCases:
    """Judge each case, and print a notice for each rule that matches nothing in any case.

    `cases` has the files of each case, by its name. `rules` are rules of `diff`, and apply to every case.
    Files that were paired on a guess are rejected if they are no case. If that leaves none, raise InputError.
    """
    results = []
    rejected = []
    for name, files in cases.items():
        try:
            results.append(_judge_own_case(programs, name, files, rules))
        except _NotACase as error:
            if not files.is_guess:
                raise
            rejected.append(RejectedFiles([files.deck, files.printout], str(error)))
    if not results:
        raise InputError(rejected[0].reason)
    used_rules = {rule for result in results for rule in result.used_rules}
    for rule in dict.fromkeys(rule for result in results for rule in result.rules):
        if rule not in used_rules:
            notice(rule)
    return OwnCases([result.case for result in results], rejected)


def _judge_own_case(
    programs: Mapping[str, ProgramSubject], name: str, files: CaseFiles, rules: Rules
) -> _OwnCaseResult:
    """Run a user's deck, and compare our printout with the archived printout beside the deck.

    The case's settings are in an optional NAME.toml. If that names a rules file, its rules follow `rules`.
    """
    options = _read_options(programs, files.settings) if files.settings else {}
    roles = [("deck", files.deck), ("printout", files.printout)]
    if files.settings:
        roles.append(("settings", files.settings))
    if "rules" in options:
        rules_file = files.deck.parent / options["rules"]
        roles.append(("rules", rules_file))
        rules = rules.then(load_rules(rules_file))
    try:
        subject, deck = _load_deck_of_any_program(programs, files.deck, options)
        archived = read_printout(files.printout)
    except InputError as error:
        raise _NotACase(str(error)) from None
    corrected = errata_numbers(subject.name, options.get("corrected", []))
    run = ProgramRun(deck, Settings(corrected=corrected, updown=options.get("updown", MAX_UPDOWN)))
    if files.is_guess and not _shares_a_line(archived.text, run):
        raise _NotACase(f"{files.printout}: none of its lines is worded like a line that the deck prints")
    reference = ReferenceRun(run)
    comparison = compare_with_run(reference, archived.text, rules)
    for text in archived.notices:
        notice(text)

    engines_agree = _fortran_agrees_with_port(run)
    engines = ["fortran", "port"] if engines_agree else ["port"]
    is_excerpt = options.get("excerpt", False)
    fields = compared_fields(comparison)
    judged_fields = [(field, judge_field(field, reference, comparison, engines)) for field in fields]
    cells = [cell for field, cell in judged_fields if not (is_excerpt and field.kind == "missing_line")]
    if not any(cell.verdict in ("exact", "rounding", "differs") for cell in cells):
        raise InputError(f"{files.printout}: it has no computed number to compare")
    settings_name = (files.settings or files.deck.with_suffix(".toml")).name
    explanation = explain_printout(
        reference, archived.text, comparison, fields, rules, is_excerpt, settings_name
    )
    case = JudgedCase(
        name,
        subject.report,
        options.get("title", "Your case"),
        _describe_comparison(files.deck, files.printout, rules, comparison),
        cells,
        engines,
        engines_agree,
        own=True,
        further_outcomes=[*omissions(comparison), *explanation.outcomes],
        notices=[f"{name} {phrase}" for phrase in explanation.phrases],
        files=roles,
        facing=own_facing_pages(comparison, judged_fields, is_excerpt or explanation.looks_like_excerpt),
        looks_like_excerpt=explanation.looks_like_excerpt,
    )
    rule_notices = [unused_rule_notice(rule) for rule in rules.all_rules()]
    return _OwnCaseResult(case, rule_notices, set(rule_notices).difference(comparison.unused_rule_notices))


def _shares_a_line(text: str, run: ProgramRun) -> bool:
    """Return whether a text has the words of any line that the run prints, whatever its numbers are."""

    def words_by_line(printout: str) -> set[tuple[str, ...]]:
        """Return the words of each line that has any."""
        return {tuple(re.findall("[A-Z]{2,}", line.upper())) for line in printout.splitlines()} - {()}

    return not words_by_line(text).isdisjoint(words_by_line(run.printout()))


def _fortran_agrees_with_port(run: ProgramRun) -> bool | None:
    """Repeat a run on the FORTRAN, and return whether it agrees with the port. None if it is not built."""
    if not has_fortran():
        return None
    fortran = run_fortran(run.program.name, run.deck.cards, run.program.main_calls(run.settings))
    return not disagreement(run.port, fortran)


def _describe_comparison(deck_file: Path, printout_file: Path, rules: Rules, comparison: Comparison) -> str:
    """Return the text under a case's title, which says what was compared and what the user's rules did."""
    if rules.strict:
        return " ".join([f"{deck_file} against {printout_file}.", *tolerance_lines(comparison)])
    text = (
        f"{deck_file} against {printout_file}. A value counts as rounding if it differs by no more than "
        "the arithmetic's rounding errors can explain."
    )
    if rules != NO_RULES:
        details = " ".join(tolerance_lines(comparison))
        text += f" With your rules, it may also be within their tolerance. {details}".rstrip()
    return text


def _read_options(programs: Collection[str], file: Path) -> dict[str, Any]:
    """Return the checked settings in a case's TOML file."""
    options = read_toml(str(file))
    check_settings(
        options,
        SETTINGS,
        str(file),
        describe_unknown_key=lambda key: f"{key!r} is not a setting",
        describe_wrong_type=_describe_wrong_type,
    )
    check_format(options, FORMAT, str(file))
    program_is_valid = "program" not in options or options["program"] in programs
    updown_is_valid = 1 <= options.get("updown", MAX_UPDOWN) <= MAX_UPDOWN
    if not (program_is_valid and updown_is_valid):
        raise InputError(f"{file}: program is {' or '.join(programs)}, and updown is from 1 to {MAX_UPDOWN}")
    return options


def _describe_wrong_type(key: str) -> str:
    """Return the message for a setting whose value has the wrong type."""
    type_name = "list of ids" if key == "corrected" else SETTINGS[key].__name__
    return f"{key} must be a {type_name}"


def _load_deck_of_any_program(
    programs: Mapping[str, ProgramSubject], file: Path, options: Json
) -> tuple[ProgramSubject, Deck]:
    """Return the first program that accepts the deck, and the deck. `options` may name the one to try.

    If no program accepts it, raise an InputError with the reason of each.
    """
    candidates = [options["program"]] if "program" in options else list(programs)
    refusals = []
    for name in candidates:
        try:
            corrected = errata_numbers(name, options.get("corrected", []))
            return programs[name], load_deck(programs[name], file, corrected)
        except InputError as error:
            refusals.append(f"as a {name.upper()} deck: {error}")
    raise InputError("; ".join(refusals))
