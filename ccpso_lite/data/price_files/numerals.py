"""Numbers from text: decimal marks, thousands separators, currency and percent signs, gaps."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from .options import Options
from .report import Report, count, listing, quote
from .words import MISSING

FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
PLAIN_FORMS = FULL_WIDTH | str.maketrans("\u00a0\u202f\u2009\u3000−–’", "    --'")
CURRENCY = re.compile(
    r"(?:US|HK|[ACR])?\$|[€£¥₹₩₽₺]|\b(?:USD|EUR|GBP|GBX|JPY|CHF|CAD|AUD|CNY|INR|SEK|kr|zł)\b"
)
NOT_PLAIN = re.compile(r"[^0-9.e\n-]")


def _grammar(mark: str, thousands: str) -> re.Pattern[str]:
    gap, point = f"[{thousands} ']", re.escape(mark)
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else ""  # 1,23,456
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{gap}\d{{3}})+{indian}"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d{{1,3}})?")


def _proof(mark: str, other: str) -> re.Pattern[str]:
    """Digits that make sense only if `mark` is the decimal mark. 1,234 and 1.234 prove nothing."""
    m, o = re.escape(mark), re.escape(other)
    return re.compile(
        rf"{m}(?:\d\d?(?![\d.,])|\d{{4}}|\d+[eE]|(?<=\d{{4}}.)\d|(?<!\d.)\d|(?<=0.)(?<!\d0.)\d)"
        rf"|{o}\d{{3}}[.,]\d"
    )


OTHER = {".": ",", ",": "."}
GRAMMAR = {mark: _grammar(mark, other) for mark, other in OTHER.items()}
PROOF = {mark: _proof(mark, other) for mark, other in OTHER.items()}


def _bare(cell: str) -> str:
    """A number without its currency or percent sign; an accountant's (5) is -5."""
    text = CURRENCY.sub("", cell.translate(PLAIN_FORMS)).strip()
    if text.startswith("(") and text.endswith((")", ")%")):
        text = "-" + text[1:].replace(")", "", 1)
    return re.sub(r"^- +", "-", text.removesuffix("%").strip())


def is_number(cell: str) -> bool:
    plain = GRAMMAR["."].fullmatch(cell)
    return bool(plain) or any(grammar.fullmatch(_bare(cell)) for grammar in GRAMMAR.values())


def is_fraction(cell: str) -> bool:
    """Whether it is a number, and not a string of digits that could be a code or a year."""
    return is_number(cell) and not cell.strip().isdigit()


def is_missing(cell: str) -> bool:
    return cell.strip().casefold() in MISSING


def proven_mark(text: str) -> str | None:
    """The decimal mark that these numbers prove; the commoner one if they disagree."""
    found = [mark for mark, proof in PROOF.items() if mark in text and proof.search(text)]
    if not found:  # 1,234,567 has no decimal mark, yet proves which it would be
        found = [mark for mark in PROOF if OTHER[mark] in text and PROOF[mark].search(text)]
    if len(found) == 2:
        return max(found, key=lambda mark: len(PROOF[mark].findall(text)))
    return found[0] if found else None


class Numbers:
    """Collects a table's numbers as compact text, until the decimal mark is known."""

    def __init__(self, titles: list[str], options: Options, report: Report) -> None:
        self.titles, self.report, self.mark = titles, report, options.decimal
        self.missing = MISSING | {str(word).strip().casefold() for word in options.missing}
        self.missing_numbers = [x for x in options.missing if not isinstance(x, str)]
        self.blocks: list[tuple[np.ndarray, str]] = []  # line numbers, and a cell to a line
        self.gaps: Counter[str] = Counter()
        self.currencies: set[str] = set()
        self.percent_signs = np.zeros(len(titles), dtype=int)  # on non-zero numbers, by column

    def add(self, lines: np.ndarray, cells: list[str]) -> None:
        text = "\n".join(cells)
        if text.count("\n") >= len(cells):
            text = "\n".join(cell.replace("\n", "\t") for cell in cells)
        self.blocks.append((lines, text))
        self.mark = self.mark or proven_mark(text)

    def finish(self, other_cells: Iterable[str], separator: str | None) -> np.ndarray:
        """All the numbers. The file's other columns may settle a decimal mark still in doubt."""
        self.mark = self.mark or proven_mark("\n".join(filter(is_number, other_cells)))
        if not self.mark:
            self._refuse_doubt("," if separator == "," else ".,")
        n = len(self.blocks)  # each block's text is let go as its numbers arrive
        values = np.concatenate([self._convert(*self.blocks.pop(0)) for _ in range(n)])
        for number in self.missing_numbers:
            self.gaps[str(number)] += int((values == number).sum())
            values[values == number] = np.nan
        if gaps := +self.gaps:
            words = listing(map(quote, gaps))
            self.report.note(f"read {words} as missing ({count(gaps.total(), 'cell')}).")
        if self.currencies:
            signs = listing(sorted(self.currencies))
            self.report.note(f"ignored the currency signs ({signs}); nothing was converted.")
        return values

    def _refuse_doubt(self, marks: str) -> None:
        doubtful = re.compile(rf"^.*\d[{marks}]\d.*$", re.MULTILINE)
        for lines, text in self.blocks:
            for found in (f for f in doubtful.finditer(text) if is_number(f[0])):
                raise self._error(
                    lines,
                    text.count("\n", 0, found.start()),
                    f"{quote(found[0])} could have three decimals or be in thousands, and no "
                    'other number settles it. Pass decimal="." or decimal=",".',
                )

    def _convert(self, lines: np.ndarray, text: str) -> np.ndarray:
        if (values := self._quickly(text)) is None:
            values = self._carefully(lines, text)
        if (endless := np.flatnonzero(np.isinf(values))).size:
            raise self._error(lines, int(endless[0]), "the number is too large. Mend it.")
        return values.reshape(len(lines), -1)

    def _quickly(self, text: str) -> np.ndarray | None:
        """The usual block, of bare numbers and empty cells. None for any other."""
        if self.mark == ",":
            text = text.translate(str.maketrans(",.", ".,"))
        if NOT_PLAIN.search(text) or len(self.missing) > len(MISSING):
            return None
        try:
            return np.array([cell or "nan" for cell in text.split("\n")], dtype=float)
        except ValueError:
            return None

    def _carefully(self, lines: np.ndarray, text: str) -> np.ndarray:
        mark = self.mark or "."
        valid, thousands = GRAMMAR[mark].fullmatch, OTHER[mark]
        cells = text.split("\n")
        for i, cell in enumerate(cells):
            if cell in self.missing or not valid(cell):
                cells[i] = self._unusual(cell.strip(), mark, lines, i)
        text = "\n".join(cells).translate(str.maketrans(mark, ".", thousands + " '"))
        return np.array(text.split("\n"), dtype=float)

    def _unusual(self, cell: str, mark: str, lines: np.ndarray, i: int) -> str:
        if cell.casefold() in self.missing:
            self.gaps[cell] += bool(cell)
            return "nan"
        bare = _bare(cell)
        if GRAMMAR[mark].fullmatch(bare):
            self.currencies.update(CURRENCY.findall(cell))
            if ("%" in cell or "％" in cell) and bare.strip("+-0.,"):
                self.percent_signs[i % len(self.titles)] += 1
            return bare
        problem = f"is not a number. Mend it, or pass missing=[{cell!r}] to make it a gap."
        if is_number(cell):
            remedy = f'Mend it or, if the whole file is so written, pass decimal="{OTHER[mark]}".'
            problem = f'does not fit the decimal mark "{mark}". {remedy}'
        raise self._error(lines, i, f"{quote(cell)} {problem}")

    def _error(self, lines: np.ndarray, i: int, text: str) -> ValueError:
        row, column = divmod(i, len(self.titles))
        title = self.titles[column]
        where = f"under {quote(title)}" if title else "in a column with no title"
        return self.report.error(f"{where}, {text}", int(lines[row]))
