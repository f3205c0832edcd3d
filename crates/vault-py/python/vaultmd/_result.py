"""The base of every result: the command's JSON, read through attributes."""

import dataclasses
import datetime
import functools
import json
import keyword
import re
import reprlib
import types
import typing
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

Json = dict[str, Any]
Decoder = Callable[[Any], Any]

# As attributes, these would hide the types that annotate the others.
TYPE_NAMES = frozenset({"bool", "dict", "float", "int", "list", "str"})
REPR_WIDTH = 240
SHORT = reprlib.Repr()
SHORT.maxstring, SHORT.maxlist, SHORT.maxdict, SHORT.maxlevel = 70, 3, 3, 2


@functools.cache
def python_name(key: str) -> str:
    """A JSON key as an attribute, argument or method: `from` becomes `from_`."""
    name = re.sub(r"\W|^(?=\d)", "_", key)
    return f"{name}_" if keyword.iskeyword(name) or name in TYPE_NAMES else name


class Result:
    """An answer, or a part of one. It is read-only, compares by value, and pickles."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # pandas makes a table of a list of dataclasses.
        dataclasses.dataclass(cls, init=False, repr=False, eq=False)

    def __init__(self, data: Json) -> None:
        """Wraps what `to_dict` gave."""
        self._data: Json
        self.__dict__["_data"] = data

    def to_dict(self) -> dict[str, Any]:
        """A copy as plain data: exactly what the command prints with `--json`."""
        copy: Json = json.loads(json.dumps(self._data))
        return copy

    def to_records(self, field: str | None = None) -> list[dict[str, Any]]:
        """One of the lists in this result, by default the first, as rows for `pandas.DataFrame` or `csv`.

        Values that are keyed by name, such as a query's fields, become columns of their own.
        """
        tables = [name for name, hint in hints(type(self)).items() if is_table(hint)]
        if not tables or field not in (None, *tables):
            raise ValueError(f"the lists of records in {type(self).__name__} are {tables}")
        return [record(row) for row in getattr(self, field or tables[0]) or ()]

    if not TYPE_CHECKING:  # A type checker would take any misspelling for an attribute.

        def __getattr__(self, name: str) -> Any:
            decode = None if name.startswith("__") else decoders(type(self)).get(name)
            if decode is None:
                raise AttributeError(f"{type(self).__name__} has no attribute {name!r}", name=name, obj=self)
            key = (
                name if name in self._data else next((k for k in self._data if python_name(k) == name), name)
            )
            return self.__dict__.setdefault(name, decode(self._data.get(key)))

        def __setattr__(self, name: str, value: object) -> None:
            raise AttributeError(f"{type(self).__name__} is read-only; `to_dict` gives a copy to change")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *hints(type(self))})

    def __eq__(self, other: object) -> bool:
        return self._data == other._data if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash(json.dumps(self._data, sort_keys=True))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._data,)

    def __repr__(self) -> str:
        shown: list[str] = []
        for name in hints(type(self)):
            if (value := getattr(self, name)) is None or name == "root":
                continue
            if sum(map(len, shown)) > REPR_WIDTH:
                shown.append("...")
                break
            shown.append(f"{name}={brief(value)}")
        return f"{type(self).__name__}({', '.join(shown)})"


def brief(value: object) -> str:
    if isinstance(value, Result):
        text = repr(value)
        return text if len(text) <= REPR_WIDTH // 2 else f"{type(value).__name__}(...)"
    if isinstance(value, list) and value and isinstance(value[0], Result):
        return f"<{len(value)} {type(value[0]).__name__}>"
    return SHORT.repr(value)


def record(row: Result) -> Json:
    """`row` as plain data, with its free-form mappings spread out. A name that is taken gets a prefix."""
    data, kinds = row.to_dict(), hints(type(row))
    mappings = [key for key in data if typing.get_origin(kinds.get(python_name(key))) is dict]
    for key, mapping in [(key, data.pop(key)) for key in mappings]:
        data.update({f"{key}.{name}" if name in data else name: value for name, value in mapping.items()})
    return data


hints: Callable[[type], Mapping[str, Any]] = functools.cache(typing.get_type_hints)


@functools.cache
def decoders(kind: type) -> Mapping[str, Decoder]:
    return {name: decoder(hint) or (lambda value: value) for name, hint in hints(kind).items()}


def choices(hint: Any) -> tuple[Any, ...]:
    return typing.get_args(hint) if typing.get_origin(hint) in (typing.Union, types.UnionType) else (hint,)


def is_result(hint: Any) -> bool:
    return typing.get_origin(hint) is None and isinstance(hint, type) and issubclass(hint, Result)


def is_table(hint: Any) -> bool:
    return any(typing.get_origin(one) is list and is_result(typing.get_args(one)[0]) for one in choices(hint))


def decoder(hint: Any) -> Decoder | None:
    """What makes a value of type `hint` from JSON; None if the JSON already is one."""
    by_type = dict(filter(None, map(container_decoder, choices(hint))))
    if not by_type:
        return None
    return lambda value: by_type[type(value)](value) if type(value) in by_type else value


def day(text: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:  # Python has no year 0.
        return None


def moment(text: str) -> datetime.datetime | None:
    """A moment in UTC, to the second."""
    try:
        return datetime.datetime.fromisoformat(text[:19]).replace(tzinfo=datetime.timezone.utc)
    except ValueError:
        return None


def container_decoder(hint: Any) -> tuple[type, Decoder] | None:
    if is_result(hint):
        return dict, hint
    if hint in (datetime.date, datetime.datetime):
        return str, day if hint is datetime.date else moment
    origin = typing.get_origin(hint)
    item = decoder(typing.get_args(hint)[-1]) if origin in (list, dict) else None
    if item is None:
        return None
    if origin is list:
        return list, lambda values: [item(value) for value in values]
    return dict, lambda values: {key: item(value) for key, value in values.items()}
