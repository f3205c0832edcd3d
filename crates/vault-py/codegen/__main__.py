"""Writes the generated modules or, with `--check`, fails if they are stale."""

import json
import subprocess
import sys
from pathlib import Path

from vaultmd import _native

from .methods import operations_module
from .results import Results

COMMAND = "crates/vault-py/scripts/generate.sh"
PACKAGE = Path(__file__).resolve().parent.parent / "python" / "vaultmd"


def tidied(path: Path, source: str) -> str:
    text = f"# Generated from the core's catalogue by {COMMAND}.\n{source}"
    for step in (["check", "--fix-only", "--quiet", "--select", "F401,I"], ["format"]):
        ruff = [sys.executable, "-m", "ruff", *step, "--stdin-filename", str(path), "-"]
        text = subprocess.run(ruff, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    return text


def main(only_check: bool) -> str | None:
    catalogue, results = json.loads(_native.catalogue()), Results()
    for schema in [catalogue["step"], *catalogue["note_parts"]]:
        results.add(schema)
    methods = operations_module(catalogue["operations"], results)
    for path, source in {
        PACKAGE / "_operations.py": methods,
        PACKAGE / "results.py": results.module(),
    }.items():
        text = tidied(path, source)
        if not only_check:
            path.write_text(text, encoding="utf-8", newline="\n")
        elif path.read_text(encoding="utf-8") != text:
            return f"{path.name} no longer matches the core's catalogue; run {COMMAND}"
    return None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] == ["--check"]))
