import datetime
import pickle
from collections.abc import Callable
from pathlib import Path

import networkx
import pandas
import pytest

import vaultmd
from support import command, contents, write
from vaultmd import Result, Vault, results

QUESTIONS: dict[str, Callable[[Vault], Result]] = {
    "check": lambda vault: vault.check(),
    "check Plants --min-severity warning": lambda vault: vault.check("Plants", min_severity="warning"),
    "check Beds Home.md": lambda vault: vault.check(path for path in ("Beds", Path("Home.md"))),
    "health --mode full": lambda vault: vault.health(mode="full"),
    "links --broken": lambda vault: vault.links(broken=True),
    "show Compost": lambda vault: vault.show("Compost"),
    "graph export": lambda vault: vault.graph_export(),
    "search soil": lambda vault: vault.search("soil"),
    "suggest Compost --limit 5": lambda vault: vault.suggest("Compost", limit=5),
    "query --where status --fields status": lambda vault: vault.query(conditions="status", fields=["status"]),
    "history": lambda vault: vault.history(),
}


@pytest.mark.parametrize("line", QUESTIONS)
def test_an_answer_is_the_commands(line: str, garden: Path, vault: Vault) -> None:
    before, answer = contents(garden), QUESTIONS[line](vault)
    assert answer.to_dict() == command(*line.split(), "--vault", garden)
    assert pickle.loads(pickle.dumps(answer)) == answer
    assert len(repr(answer)) < 500
    assert contents(garden) == before


@pytest.mark.parametrize("marker", ["outer/.obsidian/app.json", "outer/notes/vaultmd.yaml", "other.txt"])
@pytest.mark.parametrize(
    ("here", "folder"),
    [(".", "outer/notes"), ("outer", "notes/"), ("outer/notes", "."), ("outer/notes/in", "..")],
)
def test_a_folder_is_opened_as_the_command_opens_it(
    marker: str, here: str, folder: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    files = {"outer/Out.md": "[[Nowhere]]", "outer/notes/in/A.md": "[[Out]] [[Gone]]", marker: "{}"}
    monkeypatch.chdir(write(tmp_path, files) / here)
    vault = Vault.open(folder)
    assert vault.check().to_dict() == command("check", folder)
    assert vault.health().to_dict() == command("health", folder)
    assert [note.name for note in vault] == ["A"]


def test_a_folder_in_a_larger_vault_narrows_the_defaults(garden: Path) -> None:
    plants = pickle.loads(pickle.dumps(Vault.open(garden / "Plants")))
    assert plants.root == garden
    assert {Path(row.path).parent.name for row in plants.query().results} == {"Plants"}
    assert plants.check(".") == Vault.open(garden).check()
    assert Vault.open(garden / "Plants", discover=False).root == garden / "Plants"


def test_results_have_attributes() -> None:
    report = Vault.from_files({"a.md": "See [[Raodmap]].", Path("Roadmap.md"): b"[[a]]"}).check(
        select="broken-link"
    )
    [finding] = report.diagnostics
    assert isinstance(finding, results.Diagnostic)
    assert (finding.rule, finding.line, finding.column) == ("broken-link", 1, 5)
    assert isinstance(finding.fix, results.Fix)
    assert repr(report) == (
        "CheckReport(layout='plain', diagnostics=<1 Diagnostic>, "
        "summary=Summary(notes=2, errors=1, warnings=0, infos=0, baselined=0))"
    )
    report.to_dict()["diagnostics"].clear()
    assert report.to_dict()["diagnostics"]
    assert {finding, results.Diagnostic(finding.to_dict())} == {finding}
    assert "severity" in dir(finding)
    with pytest.raises(AttributeError, match="no attribute 'lien'"):
        _ = finding.lien
    with pytest.raises(AttributeError, match="read-only"):
        finding.line = 2


def test_notes() -> None:
    text = "---\naliases: [First]\nrank: 3\n---\nA #tag\n"
    vault = Vault.from_files({"b/One.md": text, "a.md": "", "picture.png": b"\x89"})
    assert [note.path for note in vault] == ["a.md", "b/One.md"]
    note = vault["First"]
    assert (note.text, note.body, note.tags, note.properties["rank"]) == (text, "A #tag\n", ["tag"], 3)
    assert (len(vault), note in vault, "Two" in vault) == (2, True, False)
    assert vault.show(note).path == "b/One.md"


def test_a_vault_in_memory_is_updated_a_file_at_a_time() -> None:
    vault = Vault.from_files({"a.md": "[[b]]"}, now=datetime.date(2030, 1, 2))
    vault.set_file("b.md", "")
    copy = pickle.loads(pickle.dumps(vault))
    vault.remove_file("b.md")
    assert (vault.check().summary.errors, copy.check().summary.errors) == (1, 0)
    assert copy.health().date == "2030-01-02"


def test_refresh_catches_up_with_the_disk(garden: Path, vault: Vault) -> None:
    write(garden, {"Late.md": ""})
    assert "Late" not in vault
    vault.refresh()
    assert "Late" in vault


def test_path_objects(garden: Path, vault: Vault, monkeypatch: pytest.MonkeyPatch) -> None:
    write(garden, {"Beds/Pond.md": ""})
    (garden.parent / "link").symlink_to(garden)
    monkeypatch.chdir(garden.parent)
    vault.refresh()
    for place in (Path("Pond.md"), Path("garden/Pond.md"), Path("link/Pond.md"), garden / "Pond.md"):
        assert vault.show(place).path == vault[place].path == "Pond.md"
    assert vault.show(str(garden / "Beds/Pond.md")).path == "Beds/Pond.md"
    assert vault.check(garden / "Plants") == vault.check("Plants")
    assert vault.check(garden) == vault.check()


def test_pandas_takes_results(vault: Vault) -> None:
    report = vault.check()
    for frame in (pandas.DataFrame(report.diagnostics), pandas.DataFrame(report.to_records())):
        assert list(frame["rule"]) == [finding.rule for finding in report.diagnostics] != []
    rows = pandas.DataFrame(vault.query(fields=["status", "title"], folders="Plants").to_records())
    assert list(rows.columns) == ["path", "title", "status", "values.title"]
    assert list(pandas.DataFrame(vault.graph_export().to_records("edges")).columns) == ["source", "target"]
    assert "growing" in set(pandas.DataFrame(vault.to_records())["status"])
    with pytest.raises(ValueError, match="diagnostics"):
        report.to_records("summary")


def test_networkx_takes_the_graph() -> None:
    graph = Vault.from_files({"a.md": "[[b]]", "b.md": "[[c]]", "c.md": "", "d.md": ""}).to_networkx()
    assert networkx.shortest_path(graph, "a.md", "c.md") == ["a.md", "b.md", "c.md"]
    assert dict(graph.nodes(data="bridge")) == {"a.md": False, "b.md": True, "c.md": False, "d.md": False}


def test_a_baseline_is_the_commands(garden: Path, vault: Vault, tmp_path: Path) -> None:
    file = tmp_path / "baseline.json"
    file.write_bytes(vaultmd.Baseline.of(vault.check()).content)
    write(garden, {"Home.md": (garden / "Home.md").read_text() + "[[Newly broken]]"})
    vault.refresh()
    report = vaultmd.Baseline(file.read_bytes()).subtract_from(vault.check())
    assert [finding.subject for finding in report.diagnostics] == ["Newly broken"]
    assert report.to_dict() == command("check", garden, "--baseline", file)


def test_a_base_is_a_table(vault: vaultmd.Vault) -> None:
    text = "filters: file.hasLink(this)\nviews: [{order: [file.name]}]"
    table = vault.base("-", text=text, this="Pond")
    linking = vault.query(expr='file.hasLink("Pond")').results
    assert [row.path for row in table.rows] == [row.path for row in linking]
    assert [row.values for row in table.rows] == [{"file.name": "Home"}, {"file.name": "Watering"}]
