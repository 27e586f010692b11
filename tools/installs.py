"""`make installs`: the last commit, built and installed as users would, outside the checkout.

Names on the command line choose among the trials. Each is a function here, and returns what it showed.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.sandbox import ROOT, Sandbox, TrialError, expect, pythons, without_fortran

DECK = ROOT / "examples" / "figure6.deck"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
TEST_TOOLS = ("hypothesis", "pdfplumber")
# Between them these use every dependency, every command, and the worker processes.
TESTS = ("test_docs.py", "*/test_*command*.py", "*/test_processes.py", "reading/test_*", "writing/test_*")
AGREE = "agree in every byte"


def wheel(box: Sandbox) -> str:
    """Build the wheel of `make wheel`, and use it where gfortran and its libraries cannot be used."""
    if sys.platform != "linux":
        return "NOT TRIED, as a manylinux wheel needs Linux"
    box.run("git", "clone", "--quiet", box.clone, "source")
    box.run("make", "-C", "source", "wheel", f"PYTHON={box.python}")
    (built,) = box.folder.glob("source/dist/*.whl")
    expect("manylinux", built.name)
    box.env = without_fortran(box.env, box.folder / "path")
    box.install(built, "pytest")
    _hide_system_fortran_libraries(box)
    _works(box)
    box.fanfold("explain", "--out", "course")
    expect("<html", (box.folder / "course/lessons/tanks.html").read_text(encoding="utf-8"))
    _leaves_pytest_alone(box)
    return f"{built.name} runs both engines without gfortran or its libraries, and adds no warning to pytest"


def uv(box: Sandbox) -> str:
    """Run `uv run` in a checkout, and then `uv tool install` on a git URL."""
    program = Path(sys.prefix, "bin/uv")
    box.env |= {
        "UV_PYTHON": str(box.python),
        "UV_CACHE_DIR": str(box.folder / "cache"),
        "UV_TOOL_DIR": str(box.folder / "tools"),
        "UV_TOOL_BIN_DIR": str(box.folder / "bin"),
    }
    box.run("git", "clone", "--quiet", box.clone, "source")
    run_in_checkout = (program, "--directory", "source", "run")
    expect(AGREE, box.run(*run_in_checkout, "fanfold", "verify"))
    if changes := box.run("git", "-C", "source", "status", "--porcelain"):
        raise TrialError(f"`uv run` changed the checkout:\n{changes}")
    (box.folder / "source/harness/edit.py").write_text("print('the edit counts')")
    expect("the edit counts", box.run(*run_in_checkout, "python", "-m", "fanfold.harness.edit"))

    box.run(program, "tool", "install", f"git+{box.clone.as_uri()}")
    expect(AGREE, box.run(box.folder / "bin/fanfold", "verify"))
    return "`uv run` in a checkout and `uv tool install` from a git URL both run both engines"


def lowest(box: Sandbox) -> str:
    """The sdist, with each lower bound as the exact version, the build's own included."""
    project = PROJECT["project"]
    needs = [*project["dependencies"], *project["optional-dependencies"]["testing"]]
    needs += PROJECT["build-system"]["requires"]
    box.install("ninja", *TEST_TOOLS, *(need.replace(">=", "==") for need in needs))
    box.install("--no-build-isolation", "--no-deps", box.sdist)
    _works(box)
    return f"the sdist works with the lowest version of every dependency; {_tested(box)}"


def newest(box: Sandbox) -> str:
    """Install from a git URL with pipx, which calls pip, on the newest Python that can be found."""
    version, python = max(pythons().items())
    box.env |= {
        "PIPX_HOME": str(box.folder / "pipx"),
        "PIPX_BIN_DIR": str(box.folder / "bin"),
        "PIPX_MAN_DIR": str(box.folder / "man"),
        "PIPX_DEFAULT_BACKEND": "pip",
    }
    # Without the name before the URL, pipx would build the package a second time, only to learn its name.
    package = f"fanfold[testing] @ git+{box.clone.as_uri()}"
    pipx = Path(sys.prefix, "bin/pipx")
    box.run(pipx, "install", "--python", python, "--pip-args=--no-compile", package)
    expect("fanfold ", box.run(box.folder / "bin/fanfold", "--version"))
    box.venv.symlink_to(box.folder / "pipx/venvs/fanfold")
    box.install(*TEST_TOOLS)
    _works(box)
    remark = "the newest here" if version[:2] > sys.version_info[:2] else "as there is NONE NEWER here"
    return f"pipx installs a git URL on Python {'.'.join(map(str, version))}, {remark}; {_tested(box)}"


def no_compiler(box: Sandbox) -> str:
    box.env = without_fortran(box.env, box.folder / "path")
    box.install(box.sdist)
    _works(box, fortran=False)
    return "the sdist installs and works with the port alone"


def crlf(box: Sandbox) -> str:
    box.run("git", "clone", "--quiet", "--config", "core.autocrlf=true", box.clone, "crlf")
    box.folder /= "crlf"
    expect(AGREE, box.run("make", "verify", f"PYTHON={box.python}"))
    box.install("--no-build-isolation", "-Cbuild-dir=build/editable", "--editable", ".", "pytest")
    _leaves_pytest_alone(box)
    return "`make verify` works with core.autocrlf=true, and an editable install adds no warning to pytest"


def fast_math(box: Sandbox) -> str:
    box.env |= dict.fromkeys(("CFLAGS", "FFLAGS", "LDFLAGS"), "-Ofast -ffast-math")
    box.build()
    halved = "import fanfold._calib, fanfold._cuds, sys; print('kept' if sys.float_info.min / 2 else 'lost')"
    expect("kept", box.run(box.python, "-c", halved))
    expect(AGREE, box.fanfold("verify"))
    return "-ffast-math in the environment neither parts the engines nor turns on flush-to-zero"


def bad_flags(box: Sandbox) -> str:
    box.build("-Csetup-args=-Dextra_fflags=-ffast-math")
    output = box.fanfold("verify", status=1)
    expect("-ffast-math, and does not calculate as the port does: it reorders sums", output)
    if "in which the FORTRAN and the port disagree" not in " ".join(output.split()):
        raise TrialError(f"The verdict names no cause:\n{output}")
    box.env["FFLAGS"] = "-fdefault-real-8"
    expect("it changes the precision of REAL", box.build(status=1))
    return "the build refuses flags that it cannot undo, and `verify` names those that were forced on it"


def flang(box: Sandbox) -> str:
    programs = (file for folder in os.get_exec_path() for file in Path(folder).glob("flang*"))
    found = [file for file in programs if re.fullmatch(r"flang(-new)?(-(19|[2-9]\d))?", file.name)]
    if not found:
        return "NOT TRIED, as it is not installed"
    box.env |= {"FC": str(found[0]), "FFLAGS": "-march=native"}  # So that it could fuse.
    box.build()
    expect(AGREE, box.fanfold("verify"))
    for program in ("calib", "cuds"):
        expect("bit for bit", box.fanfold("check", program, "--decks", "20"))
    built = json.loads(box.fanfold("run", "calib", DECK, "--engine", "fortran", "--json", both=False))
    expect("flang", built["compiler"]["name"])
    return f"version {built['compiler']['version']} agrees with the port"


def _works(box: Sandbox, fortran: bool = True) -> None:
    expect("fanfold ", box.run(box.venv / "bin/fanfold", "--version"))
    expect(AGREE if fortran else "The FORTRAN did not run", box.fanfold("verify"))
    explained = box.fanfold("explain", "micron")
    expect("SUBROUTINE MICRON", explained)
    expect("def micron", explained)
    expect("COMPARATOR CALIBRATION", box.fanfold("run", "calib", DECK))
    if fortran:
        checked = json.loads(box.fanfold("check", "cuds", "--decks", "2", "--json", both=False))
        expect("fortran", checked["reference"])
    else:
        expect("install gfortran", box.fanfold("run", "calib", DECK, "--engine", "fortran", status=2))
    if not [*box.venv.glob("lib/*/site-packages/fanfold/py.typed")]:
        raise TrialError("py.typed is missing")


def _hide_system_fortran_libraries(box: Sandbox) -> None:
    """Put empty files in the way of gfortran's libraries, and require that ours come from the wheel."""
    decoys = box.folder / "decoys"
    decoys.mkdir()
    for name in ("libgfortran.so.5", "libquadmath.so.0"):
        (decoys / name).touch()
    box.env["LD_LIBRARY_PATH"] = str(decoys)
    show_libraries = "import fanfold._calib, fanfold._cuds; print(open('/proc/self/maps').read())"
    mapped = box.run(box.python, "-c", show_libraries)
    expect("fanfold.libs/libgfortran", mapped)
    for line in mapped.splitlines():
        if re.search("libgfortran|libquadmath", line):
            expect("/site-packages/", line)


def _leaves_pytest_alone(box: Sandbox) -> None:
    (box.folder / "user").mkdir()
    (box.folder / "user/pytest.ini").touch()
    (box.folder / "user/test_user.py").write_text("def test_user(fanfold_diff): fanfold_diff('1', '1')")
    output = box.run(box.python, "-c", "import fanfold, pytest; pytest.main(['user'])")
    expect("1 passed in", output)  # A warning would be counted before the "in".


def _tested(box: Sandbox) -> str:
    box.env["FANFOLD_REQUIRE_FORTRAN"] = "1"
    box.run("git", "clone", "--quiet", box.clone, "tested")
    found = [sorted(box.folder.glob(f"tested/tests/{pattern}")) for pattern in TESTS]
    if not all(found):
        raise TrialError(f"One of {TESTS} names no test.")
    tests = dict.fromkeys(file for files in found for file in files)
    return f"tests: {box.run(box.python, '-m', 'pytest', '-q', *tests, both=False).splitlines()[-1]}"


TRIALS: dict[str, Callable[[Sandbox], str]] = {
    trial.__name__: trial
    for trial in (lowest, newest, wheel, uv, crlf, no_compiler, fast_math, bad_flags, flang)
}


def main(names: list[str]) -> int:
    if unknown := set(names) - set(TRIALS):
        sys.exit(f"There is no trial {', '.join(unknown)}; choose from {', '.join(TRIALS)}.")
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch, "clone")
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        pack = [sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", scratch, str(clone)]
        if (packed := subprocess.run(pack, capture_output=True, text=True, check=False)).returncode:
            sys.exit(f"The sdist cannot be made:\n{packed.stdout}{packed.stderr}")
        (sdist,) = Path(scratch).glob("*.tar.gz")

        def passes(name: str) -> bool:
            try:
                print(f"{name}: {TRIALS[name](Sandbox(Path(scratch, name), clone, sdist))}", flush=True)
            except TrialError as failure:
                print(f"{name}: FAILED. {failure}", flush=True)
                return False
            return True

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return int(not all(list(pool.map(passes, names or TRIALS))))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
