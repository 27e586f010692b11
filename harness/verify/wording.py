"""Holds the wording and the order of an engine's printout to a golden page."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...golden.lines import FigureLine, Key, Parts
from ..diff.compare import compare
from ..diff.rules import Rules


class Place(NamedTuple):
    """A line of the page, by its index; or with `extra`, one that only we print, just before that line."""

    at: int
    extra: int = 0


def filled(parts: Parts, values: Mapping[Key, str]) -> str:
    """A line with these values in place of the printed ones."""
    text = "".join(
        part if isinstance(part, str) else f" {values.get(part.key, part.text)} " for part in parts
    )
    return " ".join(text.split())


def departures(
    page: Sequence[FigureLine], values: Mapping[Key, str], printout: Sequence[str]
) -> dict[Place, str]:
    """What we print wherever it is not the page's line; "" where we print nothing for it.

    The values are judged elsewhere, with their bounds. So the page takes the engine's own, and must then be
    the printout itself, but for its gaps. That also shows each value to stand in its place.
    """
    places = [at for at, line in enumerate(page) if line.parts]
    ours = [" ".join(line.split()) for line in printout if line.strip()]
    theirs = [filled(page[at].ours, values) for at in places]
    unpaired: dict[str, set[int]] = {"missing_line": set(), "extra_line": set()}
    wrong = set()
    for finding in compare(
        "\n".join(theirs), "\n".join(ours), asa="neither", rules=Rules(columns=False), skip_stamps=False
    ).fields():
        if finding.kind in unpaired:
            place = finding.expected if finding.kind == "missing_line" else finding.actual
            unpaired[finding.kind].add(place.line - 1)
        elif finding.outcome not in ("equal", "illegible"):
            wrong.add(finding.expected.line - 1)

    found = {Place(places[k]): "" for k in unpaired["missing_line"]}
    pairs = zip(
        (k for k in range(len(theirs)) if k not in unpaired["missing_line"]),
        (k for k in range(len(ours)) if k not in unpaired["extra_line"]),
        strict=True,
    )
    places.append(len(page))
    after, done = 0, 0
    for k, partner in [*pairs, (len(theirs), len(ours))]:
        at = places[k]
        if not any(line.gap for line in page[after:at]):
            found |= {Place(at, extra - partner): ours[extra] for extra in range(done, partner)}
        if k in wrong:
            found[Place(at)] = ours[partner]
        after, done = at + 1, partner + 1
    return found


def read_out(parts: Parts, values: Mapping[Key, str], printout: Sequence[str]) -> Parts:
    """The line with what we print in place of each ? in its wording."""
    if not any("?" in part for part in parts if isinstance(part, str)):
        return parts
    pattern = re.escape(filled(parts, values).replace(" ", "")).replace(r"\?", r"(\d)")
    found = next(filter(None, (re.fullmatch(pattern, "".join(line.split())) for line in printout)), None)
    digits = iter(found.groups() if found else ())
    return tuple(re.sub(r"\?", lambda _: next(digits, "?"), p) if isinstance(p, str) else p for p in parts)
