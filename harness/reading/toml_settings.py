"""Read a user's TOML file of settings, and check its keys, their types and its format number."""

from collections.abc import Callable, Mapping
from typing import Any

from ..errors import InputError
from .text import decode, read_bytes

_DEEPEST_NESTING = 50
_MOST_DIGITS = 400  # A float has at most 309 before its point.


def read_toml(file_name: str, backslash_hint: str = "") -> dict[str, Any]:
    """Return the top-level table of a TOML file.

    `backslash_hint` is added to the error message when the file has a backslash that TOML does not allow.
    """
    import tomllib  # Slow to load, and most runs read no settings file.

    text = decode(read_bytes(file_name), file_name)
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        hint = backslash_hint if "'\\'" in str(error) else ""
        raise InputError(f"{file_name}: {error}{hint}") from None
    except RecursionError:
        raise _too_deep_error(file_name) from None
    except ValueError:  # Python refuses to convert an integer of several thousand digits.
        raise _long_number_error(file_name) from None
    _check_sizes(table, file_name)
    return table


def _check_sizes(value: object, file_name: str, depth: int = 0) -> None:
    """Raise InputError if a value of a TOML file is nested too deeply, or has an integer that is too long.

    Dotted keys and hexadecimal numbers let such values pass the parser, but no message could print them.
    """
    if depth > _DEEPEST_NESTING:
        raise _too_deep_error(file_name)
    if isinstance(value, int) and abs(value) >= 10**_MOST_DIGITS:
        raise _long_number_error(file_name)
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            _check_sizes(item, file_name, depth + 1)


def _too_deep_error(file_name: str) -> InputError:
    return InputError(f"{file_name}: its lists or tables are nested more than {_DEEPEST_NESTING} deep")


def _long_number_error(file_name: str) -> InputError:
    return InputError(f"{file_name}: it has a whole number of more than {_MOST_DIGITS} digits")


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
