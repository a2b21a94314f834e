"""The book's index: its passages, each with an anchor. static/searchtools.js searches them."""

import copy
import json
import re
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag

from .mentions import GREEK

HEADINGS = ("h1", "h2", "h3", "h4")
SYMBOLS = GREEK | {r"\mu": "μ", r"\sigma": "σ", r"\Sigma": "Σ", r"\times": "×", r"\le": "≤"}
SYMBOLS |= {r"\ge": "≥", r"\approx": "≈", r"\sqrt": "√", r"\frac": "", r"\dots": "…"}


def passages(page: BeautifulSoup, address: str) -> list[dict[str, Any]]:
    """Each heading, paragraph and table row; but nothing folded, since that may be an answer."""
    found: list[dict[str, Any]] = []
    title = section = ""
    for tag in page.select(f"article :is({', '.join(HEADINGS)}, p, tr)"):
        if tag.find_parent(["details", "tr", "thead"]) or tag.find_parent(class_="cell"):
            continue
        text = _plain(tag)
        if tag.name in HEADINGS:
            title, section = (text, "") if tag.name == "h1" else (title, text)
        tag["id"] = tag.get("id") or f"passage-{len(found)}"
        terms = tag.select("strong, td:first-child" if tag.name == "tr" else "strong")
        passage = {"at": f"{address}#{tag['id']}", "page": title, "section": section, "text": text}
        found.append(passage | {"terms": list(map(_plain, terms)), "heading": tag.name in HEADINGS})
    return found


def _plain(original: Tag) -> str:
    tag = copy.copy(original)
    for link in tag.select(".headerlink"):
        link.decompose()
    for formula in tag.select(".math"):
        words = re.sub(r"\\[a-zA-Z]+", lambda command: SYMBOLS.get(command[0], ""), formula.text)
        formula.string = re.sub(r"\\.|[{}]", "", words)
    for cell in tag.select("td + td"):
        cell.insert(0, " · ")
    return " ".join(tag.text.split())


def write_index(found: list[dict[str, Any]], out: Path) -> None:
    """It takes the place of Sphinx's own index, which knows only whole pages."""
    listed = json.dumps(found, separators=(",", ":"))
    (out / "searchindex.js").write_text(f"const PASSAGES = {listed};", encoding="utf-8")
