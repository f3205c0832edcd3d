import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import tars_workspace
import vaultmd
import vaultmd.scripts
from support import COMMAND, REPOSITORY, command, run

SCRIPTS = (sys.executable, "-m", "vaultmd.scripts")


@pytest.fixture
def workspace(tmp_path: Path) -> Path:
    return shutil.copytree(REPOSITORY / "fixtures/tars-v3", tmp_path / "workspace")


def test_the_command_gives_its_exit_status(garden: Path) -> None:
    assert run(COMMAND, "--version").stdout == f"vaultmd {vaultmd.__version__}\n"
    assert run(sys.executable, "-m", "vaultmd", "check", garden).returncode == 1
    assert run(COMMAND, "check", garden / "none").returncode == 2


def test_a_script_is_the_commands(workspace: Path, tmp_path: Path) -> None:
    expected = run(COMMAND, "tars", "health-check", workspace)
    assert json.loads(expected.stdout)["summary"]
    assert run(*SCRIPTS, "install", tmp_path / "scripts").returncode == 0
    for script in ((*SCRIPTS, "health-check"), (sys.executable, tmp_path / "scripts/health-check.py")):
        done = run(*script, workspace)
        assert (done.returncode, done.stdout) == (expected.returncode, expected.stdout)


def test_main_returns_and_leaves_ctrl_c_as_it_was(workspace: Path, capfd: pytest.CaptureFixture[str]) -> None:
    handler = signal.getsignal(signal.SIGINT)
    assert vaultmd.scripts.main(["inbox", "--vault", str(workspace), "--json"]) == 0
    assert json.loads(capfd.readouterr().out) == vaultmd.Vault.open(workspace).tars_inbox().to_dict()
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_ends_the_command(tmp_path: Path) -> None:
    (tmp_path / "a.md").write_text("[[gone]]\n" * 5000)
    with subprocess.Popen(
        [COMMAND, "links", tmp_path, "--json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A shell starts its background jobs with the signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        # The rest does not fit in the pipe, so the command now waits in the extension.
        assert process.stdout.read(1) == b"{"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
        assert process.stderr.read() == b""


def test_the_scripts_import_nothing_else() -> None:
    code = (
        "import sys; before = {*sys.modules}; import vaultmd.scripts; print(*sorted({*sys.modules} - before))"
    )
    imported = run(sys.executable, "-c", code).stdout.split()
    assert imported == ["vaultmd", "vaultmd._command", "vaultmd._native", "vaultmd.scripts"]


def test_the_benchmarks_workspace_is_nearly_healthy(tmp_path: Path) -> None:
    tars_workspace.workspace(tmp_path, 200)
    vault = vaultmd.Vault.open(tmp_path)
    assert (vault.layout, len(vault), len(vault.links().links)) == ("tars-v3", 200, 1000)
    assert 1700 < sum(len(note.text) for note in vault) / 200 < 1900
    assert 0 < command("tars", "health-check", tmp_path)["summary"]["critical"] < 50
