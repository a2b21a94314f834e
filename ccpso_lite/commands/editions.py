"""Tell a file that a learner has worked in from an edition as the course wrote it."""

import hashlib
import json
from pathlib import Path
from typing import Any

# Versions 0.1.0 to 0.3.0 kept no record of what they wrote. These are all their files' prints.
UNRECORDED = """
006ede3bbdd9 05f1c26f8f5e 065c7f251f26 089a494cf51e 0ae38c756e81 0b57cfa7499f 0b67f513dac8
0d15c23aa60c 101e732ca841 10ccdb0ba5f2 128a2582b267 159d6462f0cd 15e98732b262 166a265d58ea
1cab85bf3a23 1e3d3bd7f7f9 1fa76ac1ca0a 201c112b472a 20b8405b1f32 218110470c35 22941e0dec65
2a32adc1e8f4 2ca07c6cf54a 2d7d2c7a1069 2f4fabec07ac 2f78742cc1ee 3074351af332 30cae5c0f1ee
3543e65d2fe2 354e670de8c6 368b36bb599c 37cbe2a6da05 38b15f641192 3d990a6383ec 402a175936b4
41726a51c20e 42e59e5cd39f 43d29ddc5c22 4ad53f568c7c 4dc25430e059 509d0d0480fd 54f5887fdb2c
55f3f4ed12b8 5683c4dfd109 59ebf2adfd05 630d4ea173cb 643148f6f7ac 67544c39a9cc 678715194581
69f10dcc6a27 6eea2d980f86 7e132e2ec3e6 832b7aeddbf6 87573bf1e840 8a976ad38241 8d7956fd230d
8d9326bf6b44 8eb18fd778b8 8ee575f40932 91260870b31c 918d75d1a406 9645e3c8726d 97e73bddf1dc
9a2ee18ae50f 9bf0c6050a51 9c27e8150e5d 9df76f1f98cb 9f3fb2ad9757 a1de2a488c98 a7ede1efe4d5
aaa61405a7e5 ad18dac8fc27 aed106289aaa b31ab41b1786 b46920e3767e b69a08c9a89f b7e2cab776ed
b891f9684498 beb24678a10a c0e3a58840e5 c4dbe131e837 c5014c89b938 c5e43d33a027 c67132baaf16
c71fe086e70c c8245f776325 c8c41e724323 cb37dc201edd cc32d5e6c5b7 cd3e9eded5c3 d68363b29534
d7385ce07792 d95ed1a7bf04 dc11f63a59e4 dcd5786a8161 de5c63b9490b e02b74883cdc e21135005feb
e5252e51f2fe e5b1b16751d0 e60ebc0fd854 e94c66b8c148 ea7bf772f7a9 ebb3dd063e42 ef09679e5020
f2b23757e3c6 f66ccb94e559 fafbe4fcd35a fba0b4eae997 fcb7a1fd1b5e fdd320c9811a fe3b87f037a6
fe514db63e23
""".split()  # noqa: SIM905


def cells(content: bytes) -> list[dict[str, Any]] | None:
    """A notebook's cells, or None if it cannot be read."""
    try:
        return [dict(cell) for cell in json.loads(content)["cells"]]
    except (ValueError, KeyError, TypeError):
        return None


def is_damaged(name: Path, content: bytes) -> bool:
    return name.suffix == ".ipynb" and cells(content) is None


def fingerprint(name: Path, content: bytes) -> str:
    """Typing in a notebook or running it changes its print. Opening and saving it does not."""
    if name.suffix == ".ipynb" and (found := cells(content)):
        work = [(cell.get("source"), cell.get("outputs")) for cell in found]
        content = json.dumps(work, sort_keys=True).encode()
    return hashlib.sha256(content).hexdigest()[:12]


def for_a_learner(name: Path, content: bytes) -> bytes:
    """A lesson goes without its outputs, so that a run number shows what the learner has run."""
    if name.suffix != ".ipynb" or not any(cell.get("outputs") for cell in cells(content) or []):
        return content
    notebook = json.loads(content)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()
