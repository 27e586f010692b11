"""A result file, read with no trust in what it holds."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..reading.text import decode, quoted, read_bytes
from ..writing.results import FORMAT, Json

KINDS = ("calib", "comparator", "cuds")
_MAKE_ONE = "make one with `fanfold run calib`, `run comparator` or `run cuds`, and --json"


@dataclass(frozen=True)
class Saved:
    """A result of a kind and format that can be applied. `inputs` has its file's name and hash, if any."""

    name: str
    result: Json
    inputs: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        result: Any = self.result
        if not isinstance(result, Mapping) or type(result.get("format")) is not int or "kind" not in result:
            raise InputError(f"{self.name}: not a result of fanfold; {_MAKE_ONE}")
        if result["format"] != FORMAT:
            fix = "upgrade fanfold" if result["format"] > FORMAT else _MAKE_ONE
            raise InputError(
                f"{self.name}: has format {result['format']}, and this fanfold reads {FORMAT}; {fix}"
            )
        if result["kind"] not in KINDS:
            raise InputError(
                f"{self.name}: a {quoted(str(result['kind']))} result cannot be applied; {_MAKE_ONE}"
            )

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

    def cautions(self, kinds: tuple[str, ...], *path: str | int) -> list[str]:
        """The calibration's own warnings of these kinds, about what lies under `path`."""
        return [
            f"{self.name}: {warning['message']}"
            for warning in self.result.get("warnings", ())
            if warning["kind"] in kinds and tuple(warning["path"][: len(path)]) == path
        ]


def read_saved(path: Path) -> Saved:
    data = read_bytes(path)
    try:
        result = json.loads(decode(data, str(path)), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        if not error.doc.lstrip().startswith("{"):
            raise InputError(
                f"{path}: not JSON; the result comes first, then the table; {_MAKE_ONE}"
            ) from None
        raise InputError(
            f"{path}, line {error.lineno}, column {error.colno}: damaged or cut short ({error.msg})"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: the JSON is damaged ({error})") from None
    return Saved(str(path), result, {path.name: hashlib.sha256(data).hexdigest()})


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    found: Json = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise ValueError(f"the key {quoted(key)} has two values")
    return found


def number(value: Any, what: str) -> float:
    """For use inside `Saved.reading`. No calibration has a number whose square overflows."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.fabs(value) < 1e100:
        raise ValueError(f"{what} is {json.dumps(value, default=str)[:40]}, not a usable number")
    return float(value)


def numbers(values: Any, count: int, what: str) -> list[float]:
    if not isinstance(values, list | tuple) or len(values) != count:
        raise ValueError(f"{what} is not a list of {count} numbers")
    return [number(value, what) for value in values]
