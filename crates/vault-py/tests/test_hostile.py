import json
from pathlib import Path

import vaultmd
from support import REPOSITORY, write


def test_hostile_notes_are_findings_and_never_faults(tmp_path: Path) -> None:
    notes = json.loads((REPOSITORY / "fixtures/hostile.json").read_text(encoding="utf-8"))["notes"]
    files = {"README.md": "An ordinary note about [[pears]]."}
    for note in notes:
        files[f"{note['name']}.md"] = "".join(
            text.replace("<n>", str(number))
            for text, times in note["parts"]
            for number in range(-(-times // 100) if note["shrinks"] else times)
        )
    vault = vaultmd.Vault.open(write(tmp_path, files))

    found = {(diagnostic.path, diagnostic.rule) for diagnostic in vault.check().diagnostics}
    expected = {(f"{note['name']}.md", note["finds"]) for note in notes if note["finds"]}
    assert expected | {("README.md", "broken-link")} <= found
    assert vault.search("pears").results[0].path == "README.md"
