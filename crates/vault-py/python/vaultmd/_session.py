"""What the generated methods stand on."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from . import _native
from ._arguments import encode, locate, many
from ._calls import call
from ._plan import Outcome, Plan, outcome
from ._result import Result
from .errors import UnsafePathError

R = TypeVar("R", bound=Result)


class Session:
    """An open vault, and the folder of it that was asked for."""

    _engine: _native.Engine
    _root: Path | None
    _folder: str

    @property
    def root(self) -> Path | None:
        """The folder from which paths start; None for a vault in memory."""
        return self._root

    def _place(self, place: object) -> object:
        """A path object, or an absolute path as text, from the root. Other text already starts there."""
        if not isinstance(place, str | os.PathLike) or (isinstance(place, str) and not os.path.isabs(place)):
            return place
        path = locate(self._root, place)
        if os.path.isabs(path):
            if isinstance(place, str):  # It may be no path at all, but a heading such as `/api`.
                return place
            raise UnsafePathError(f"`{path}` is outside the vault")
        # A bare name would be looked up as a link is, and a move would keep it in its note's folder.
        is_bare = "/" not in path and path not in (".", os.fspath(place))
        return "./" * is_bare + path + "/" * os.fspath(place).endswith("/")

    def _places(self, places: object) -> list[object]:
        return [self._place(place) for place in many(places) or ()]

    def _scope(self) -> list[str]:
        """The folder that was opened, unless it is the whole vault."""
        return [self._folder] if self._folder else []

    def _read(self, answer: type[R], operation: str, request: Mapping[str, object]) -> R:
        return answer(json.loads(call(self._engine.read, operation, encode(operation, request, self._root))))

    def _plan(self, details: type[R], operation: str, request: Mapping[str, object]) -> Plan[R]:
        return Plan(self, details, operation, encode(operation, request, self._root))

    def _act(self, details: type[R], operation: str, request: Mapping[str, object]) -> Outcome[R]:
        return outcome(details, call(self._engine.act, operation, encode(operation, request, self._root)))
