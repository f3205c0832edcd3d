"""A change before it is made, and after."""

import json
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ._calls import call
from ._result import SHORT, Json, Result
from .results import Diagnostic, SkippedNote, Step

if TYPE_CHECKING:
    from ._session import Session

D = TypeVar("D", bound=Result, covariant=True)


class Outcome(Result, Generic[D]):
    """What a change did, or would do."""

    title: str
    """What the change is."""
    dry_run: bool
    """Whether this is only a preview."""
    changed: list[str]
    """The paths touched, sorted. A move lists both of its ends."""
    diff: str | None
    """In a dry run, the change as a unified diff."""
    notices: list[str]
    """Things to know that did not stop the change."""
    problems: list[Diagnostic]
    """The findings that the change brings, and what else it alters that could not be kept as it was."""
    skipped: list[SkippedNote]
    """The files that it may concern, but could not read or rewrite."""
    details: D
    """What else the operation has to say."""

    def __init__(self, data: Json, details: D) -> None:
        super().__init__(data)
        self.__dict__["details"] = details

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._data, self.details)


def outcome(details: type[D], answer: str) -> Outcome[D]:
    whole, part = json.loads(answer)
    return Outcome(whole, details(part))


class Plan(Generic[D]):
    """A change that has been worked out, and is false if there is nothing to do. Only `apply` writes."""

    def __init__(self, vault: "Session", details: type[D], operation: str, request: str) -> None:
        self._vault, self._operation, self._request = vault, operation, request
        self._planned, preview = call(vault._engine.plan, operation, request)
        self._preview = outcome(details, preview)

    @property
    def title(self) -> str:
        """What the change is, as `history` lists it."""
        return self._preview.title

    @property
    def changed(self) -> list[str]:
        """The paths that it touches, sorted. A move lists both of its ends."""
        return self._preview.changed

    @property
    def problems(self) -> list[Diagnostic]:
        """The findings that it brings, and what else it alters that could not be kept as it was."""
        return self._preview.problems

    @property
    def skipped(self) -> list[SkippedNote]:
        """The files that it may concern, but could not read or rewrite."""
        return self._preview.skipped

    @property
    def details(self) -> D:
        """What else the operation has to say."""
        return self._preview.details

    @property
    def steps(self) -> list[Step]:
        """The steps, in order."""
        return [Step(step) for step in json.loads(self._planned)["plan"]["steps"]]

    def diff(self) -> str:
        """The change as a unified diff, with secrets redacted."""
        return self._preview.diff or ""

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--dry-run --json`."""
        return self._preview.to_dict()

    def apply(self, *, replan: bool = False) -> Outcome[D]:
        """Writes the change, all or nothing, so that `Vault.undo` can take it back.

        If one of its files has changed since, this raises `StalePlanError`. With `replan`, the request is
        instead worked out again while other writers wait, and may then do more or less than `diff` showed.
        """
        engine, details = self._vault._engine, type(self.details)
        if replan:
            return outcome(details, call(engine.commit, self._operation, self._request))
        return outcome(details, call(engine.apply, self._planned))

    def __bool__(self) -> bool:
        return bool(self.changed)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Plan):
            return NotImplemented
        return (self._vault.root, self._planned) == (other._vault.root, other._planned)

    def __hash__(self) -> int:
        return hash(self._planned)

    def __repr__(self) -> str:
        return f"Plan({self.title!r}, changed={SHORT.repr(self.changed)})"
