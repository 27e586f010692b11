"""How the FORTRAN was compiled, and whether that explains why the engines part."""

from importlib import import_module

from ...legacy_fortran import loader
from ..results import Compiler
from .running import run_fortran


def compiler() -> Compiler | None:
    """None if the FORTRAN is not built."""
    if not loader.available():
        return None
    name, version, *flags = import_module("fanfold._compiler").COMPILER
    return {"name": name, "version": version, "flags": flags}


def explain_disagreement(program: str) -> str:
    """A sentence or two to follow the news that the engines disagree. It tries the build's arithmetic."""
    built = compiler()
    assert built, "only a FORTRAN that is built can disagree"
    how = f"The FORTRAN was built by {built['name']} {built['version']} with {' '.join(built['flags'])}"
    if fault := run_fortran(program, [], [loader.Call("miscal")]).returned:
        cause = (loader.SOURCES / "faults.txt").read_text(encoding="ascii").splitlines()[fault - 1]
        return f"{how}, and does not calculate as the port does: {cause}. Build it again without added flags."
    return f"{how}. Its arithmetic passes our probe, so look to the sources or the mathematical library."
