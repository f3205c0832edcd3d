import datetime
import pickle
import re
from collections.abc import Callable
from pathlib import Path

import pandas
import pytest

import vaultmd
from support import REPOSITORY, command, contents, write
from vaultmd import Vault


def test_a_move_is_previewed_applied_and_undone(tmp_path: Path) -> None:
    before = contents(write(tmp_path, {"Old.md": "", "Home.md": "[[Old]]\n"}))
    vault = Vault.open(tmp_path)
    plan = vault.move("Old.md", "New.md")
    assert plan.to_dict() == command("mv", "Old.md", "New.md", "--dry-run", "--vault", tmp_path)
    assert (plan.details.from_, plan.details.links) == ("Old.md", 1)
    assert {(step.kind, step.path, step.to) for step in plan.steps} == {
        ("edit", "Home.md", None),
        ("move", None, "New.md"),
    }
    assert repr(plan) == "Plan('move `Old.md` to `New.md`', changed=['Home.md', 'New.md', 'Old.md'])"
    assert contents(tmp_path) == before

    done = plan.apply()
    assert done.to_dict() == plan.to_dict() | {"dry_run": False, "diff": None}
    assert pickle.loads(pickle.dumps(done)).details == plan.details
    assert vault["Home"].text == "[[New]]\n"
    assert "-[[Old]]\n+[[New]]\n" in plan.diff()
    assert [change.title for change in vault.history().changes] == [plan.title]

    assert "+[[Old]]" in (vault.undo(dry_run=True).diff or "")
    assert vault.undo().details.undone == plan.title
    assert contents(tmp_path) == before
    assert vault.undo().changed == []


def test_a_plan_sees_files_written_since_the_vault_was_opened(garden: Path, vault: Vault) -> None:
    vault.check()
    write(garden, {"Late.md": "[[Pond]]"})
    assert "Late.md" in vault.move("Pond", "Lake").changed


def test_a_stale_plan_writes_nothing_unless_replanned(garden: Path, vault: Vault) -> None:
    plan = vault.append("Pond", "Newts.")
    before = contents(write(garden, {"Pond.md": "Drained.\n"}))
    with pytest.raises(vaultmd.StalePlanError, match=r"Pond\.md"):
        plan.apply()
    assert contents(garden) == before
    plan.apply(replan=True)
    assert vault["Pond"].text.split() == ["Drained.", "Newts."]


def test_a_pickled_plan_applies(garden: Path, vault: Vault) -> None:
    plan = vault.new("Shed", frontmatter={"tags": {"b", "a"}}, body="Tools.")
    copy = pickle.loads(pickle.dumps(plan))
    assert copy == plan != vault.new("Hut")
    assert copy.apply().changed == ["Shed.md"]
    assert Vault.open(garden)["Shed"].tags == ["a", "b"]


@pytest.mark.parametrize(
    ("value", "read"),
    [
        ("done", "done"),
        ("/usr//bin/", "/usr//bin/"),
        (None, None),
        ((1, 2.5, True), [1, 2.5, True]),
        (datetime.date(2031, 3, 9), "2031-03-09"),
        (pandas.Series([7]).iloc[0], 7),
    ],
)
def test_set_takes_python_values(value: object, read: object, vault: Vault) -> None:
    vault.set("Pond", "state", value).apply()
    assert vault["Pond"].properties["state"] == read
    assert not vault.set("Pond", "state", value)


def test_an_absolute_destination_is_not_a_bare_name(garden: Path, vault: Vault) -> None:
    assert vault.move("North bed", "Top.md").details.to == "Beds/Top.md"
    assert vault.move("North bed", garden / "Top.md").details.to == "Top.md"


def test_fix_takes_diagnostics(tmp_path: Path) -> None:
    vault = Vault.open(write(tmp_path, {"a.md": "[[Raodmap]]", "b.md": "[[Raodmap]]", "Roadmap.md": ""}))
    assert vault.fix(findings=vault.check("b.md").diagnostics).apply().changed == ["b.md"]


def test_a_sweep_is_planned_in_full(tmp_path: Path) -> None:
    note = "---\ntags: [tars/person]\ntars-staleness: transient\ntars-modified: 2020-01-01\n---\n"
    vault = Vault.open(write(tmp_path, {"memory/people/Old.md": note}), layout="tars-v3")
    assert "memory/people/Old.md" in vault.archive().apply().changed


def test_a_loop_may_move_notes(tmp_path: Path) -> None:
    vault = Vault.open(write(tmp_path, {"in/a.md": "", "in/b.md": "", "z.md": ""}))
    seen = []
    for note in vault:
        seen.append(note.path)
        if note.name == "a":
            vault.move("in", "out").apply()
    assert seen == ["in/a.md", "z.md"]


REFUSALS: list[tuple[type[Exception], str, Callable[[Vault], object]]] = [
    (vaultmd.VaultNotFoundError, "does not exist", lambda vault: Vault.open(f"{vault.root}/none")),
    (FileNotFoundError, "is a file", lambda vault: Vault.open(f"{vault.root}/Pond.md")),
    (vaultmd.NotFoundError, "did you mean", lambda vault: vault.show("Compots")),
    (vaultmd.AmbiguousError, "give its path", lambda _: Vault.from_files({"a/x.md": "", "b/x.md": ""})["x"]),
    (vaultmd.InvalidConfigError, "vaultmd.yaml", lambda _: Vault.from_files({"vaultmd.yaml": "nope: 1"})),
    (vaultmd.AlreadyExistsError, "Mulch", lambda vault: vault.move("Pond", "Mulch")),
    (vaultmd.UnsafePathError, "outside", lambda vault: vault.move("Pond", Path(f"{vault.root}/../x.md"))),
    (vaultmd.InvalidArgumentError, "argument `mode`", lambda vault: vault.health(mode="ful")),
    (vaultmd.InvalidArgumentError, "argument `limit`", lambda vault: vault.search("x", limit=-1)),
    (vaultmd.InvalidArgumentError, "type object", lambda vault: vault.set("Pond", "k", object())),
    (vaultmd.InvalidArgumentError, "float", lambda vault: vault.set("Pond", "k", float("nan"))),
    (vaultmd.InvalidArgumentError, "64 bits", lambda vault: vault.set("Pond", "k", [10**30])),
    (vaultmd.UnsafePathError, "outside", lambda vault: vault.check(vault.root.parent)),
    (vaultmd.InvalidArgumentError, "cannot be read", lambda vault: vault.search("\udc80")),
    (vaultmd.InvalidArgumentError, "on disk", lambda vault: vault.set_file("a.md", "")),
    (vaultmd.InvalidArgumentError, "in memory", lambda _: Vault.from_files({}).new("a").apply()),
]


@pytest.mark.parametrize(("kind", "cause", "attempt"), REFUSALS)
def test_a_refusal_names_its_cause(
    kind: type[Exception], cause: str, attempt: Callable[[Vault], object], vault: Vault
) -> None:
    with pytest.raises(kind, match=cause) as raised:
        attempt(vault)
    copy = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(copy, vaultmd.VaultError)
    assert (copy.code, str(copy)) == (type(copy).code, str(raised.value))


def test_every_error_code_has_a_class() -> None:
    source = (REPOSITORY / "crates/vault-core/src/base/error.rs").read_text(encoding="utf-8")
    codes = {f"{kind}Error": code for kind, code in re.findall(r'Self::(\w+) => "([a-z-]+)"', source)}
    names = [name for name in vaultmd.__all__ if name.endswith("Error") and name != "VaultError"]
    assert {name: getattr(vaultmd, name).code for name in names} == codes | {"InternalError": "internal"}
