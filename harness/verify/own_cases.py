"""A user's own golden cases: an archived deck, and the printout that it gave."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ...golden.cases import Cell
from ...legacy_fortran import loader
from ..descriptor import ProgramSubject
from ..diff.compare import compare
from ..diff.known_fields import known_fields
from ..diff.model import FieldComparison
from ..diff.output.summary import detail_lines
from ..diff.rules import NO_RULES, Rules, load_rules, unused_rule_notice
from ..engines.program import Deck
from ..engines.reference import ReferenceRun
from ..engines.run import ProgramRun
from ..engines.running import disagreement, run_fortran
from ..engines.settings import Settings, errata_numbers
from ..errors import InputError
from ..reading.printouts import read_printout
from ..reading.toml_settings import check_format, check_settings, read_toml
from ..results import Json
from ..run.loading import load_deck
from ..writing.terminal import notice
from .judge import JudgedCase, JudgedCell

FORMAT = 1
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
VERDICT_OF = {
    "illegible": "illegible",
    "within_allowance": "rounding",
    "within_tolerance": "rounding",
    "differs": "differs",
}


def own_decks(folder: Path) -> dict[str, Path]:
    """By case name, each NAME.deck in the folder or below it."""
    if not folder.is_dir():
        raise InputError(f"{folder}: --cases needs a folder")
    decks = {str(deck.relative_to(folder).with_suffix("")): deck for deck in sorted(folder.rglob("*.deck"))}
    if not decks:
        raise InputError(f"{folder}: there is no case; a case is NAME.deck with NAME.printout beside it")
    return decks


def judge_own_cases(
    programs: Mapping[str, ProgramSubject], decks: Mapping[str, Path], rules: Rules
) -> list[JudgedCase]:
    """`rules` hold for every case, and need only match in one."""
    judged = [_judge(programs, name, deck, rules) for name, deck in decks.items()]
    for text in dict.fromkeys(text for _, idle in judged for text in idle):
        if all(idle.get(text, True) for _, idle in judged):
            notice(text)
    return [case for case, _ in judged]


def _judge(
    programs: Mapping[str, ProgramSubject], name: str, deck_file: Path, rules: Rules
) -> tuple[JudgedCase, dict[str, bool]]:
    """The case, and for each rule's notice whether it is due. A case's own rules follow the others."""
    options = _options(programs, deck_file.with_suffix(".toml"))
    if "rules" in options:
        rules = rules.then(load_rules(deck_file.parent / options["rules"]))
    beside = [file for ending in PRINTOUT_ENDINGS if (file := deck_file.with_suffix(ending)).exists()]
    if len(beside) != 1:
        raise InputError(
            f"{deck_file}: it needs one printout of the same name, ending in {', '.join(PRINTOUT_ENDINGS)}"
        )
    subject, deck = _deck(programs, deck_file, options)
    corrected = errata_numbers(subject.name, options.get("corrected", []))
    run = ProgramRun(deck, Settings(corrected=corrected, updown=options.get("updown", 21)))
    reference = ReferenceRun(run)
    archived = read_printout(beside[0])
    ours = run.printout(asa=True)
    comparison = compare(
        ours, archived.text, known=partial(known_fields, reference), rules=rules, transcript="actual"
    )
    for text in archived.notices:
        notice(text)
    agree = None
    if loader.available():
        agree = not disagreement(
            run.port, run_fortran(subject.name, deck.cards, deck.program.main_calls(run.settings))
        )
    engines = ["fortran", "port"] if agree else ["port"]
    cells = list(_cells(comparison.fields(), reference, engines, options.get("excerpt", False)))
    if not any(cell.verdict in ("exact", "rounding", "differs") for cell in cells):
        raise InputError(f"{beside[0]}: it has no computed number to compare")
    why = f"{deck_file} against {beside[0]}. A cell is `rounding` if it is within its noise bound."
    if rules != NO_RULES:
        why += " With your rules, it may also be within their tolerance. " + " ".join(
            detail_lines(comparison)[1:]
        )
    title = options.get("title", "Your case")
    idle = {text: text in comparison.unused_rule_notices for text in map(unused_rule_notice, rules.each())}
    return JudgedCase(name, subject.report, title, why, cells, engines, agree, own=True), idle


def _cells(
    findings: Iterator[FieldComparison], reference: ReferenceRun, engines: list[str], excerpt: bool
) -> Iterator[JudgedCell]:
    for finding in findings:
        if excerpt and finding.kind == "missing_line":
            continue
        field = reference.field_at(finding.expected.line, finding.expected.column)
        verdict = VERDICT_OF.get(
            finding.outcome, "exact" if field and not reference.run.program.is_echo(field) else "echo"
        )
        if finding.outcome == "fewer_digits" and verdict == "exact":
            verdict = "rounding"
        cell = Cell(
            f"line {finding.actual.line}",
            finding.meaning or finding.kind.replace("_", " "),
            finding.actual.text,
        )
        yield JudgedCell(
            cell, verdict, dict.fromkeys(engines, finding.expected.text), dict.fromkeys(engines, verdict)
        )


def _options(programs: Collection[str], file: Path) -> dict[str, Any]:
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
    if ("program" in options and options["program"] not in programs) or not 1 <= options.get(
        "updown", 1
    ) <= 21:
        raise InputError(f"{file}: program is {' or '.join(programs)}, and updown is from 1 to 21")
    return options


def _describe_wrong_type(key: str) -> str:
    """Return the message for a setting whose value has the wrong type."""
    type_name = "list of ids" if key == "corrected" else SETTINGS[key].__name__
    return f"{key} must be a {type_name}"


def _deck(programs: Mapping[str, ProgramSubject], file: Path, options: Json) -> tuple[ProgramSubject, Deck]:
    refusals = []
    for program in [options["program"]] if "program" in options else programs:
        try:
            return programs[program], load_deck(
                programs[program], file, errata_numbers(program, options.get("corrected", []))
            )
        except InputError as error:
            refusals.append(f"as a {program.upper()} deck: {error}")
    raise InputError("; ".join(refusals))
