from pathlib import Path

import pytest

import vaultmd
from support import command, run, write
from vaultmd import Vault


def git(folder: Path, *arguments: str) -> str:
    done = run("git", "-C", folder, *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.fixture
def notes(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    settings = write(tmp_path, {"settings": "[user]\nname = Test\nemail = test@example.com\n"}) / "settings"
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(settings))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    root = write(tmp_path / "notes", {"vaultmd.yaml": "git: {commit: at-once}\n", "a.md": "A\n"})
    for line in ("init -b main", "add .", "commit -m First"):
        git(root, *line.split())
    return root


def test_a_plan_and_its_undo_are_committed(notes: Path) -> None:
    vault = Vault.open(notes)
    done = vault.move("a.md", "b.md").apply()
    assert done.notices[0].startswith("committed 2 files")
    assert vault.history(limit=0).total == 1
    vault.undo()
    assert git(notes, "log", "--format=%s").splitlines() == [f"undo: {done.title}", done.title, "First"]


def test_a_task_in_a_worktree(notes: Path) -> None:
    vault = Vault.open(notes)
    made = vault.worktree_new("tidy").details
    Vault.open(made.root).append("a.md", "[[Gone]]").apply()
    assert [(one.task, one.ahead) for one in vault.worktree_list().worktrees] == [(None, 0), ("tidy", 1)]
    with pytest.raises(vaultmd.VaultError, match="broken-link"):
        vault.worktree_complete("tidy", strict=True)

    preview = vault.worktree_complete("tidy", dry_run=True)
    assert preview.to_dict() == command("worktree", "complete", "tidy", "--dry-run", "--vault", notes)
    assert [problem.rule for problem in preview.details.problems] == ["broken-link"]
    assert "Gone" not in vault["a"].text
    assert vault.worktree_complete("tidy").details.merge == git(notes, "rev-parse", "HEAD")
    assert "Gone" in vault["a"].text
    assert not Path(made.path).exists()


def test_a_vault_in_memory_has_no_worktrees() -> None:
    with pytest.raises(vaultmd.InvalidArgumentError, match="in memory"):
        Vault.from_files({"a.md": ""}).worktree_new("tidy")
