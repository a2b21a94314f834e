"""Print a notebook as plain text, so that git can show what changed in it.

git config diff.notebook.textconv "python3 tools/notebook_text.py"

A picture becomes one line, which changes when the picture does.
"""

import hashlib
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def lines_of(cell: dict[str, Any]) -> Iterator[str]:
    yield " ".join(["----", cell["cell_type"], *cell["metadata"].get("tags", [])])
    yield from "".join(cell["source"]).splitlines()
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        text = output.get("text") or data.get("text/plain") or output.get("evalue", "")
        yield from (f">> {line}" for line in "".join(text).splitlines())
        if picture := "".join(data.get("image/png", "")):
            yield f">> picture {hashlib.sha256(picture.encode()).hexdigest()[:8]}"


def as_text(content: bytes) -> bytes:
    try:
        lines = [line for cell in json.loads(content)["cells"] for line in lines_of(cell)]
    except (ValueError, KeyError):  # such as a file with a merge conflict in it
        return content
    return "".join(f"{line}\n" for line in lines).encode("utf-8")


if __name__ == "__main__":
    sys.stdout.buffer.write(as_text(Path(sys.argv[1]).read_bytes()))
