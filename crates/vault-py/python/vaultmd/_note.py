"""A note's content."""

import datetime
import json
from functools import cached_property
from typing import Any

from ._calls import call
from ._native import Engine
from ._result import Result, moment
from .errors import InvalidArgumentError
from .results import NoteBlock, NoteHeading, NoteLink, NoteProperty, NoteSection, NoteTask, TextRange

# These need nothing but the text, so a note that has been pickled can still work them out.
IN_TEXT = frozenset({"headings", "sections", "blocks", "tasks"})


class Note(Result):
    """A note as it was when it was fetched. One that cannot be read looks empty, and `check` says why.

    Its links, headings and other parts are worked out when first asked for, and always fit `text`.
    """

    path: str
    """From the vault's root, with `/`."""
    name: str
    """The name that links use: the file's name without `.md`."""
    title: str
    """The title property, or else the name."""
    description: str | None
    """The description or summary property."""
    tags: list[str]
    """Those of the `tags` property and then of the body, without `#`."""
    aliases: list[str]
    """The values of the `aliases` property."""
    properties: dict[str, Any]
    """The frontmatter, in the order written."""
    text: str
    """The whole text. Secrets are not redacted."""
    body: str
    """The text after the frontmatter."""

    @cached_property
    def links(self) -> list[NoteLink]:
        """The links to files of the vault, in the order written, those in properties too."""
        return [NoteLink(link) for link in self._part("links")]

    @cached_property
    def backlinks(self) -> list[str]:
        """The paths of the other notes and canvases that link here."""
        return list(self._part("backlinks"))

    @cached_property
    def headings(self) -> list[NoteHeading]:
        """The headings, in order."""
        return [NoteHeading(heading) for heading in self._part("headings")]

    @cached_property
    def sections(self) -> list[NoteSection]:
        """Each heading with what stands under it."""
        return [NoteSection(section) for section in self._part("sections")]

    @cached_property
    def blocks(self) -> list[NoteBlock]:
        """Paragraphs, lists, tables and the rest, in order, each before the blocks within it."""
        return [NoteBlock(block) for block in self._part("blocks")]

    @cached_property
    def tasks(self) -> list[NoteTask]:
        """The list items that have a checkbox."""
        return [NoteTask(task) for task in self._part("tasks")]

    @cached_property
    def typed_properties(self) -> list[NoteProperty]:
        """Every property, with its value as each type that it can be read as."""
        return [NoteProperty(found) for found in self._part("typed_properties")]

    def property(self, key: str) -> NoteProperty | None:
        """The property called `key`, in any letter case."""
        found = self._part(f"property:{key}")
        return None if found is None else NoteProperty(found)

    @cached_property
    def created(self) -> datetime.datetime | None:
        """When it was made, in UTC: by its property, else by git, else by the file's time."""
        return moment(self._part("created") or "")

    @cached_property
    def modified(self) -> datetime.datetime | None:
        """When it last changed, from the same sources."""
        return moment(self._part("modified") or "")

    def slice(self, part: TextRange) -> str:
        """The text that a range covers. A range counts bytes, so it cannot index `text` itself."""
        return self._bytes[part.start : part.end].decode()

    @cached_property
    def _bytes(self) -> bytes:
        return self.text.encode()

    def _part(self, part: str) -> Any:
        known = self.__dict__.setdefault("_parts", {})
        if part not in known:
            engine = self.__dict__.get("_engine")
            if engine is None and part not in IN_TEXT:
                raise InvalidArgumentError(
                    f"this copy of `{self.path}` has no vault; read `{part}` before copying it"
                )
            engine = engine or call(Engine.from_files, [], None, None, None)
            known[part] = json.loads(call(engine.note_part, self.path, self.text, part))
        return known[part]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._data,), {"_parts": self.__dict__.get("_parts", {})}

    def __repr__(self) -> str:
        return f"Note({self.path!r})"


def fetch(engine: Engine, name: str) -> Note:
    note = Note(json.loads(call(engine.note, name)))
    note.__dict__["_engine"] = engine
    return note
