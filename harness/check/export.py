"""Test vectors: each input with its expected answer and tolerances, in the format of docs/vectors.md."""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from .. import __version__
from ..errors import InputError
from ..results import Json, to_json
from ..writing.files import is_one_of, write_atomically
from .comparing.expected import DerivedQuantity, ExpectedAnswer, ExpectedValue, Node, Place
from .model import Plan, Source
from .running.campaign import Watcher, each, nothing_to_ask, planned_sources

VERSION = 1
INDEX, KIND = "index.json", "vectors"
STEM = "{name}"  # In the place of a vector's own name, until that is settled.


@dataclass(frozen=True)
class Vector:
    name: str
    content: Json
    files: Mapping[str, bytes]  # By their endings.
    options: list[str]
    numbers: int
    sometimes: list[str]


def export(plan: Plan, folder: Path, watch: Watcher = lambda done, of: None) -> Json:
    """Gives the index. That is written last, so a folder that has one is whole."""
    earlier = _earlier_files(plan, folder)
    sources, listed, sometimes = planned_sources(plan), list[Json](), set[str]()
    taken = {"index"}
    with each(plan, partial(_vector, plan), sources) as vectors:
        for done, vector in enumerate(vectors, 1):
            if vector:
                if not listed:
                    _clear(folder, earlier)
                listed.append(_write(vector, _free_name(vector.name, taken), folder))
                sometimes.update(vector.sometimes)
            watch(done, len(sources))
    if not listed:
        raise nothing_to_ask(plan)
    target = plan.target
    index = {
        "format": VERSION,
        "kind": KIND,
        "made_by": f"fanfold {__version__}",
        "program": target.name,
        "reference": target.reference,
        **target.json_keys(),
        "corrected": target.corrected_errata(),
        "seed": plan.seed,
        "stages": dict(target.stages),
        "sometimes": sorted(sometimes),
        "vectors": listed,
    }
    write_atomically(folder / INDEX, json.dumps(index, indent=1) + "\n")
    return index


def _earlier_files(plan: Plan, folder: Path) -> list[Path]:
    """Those of an earlier export, which this one replaces. Any other file in the folder stops it."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: --export needs a folder, and this is a file")
    present = sorted(folder.iterdir()) if folder.exists() else []
    try:
        index = json.loads((folder / INDEX).read_bytes())
        own = {INDEX, *(name for one in index["vectors"] for name in (one["vector"], *one["files"]))}
    except (OSError, ValueError, LookupError, TypeError):
        own = set()
    earlier = [path for path in present if path.name in own]
    if present and not earlier:
        raise InputError(
            f"{folder}: it holds files of no earlier export; --export needs a new or empty folder"
        )
    if used := [path for path in earlier if is_one_of(path, plan.files)]:
        raise InputError(f"{used[0]}: --export would overwrite an input; name another folder")
    return earlier


def _clear(folder: Path, earlier: list[Path]) -> None:
    for path in sorted(earlier, key=lambda path: path.name != INDEX):
        path.unlink()


def _free_name(name: str, taken: set[str]) -> str:
    stem = re.sub(r"[^A-Za-z0-9_-]+", "-", Path(name).stem).strip("-") or "input"
    free = next(
        one for k in range(len(taken) + 1) if (one := stem + f"-{k + 1}" * (k > 0)).lower() not in taken
    )
    taken.add(free.lower())
    return free


def _write(vector: Vector, stem: str, folder: Path) -> Json:
    files = {stem + ending: data for ending, data in vector.files.items() if ending != ".json"}
    options = [word.replace(STEM, stem) for word in vector.options]
    content = {"format": VERSION, "kind": "vector", "name": stem, "files": [*files], "options": options}
    for name, data in {**files, f"{stem}.json": to_json(content | vector.content).encode()}.items():
        if (folder / name).exists():
            raise InputError(f"{folder / name}: --export would overwrite a file that is not its own")
        write_atomically(folder / name, data)
    return {"vector": f"{stem}.json", "files": [*files], "numbers": vector.numbers}


def _vector(plan: Plan, source: Source) -> Vector | None:
    problem = plan.target.make_input(plan, source)
    if problem.idle:
        return None
    expected = problem.expected()
    places = dict(_places(expected.tree, ()))
    content = {
        "input": problem.parsed(),
        "expected": _mapped(expected.tree, lambda due: due.value),
        "tolerance": _mapped(expected.tree, _tolerance),
        "keys": _keys(places),
        "alternatives": [
            {"path": place, "values": others}
            for due, place in places.items()
            if (others := _alternatives(due))
        ],
        "sums": list(_sums(expected, places)),
    }
    files = {problem.suffix: problem.data(), **problem.extra_files()}
    options = problem.options(Path(STEM + problem.suffix))
    return Vector(
        problem.name, content, files, options, sum(d.is_number for d in places), [*expected.conditional_keys]
    )


def _places(node: Node, place: Place) -> Iterator[tuple[ExpectedValue, Place]]:
    if isinstance(node, ExpectedValue):
        yield node, place
    else:
        for part, item in node.items() if isinstance(node, Mapping) else enumerate(node):
            yield from _places(item, (*place, part))


def _mapped(node: Node, leaf: Callable[[ExpectedValue], Any]) -> Any:
    if isinstance(node, ExpectedValue):
        return leaf(node)
    if isinstance(node, Mapping):
        return {name: _mapped(item, leaf) for name, item in node.items()}
    return [_mapped(item, leaf) for item in node]


def _tolerance(due: ExpectedValue) -> float | None:
    """None for what must be equal."""
    if not isinstance(due.value, float) or not math.isfinite(due.value):
        return None
    return _rounded_up(due.tolerance + 2 * math.ulp(due.value) + due.noise())


def _rounded_up(tolerance: float) -> float:
    """To four digits, which halves the file."""
    if not 1e-300 < tolerance < math.inf:
        return min(tolerance, 1e308) * (tolerance > 1e-300)
    exponent = math.floor(math.log10(tolerance)) - 3
    return float(f"{math.ceil(tolerance / 10.0**exponent)}e{exponent}")


def _alternatives(due: ExpectedValue) -> list[Any]:
    """Other words or whole numbers, and null or a number where rounding decides which there is."""
    if isinstance(ours := due.value, float):
        others = [
            one
            for one in due.others()
            if isinstance(one, float) and math.isfinite(one) != math.isfinite(ours)
        ]
        return others[:1]
    return list(dict.fromkeys(other for other in due.others() if other != ours))


def _keys(places: Mapping[ExpectedValue, Place]) -> Json:
    """What holds for every value of a key."""
    keys: Json = {}
    for due, place in places.items():
        key = "".join("[]" if isinstance(part, int) else f".{part}" for part in place)[1:]
        if key not in keys:
            more = {"unit": due.unit, "period": due.period, "optional": due.optional}
            keys[key] = {"stage": due.stage} | {name: value for name, value in more.items() if value}
    return keys


def _sums(expected: ExpectedAnswer, places: Mapping[ExpectedValue, Place]) -> Iterator[Json]:
    """Those over the same parts go together, so that each path is written once."""

    def parts(whole: DerivedQuantity) -> list[Place]:
        return [places[due] for due, _ in whole.terms]

    usable = [
        whole
        for whole in expected.derived
        if all(
            due in places and isinstance(due.value, int | float) and math.isfinite(due.value * weight)
            for due, weight in whole.terms
        )
    ]
    for paths, wholes in groupby(sorted(usable, key=lambda whole: str(parts(whole))), parts):
        rows = [
            {
                "name": whole.name,
                "weights": [weight for _, weight in whole.terms],
                "tolerance": _rounded_up(whole.tolerance + whole.noise()),
                "unit": whole.unit,
            }
            for whole in wholes
        ]
        yield {"paths": paths, "rows": rows}
