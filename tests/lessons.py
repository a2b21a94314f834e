"""Reading the lessons, for the tests that run their cells."""

import ast
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parent.parent
LESSONS = {path.name[:2]: path for path in sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))}


def cells(lesson):
    return nbformat.read(LESSONS[lesson], as_version=4).cells


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", [])


def run_cell(source, namespace):
    """Run code as a notebook would, returning the value of a last expression."""
    *body, last = ast.parse(source).body
    if not isinstance(last, ast.Expr):
        return exec(source, namespace)
    exec(compile(ast.Module(body, []), "cell", "exec"), namespace)
    return eval(compile(ast.Expression(last.value), "cell", "eval"), namespace)
