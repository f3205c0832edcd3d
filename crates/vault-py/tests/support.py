import json
import struct
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[3]
COMMAND = Path(sys.executable).with_name("vaultmd")
AXES = {"[UNK]": (0, 0), "rain": (1, 0), "drizzle": (1, 0), "spade": (0, 1)}


def run(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(arguments, capture_output=True, encoding="utf-8", check=False, timeout=120)


def command(*arguments: str | Path) -> Any:
    """What the installed command prints with `--json`."""
    return json.loads(run(COMMAND, *arguments, "--json").stdout)


def write(root: Path, files: Mapping[str, str]) -> Path:
    for path, text in files.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_text(text, encoding="utf-8")
    return root


def contents(root: Path) -> dict[Path, bytes]:
    files = (path for path in root.rglob("*") if path.is_file() and ".vaultmd" not in path.parts)
    return {path: path.read_bytes() for path in files}


def write_model(folder: Path) -> None:
    """A model2vec model that knows three words."""
    words = {"type": "WordLevel", "unk_token": "[UNK]", "vocab": {word: n for n, word in enumerate(AXES)}}
    tokenizer = {"version": "1.0", "pre_tokenizer": {"type": "Whitespace"}, "model": words}
    write(folder, {"config.json": "{}", "tokenizer.json": json.dumps(tokenizer)})
    header = json.dumps({"embeddings": {"dtype": "F32", "shape": [4, 2], "data_offsets": [0, 32]}}).encode()
    table = struct.pack("<8f", *(number for axis in AXES.values() for number in axis))
    (folder / "model.safetensors").write_bytes(struct.pack("<Q", len(header)) + header + table)
