"""Runs the manual's examples, in a fresh copy of the vault that `<!-- in fixtures/NAME -->` names."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import COMMAND, REPOSITORY, write_model

PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
PARTS = re.compile(r"^<!-- in (\S+)( with git)? -->$|^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
# Lines that install or build are left to the suites that need them.
OURS = re.compile(r"^(.*\| *)?(\w+=\S+ )*(vaultmd|python -m vaultmd)", re.MULTILINE)
# The top-level keys of the examples that configure another tool.
FOREIGN_YAML = ("repos:", "on:", "---")
GIT = "git init -q -b main && git config user.name T && git config user.email t@example.com"


def shell(script: str, folder: Path) -> None:
    """Status 1 is a finding, which the sample vaults have on purpose. Status 2 is a refusal."""
    checked = "trap '[ $? = 1 ] || { echo \"failed: $BASH_COMMAND\" >&2; exit 2; }' ERR\nset -o pipefail\n"
    path = f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(
        ["bash", "-c", f"{checked}{script}\ntrue"],
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert run.returncode == 0, run.stderr
    assert "Traceback" not in run.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_work(page: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("VAULTMD_NOW", "2031-06-15T12:00:00Z")
    vault, python = None, ""
    for number, (fixture, with_git, language, text) in enumerate(PARTS.findall(page.read_text("utf-8"))):
        scratch = tmp_path / str(number)
        if fixture:
            vault = shutil.copytree(REPOSITORY / fixture, scratch / "notes")
            write_model(scratch / "models/static")
            if with_git:
                shell(f"{GIT} && git add -A && git commit -qm Start", vault)
        elif language == "sh" and OURS.search(text):
            assert vault, f"no vault is named for:\n{text}"
            shell(text, vault)
        elif language == "python":
            python += text
        elif language == "json":
            json.loads(f"{{{text}}}" if text.startswith('"') else text)
        elif language == "yaml" and not text.startswith(FOREIGN_YAML):
            scratch.mkdir()
            (scratch / "vaultmd.yaml").write_text(text, "utf-8")
            shell("vaultmd check", scratch)
    if python:
        assert vault
        subprocess.run([sys.executable, "-c", python], cwd=vault.parent, check=True, capture_output=True)


def test_the_pages_link_to_what_exists() -> None:
    listed = (REPOSITORY / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in listed] == []
    rules = "broken-link,broken-heading"
    checked = [COMMAND, "check", "README.md", "docs", "--vault", ".", "--select", rules]
    run = subprocess.run(checked, cwd=REPOSITORY, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode == 0, run.stdout + run.stderr
