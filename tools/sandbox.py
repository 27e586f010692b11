"""A folder and an environment for one trial of `make installs`. Nothing of the checkout's own may help."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
OUTER = ("PYTHONPATH", "VIRTUAL_ENV", "MAKEFLAGS", "MAKELEVEL")


class TrialError(Exception):
    pass


class Sandbox:
    """`python` is the base interpreter at first, and then the one that has fanfold."""

    def __init__(self, folder: Path, clone: Path, sdist: Path) -> None:
        folder.mkdir()
        self.folder, self.clone = folder, clone
        # pip would take one path for one wheel, and hand back that of another trial.
        self.sdist = Path(shutil.copy(sdist, folder))
        self.python = Path(sys.executable).resolve()
        self.env = {name: value for name, value in os.environ.items() if name not in OUTER}
        paths = (part for part in os.get_exec_path() if Path(part) != Path(sys.prefix, "bin"))
        self.env["PATH"] = os.pathsep.join(paths)

    @property
    def venv(self) -> Path:
        return self.folder / ".venv"

    def run(self, *words: str | Path, status: int = 0, both: bool = True) -> str:
        """Standard output, and standard error too if `both`."""
        done = subprocess.run(
            words, cwd=self.folder, env=self.env, capture_output=True, text=True, check=False
        )
        if done.returncode != status:
            command = " ".join(map(str, words))
            raise TrialError(f"{command} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
        return done.stdout + done.stderr * both

    def fanfold(self, *words: str | Path, status: int = 0, both: bool = True) -> str:
        return self.run(self.python, "-m", "fanfold", *words, status=status, both=both)

    def install(self, *words: str | Path) -> None:
        """Into a virtual environment of its own."""
        if not self.venv.exists():
            self.run(self.python, "-m", "venv", self.venv)
        self._use(self.venv / "bin/python")
        self.run(self.python, "-m", "pip", "install", "--no-compile", *words)

    def build(self, *options: str, status: int = 0) -> str:
        """Where only the compiling is on trial, the checkout's tools and libraries will do."""
        self._use(Path(sys.executable))
        site = self.folder / "site"
        self.env |= {"PYTHONPATH": str(site), "MESONPY_EDITABLE_SKIP": str(ROOT / "build/editable")}
        alone = "--no-build-isolation", "--no-deps", "--no-cache-dir", "--no-compile", f"--target={site}"
        return self.run(self.python, "-m", "pip", "install", *alone, *options, self.sdist, status=status)

    def _use(self, python: Path) -> None:
        self.python = python
        self.env["PATH"] = f"{python.parent}{os.pathsep}{self.env['PATH']}"


def expect(wanted: str, text: str) -> None:
    if wanted not in " ".join(text.split()):
        raise TrialError(f"Expected {wanted!r} in:\n{text}")


def without_fortran(env: dict[str, str], folder: Path) -> dict[str, str]:
    """An environment whose PATH has every program but the Fortran compilers."""
    folder.mkdir()
    for directory in map(Path, os.get_exec_path(env)):
        for program in directory.glob("*"):
            compiler = any(word in program.name for word in ("fortran", "flang", "f77", "f95", "g95", "ifx"))
            if not compiler and not (folder / program.name).is_symlink():
                (folder / program.name).symlink_to(program)
    return {name: value for name, value in env.items() if name != "FC"} | {"PATH": str(folder)}


def pythons() -> dict[tuple[int, ...], Path]:
    """The released Pythons that can make a virtual environment, on the PATH or kept by pyenv or uv."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"), "versions")
    uv = Path.home() / ".local/share/uv/python"
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("*/bin"), *uv.glob("*/bin")]
    found: dict[tuple[int, ...], Path] = {sys.version_info[:3]: Path(sys.executable).resolve()}
    for file in (file for folder in folders for file in folder.glob("python3.*")):
        if (named := re.fullmatch(r"python3\.(\d+)", file.name)) and int(named[1]) > sys.version_info.minor:
            asked = "import ensurepip, platform; print(platform.python_version(), end='')"
            version = subprocess.run([file, "-c", asked], capture_output=True, text=True, check=False).stdout
            if re.fullmatch(r"[\d.]+", version):
                found[tuple(map(int, version.split(".")))] = file
    return found
