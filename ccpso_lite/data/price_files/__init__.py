"""Read price and return files as people save them. No lesson asks you to read this code.

A file passes through the modules in this order: sources, text or workbook, ranges and cropping,
side_by_side, header or undated, columns, body, numerals and dates, workings, values, merging,
calendars, doubts. `api` drives them for a call, `table` for a file and `scanning` for one table.
"""

from .api import read_prices, read_returns
