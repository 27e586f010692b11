"""Judges a user's own golden cases. Each is an archived deck with the printout that it gave."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...golden.cases import Cell
from ..descriptor import ProgramSubject
from ..diff.compare import compare
from ..diff.known_fields import known_fields
from ..diff.model import Comparison, FieldComparison
from ..diff.outcomes import field_outcome, omissions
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
from .judged import JudgedCase, JudgedCell

FORMAT = 1
MAX_UPDOWN = 21  # The largest value of the setting `updown`, and its default.
PRINTOUT_ENDINGS = (".printout", ".txt", ".out", ".lst")
SETTINGS: dict[str, Any] = {
    "format": int,
    "program": str,
    "title": str,
    "excerpt": bool,
    "corrected": list[str],
    "updown": int,
    "rules": str,
}
# The verdicts of the outcomes of `diff` that do not depend on whether the field is computed.
VERDICT_OF_OUTCOME = {
    "illegible": "illegible",
    "within_allowance": "rounding",
    "within_tolerance": "rounding",
    "differs": "differs",
}


class _OwnCaseResult(NamedTuple):
    """A judged case of a user's, and the use that it made of its rules."""

    case: JudgedCase
    rule_is_unused: dict[str, bool]  # Each rule is given by the notice that reports it as unused.


def own_decks(folder: Path) -> dict[str, Path]:
    """Return each NAME.deck in the folder or below it, by the name of its case."""
    if not folder.is_dir():
        raise InputError(f"{folder}: --cases needs a folder")
    decks = {str(deck.relative_to(folder).with_suffix("")): deck for deck in sorted(folder.rglob("*.deck"))}
    if not decks:
        raise InputError(f"{folder}: there is no case; a case is NAME.deck with NAME.printout beside it")
    return decks


def judge_own_cases(
    programs: Mapping[str, ProgramSubject], decks: Mapping[str, Path], rules: Rules
) -> list[JudgedCase]:
    """Judge the case of each deck, and print a notice for each rule that matches nothing in any case.

    `decks` are by the name of their case. `rules` are rules of `diff`, and apply to every case.
    """
    results = [_judge_own_case(programs, name, deck, rules) for name, deck in decks.items()]
    unused_in_every_case: dict[str, bool] = {}
    for result in results:
        for rule_notice, is_unused in result.rule_is_unused.items():
            unused_in_every_case[rule_notice] = unused_in_every_case.get(rule_notice, True) and is_unused
    for rule_notice, is_unused in unused_in_every_case.items():
        if is_unused:
            notice(rule_notice)
    return [result.case for result in results]


def _judge_own_case(
    programs: Mapping[str, ProgramSubject], name: str, deck_file: Path, rules: Rules
) -> _OwnCaseResult:
    """Run a user's deck, and compare our printout with the archived printout beside the deck.

    The case's settings are in an optional NAME.toml. If that names a rules file, its rules follow `rules`.
    """
    options = _read_options(programs, deck_file.with_suffix(".toml"))
    if "rules" in options:
        rules = rules.then(load_rules(deck_file.parent / options["rules"]))
    printout_file = _find_printout(deck_file)
    subject, deck = _load_deck_of_any_program(programs, deck_file, options)
    corrected = errata_numbers(subject.name, options.get("corrected", []))
    run = ProgramRun(deck, Settings(corrected=corrected, updown=options.get("updown", MAX_UPDOWN)))
    reference = ReferenceRun(run)
    archived = read_printout(printout_file)
    ours = run.printout(asa=True)
    comparison = compare(
        ours, archived.text, known=partial(known_fields, reference), rules=rules, transcript="actual"
    )
    for text in archived.notices:
        notice(text)

    engines_agree = _fortran_agrees_with_port(run)
    engines = ["fortran", "port"] if engines_agree else ["port"]
    cells = list(_judged_cells(comparison.fields(), reference, engines, options.get("excerpt", False)))
    if not any(cell.verdict in ("exact", "rounding", "differs") for cell in cells):
        raise InputError(f"{printout_file}: it has no computed number to compare")
    title = options.get("title", "Your case")
    why = _describe_comparison(deck_file, printout_file, rules, comparison)
    case = JudgedCase(
        name,
        subject.report,
        title,
        why,
        cells,
        engines,
        engines_agree,
        own=True,
        further_outcomes=omissions(comparison),
    )
    rule_notices = map(unused_rule_notice, rules.all_rules())
    return _OwnCaseResult(case, {text: text in comparison.unused_rule_notices for text in rule_notices})


def _find_printout(deck_file: Path) -> Path:
    """Return the archived printout that has the deck's name. Raise InputError unless there is just one."""
    candidates = [deck_file.with_suffix(ending) for ending in PRINTOUT_ENDINGS]
    files = [file for file in candidates if file.exists()]
    if len(files) != 1:
        raise InputError(
            f"{deck_file}: it needs one printout of the same name, ending in {', '.join(PRINTOUT_ENDINGS)}"
        )
    return files[0]


def _fortran_agrees_with_port(run: ProgramRun) -> bool | None:
    """Repeat a run on the FORTRAN, and return whether it agrees with the port. None if it is not built."""
    if not has_fortran():
        return None
    fortran = run_fortran(run.program.name, run.deck.cards, run.program.main_calls(run.settings))
    return not disagreement(run.port, fortran)


def _describe_comparison(deck_file: Path, printout_file: Path, rules: Rules, comparison: Comparison) -> str:
    """Return the text under a case's title, which says what was compared and what the user's rules did."""
    text = f"{deck_file} against {printout_file}. A cell is `rounding` if it is within its noise bound."
    if rules != NO_RULES:
        details = " ".join(tolerance_lines(comparison))
        text += f" With your rules, it may also be within their tolerance. {details}".rstrip()
    return text


def _judged_cells(
    fields: Iterator[FieldComparison], reference: ReferenceRun, engines: list[str], excerpt: bool
) -> Iterator[JudgedCell]:
    """Yield a judged cell for each field that `diff` compared, with ours as the expected side.

    If the archived printout is only an `excerpt`, the lines that it lacks are left out.
    """
    for field in fields:
        if excerpt and field.kind == "missing_line":
            continue
        verdict = _field_verdict(field, reference)
        column = field.meaning or field.kind.replace("_", " ")
        cell = Cell(f"line {field.actual.line}", column, field.actual.text)
        shown = dict.fromkeys(engines, field.expected.text)
        yield JudgedCell(
            cell, verdict, shown, dict.fromkeys(engines, verdict), reason=field_outcome(field).reason
        )


def _field_verdict(field: FieldComparison, reference: ReferenceRun) -> str:
    """Return the verdict on a field that `diff` compared. `reference` is our run of the deck.

    A field that agrees counts as `echo` unless the program computed it.
    """
    if field.outcome in VERDICT_OF_OUTCOME:
        return VERDICT_OF_OUTCOME[field.outcome]
    our_field = reference.field_at(field.expected.line, field.expected.column)
    if not our_field or reference.run.program.is_echo(our_field):
        return "echo"
    return "rounding" if field.outcome == "fewer_digits" else "exact"


def _read_options(programs: Collection[str], file: Path) -> dict[str, Any]:
    """Return the checked settings in a case's TOML file, or no settings if the file does not exist."""
    if not file.exists():
        return {}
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
