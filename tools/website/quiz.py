"""The questions of docs/quiz.md, for the page on which a room votes."""

import re
from dataclasses import dataclass

from markupsafe import Markup

from .excerpts import inline


@dataclass(frozen=True)
class Option:
    letter: str
    text: Markup
    right: bool
    why: Markup


@dataclass(frozen=True)
class Question:
    text: Markup
    after: str  # what the room must have done first
    options: list[Option]


def read(markdown: str) -> list[Question]:
    sections = re.split(r"^## \d+\. ", markdown, flags=re.MULTILINE)
    return [_question(section) for section in sections[1:]]


def _question(section: str) -> Question:
    text = section.splitlines()[0]
    after = re.search(r"^\*(After .*)\.\*$", section, re.MULTILINE)
    offered = re.findall(r"^- \*\*([A-Z])\.\*\* (.*)$", section, re.MULTILINE)
    judged = re.findall(r"^- \*\*([A-Z]) is (right|wrong)\.\*\* (.*)$", section, re.MULTILINE)
    same_letters = [option[0] for option in offered] == [verdict[0] for verdict in judged]
    one_right = [verdict[1] for verdict in judged].count("right") == 1
    if not (after and same_letters and one_right):
        raise ValueError(
            f"The quiz's question {text!r} needs a line '*After ….*', options such as '- **A.** …' "
            "and a line '- **A is wrong.** …' for each. Exactly one of those says 'is right'."
        )
    options = [
        Option(letter, inline(words), verdict == "right", inline(why))
        for (letter, words), (_, verdict, why) in zip(offered, judged, strict=True)
    ]
    return Question(inline(text), after[1], options)
