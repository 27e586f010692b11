"""Reads a page of the manual, and does what its code blocks say."""

import ast
import re
import shlex
import subprocess
import textwrap
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


@dataclass
class Command:
    line: str
    status: int
    shown: list[str]


def code_blocks(text):
    return [(language, textwrap.dedent(body)) for _, language, body in FENCE.findall(text)]


def file_name(block):
    """The name under which the reader is told to save a block, by a first line such as `# File: new.py`."""
    match = re.match(r"# File: (\S+)\n", block)
    return match[1] if match else None


def commands(block):
    before, *parts = re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)
    assert not before.strip(), f"a console block must begin with a command: {before}"
    for part in parts:
        line, *shown = part.rstrip().split("\n")
        status = re.search(r"# exit (\d+)$", line)
        yield Command(line, int(status[1]) if status else 0, shown)


def run(line, cli):
    """The status, standard output, and both streams. What needs no shell runs in this process."""
    words = shlex.split(line, comments=True)
    target = words[-1] if words[-2:-1] == [">"] else None
    arguments = words[1:-2] if target else words[1:]
    if words[0] != "fanfold" or any(re.fullmatch(r"\d?[<>|&;]+\d?|\S*[*$]\S*", word) for word in arguments):
        done = subprocess.run(["bash", "-c", line], capture_output=True, text=True, timeout=300)
        return done.returncode, done.stdout, done.stderr + done.stdout
    result = cli(*arguments)
    if target:
        Path(target).write_bytes(result.stdout_bytes)
        return result.exit_code, "", result.stderr
    return result.exit_code, result.stdout, result.output


def first_missing(shown, output):
    """The first shown line that is not where the page has it. An excerpt may begin and end anywhere."""
    lines = [line.rstrip() for line in output.replace("\f", "").split("\n")]
    places = set(range(len(lines)))
    for line in map(str.rstrip, shown):
        if line.strip() == "...":
            places = set(range(min(places), len(lines) + 1))
        elif not (places := {at + 1 for at in places if lines[at : at + 1] == [line]}):
            return line
    return None


def stands_alone(source):
    """Whether a Python block imports something, and nothing that only the reader has."""
    modules = [
        name.partition(".")[0]
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in (
            [node.module] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
        )
    ]
    return bool(modules) and all(map(find_spec, modules))


def links(text):
    """The targets of relative links and pictures."""
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", text))
    targets = re.findall(r"\]\(([^)\s]+)", prose) + re.findall(r'(?:src|href)="([^"]+)"', prose)
    return [target for target in targets if not re.match(r"\w+:", target)]


def anchors(text):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", text), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
