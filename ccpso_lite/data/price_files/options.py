"""The keyword options of one call, checked once."""

import codecs
from collections.abc import Collection
from dataclasses import dataclass

CHOICES = {
    "dayfirst": (None, True, False),
    "decimal": (None, ".", ","),
    "layout": (None, "wide"),
    "duplicates": ("error", "first", "last"),
    "nonpositive": ("error", "missing"),
    "percent": (None, True, False),
    "log": (True, False),
}
TEXTS = ("value_column", "date_column", "ticker_column", "sheet", "date_format", "cells")


@dataclass(frozen=True)
class Options:
    kind: str  # "price" or "return"
    value_column: str | None
    date_column: str | None
    ticker_column: str | None
    layout: str | None
    dayfirst: bool | None
    date_format: str | None
    decimal: str | None
    separator: str | None
    encoding: str | None
    sheet: str | None
    missing: Collection[str | float]
    skip_lines: Collection[int]
    duplicates: str
    nonpositive: str = "error"
    percent: bool | None = None
    log: bool = False
    cells: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise ValueError(f"{name} must be one of {choices}, not {value!r}.")
        for name in (*TEXTS, "separator", "encoding"):
            if not isinstance(value := getattr(self, name), str | None):
                name = name.replace("value", self.kind)
                raise TypeError(f"{name} must be text in quotes, not {value!r}.")
        if isinstance(self.missing, str) or not isinstance(self.missing, Collection):
            raise TypeError(f"missing must be a list, such as missing=[{self.missing!r}].")
        lines = self.skip_lines
        if not isinstance(lines, Collection) or not all(isinstance(n, int) for n in lines):
            raise TypeError("skip_lines must be a list of line numbers, such as skip_lines=[2].")
        if self.separator is not None and len(self.separator) != 1:
            raise ValueError(f"separator must be one character, not {self.separator!r}.")
        if self.layout and (self.value_column or self.ticker_column):
            raise ValueError(f'With layout="wide", leave out {self.kind}_column and ticker_column.')
        try:
            codecs.lookup(self.encoding or "utf-8")
        except LookupError:
            raise ValueError(f'encoding={self.encoding!r} is unknown. Try "cp1252".') from None
