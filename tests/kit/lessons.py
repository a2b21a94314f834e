"""Reading the lessons, for the tests that run their cells."""

import ast
import linecache

import nbformat
import numpy as np
from places import ROOT

import ccpso_lite as cc

LESSONS = {path.name[:2]: path for path in sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))}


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
    *body, last = ast.parse(source).body
    if not isinstance(last, ast.Expr):
        return exec(compile(source, name, "exec"), namespace)
    exec(compile(ast.Module(body, []), name, "exec"), namespace)
    return eval(compile(ast.Expression(last.value), name, "eval"), namespace)


def defined(lesson, *names):
    """Some of a lesson's functions and classes, without running the rest of it."""
    namespace = {"np": np, "cc": cc}
    for cell in cells(lesson):
        for node in ast.parse(cell.source).body if cell.cell_type == "code" else []:
            if getattr(node, "name", None) in names:
                exec(ast.unparse(node), namespace)
    return namespace
