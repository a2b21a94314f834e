"""Find the substantial answers that are the same as a model answer or another student's."""

import ast
import re
from collections import defaultdict

from nbformat import NotebookNode

from ..support.display import first_few
from . import sheet
from .cells import is_answer, name_of
from .copies import Edition
from .sender import Sender
from .snippets import UNREADABLE, statements

LEAST_WORDS = 20  # of prose
LEAST_TOKENS = 45  # of code, which is more than the short answers that everyone would write
SCHEME = re.compile(r"(?s)[^\n]*BEGIN MARK SCHEME.*END MARK SCHEME[^\n]*")
PICTURE = re.compile(r"data:image/[^)\s]*")
MODEL = "the model answer"

Pieces = dict[str, str]  # the name of a cell, by the digest of each substantial piece of it


def pieces(notebook: NotebookNode, blank: NotebookNode) -> Pieces:
    """Each answer, and each of its paragraphs or statements, unless it was handed out."""
    given = {piece for cell in blank.cells for piece in _pieces_of(cell)}
    found = {}
    for cell in filter(is_answer, notebook.cells):
        for piece in _pieces_of(cell) - given:
            found[piece] = name_of(cell)
    return found


def matches(work: dict[Sender, Pieces], editions: list[Edition]) -> dict[Sender, dict[str, str]]:
    """For each student, whose work each of their cells is the same as."""
    models = {piece for source, blank in editions for piece in pieces(source, blank)}
    authors = defaultdict(set)
    for sender, theirs in work.items():
        for piece in theirs:
            authors[piece].add(sender)

    found = {}
    for sender, theirs in work.items():
        others: dict[str, set[Sender]] = defaultdict(set)
        for piece, cell in theirs.items():
            others[cell] |= authors[piece] - {sender}
        cells = {cell: first_few(sorted(map(str, who)), 3) for cell, who in others.items() if who}
        found[sender] = cells | {cell: MODEL for piece, cell in theirs.items() if piece in models}
    return found


def notes(found: dict[str, str]) -> list[str]:
    cells = defaultdict(list)
    for cell, whose in sorted(found.items()):
        cells[whose].append(cell)
    return [f"The same as {whose}: {', '.join(names)}." for whose, names in cells.items()]


def _pieces_of(cell: NotebookNode) -> set[str]:
    text = SCHEME.sub("", cell.source)
    if cell.cell_type == "code":
        parts, token, least = _plain_code(text), r"\w+|\S", LEAST_TOKENS
    else:
        parts, token, least = re.split(r"\n\s*\n", PICTURE.sub("", text)), r"\w+", LEAST_WORDS
    tokens = [re.findall(token, part.casefold()) for part in [*parts, "\n".join(parts)]]
    return {sheet.digest(each)[:16] for each in tokens if len(each) >= least}


def _plain_code(code: str) -> list[str]:
    """Its statements without comments, docstrings, imports, or the `def` line that was given."""
    try:
        return [_plain(statement) for statement in statements(code)]
    except UNREADABLE:
        return [re.sub("#.*", "", code)]


def _plain(statement: ast.stmt) -> str:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return ""
    for node in ast.walk(statement):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
            del node.body[0]
    body = statement.body if isinstance(statement, ast.FunctionDef) else [statement]
    return "\n".join(map(ast.unparse, body))
