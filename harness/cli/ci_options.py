"""`--json`, `--junit FILE` and `--html FILE`, for the commands that give a verdict."""

import functools
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..options import FILE, json_option, option
from ..writing.files import is_one_of, write_atomically

if TYPE_CHECKING:
    from ..verdict.model import Verdict
    from ..writing.ci_report import CiReport


@dataclass(frozen=True)
class CiOutputs:
    """What the user asked for. The command prints its own JSON when `as_json` is set."""

    as_json: bool = False
    junit: Path | None = None
    html: Path | None = None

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

            write_atomically(self.junit, to_junit(built))
        if self.html:
            from ..verdict.page import verdict_page  # It loads Jinja2.

            write_atomically(self.html, verdict_page(built, verdict))


def ci_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the three options. The command receives them as `outputs: CiOutputs`."""

    @json_option
    @option("--junit FILE", "Also write the verdict as JUnit XML, for CI.", type=FILE)
    @option("--html FILE", "Also write the verdict as a web page to print and sign.", type=FILE)
    @functools.wraps(command)
    def with_outputs(*args: Any, as_json: bool, junit: Path | None, html: Path | None, **kwargs: Any) -> None:
        if junit is not None and html is not None and is_one_of(junit, [html], missing_ok=True):
            raise InputError(f"{html}: --junit and --html name the same file")
        command(*args, outputs=CiOutputs(as_json, junit, html), **kwargs)

    return with_outputs


def _would_replace(target: Path, source: Path) -> bool:
    """Return whether writing `target` would replace the input `source`, or a file in that input folder."""
    if is_one_of(target, [source], missing_ok=True):
        return True
    # An earlier report may lie in an input folder, and is no input.
    real = Path(os.path.realpath(target))
    is_report = real.suffix.lower() in (".xml", ".html", ".htm")
    return not is_report and os.path.lexists(real) and any(is_one_of(up, [source]) for up in real.parents)
