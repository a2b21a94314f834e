"""For an author: a notebook's sliders as the book will have them, and its figures on a phone.

python -m tools.website.preview 04                   the settings of each panel
python -m tools.website.preview 04 --phone FILE.png  also its figures, side by side in one image
"""

import argparse
import tempfile
from pathlib import Path

from PIL import Image

from . import grid, pictures, sources

ACROSS = 4


def phone_sheet(name: str) -> Image.Image:
    cells = pictures.job(name, sources.notebook(name))
    for cell in cells:
        cell["settings"] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "pictures"
        shown = [one for cell in pictures.run(name, cells, folder).values() for one in cell]
        images = [Image.open(folder / one["phone"][0]).convert("RGB") for one in shown]
    step = max((image.width for image in images), default=0) + 20
    filled, places = [0] * ACROSS, []
    for image in images:
        column = filled.index(min(filled))
        places.append((column * step, filled[column]))
        filled[column] += image.height + 20
    sheet = Image.new("RGB", (ACROSS * step, max(*filled, 1)), "grey")
    for image, place in zip(images, places, strict=True):
        sheet.paste(image, place)
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebook", help="how its name starts, or all")
    parser.add_argument("--phone", type=Path, metavar="FILE.png", help="this runs the notebook")
    args = parser.parse_args()
    try:
        names = pictures.chosen(sources.readable(), args.notebook)
        for name in names:
            for cell, controls in grid.plan(sources.notebook(name)).items():
                print(f"{name}, cell {cell}: {grid.in_words(controls)}")
        print("A star marks a setting that the text mentions.")
        if args.phone:
            phone_sheet(names[0]).save(args.phone)
    except ValueError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
