import datetime
import pickle
import re

import pytest

import vaultmd
from support import contents, write

TEXT = (
    "---\nstatus: done\ndue: 3 March 2031\ncreated: 2031-01-02T10:00:00+02:00\nold: 0000-01-01\n---\n"
    "# Beds 🌱\n- [ ] dig é [[b#Top]]\n- [x] sow\n\n```sh\nls\n```\n"
)


@pytest.fixture
def small(tmp_path):
    return vaultmd.Vault.open(write(tmp_path, {"a.md": TEXT, "b.md": "# Top\n"}))


def test_a_note_has_its_parts(small):
    note = small["a"]
    assert [(note.slice(link.range), link.resolved, link.status) for link in note.links] == [
        ("[[b#Top]]", "b.md", "ok")
    ]
    assert [(heading.level, heading.text, heading.line) for heading in note.headings] == [(1, "Beds 🌱", 7)]
    assert note.slice(note.sections[0].content_range).startswith("- [ ] dig")
    assert [(task.text, task.checked) for task in note.tasks] == [("dig é [[b#Top]]", False), ("sow", True)]
    assert [(block.kind, block.language) for block in note.blocks if block.parent is None][1:] == [
        ("list", None),
        ("code", "sh"),
    ]
    assert small["b"].backlinks == ["a.md"]


def test_properties_and_dates_are_typed(small):
    note = small["a"]
    assert note.property("DUE").date == datetime.date(2031, 3, 3)
    assert note.created == datetime.datetime(2031, 1, 2, 8, tzinfo=datetime.timezone.utc)
    assert note.created == note.property("created").moment
    assert (note.property("status").date, note.property("old").date, note.property("absent")) == (None,) * 3
    assert [found.key for found in note.typed_properties] == ["status", "due", "created", "old"]


def test_parts_fit_the_text_as_it_was_fetched(small):
    note = small["a"]
    small.set("a", "longer", "x" * 50).apply()
    assert note.slice(note.links[0].range) == "[[b#Top]]"
    copy = pickle.loads(pickle.dumps(note))
    assert (copy.links, copy.tasks) == (note.links, note.tasks)
    with pytest.raises(vaultmd.InvalidArgumentError, match="has no vault"):
        _ = copy.backlinks


def test_a_draft_is_one_change_that_can_be_undone(small):
    before, note, draft = contents(small.root), small["a"], small.draft()
    draft.add(small.set(note, "status", "started"))
    draft.replace(note, note.tasks[0].mark_range, "x")
    draft.add(small.move("b", "c"))
    draft.replace(note, re.search("sow", note.text).span(), "reap")
    draft.create_file("new/d.md", "[[a]]\n")
    assert draft.plan("Mine").apply().changed == ["a.md", "b.md", "c.md", "new/d.md"]
    wanted = (
        TEXT.replace("done", "started").replace("[ ]", "[x]").replace("[[b", "[[c").replace("sow", "reap")
    )
    assert small["a"].text == wanted
    assert small.history().changes[0].title == "Mine"
    small.undo()
    assert contents(small.root) == before


def test_a_draft_of_an_outdated_note_is_refused(small):
    note, draft = small["a"], small.draft()
    draft.replace(note, note.tasks[0].mark_range, "x")
    write(small.root, {"a.md": "Rewritten by hand\n" + TEXT})
    with pytest.raises(vaultmd.StalePlanError):
        draft.plan("Mine")
    with pytest.raises(vaultmd.InvalidArgumentError):
        draft.replace(note, (5, 5000), "x")
    with pytest.raises(TypeError, match=r"link\.range"):
        draft.replace(note, note.tasks[0], "x")
