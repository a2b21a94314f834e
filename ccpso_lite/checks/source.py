"""What a check can learn by reading a learner's function, without running it."""

import ast
import inspect
import textwrap
from types import CodeType
from typing import Any


def blanks(answer: Any) -> list[str]:
    """The lines where a function still has a ... in place of a value or a statement."""
    if isinstance(answer, tuple):
        return [line for part in answer for line in blanks(part)]
    try:
        lines, first = inspect.getsourcelines(answer)
        nodes = list(ast.walk(ast.parse(textwrap.dedent("".join(lines)))))
    except (OSError, TypeError, SyntaxError):
        return []
    indices = [node.slice for node in nodes if isinstance(node, ast.Subscript)]
    meant = [part for index in indices for part in getattr(index, "elts", [])]  # as in x[..., 0]
    dots = [node for node in nodes if isinstance(node, ast.Constant) and node.value is ...]
    rows = sorted({node.lineno - 1 for node in dots if node not in meant})
    return [f"line {first + row}: `{lines[row].strip()}`" for row in rows]


def names_used(function: Any) -> set[str]:
    """The global names and attributes in a function, its comprehensions and its inner functions."""
    code = getattr(function, "__code__", function)
    if not isinstance(code, CodeType):
        return set()
    return set(code.co_names).union(*map(names_used, code.co_consts))
