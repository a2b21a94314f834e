"""The results file: JSON Lines, a header with the settings and then one line per run."""

import gzip
import json
import os
import re
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

FORMAT, VERSION = "ccpso-lite experiment", 1
HEADER_START = b'{"format":'
KEY = ("market", "variant", "k", "c", "seed")
LISTS = ("selection", "gain_iterations", "gain_evaluations", "gain_values")
COLUMNS = (*KEY, "value", "evaluations", "seconds", *LISTS)
CODE = re.compile(r"^[0-9a-f]{16}| at 0x\w+")  # digests and addresses: a rerun judges those

Key = tuple[Any, ...]
Run = dict[str, Any]


def load_experiment(path: str | Path) -> pd.DataFrame:
    """The runs saved in a results file, plain or gzipped. `.attrs["settings"]` has the rest."""
    path = Path(path).expanduser()
    settings, runs = _parse(path, path.read_bytes())
    table = as_table(sorted(runs.values(), key=_place_in_table))
    table.attrs["settings"] = settings
    return table


def _place_in_table(run: Run) -> Key:
    return run["market"], run["variant"], run["k"], str(run["c"]), run["seed"]


def key_of(run: Run) -> Key:
    return tuple(run[name] for name in KEY)


def suffix(swept: dict[str, Any]) -> str:
    """What a sweep adds to a variant's label in the file, as in "cv, w=0.7"."""
    return "".join(f", {name}={str(value).removesuffix('.0')}" for name, value in swept.items())


def as_table(runs: Iterable[Run]) -> pd.DataFrame:
    """c becomes text ("1.5", "2", "varying"), so that its column has one type.

    Each swept setting gets a column between c and seed, with "none" where it does not apply.
    """
    rows: list[Run] = [run | {name: tuple(run[name]) for name in LISTS} for run in runs]
    names = dict.fromkeys(name for row in rows for name in row.get("swept", {}))
    columns = {name: f"{name}_setting" if name in COLUMNS else name for name in names}
    for row in rows:
        swept = row.pop("swept", {})
        row["c"] = str(row["c"]).removesuffix(".0")
        row["variant"] = row["variant"].removesuffix(suffix(swept))
        row |= {column: swept.get(name, "none") for name, column in columns.items()}
    return pd.DataFrame(rows, columns=[*KEY[:-1], *columns.values(), *COLUMNS[len(KEY) - 1 :]])


def settings_in(runs: pd.DataFrame) -> list[str]:
    """The columns that tell one group of runs from another: market, variant, k, c and the swept."""
    columns = list(runs.columns)
    if "c" not in columns or "seed" not in columns:
        return list(KEY[:-1])
    between = columns[columns.index("c") + 1 : columns.index("seed")]
    return [*KEY[:-1], *(name for name in between if name not in COLUMNS)]


def resume(path: Path, settings: dict[str, Any]) -> dict[Key, Run]:
    """Make `path` ready for more runs with these settings; return the runs already in it."""
    header = _header(settings)
    content = path.read_bytes() if path.exists() else b""
    if path.suffix == ".gz" or content.startswith(b"\x1f\x8b"):
        raise ValueError(f"Runs cannot be added to {path.name}. Use an uncompressed .jsonl file.")
    if len(content) < len(header) and header.startswith(content):  # new, or killed on line 1
        if content:
            os.truncate(path, 0)
        return {}
    saved, runs = _parse(path, content)
    _refuse_other_settings(path, saved, json.loads(header)["settings"])
    _finish_last_line(path, content)
    return runs


def _refuse_other_settings(path: Path, saved: dict[str, Any], settings: dict[str, Any]) -> None:
    for name, now in settings.items():
        then = saved.get(name, "absent")
        same_but_for_code = CODE.sub("", str(then)) == CODE.sub("", str(now))
        if name.startswith("variant") and same_but_for_code:
            continue
        if now not in (then, "noisy"):
            raise ValueError(
                f"{path.name} holds runs with other settings: {name} is {then} there and {now} "
                "now. Choose another path, or change it back."
            )


def _finish_last_line(path: Path, content: bytes) -> None:
    tail = content[content.rfind(b"\n") + 1 :]
    if tail and _run_on(tail) is None and tail != content:
        os.truncate(path, len(content) - len(tail))  # half a line, from a kill in mid-write
    elif tail:
        with path.open("ab") as file:
            file.write(b"\n")


def check_writable(path: Path) -> None:
    """Not by `TemporaryFile`, which on Windows goes on trying names in a read-only folder."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            path.open("ab").close()
        else:
            probe = path.with_name(f".{uuid.uuid4().hex[:8]}")
            probe.open("xb").close()
            probe.unlink()
    except OSError as error:
        raise type(error)(f"Cannot save {path}: {error.strerror}. Choose another path.") from None


def same(a: Run, b: Run) -> bool:
    """Did two runs take the same course? Computers may disagree in a value's last digits."""
    names = ("value", "evaluations", *LISTS)
    x = np.hstack([a[name] for name in names])
    y = np.hstack([b[name] for name in names])
    return len(x) == len(y) and np.allclose(x, y, rtol=1e-10, atol=0, equal_nan=True)


def append(path: Path, settings: dict[str, Any], run: Run, started_empty: bool = False) -> None:
    """The header waits for the first run, so that a call that fails does not fix the settings.

    If the file was empty when this call began, another call may have written its header since.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    header = _header(settings)
    with path.open("a+b") as file:
        if file.tell() == 0:
            file.write(header)
        file.seek(0)
        if started_empty and file.readline() != header:
            raise ValueError(
                f"Another call has begun to save runs with other settings in {path.name}. "
                "Choose another path for this one."
            )
        file.seek(0, os.SEEK_END)
        file.write(_line(run))
        file.flush()
        os.fsync(file.fileno())


def _header(settings: dict[str, Any]) -> bytes:
    return _line({"format": FORMAT, "version": VERSION, "settings": settings})


def _line(record: dict[str, Any]) -> bytes:
    def plain(value: Any) -> Any:
        return value.tolist() if isinstance(value, np.generic | np.ndarray) else repr(value)

    return json.dumps(record, separators=(",", ":"), default=plain).encode() + b"\n"


def _parse(path: Path, content: bytes) -> tuple[dict[str, Any], dict[Key, Run]]:
    try:
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
        first, *lines = content.split(b"\n")
        header = json.loads(first)
        version, settings = header["version"], header["settings"]
        ours = header["format"] == FORMAT
    except (ValueError, TypeError, KeyError, OSError, EOFError):
        ours = False
    if not ours:
        raise ValueError(
            f"{path.name} is not a whole ccpso-lite results file. Choose another path."
        )
    if version != VERSION:
        raise ValueError(f"{path.name} has format version {version}. Update ccpso-lite to open it.")
    runs = {}
    for number, line in enumerate(lines, start=2):
        if run := _run_on(line):
            runs[key_of(run)] = run
        elif line.startswith(HEADER_START):  # of a call that started too late, and was refused
            continue
        elif line.strip() and number <= len(lines):  # only the last line may be unfinished
            raise ValueError(
                f"Line {number} of {path.name} is damaged. Delete that line; "
                "run_experiment will then repeat the missing run."
            )
    return settings, runs


def _run_on(line: bytes) -> Run | None:
    try:
        run = json.loads(line)
    except ValueError:
        return None
    return run if isinstance(run, dict) and run.keys() >= set(COLUMNS) else None
