"""Reading the lessons, for the tests that run their cells."""

import ast
import io
import linecache
import re
from contextlib import redirect_stdout

import nbformat
import numpy as np
from places import ROOT

import ccpso_lite as cc

LESSONS = {path.name[:2]: path for path in sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))}
PROJECTS = sorted(ROOT.glob("notebooks/projects/[0-9]_*.ipynb"))
CHECK = r"^cc\.check\(.*"


def cells(lesson):
    return nbformat.read(LESSONS[lesson], as_version=4).cells


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", [])


def beats(a, b):
    """Whether lesson 06's rule names the first runs as the winner."""
    rate, p = cc.mann_whitney(a, b)
    return rate > 0.5 and p < 0.05


def run_cell(source, namespace):
    """Run code as a notebook would, returning the value of a last expression."""
    name = f"<cell {hash(source)}>"
    linecache.cache[name] = len(source), None, f"{source}\n".splitlines(keepends=True), name
    *body, last = ast.parse(source).body or [None]
    if not isinstance(last, ast.Expr):
        return exec(compile(source, name, "exec"), namespace)
    exec(compile(ast.Module(body, []), name, "exec"), namespace)
    return eval(compile(ast.Expression(last.value), name, "eval"), namespace)


def solved_code(path):
    """A notebook's code cells, each exercise replaced by its folded solution and its check.

    A lesson's exercise may begin with lines that its solution does not repeat, so those stay.
    """
    own = nbformat.read(path, as_version=4).cells
    for cell, following in zip(own, [*own[1:], None], strict=True):
        if cell.cell_type == "code" and tagged(cell, "exercise"):
            solution = re.findall(r"```python\n(.*?)```", following.source, re.S)[-1]
            checks = [] if "cc.check(" in solution else re.findall(CHECK, cell.source, re.M)
            start = re.sub(CHECK, "", cell.source, flags=re.M) if path in LESSONS.values() else ""
            yield "\n".join([start, solution, *checks])
        elif cell.cell_type == "code":
            yield cell.source


def solved(path):
    """Run a notebook with its solutions. Returns its variables, and what it printed."""
    namespace = {"__name__": "__main__"}
    with redirect_stdout(io.StringIO()) as printed:
        for source in solved_code(path):
            run_cell(source, namespace)
    return namespace, printed.getvalue()


def defined(lesson, *names):
    """Some of a lesson's functions and classes, without running the rest of it."""
    namespace = {"np": np, "cc": cc}
    for cell in cells(lesson):
        for node in ast.parse(cell.source).body if cell.cell_type == "code" else []:
            if getattr(node, "name", None) in names:
                exec(ast.unparse(node), namespace)
    return namespace
