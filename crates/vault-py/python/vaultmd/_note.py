"""A note's content."""

from typing import Any

from ._result import Result


class Note(Result):
    """A note as it was when it was fetched. One that cannot be read looks empty, and `check` says why."""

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

    def __repr__(self) -> str:
        return f"Note({self.path!r})"
