"""Read a user's TOML file of settings, and check its keys, their types and its format number."""

from collections.abc import Callable, Mapping
from typing import Any

from ..errors import InputError
from .text import decode, read_bytes


def read_toml(file_name: str, backslash_hint: str = "") -> dict[str, Any]:
    """Return the top-level table of a TOML file.

    `backslash_hint` is added to the error message when the file has a backslash that TOML does not allow.
    """
    import tomllib  # Slow to load, and most runs read no settings file.

    try:
        return tomllib.loads(decode(read_bytes(file_name), file_name))
    except tomllib.TOMLDecodeError as error:
        hint = backslash_hint if "'\\'" in str(error) else ""
        raise InputError(f"{file_name}: {error}{hint}") from None


def check_settings(
    table: Mapping[str, object],
    types: Mapping[str, object],
    place: str,
    *,
    describe_unknown_key: Callable[[str], str],
    describe_wrong_type: Callable[[str], str],
) -> None:
    """Raise InputError for the first key of `table` that is not in `types`, or whose value has another type.

    A type is a class, `list[str]`, or `object` for any value. The two functions word the fault for a key.
    """
    for key, value in table.items():
        if key not in types:
            raise InputError(f"{place}: {describe_unknown_key(key)}; there are {', '.join(types)}")
        if not _has_type(value, types[key]):
            raise InputError(f"{place}: {describe_wrong_type(key)}")


def check_format(table: Mapping[str, object], supported: int, file_name: str) -> None:
    """Raise InputError if the file's `format` setting is present and is not the supported number."""
    if table.get("format", supported) != supported:
        raise InputError(f"{file_name}: this fanfold reads format {supported}, not {table['format']}")


def _has_type(value: object, required_type: object) -> bool:
    """Return whether a value has exactly the required type, so that `true` is not taken for an integer."""
    if required_type == list[str]:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    return required_type is object or required_type is type(value)
