"""A result file, read with no trust in what it holds."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

from ..errors import InputError
from ..reading.text import decode, quoted, read_bytes
from ..results import FORMAT, Json, Row


@dataclass(frozen=True)
class SavedResult:
    """A result of a kind and format that can be applied. `inputs` has its file's name and hash, if any."""

    name: str
    result: Json
    inputs: dict[str, str] = field(default_factory=dict)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Around code that takes values out of the result, and nothing else."""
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
        self, bears: Callable[[str, tuple[str | int, ...]], bool], phrases: Sequence[str] = ()
    ) -> list[str]:
        """What must be said again: the warnings whose kind and path bear on this use, the errata that
        change the calibration, and the notices that have one of the `phrases`."""
        warnings = self.result.get("warnings", ())
        said = [one["message"] for one in warnings if bears(one["kind"], tuple(one["path"]))]
        said += [one["message"] for one in self.result.get("errata", ()) if one["calibration"]]
        judged = {one["message"] for one in warnings}
        notices = self.result["notices"] if phrases else ()
        said += [text for text in notices if text not in judged and any(part in text for part in phrases)]
        return [f"{self.name}: {text}" for text in dict.fromkeys(said)]


def open_result(source: Path | Row, kinds: Sequence[str]) -> SavedResult:
    """A result, or its file, if it is of one of these kinds and in a format that can be read."""
    *first, last = (f"run {kind}`" for kind in kinds)
    make_one = f"make one with `fanfold {', `'.join(first)} or `{last}, and --json"
    saved = _read(source, make_one) if isinstance(source, Path) else SavedResult("result", cast(Json, source))
    name, result = saved.name, saved.result
    if not isinstance(result, Mapping) or type(result.get("format")) is not int or "kind" not in result:
        raise InputError(f"{name}: not a result of fanfold; {make_one}")
    if result["format"] != FORMAT:
        fix = "upgrade fanfold" if result["format"] > FORMAT else make_one
        raise InputError(f"{name}: has format {result['format']}, and this fanfold reads {FORMAT}; {fix}")
    if result["kind"] not in kinds:
        raise InputError(f"{name}: a {quoted(str(result['kind']))} result cannot be applied; {make_one}")
    return saved


def _read(path: Path, make_one: str) -> SavedResult:
    data = read_bytes(path)
    try:
        result = json.loads(decode(data, str(path)), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        if not error.doc.lstrip().startswith("{"):
            raise InputError(
                f"{path}: not JSON; the result comes first, then the table; {make_one}"
            ) from None
        raise InputError(
            f"{path}, line {error.lineno}, column {error.colno}: damaged or cut short ({error.msg})"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: the JSON is damaged ({error})") from None
    return SavedResult(str(path), result, {path.name: hashlib.sha256(data).hexdigest()})


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    found: Json = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise ValueError(f"the key {quoted(key)} has two values")
    return found


def require_number(value: Any, what: str) -> float:
    """For use inside `Saved.reading`. No calibration has a number whose square overflows."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.fabs(value) < 1e100:
        raise ValueError(f"{what} is {json.dumps(value, default=str)[:40]}, not a usable number")
    return float(value)


def require_numbers(values: Any, count: int, what: str) -> list[float]:
    if not isinstance(values, list | tuple) or len(values) != count:
        raise ValueError(f"{what} is not a list of {count} numbers")
    return [require_number(value, what) for value in values]
