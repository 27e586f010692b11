"""Runs the recipes of golden cases, and judges the reports' figures against what they compute."""

from collections.abc import Sequence
from functools import partial

from ...golden.cases import GoldenCase
from ..descriptor import Subject
from ..engines.workers import core_count, worker_pool
from .judge_cells import judge_cell
from .judge_pages import judge_page
from .judged import JudgedCase
from .recipes import RecipeOutput

MAX_WORKERS = 4  # Each worker loads NumPy, and a few cases take most of the time.


def judge_cases(subjects: Sequence[Subject], cases: Sequence[GoldenCase]) -> list[JudgedCase]:
    """Judge the cases in worker processes, and return them in the same order."""
    with worker_pool(min(core_count(), len(cases), MAX_WORKERS)) as pool:
        return list(pool.map(partial(judge_case, subjects), cases))


def judge_case(subjects: Sequence[Subject], case: GoldenCase) -> JudgedCase:
    """Run a case's recipe, which is a function in its subject's golden.py, and judge the case by it."""
    subject = next(subject for subject in subjects if subject.report == case.report)
    recipe = getattr(subject.golden, case.recipe)
    return judge_recipe_output(case, recipe(case))


def judge_recipe_output(case: GoldenCase, output: RecipeOutput) -> JudgedCase:
    """Judge a case's printed values, and the wording of its lines, against what its recipe computed."""
    cells = [judge_cell(cell, output.engines) for cell in case.cells()]
    page = judge_page(case, cells, output)
    wording_cells = [line.wording for line in page if line.wording]
    return JudgedCase(
        name=case.name,
        report=case.report,
        title=case.title,
        why=case.why,
        cells=cells + wording_cells,
        engines=list(output.engines),
        engines_agree=output.engines_agree,
        page=page,
        tables=case.tables(),
        files=[("golden case", file) for file in sorted(case.folder.iterdir())],
    )
