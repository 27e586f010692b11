"""Report how the FORTRAN was compiled, and whether that explains a disagreement between the engines."""

from importlib import import_module

from ...legacy_fortran import loader
from ..results import Compiler
from .running import has_fortran, run_fortran


def compiler() -> Compiler | None:
    """Return the name, version and flags of the FORTRAN's compiler, or None if the FORTRAN cannot run."""
    if not has_fortran():
        return None
    name, version, *flags = import_module("fanfold._compiler").COMPILER
    return {"name": name, "version": version, "flags": flags}


def explain_disagreement(program: str) -> str:
    """Return a sentence or two that say whether the build is why the FORTRAN disagrees with the port."""
    build = compiler()
    assert build, "only a FORTRAN that is built can disagree"
    built_by = f"The FORTRAN was built by {build['name']} {build['version']} with {' '.join(build['flags'])}"
    if fault := _arithmetic_fault(program):
        return (
            f"{built_by}, and does not calculate as the port does: {fault}. "
            "Build it again without added flags."
        )
    return (
        f"{built_by}. Its arithmetic passes our test, "
        "so the cause is probably in the sources or the mathematical library."
    )


def _arithmetic_fault(program: str) -> str | None:
    """Probe the compiled arithmetic, and return a description of its first fault, or None if it has none.

    The probe is the routine MISCAL, which returns 0 or the number of a line in faults.txt.
    """
    line_number = run_fortran(program, [], [loader.Call("miscal")]).returned
    if not line_number:
        return None
    faults = (loader.SOURCES / "faults.txt").read_text(encoding="ascii").splitlines()
    return faults[int(line_number) - 1]
