"""Repeated dates, repeated names and several files. What agrees is merged; a clash is an error."""

from pathlib import PurePath

import numpy as np
import pandas as pd

from .options import Options
from .report import Report, count, day, listing, quote
from .sources import check_cells

Table = tuple[pd.DataFrame, bool]  # the numbers, and whether they were written in percent
REMEDY = 'pass duplicates="first" or duplicates="last"'


def merge_rows(
    frame: pd.DataFrame, lines: np.ndarray, options: Options, report: Report
) -> pd.DataFrame:
    """One row for each label: a date or, in a long table, a date and an asset."""
    if frame.index.is_unique:
        return frame
    merged, clashes, how = _merge(frame, options)
    if len(clashes) and options.duplicates == "error":
        label = clashes[0]
        where = listing(lines[frame.index.isin([label])])
        what = f"{quote(label[1])} on {day(label[0])}" if isinstance(label, tuple) else day(label)
        raise report.error(
            f"duplicate dates: {what} stands on lines {where} with different numbers. "
            "If the rows are different assets, give ticker_column= the title of their names. "
            f"If they are one asset, mend them, or {REMEDY}."
        )
    first = lines[frame.index.duplicated()][0]
    rows = count(len(frame) - len(merged), "row")
    report.note(f"merged {rows} with a duplicate date, from line {first}; {how}.")
    return merged


def merge_columns(frame: pd.DataFrame, options: Options, report: Report) -> pd.DataFrame:
    if frame.columns.is_unique:
        return frame
    merged, clashes, how = _merge(frame.T, options)
    if len(clashes) and options.duplicates == "error":
        raise report.error(
            f"duplicate names: {listing(map(quote, clashes))} heads several columns with "
            f"different numbers. If they are different assets, rename one. If they are copies, "
            f"{REMEDY}. If a second row of titles names fields, pick one with "
            f"{options.kind}_column=."
        )
    names = listing(frame.columns[frame.columns.duplicated()].unique())
    report.note(f"merged columns with a duplicate name ({names}); {how}.")
    return merged.T


def merge_spellings(frame: pd.DataFrame, report: Report) -> pd.DataFrame:
    """In a long table, aaa and AAA are one asset, provided that they never share a date."""
    spellings: dict[str, list[str]] = {}
    for name in frame.columns:
        spellings.setdefault(name.casefold().rstrip("."), []).append(name)
    for names in spellings.values():
        if len(names) > 1 and frame[names].count(axis=1).max() == 1:
            usual = str(frame[names].count().idxmax())
            others = [name for name in names if name != usual]
            frame[usual] = frame[names].max(axis=1)
            frame = frame.drop(columns=others)
            report.note(f"took {listing(map(quote, others))} to be {quote(usual)}.")
    return frame


def _merge(frame: pd.DataFrame, options: Options) -> tuple[pd.DataFrame, pd.Index, str]:
    groups = frame.groupby(level=list(range(frame.index.nlevels)), sort=False)
    differ = (groups.max() > groups.min()).any(axis=1)
    merged = groups.last() if options.duplicates == "last" else groups.first()
    how = f"kept the {options.duplicates} number" if differ.any() else "their numbers agreed"
    return merged, merged.index[differ.to_numpy()], how


def join_tables(tables: list[Table], names: list[str], options: Options, report: Report) -> Table:
    """Join files, sheets or tables that stand side by side. They must share one unit."""
    percent = [in_percent for _, in_percent in tables]
    if options.percent is None and len(set(percent)) > 1:
        raise report.error(
            f"{names[percent.index(True)]} seems to be in percent and "
            f"{names[percent.index(False)]} in decimals. If so, write them all alike, or read "
            "them apart. Only if all have one unit, pass percent=True or percent=False."
        )
    return join_files([frame for frame, _ in tables], names, options, report), percent[0]


def join_files(
    frames: list[pd.DataFrame], names: list[str], options: Options, report: Report
) -> pd.DataFrame:
    """Line the files up by date."""
    if len(frames) == 1:
        return frames[0]
    undated = [n for n, f in zip(names, frames, strict=True) if f.index.dtype.kind != "M"]
    if 0 < len(undated) < len(frames):
        raise report.error(f"only {listing(undated)} has no dates. Give every file dates.")
    dates = frames[0].index.append([frame.index for frame in frames[1:]])
    index = dates.unique().sort_values()
    check_cells(len(index) * sum(frame.shape[1] for frame in frames), report)
    titles = {tuple(frame.columns) for frame in frames}
    stems = [PurePath(name).stem for name in names]
    one_title = len(titles) == 1 and frames[0].shape[1] == 1 and len(set(stems)) > 1
    if one_title and 2 * len(index) <= len(dates) + max(map(len, frames)):  # the dates overlap
        report.note(f"every file's column is {quote(frames[0].columns[0])}; used the files' names.")
        frames = [f.set_axis([stem], axis=1) for f, stem in zip(frames, stems, strict=True)]
    joined = pd.concat([frame.reindex(index) for frame in frames], axis=1)
    if options.duplicates == "error" and not joined.columns.is_unique:
        for name in _merge(joined.T, options)[1][:1]:
            files = listing(n for n, f in zip(names, frames, strict=True) if name in f.columns)
            raise report.error(
                f"duplicate names: {quote(name)} has different numbers for the same date in "
                f"{files}. If they are different assets, rename one. If not, keep one file: "
                f"prices adjusted on different days do not join up. To join them anyway, {REMEDY}."
            )
    return merge_columns(joined, options, report)
