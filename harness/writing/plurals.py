"""Singular and plural nouns for messages."""


def plural(noun: str, count: int) -> str:
    """Return `noun` as it is if `count` is 1, and otherwise with an s: "row" or "rows"."""
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str, *, commas: bool = True) -> str:
    """Return a count with its noun: "1 row" or "1,200 rows". Without `commas`, return "1200 rows"."""
    number = f"{count:,}" if commas else str(count)
    return f"{number} {plural(noun, count)}"
