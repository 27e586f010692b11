"""Every small fault that can be planted in the port: a sign, an operator, a tie, an index or a constant."""

import ast
import copy
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import CodeType
from typing import Any

from fanfold.port.runtime.hooks import Replaceable

SIGNS: dict[type, Any] = {ast.Add: ast.Sub, ast.Sub: ast.Add}
OPERATORS: dict[type, Any] = {
    ast.Mult: ast.Div, ast.Div: ast.Mult, ast.And: ast.Or, ast.Or: ast.And,
    ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.Lt: ast.Gt, ast.Gt: ast.Lt, ast.LtE: ast.Gt, ast.GtE: ast.Lt,
}  # fmt: skip
TIES: dict[type, Any] = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
# No computation: the sizes of arrays, the names of results, and what serves the harness alone.
LEFT_ALONE = {"vector", "matrix", "integers", "topic", "built_in_grid"}


@dataclass(frozen=True)
class Mutant:
    """`name` says what is changed, and holds no line number, so that it outlasts edits elsewhere."""

    name: str
    kind: str
    program: str
    module: str
    function: ast.FunctionDef
    node: int  # In the order of ast.walk.
    replacement: ast.AST

    def target(self) -> Any:
        """Return the port's function whose code this mutant replaces."""
        routine = getattr(import_module(f"fanfold.port.{self.program}.{self.module}"), self.function.name)
        return routine.original if isinstance(routine, Replaceable) else routine

    def code(self) -> CodeType:
        function = copy.deepcopy(self.function)
        target = list(ast.walk(function))[self.node]
        target.__class__, target.__dict__ = type(self.replacement), dict(vars(self.replacement))
        module = ast.fix_missing_locations(ast.Module([function], []))
        constants = compile(module, self.name, "exec").co_consts
        return next(c for c in constants if isinstance(c, CodeType) and c.co_name == function.name)


def mutants(program: str, folder: Path, ties: bool = False) -> Iterator[Mutant]:
    """With `ties`, also < against <=, which only a deck on the boundary can tell apart."""
    for file in sorted(folder.glob("*.py")):
        for function in ast.parse(file.read_text()).body:
            if isinstance(function, ast.FunctionDef) and function.name not in LEFT_ALONE:
                found = _in_function(program, file.stem, function)
                yield from (mutant for mutant in found if ties or mutant.kind != "tie")


def _in_function(program: str, module: str, function: ast.FunctionDef) -> Iterator[Mutant]:
    order = {id(node): k for k, node in enumerate(ast.walk(function))}
    seen: dict[str, int] = {}
    for statement in function.body:
        for node, within in _nodes(statement, statement):
            for kind, replacement in _changes(node):
                change = f"{_short(node)} -> {_short(replacement)}"
                name = f"{function.name}: {change}"
                if node is not within:
                    name += f" in {_short(within)}"
                seen[name] = seen.get(name, 0) + 1
                if seen[name] > 1:
                    name += f" #{seen[name]}"
                yield Mutant(name, kind, program, module, function, order[id(node)], replacement)


def _nodes(node: ast.AST, statement: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    called = getattr(node, "func", None)
    if getattr(called, "id", getattr(called, "attr", "")) in LEFT_ALONE or isinstance(node, ast.keyword):
        return
    yield node, statement
    for child in ast.iter_child_nodes(node):
        if child is not getattr(node, "annotation", None):
            yield from _nodes(child, child if isinstance(child, ast.stmt) else statement)


def _changes(node: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    def changed(**fields: Any) -> ast.AST:
        other = copy.copy(node)
        vars(other).update(fields)
        return other

    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in SIGNS:
            yield "sign", changed(op=SIGNS[type(op)]())
        case ast.UnaryOp(op=ast.USub()):
            yield "sign", changed(op=ast.UAdd())
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op) if type(op) in OPERATORS:
            yield "operator", changed(op=OPERATORS[type(op)]())
        case ast.Compare(ops=[first, *rest]) if type(first) in OPERATORS:
            yield "operator", changed(ops=[OPERATORS[type(first)](), *rest])
            if type(first) in TIES:
                yield "tie", changed(ops=[TIES[type(first)](), *rest])
        case ast.Subscript(slice=ast.Name() as index):
            yield "index", changed(slice=ast.BinOp(index, ast.Sub(), ast.Constant(1)))
        case ast.Call(func=ast.Name("real"), args=[ast.Constant(str(text))]):
            yield "constant", changed(args=[ast.Constant(f"{float(text) * 1.1:.6g}")])
        case ast.Constant(int(value)) if not isinstance(value, bool):
            yield "constant", changed(value=value + 1)


def _short(node: ast.AST) -> str:
    text = ast.unparse(node).splitlines()[0].removesuffix(":")
    return text if len(text) <= 70 else f"{text[:33]} .. {text[-33:]}"
