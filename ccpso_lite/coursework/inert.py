"""A student's Markdown and HTML, as HTML that can run nothing and fetch nothing."""

import re
from html import escape, unescape
from xml.etree.ElementTree import tostring

from mistune import HTMLRenderer
from nbconvert.filters.markdown_mistune import MarkdownWithMath

from . import extras

LAYOUT = re.compile("display.*|mathvariant|stretchy|fence|form|accent|column.*|linethickness|width")

TABLE_TAGS = {"table", "caption", "thead", "tbody", "tfoot", "tr", "th", "td"}
BLOCK_TAGS = {"p", "div", "pre", "blockquote", "ul", "ol", "li", "h4"}
TEXT_TAGS = {"span", "b", "strong", "i", "em", "u", "s", "sub", "sup", "small", "code", "mark"}
OTHER_TAGS = {"h1", "h2", "h3", "h5", "h6", "br", "hr", "img"}
NOT_SHOWN = {"script", "svg", "iframe", "object", "video", "audio", "canvas"}
LOOKS = {"color", "background", "background-color", "font-weight", "font-style", "text-align"}
# Words, numbers, colours and the gradient that pandas draws a bar with, and so no url(...).
PLAIN_VALUE = re.compile(r"(?:(?:rgba?|hsla?|linear-gradient)\(|[\w #%.,)-])+")
# The last choice is a price: a $ before a digit, with no $ after it that could end a formula.
DOLLARS = re.compile(
    r"(?s)(`+).*?\1|\\.|\$\$.*?\$\$|\$(?!\d)[^$]*\$(?!\d)|\$[^$]*[^$\s]\$(?!\d)|(?P<price>\$)"
)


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


_render = MarkdownWithMath(_Inert(escape=True)).render


def markdown(source: str) -> str:
    return _render(DOLLARS.sub(lambda found: r"\$" if found["price"] else found[0], source))


def picture(url: str, alt: str) -> str:
    """A browser runs and fetches nothing for an <img>, even if it is an SVG."""
    if url.startswith("data:image/"):
        return f'<img alt="{alt}" src="{escape(url)}">'
    return f"[A picture that is not in the notebook: {escape(url)}]"


def html(text: str) -> str:
    """The words, tables, pictures and colours of some HTML, as cleaned by nh3."""
    rules = _rules_by_id(text)
    text = re.sub(r' id="([^"]*)"', lambda found: _as_style(found, rules), text)
    text = re.sub(rf"(?i)<({'|'.join(NOT_SHOWN)})\b", r"[Not shown: \1]\g<0>", text)
    clean = extras.load("nh3").clean(
        text,
        tags=TABLE_TAGS | BLOCK_TAGS | TEXT_TAGS | OTHER_TAGS,
        clean_content_tags=NOT_SHOWN | {"style"},
        attributes={"*": {"style", "colspan", "rowspan"}, "img": {"src"}},
        attribute_filter=_plain_attribute,
        url_schemes={"data", "http", "https"},
    )
    clean = re.sub(r"<(/?)h[1-6]\b", r"<\1h4", clean)  # the page's own headings name the students
    image = r'<img(?: src="([^"]*)")?>'
    return re.sub(image, lambda found: picture(unescape(found[1] or ""), "A figure"), clean)


def _rules_by_id(text: str) -> dict[str, str]:
    """pandas styles a table's cells with rules such as `#a, #b { color: red }`."""
    rules: dict[str, str] = {}
    for sheet in re.findall(r"<style[^<>]*>([^<]*)", text):
        for rule in sheet.split("}"):
            selectors, _, declarations = rule.partition("{")
            for selector in map(str.strip, selectors.split(",")):
                rules[selector] = f"{rules.get(selector, '')};{declarations}"
    return rules


def _as_style(attribute: re.Match[str], rules: dict[str, str]) -> str:
    rule = rules.get(f"#{attribute[1]}")
    return f' style="{escape(rule)}"' if rule else attribute[0]


def _plain_attribute(tag: str, name: str, value: str) -> str | None:
    if tag == "img":
        return value if name == "src" else None
    if name != "style":
        return value if re.fullmatch("[0-9]{1,3}", value) else None
    looks = []
    for declaration in value.split(";"):
        look, _, setting = map(str.strip, declaration.partition(":"))
        if look in LOOKS and PLAIN_VALUE.fullmatch(setting):
            looks.append(f"{look}: {setting}")
    return "; ".join(looks) or None
