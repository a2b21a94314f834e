"""A student's Markdown and HTML, as HTML that can run nothing and fetch nothing."""

import re
from html import escape, unescape
from html.parser import HTMLParser
from xml.etree.ElementTree import tostring

from mistune import HTMLRenderer
from nbconvert.filters.markdown_mistune import MarkdownWithMath

from . import extras

LAYOUT = re.compile("display.*|mathvariant|stretchy|fence|form|accent|column.*|linethickness|width")

TABLE_TAGS = {"table", "caption", "thead", "tbody", "tfoot", "tr", "th", "td"}
BLOCK_TAGS = {"p", "div", "pre", "blockquote", "ul", "ol", "li", "h4"}
TEXT_TAGS = {"span", "b", "strong", "i", "em", "u", "s", "sub", "sup", "small", "code", "mark"}
NOT_SHOWN = {"script", "svg", "iframe", "object", "video", "audio", "canvas"}
LOOKS = {"color", "background", "background-color", "font-weight", "font-style", "text-align"}
# Words, numbers, colours and the gradient that pandas draws a bar with, and so no url(...).
PLAIN_VALUE = re.compile(r"(?:(?:rgba?|hsla?|linear-gradient)\(|[\w #%.,)-])+")


class _Inert(HTMLRenderer):
    """Formulas become MathML, and links and HTML become text."""

    def inline_math(self, body: str, display: str = "inline") -> str:
        converter = extras.load("latex2mathml.converter")
        try:
            formula = converter.convert_to_element(body, display=display)
        except Exception:  # the converter's errors have no common base
            return f"<code>{escape(body)}</code>"
        # Its own way of making text would let HTML, links and styles through.
        for element in formula.iter():
            element.text = unescape(element.text or "")
            element.attrib = {k: v for k, v in element.items() if LAYOUT.fullmatch(k)}
        return tostring(formula, encoding="unicode")

    def block_math(self, body: str) -> str:
        return self.inline_math(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return text if text == url else f"{text} ({escape(url)})"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return picture(url, "A pasted picture")


markdown = MarkdownWithMath(_Inert(escape=True)).render


def picture(url: str, alt: str) -> str:
    """A browser runs and fetches nothing for an <img>, even if it is an SVG."""
    if url.startswith("data:image/"):
        return f'<img alt="{alt}" src="{escape(url)}">'
    return f"[A picture that is not in the notebook: {escape(url)}]"


def html(text: str) -> str:
    """The words, tables, pictures and colours of some HTML, written out afresh."""
    rewriter = _Rewriter(_rules_by_id(text))
    try:
        rewriter.feed(text)
        rewriter.close()
    except AssertionError:  # how an older Python refuses a malformed <![...
        return f"<pre>{escape(text)}</pre>"
    return "".join(rewriter.parts)


def _rules_by_id(text: str) -> dict[str, str]:
    """pandas styles a table's cells with rules such as `#a, #b { color: red }`."""
    rules: dict[str, str] = {}
    for sheet in re.findall(r"<style[^<>]*>([^<]*)", text):
        for rule in sheet.split("}"):
            selectors, _, declarations = rule.partition("{")
            for selector in map(str.strip, selectors.split(",")):
                rules[selector] = f"{rules.get(selector, '')};{declarations}"
    return rules


class _Rewriter(HTMLParser):
    """Writes only tags and attributes that are listed here, and closes all that it opens."""

    def __init__(self, rules: dict[str, str]) -> None:
        super().__init__()
        self.rules = rules
        self.parts: list[str] = []
        self.open: list[str] = []
        self.skipping = ""  # the tag whose content is being left out

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.skipping:
            return
        tag = _lowest_heading(tag)
        given = {name: value or "" for name, value in attrs}
        if tag == "style":
            self.skipping = tag
        elif tag in NOT_SHOWN:
            self.skipping = tag
            self.parts.append(f"[Not shown: {tag}]")
        elif tag == "img":
            self.parts.append(picture(given.get("src", ""), "A figure"))
        elif tag in ("br", "hr"):
            self.parts.append(f"<{tag}>")
        elif tag in TABLE_TAGS | BLOCK_TAGS | TEXT_TAGS:
            self.parts.append(f"<{tag}{self._attributes(given)}>")
            self.open.append(tag)

    def handle_endtag(self, tag: str) -> None:
        tag = _lowest_heading(tag)
        if tag == self.skipping:
            self.skipping = ""
        elif tag in self.open and not self.skipping:
            while (innermost := self.open.pop()) != tag:
                self.parts.append(f"</{innermost}>")
            self.parts.append(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        if not self.skipping:
            self.parts.append(escape(data))

    def close(self) -> None:
        super().close()
        self.parts += [f"</{tag}>" for tag in reversed(self.open)]

    def _attributes(self, given: dict[str, str]) -> str:
        kept = ""
        for name in ("colspan", "rowspan"):
            if re.fullmatch("[0-9]{1,3}", given.get(name, "")):
                kept += f' {name}="{given[name]}"'
        declarations = f"{self.rules.get('#' + given.get('id', ''), '')};{given.get('style', '')}"
        looks = []
        for declaration in declarations.split(";"):
            name, _, value = map(str.strip, declaration.partition(":"))
            if name in LOOKS and PLAIN_VALUE.fullmatch(value):
                looks.append(f"{name}: {value}")
        if looks:
            kept += f' style="{"; ".join(looks)}"'
        return kept


def _lowest_heading(tag: str) -> str:
    """The page's own headings name the students and the questions."""
    return "h4" if re.fullmatch("h[1-6]", tag) else tag
