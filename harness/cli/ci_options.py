"""`--json`, `--junit FILE` and `--html FILE`, for the commands that give a verdict."""

import functools
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError
from ..options import FILE, json_option, option
from ..writing.files import is_one_of, write_atomically
from ..writing.terminal import printable
from . import EXIT_BAD_INPUT

if TYPE_CHECKING:
    from ..verdict.model import Verdict
    from ..writing.ci_report import CiReport


@dataclass(frozen=True)
class CiOutputs:
    """What the user asked for. The command prints its own JSON when `as_json` is set."""

    as_json: bool = False
    junit: Path | None = None
    html: Path | None = None
    write_errors: list[str] = field(default_factory=list)  # They are shown after the verdict.

    @property
    def shows_provenance(self) -> bool:
        """Return whether any output has the record of what was run, which takes time to hash the inputs."""
        return self.as_json or self.html is not None

    def protect(self, inputs: Iterable[Path]) -> None:
        """Refuse to write over an input, or over a file in an input folder. Call it before long work."""
        for source in inputs:
            for flag, target in (("--junit", self.junit), ("--html", self.html)):
                if target is not None and _would_replace(target, source):
                    raise InputError(f"{target}: {flag} would overwrite an input; name another file")

    def write(
        self, report: "Callable[[], CiReport]", verdict: "Verdict", inputs: Iterable[Path] = ()
    ) -> None:
        """Write the files that were asked for. `report` is called only if there are any."""
        if self.junit is None and self.html is None:
            return
        self.protect(inputs)
        built = report()
        if self.junit:
            from ..writing.ci_report_junit import to_junit

            self._write_file(self.junit, to_junit(built))
        if self.html:
            from ..verdict.page import verdict_page  # It loads Jinja2.

            self._write_file(self.html, verdict_page(built, verdict))

    def _write_file(self, path: Path, content: str | bytes) -> None:
        """Write a file, or record why that failed, so that the command can still show its verdict."""
        try:
            write_atomically(path, content)
        except InputError as error:
            self.write_errors.append(str(error))


def ci_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the three options. The command receives them as `outputs: CiOutputs`.

    If a file cannot be written, a command that failed keeps status 1, and one that passed exits with 2.
    """

    @json_option
    @option("--junit FILE", "Also write the verdict as JUnit XML, for CI.", type=FILE)
    @option("--html FILE", "Also write the verdict as a web page to print and sign.", type=FILE)
    @functools.wraps(command)
    def with_outputs(*args: Any, as_json: bool, junit: Path | None, html: Path | None, **kwargs: Any) -> None:
        if junit is not None and html is not None and is_one_of(junit, [html], missing_ok=True):
            raise InputError(f"{html}: --junit and --html name the same file")
        outputs = CiOutputs(as_json, junit, html)
        try:
            command(*args, outputs=outputs, **kwargs)
        finally:
            for message in outputs.write_errors:
                click.echo(f"error: {printable(message)}", err=True)
        if outputs.write_errors:
            raise click.exceptions.Exit(EXIT_BAD_INPUT)

    return with_outputs


def _would_replace(target: Path, source: Path) -> bool:
    """Return whether writing `target` would replace the input `source`, or a file in that input folder."""
    if is_one_of(target, [source], missing_ok=True):
        return True
    # An earlier report may lie in an input folder, and is no input.
    real = Path(os.path.realpath(target))
    is_report = real.suffix.lower() in (".xml", ".html", ".htm")
    return not is_report and os.path.lexists(real) and any(is_one_of(up, [source]) for up in real.parents)
