"""Sums up the judged cases in sentences, for both the terminal and the HTML report."""

from collections.abc import Sequence

from ...golden.cases import REPORTS
from ...legacy_fortran import loader
from ..engines.build import explain_disagreement
from ..engines.running import why_no_fortran
from ..verdict.model import Verdict
from ..writing.plurals import counted
from .facing import cell_name
from .judged import JudgedCase, JudgedCell


def group_title(case: JudgedCase) -> str:
    """Return the heading under which a case is listed: its report's title, or "Your cases"."""
    return "Your cases" if case.own else REPORTS[case.report]


def cases_by_category(cases: Sequence[JudgedCase]) -> dict[str, list[JudgedCase]]:
    """Return the cases in the categories that get a total each: the user's, the programs' and the rest.

    The programs are counted separately because the other methods' tables have ten times as many values.
    """
    categories: dict[str, list[JudgedCase]] = {}
    for case in cases:
        if case.own:
            category = "Your cases"
        elif "port" in case.engines:
            category = "Programs"
        else:
            category = "Other methods"
        categories.setdefault(category, []).append(case)
    return categories


def describe_evidence(cases: Sequence[JudgedCase]) -> str:
    """Return a phrase that says how many values and lines the cases reproduce.

    For a report's cases, it also says how many of the values are our readings of a damaged scan, and how
    many are integers if most of them are.
    """
    reproduced = [judged for case in cases for judged in case.reproduced]
    if reproduced:
        text = f"{counted(len(reproduced), 'computed value')} reproduced"
    else:
        text = "no computed value reproduced"
    if reproduced and not any(case.own for case in cases):
        text += f", {sum(case.repaired for case in cases):,} of them read from damaged parts of the scan"
        integers = sum(judged.cell.printed.lstrip("-").isdigit() for judged in reproduced)
        if integers > len(reproduced) / 2:
            text += f"; {integers:,} of the values are whole numbers"
    matching_lines = sum(case.matching_lines for case in cases)
    if matching_lines:
        with_words = sum(case.matching_lines_with_words for case in cases)
        text += f"; {counted(matching_lines, 'printed line')} matched, {with_words:,} of them with words"
    return text


def arithmetic_differences(case: JudgedCase) -> list[JudgedCell]:
    """Return the cells that the port prints differently in IEEE arithmetic and in the original machine's."""
    if "period" not in case.engines:
        return []
    return [cell for cell in case.cells if cell.shown.get("period") != cell.shown.get("port")]


def summary_sentences(cases: Sequence[JudgedCase], verdict: Verdict) -> list[str]:
    """Return lines on the engines and the arithmetics, on what was reproduced, and on what was left out."""
    totals = [
        f"{category}: {describe_evidence(members)}." for category, members in cases_by_category(cases).items()
    ]
    caveats = [*verdict.disclosures, *verdict.notice_sentences]
    return [*_engine_sentences(cases), *_arithmetic_sentences(cases), *totals, *caveats]


def why_fortran_is_unusable(cases: Sequence[JudgedCase]) -> str | None:
    """Return why the FORTRAN cannot be used, or None. If a case ran on it, no process is started to ask."""
    if any(case.engines_agree is not None for case in cases):
        return None
    return why_no_fortran()


def _engine_sentences(cases: Sequence[JudgedCase]) -> list[str]:
    """Return lines that say whether the FORTRAN and the port agree, or no lines if no program ran."""
    program_cases = [case for case in cases if "port" in case.engines]
    if not program_cases:
        return []
    if reason := why_fortran_is_unusable(cases):
        return [f"The FORTRAN did not run; {reason}."]
    disagreeing = [case.name for case in program_cases if case.engines_agree is False]
    if not disagreeing:
        return ["The FORTRAN and the port agree in every byte and bit."]
    any_program = next(iter(loader.BLOCKS))  # The programs are built alike.
    return [
        f"The FORTRAN and the port DISAGREE in {', '.join(disagreeing)}.",
        explain_disagreement(any_program),
    ]


def _arithmetic_sentences(cases: Sequence[JudgedCase]) -> list[str]:
    """Return lines that list the cells that the original machine's arithmetic changes, if it was used."""
    if not any("period" in case.engines for case in cases):
        return []
    changes = [(case, cell) for case in cases for cell in arithmetic_differences(case)]
    subject = "Our model of the 1973 machines' arithmetic changes"
    if not changes:
        return [f"{subject} no printed value."]
    if all(_is_zero(cell.shown.get(engine, "")) for _, cell in changes for engine in ("port", "period")):
        return [f"{subject} only the sign of {counted(len(changes), 'printed zero')}."]
    details = [
        f"  {case.name}, {cell_name(cell)}: {cell.shown.get('port')} in IEEE, "
        f"{cell.shown.get('period')} in period arithmetic"
        for case, cell in changes
    ]
    return [f"{subject} {counted(len(changes), 'printed value')}:", *details]


def _is_zero(printed: str) -> bool:
    """Return whether a printed value is a zero, such as `0.00` or `-.000`."""
    return "0" in printed and set(printed) <= set("+-0. ")
