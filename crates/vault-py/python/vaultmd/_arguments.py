"""Python values as the JSON of a request."""

import datetime
import enum
import json
import os
from collections.abc import Iterable, Mapping, Set
from pathlib import Path
from typing import Any, TypeAlias

from ._note import Note
from ._result import Result
from .errors import InvalidArgumentError

StrPath: TypeAlias = str | os.PathLike[str]
Place: TypeAlias = StrPath | Note
"""A note, file or folder: its path, its name, a `[[link]]` or the note itself."""


def many(values: object) -> list[Any] | None:
    """A list, of which one item may be given alone."""
    if values is None:
        return None
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        return [values]
    return sorted(values, key=str) if isinstance(values, Set) else list(values)


def only(value: object, *keys: str) -> object:
    """Lets a result stand for an argument that takes some of its fields, as a diagnostic does for `fix`."""
    if isinstance(value, list):
        return [only(item, *keys) for item in value]
    if isinstance(value, Result):
        return {key: item for key, item in value.to_dict().items() if key in keys}
    return value


def locate(root: Path | None, place: StrPath) -> str:
    """`place` from the vault's root: as it is if it exists there, else read from the current folder.

    What lies outside is left for the core to refuse.
    """
    path = Path(place)
    if root is None or (not path.is_absolute() and ".." not in path.parts and os.path.lexists(root / path)):
        return path.as_posix()
    # The last part stays even if it is a symbolic link, which is a file of the vault in its own right.
    whole = Path(os.path.abspath(path))
    for real in (Path(os.path.realpath(whole.parent), whole.name), Path(os.path.realpath(whole))):
        if real.is_relative_to(root):
            return real.relative_to(root).as_posix()
    return path.as_posix()


def encode(operation: str, request: Mapping[str, object], root: Path | None) -> str:
    def plain(value: object) -> object:
        match value:
            case os.PathLike():
                return locate(root, value)
            case Note():
                return value.path
            case Result():
                return value.to_dict()
            case datetime.date() | datetime.time():
                return value.isoformat()
            case enum.Enum():
                return value.value
            case Mapping():
                return dict(value)
            case _ if hasattr(value, "tolist"):  # NumPy's numbers and arrays, and pandas's series.
                return value.tolist()
            case Iterable() if not isinstance(value, bytes | bytearray):
                return many(value)
        raise TypeError(
            f"a value of type {type(value).__name__} is not text, a number, a date, a list or a dict"
        )

    try:
        text = json.dumps(request, default=plain, allow_nan=False)
        json.loads(text, parse_int=refuse_if_huge)
    except (TypeError, ValueError, RecursionError) as error:
        raise InvalidArgumentError(f"{operation}: {error}") from None
    return text


def refuse_if_huge(digits: str) -> None:
    """The core would round such a number, and write the wrong one."""
    if not -(2**63) <= int(digits) < 2**64:
        raise ValueError(f"{digits} does not fit in 64 bits; give it as text")
