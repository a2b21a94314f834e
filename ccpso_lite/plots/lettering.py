"""Users' names in a figure, whatever their script. matplotlib's own font has no Chinese."""

from contextlib import suppress

from matplotlib import font_manager
from matplotlib.text import Text

OWN_FONT = "DejaVu Sans"


def write(label: Text, words: str, stand_in: str) -> None:
    """Show `words` in a font that has all their letters. If there is none, show `stand_in`."""
    own = font_manager.findfont(font_manager.FontProperties(family=[OWN_FONT]))
    lacking = set(words) - _letters(own)
    label.set_text(words)
    if not lacking:
        return
    for font in font_manager.fontManager.ttflist:
        only_boxes = "last" in font.name.lower() and "resort" in font.name.lower()
        if not only_boxes and lacking <= _letters(font.fname):
            label.set_fontfamily([OWN_FONT, font.name])
            return
    label.set_text(stand_in)


def _letters(font_file: str) -> frozenset[str]:
    with suppress(OSError, RuntimeError):  # a font that was removed, or cannot be read
        return frozenset(map(chr, font_manager.get_font(font_file).get_charmap()))
    return frozenset()
