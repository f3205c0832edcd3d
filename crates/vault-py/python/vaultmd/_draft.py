"""A change of the caller's own."""

import json
from typing import Any

from ._arguments import StrPath, locate
from ._note import Note
from ._plan import Plan
from ._result import Result
from ._session import Session
from .errors import InvalidArgumentError
from .results import NoDetails, TextRange


class Draft:
    """A change in the making, from `Vault.draft`. It only records the steps, and `plan` checks them all."""

    def __init__(self, vault: Session) -> None:
        self._vault = vault
        self._texts: dict[str, str] = {}
        self._steps: list[dict[str, list[Any]]] = []

    def replace(self, note: Note, part: TextRange | tuple[int, int], text: str) -> None:
        """Puts `text` in place of a part of `note`, with the note's own line breaks.

        Args:
            note: As it was fetched. Its ranges hold whatever else this draft changes in it.
            part: A range of the note's, or a start and an end in `note.text`, as `re.Match.span` gives.
                An empty one inserts.
            text: What to put there.
        """
        if not isinstance(note, Note):
            raise TypeError(f"a range belongs to a Note, not to {type(note).__name__}; use `vault.note`")
        if self._texts.setdefault(note.path, note.text) != note.text:
            raise InvalidArgumentError(f"this draft already edits another version of `{note.path}`")
        edit = [*in_bytes(note, part), text]
        last = self._steps[-1].get("replace") if self._steps else None
        if last and last[0] == note.path:
            last[1].append(edit)
        else:
            self._steps.append({"replace": [note.path, [edit]]})

    def create_file(self, path: StrPath, text: str) -> None:
        """Makes a file, and any folders above it. None is ever overwritten."""
        name = path if isinstance(path, str) else locate(self._vault.root, path)
        self._steps.append({"create_file": [name, text]})

    def add(self, plan: Plan[Result]) -> None:
        """Adds what an operation does, as in `add(vault.move(a, b))`. It is worked out again at this step."""
        self._steps.append({"add": [plan._operation, json.loads(plan._request)]})

    def plan(self, title: str) -> Plan[NoDetails]:
        """The steps as one plan, under the title that `history` will list. Nothing is written.

        Raises:
            StalePlanError: A note has changed since it was fetched.
            RefusedError: An edit would bring in a secret, or spoil the frontmatter.
            InvalidArgumentError: Two edits overlap.
        """
        request = {"title": title, "texts": self._texts, "steps": self._steps}
        return self._vault._plan(NoDetails, "draft", request)


def in_bytes(note: Note, part: TextRange | tuple[int, int]) -> tuple[int, int]:
    if isinstance(part, TextRange):
        return part.start, part.end
    if not isinstance(part, tuple):
        raise TypeError(
            f"a part is a range, such as `link.range`, or (start, end); not {type(part).__name__}"
        )
    start, end = part
    if not 0 <= start <= end <= len(note.text):
        raise InvalidArgumentError(f"{part} is not a part of the text of `{note.path}`")
    if note.text.isascii():
        return start, end
    before = len(note.text[:start].encode())
    return before, before + len(note.text[start:end].encode())
