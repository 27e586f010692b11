"""Reading a saved result, without trusting anything that it contains."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

from ...port.diagnostics.kinds import WarningKind
from ..errors import InputError
from ..reading.text import decode, quoted, read_bytes
from ..results import FORMAT, Json, Row, without_flags

_LARGEST_NUMBER = 1e100  # No calibration has a larger number, and the square of one could overflow.
# Earlier releases did not mark the reports' flags. These kinds were flags there, and `apply` left them out.
_UNMARKED_FLAGS = (WarningKind.MAVERICK, WarningKind.END_DELETED, WarningKind.NO_CLOSEOUT)


@dataclass(frozen=True)
class SavedResult:
    """A result of a kind and format that can be applied. `inputs` has its file's name and hash, if any."""

    name: str
    result: Json
    inputs: dict[str, str] = field(default_factory=dict)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Report a missing or malformed value as a damaged result.

        Use it only around code that takes values out of the result, or it would hide our own faults.
        """
        try:
            yield
        except InputError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
            raise InputError(
                f"{self.name}: the result is damaged or incomplete ({cause}); make it again"
            ) from None

    def warnings_to_repeat(
        self, applies: Callable[[str, tuple[str | int, ...]], bool], old_phrases: Sequence[str] = ()
    ) -> list[str]:
        """Return the stored messages that whoever applies this result must see again.

        They are the warnings for which `applies(kind, path)` is true, and the errata that change the
        calibration. The reports' own flags are left out. Earlier releases stored some warnings as notices,
        which have no kind; those are found by the `old_phrases` that they contain.
        """
        warnings = self.result.get("warnings", ())
        messages = [
            warning["message"]
            for warning in without_flags(warnings)
            if warning["kind"] not in _UNMARKED_FLAGS and applies(warning["kind"], tuple(warning["path"]))
        ]
        messages += [effect["message"] for effect in self.result.get("errata", ()) if effect["calibration"]]
        warning_messages = {warning["message"] for warning in warnings}
        for notice in self.result["notices"]:
            if notice not in warning_messages and any(phrase in notice for phrase in old_phrases):
                messages.append(notice)
        return [self.repeated(message) for message in dict.fromkeys(messages)]

    def repeated(self, message: str) -> str:
        """Return a stored message as `apply` repeats it, after the name of the result."""
        return f"{self.name}: {message}"


def open_result(source: Path | Row, kinds: Sequence[str]) -> SavedResult:
    """Return a result, or read its file, and raise InputError unless its format and its kind can be used."""
    make_one = _how_to_make_one(kinds)
    saved = _read(source, make_one) if isinstance(source, Path) else SavedResult("result", cast(Json, source))
    name = saved.name
    result = saved.result
    if not isinstance(result, Mapping) or type(result.get("format")) is not int or "kind" not in result:
        raise InputError(f"{name}: not a result of fanfold; {make_one}")
    if result["format"] != FORMAT:
        fix = "upgrade fanfold" if result["format"] > FORMAT else make_one
        raise InputError(f"{name}: has format {result['format']}, and this fanfold reads {FORMAT}; {fix}")
    if result["kind"] not in kinds:
        raise InputError(f"{name}: a {quoted(str(result['kind']))} result cannot be applied; {make_one}")
    return saved


def _how_to_make_one(kinds: Sequence[str]) -> str:
    """Return the advice that names the commands which make results of these kinds."""
    commands = [f"`fanfold run {kinds[0]}`", *(f"`run {kind}`" for kind in kinds[1:])]
    return f"make one with {', '.join(commands[:-1])} or {commands[-1]}, and --json"


def _read(path: Path, make_one: str) -> SavedResult:
    """Read a result's file. `make_one` is the advice to give if the file is not JSON at all."""
    data = read_bytes(path)
    try:
        result = json.loads(decode(data, str(path)), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        if not error.doc.lstrip().startswith("{"):
            raise InputError(
                f"{path}: not JSON; name the result's file first, and then the table; {make_one}"
            ) from None
        raise InputError(
            f"{path}, line {error.lineno}, column {error.colno}: damaged or cut short ({error.msg})"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: the JSON is damaged ({error})") from None
    return SavedResult(str(path), result, {path.name: hashlib.sha256(data).hexdigest()})


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    """Return the pairs of a JSON object as a dict, and raise ValueError if a key has two values."""
    values: Json = {}
    for key, value in pairs:
        if values.setdefault(key, value) != value:
            raise ValueError(f"the key {quoted(key)} has two values")
    return values


def require_number(value: Any, what: str) -> float:
    """Return a stored value, which an error calls `what`, as a float. Use it inside `SavedResult.reading`."""
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or not math.fabs(value) < _LARGEST_NUMBER
    ):
        raise ValueError(f"{what} is {json.dumps(value, default=str)[:40]}, not a usable number")
    return float(value)


def require_numbers(values: Any, count: int, what: str) -> list[float]:
    """Return a stored list of `count` numbers as floats. Use it inside `SavedResult.reading`."""
    if not isinstance(values, list | tuple) or len(values) != count:
        raise ValueError(f"{what} is not a list of {count} numbers")
    return [require_number(value, what) for value in values]
