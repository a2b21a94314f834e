"""Unpack a ZIP that somebody else made."""

import zipfile
import zlib
from pathlib import Path, PureWindowsPath

from .submissions import every_file_in, files_in

LEAST_BYTES = 4096  # what even an empty file takes on a disk


def unpack(archive: Path, into: Path, megabytes: float) -> Path:
    """Unpack a ZIP, unless it is too large or names a place outside. Returns its top folder."""
    try:
        with zipfile.ZipFile(archive) as opened:
            _inspect(opened, megabytes)
            opened.extractall(into)
            if len(every_file_in(into)) < sum(not entry.is_dir() for entry in opened.infolist()):
                raise ValueError("two of its files have one name. Unzip it yourself, and keep both")
    except (ValueError, OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"{archive.name} was not unpacked: {error}.") from None
    tops = {path.relative_to(into).parts[0] for path in files_in(into)}
    if tops == {archive.stem} and (into / archive.stem).is_dir():
        return into / archive.stem
    return into


def megabytes_in(folder: Path) -> float:
    return sum(max(path.stat().st_size, LEAST_BYTES) for path in every_file_in(folder)) / 1e6


def _inspect(opened: zipfile.ZipFile, megabytes: float) -> None:
    size = sum(max(entry.file_size, LEAST_BYTES) for entry in opened.infolist())
    if size > megabytes * 1e6:
        raise ValueError(f"it would take over {megabytes:,.0f} MB")
    for path in map(PureWindowsPath, opened.namelist()):  # splits at either slash
        if path.root or ".." in path.parts:
            raise ValueError(f"{path.as_posix()} lies outside its folder")
