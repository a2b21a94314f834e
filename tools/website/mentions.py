"""Which controls a passage names, and which of their settings it mentions."""

import re
from collections.abc import Iterator, Sequence

GREEK = {r"\gamma": "γ", r"\rho": "ρ"}
CODE = re.compile(r"```.*?```|`[^`\n]*`", re.S)
NOT_PROSE = re.compile(r"\]\([^)]*\)|</?\w+>|^#.*", re.M)
NUMBER = r"(?<![\w.^{-])-?\d+(?:,\d{3})*(?:\.\d+)?(?!\.?\w)"
SETS = r" *(?:slider|menu)? *(?:=|to|of|at|is|from)? *"  # what may stand in "K = 5" or "K to 5"
COUNTS_SOMETHING = re.compile(r"%| (?!is\b|does\b|gives\b|wins\b)\w+s\b")  # "20 runs"
NUMBERS_SOMETHING = re.compile(r"(lesson|exercise|project|table|stock|step)s? $", re.I)


def prose(markdown: str) -> str:
    """The words alone, with formulas as they are read aloud."""
    text = NOT_PROSE.sub(" ", markdown).replace("−", "-").replace("{,}", ",")
    for command, letter in GREEK.items():
        text = text.replace(command, letter)
    return text.replace("$", "").replace("**", "")


def word(label: str) -> str:
    """A pattern for a label: "seeds" finds "seed" and "Seeds", but "c" does not find "C"."""
    stem = re.escape(label.removesuffix("s"))
    return rf"\b(?i:{stem}s?)\b" if len(label) > 2 else rf"(?<![\w\\]){re.escape(label)}(?!\w)"


def is_named(label: str, text: str) -> bool:
    """In italics, or in a prediction."""
    predictions = " ".join(re.findall(r"Predict first.*", text))
    return bool(re.search(rf"\*{word(label)}\*", text) or re.search(word(label), predictions))


def numbers(labels: Sequence[str], text: str) -> Iterator[tuple[str, float]]:
    """Each number goes with the label beside it, or else with its paragraph's latest label."""
    for paragraph in text.replace("*", "").split("\n\n"):
        for number in re.finditer(NUMBER, paragraph):
            before, after = paragraph[: number.start()], paragraph[number.end() :]
            if label := _owner(labels, before, after):
                yield label, float(number[0].replace(",", ""))


def _owner(labels: Sequence[str], before: str, after: str) -> str | None:
    for label in labels:
        if len(label) > 2 and re.match(f" {word(label)}", after) and label.endswith("s"):
            return label
    for label in labels:
        if re.search(f"{word(label)}{SETS}$", before) and not after.startswith("%"):
            return label
    if COUNTS_SOMETHING.match(after) or NUMBERS_SOMETHING.search(before):
        return None
    places = {at.end(): label for label in labels for at in re.finditer(word(label), before)}
    return places[max(places)] if places else None


def has_option(option: str, text: str) -> bool:
    """An option that is a word, such as "reflect" or "Nikkei (real)", in any of its forms."""
    name = option.partition(" (")[0]
    return bool(re.search(rf"\b{re.escape(name)}", text, re.I))
