"""Read and run the code of one cell, which may hold IPython's magics or not be Python at all."""

import ast
import dis
from functools import lru_cache
from types import CodeType
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager

Names = dict[str, Any]
UNREADABLE = (SyntaxError, ValueError, RecursionError, MemoryError)  # what the parser may raise


def statements(code: str) -> list[ast.stmt]:
    return ast.parse(_without_magics(code)).body


def defined(code: str) -> set[str]:
    """The global names that the code sets."""
    return _names(code, "STORE")


def needed(code: str) -> set[str]:
    """The global names that the code, or a function in it, takes from other cells."""
    return _names(code, "LOAD") - defined(code)


def run(code: str, names: Names) -> Any:
    """Run it as a notebook would, and return the value of its last line."""
    value = None
    for statement in statements(code):
        value = _run_one(statement, names)
    return value


def run_past_errors(code: str, names: Names) -> list[BaseException]:
    """Run every statement, even after one has failed, and return the errors."""
    try:
        body = statements(code)
    except UNREADABLE as error:
        return [error]
    errors: list[BaseException] = []
    for statement in body:
        try:
            _run_one(statement, names)
        except (Exception, SystemExit) as error:
            errors.append(error)
    return errors


def _run_one(statement: ast.stmt, names: Names) -> Any:
    if isinstance(statement, ast.Expr):
        return eval(compile(ast.Expression(statement.value), "<cell>", "eval"), names)
    return exec(compile(ast.Module([statement], []), "<cell>", "exec", optimize=0), names)


@lru_cache
def _without_magics(code: str) -> str:
    return TransformerManager().transform_cell(code)


@lru_cache
def _names(code: str, action: str) -> set[str]:
    try:
        blocks = [compile(_without_magics(code), "<cell>", "exec", optimize=0)]
    except UNREADABLE:
        return set()
    found = set()
    for block in blocks:
        blocks += [inner for inner in block.co_consts if isinstance(inner, CodeType)]
        scope = "NAME" if block is blocks[0] else "GLOBAL"
        for instruction in dis.get_instructions(block):
            if instruction.opname in (f"{action}_{scope}", f"{action}_GLOBAL"):
                found.add(instruction.argval)
    return found
