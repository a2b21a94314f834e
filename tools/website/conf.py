"""Sphinx's settings. book.py copies this file beside its pages, and adds the site's name."""

from typing import Any

from docutils import nodes

project = "ccpso-lite"
extensions = ["myst_nb", "sphinx_copybutton"]
exclude_patterns = ["extra", "static"]

nb_execution_mode = "off"
nb_merge_streams = True
myst_enable_extensions = ["attrs_inline", "dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
mathjax_path = "mathjax/tex-chtml-full.js"
mathjax3_config = {"options": {"enableMenu": False}}  # the menu's parts come from another host
smartquotes = False

html_theme = "sphinx_book_theme"
html_theme_options = {
    "footer_content_items": ["extra-footer.html"],
    "home_page_in_toc": True,
    "navbar_persistent": [],
    "pygments_light_style": "a11y-high-contrast-light",
    "pygments_dark_style": "a11y-high-contrast-dark",
    "use_download_button": False,
    "use_fullscreen_button": False,
}
copybutton_selector = ":not(.output) > div.highlight pre"
html_context = {"default_mode": "auto"}
html_favicon = "static/icon.svg"
html_static_path = ["static"]
html_extra_path = ["extra"]
html_css_files = ["book.css"]
html_js_files = ["book.js", "panel.js", "marks.js"]
html_copy_source = html_use_index = False


def leave_formulas_as_written(_app: Any, doctree: nodes.document) -> None:
    """Sphinx would wrap a formula of several lines in `split`, which refuses an equation number."""
    for formula in doctree.findall(nodes.math_block):
        formula[:] = [nodes.Text(rf"\[{formula.astext()}\]")]
        formula["no-wrap"] = True


def setup(app: Any) -> None:
    app.connect("doctree-read", leave_formulas_as_written)
