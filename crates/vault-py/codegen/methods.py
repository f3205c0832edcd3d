"""A method for every operation."""

import itertools
from dataclasses import dataclass

from vaultmd._result import python_name

from .results import Results
from .schema import SCALARS, Schema, alternatives, as_schema, docstring, fields, is_struct, union, wrapped

HEADER = '''"""A method for every operation."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from . import results
from ._arguments import Place, many, only
from ._plan import Outcome, Plan
from ._result import Result
from ._session import Session


class Operations(Session):
    """The operations of `Vault`."""
'''

# To a schema these are all strings. Under any other name a path object works too, but is not in the type.
PLACES = frozenset(
    {
        "also",
        "around",
        "file",
        "folder",
        "folders",
        "from",
        "into",
        "item",
        "items",
        "linked_from",
        "links_to",
    }
    | {"map", "note", "notes", "path", "paths", "to"}
)
# As an operation's first argument, these say what it is about, and so need no keyword.
SUBJECTS = PLACES | {"format", "name", "task"}


@dataclass
class Argument:
    root: Schema
    key: str
    schema: Schema
    required: bool
    group: str | None = None
    """The object of the request that holds it, such as `filter`."""

    @property
    def name(self) -> str:
        return python_name(self.key)

    @property
    def members(self) -> list[Schema]:
        return alternatives(self.root, self.schema)

    @property
    def is_list(self) -> bool:
        return any(member.get("type") == "array" for member in self.members)

    @property
    def is_place(self) -> bool:
        return self.key in PLACES and "Place" in self.annotation(self.schema)

    def annotation(self, schema: Schema | bool) -> str:
        members = alternatives(self.root, schema)
        names = (name for one in members if "const" not in one for name in self.spellings(one))
        return union(members, names)

    def spellings(self, schema: Schema) -> list[str]:
        if is_struct(self.root, schema):
            return ["Mapping[str, Any]", "Result"]
        match schema.get("type"):
            case "array":
                item = self.annotation(schema.get("items", {}))
                return [item, f"Iterable[{item}]"]
            case "object":
                return [f"Mapping[str, {self.annotation(as_schema(schema.get('additionalProperties', {})))}]"]
            case "string" if self.key in PLACES:
                return ["Place"]
            case kind:
                return [SCALARS.get(str(kind), "Any")]

    @property
    def default(self) -> object:
        """None also stands for a default that cannot be written in a signature."""
        default = self.schema.get("default")
        if self.key == "apply" and default is False:
            return True  # Planning is already the dry run; an empty plan would make `apply()` do nothing.
        return () if default == [] else None if isinstance(default, dict | list) else default

    @property
    def takes_none(self) -> bool:
        return self.annotation(self.schema).endswith(("None", "Any"))

    def parameter(self) -> str:
        typed = f"{self.name}: {self.annotation(self.schema)}"
        if self.required:
            return typed
        return f"{typed}{' | None' * (self.default is None and not self.takes_none)} = {self.default!r}"

    def value(self, scoped: bool) -> str:
        """The expression that goes into the request. `scoped` defaults it to the folder that was opened."""
        if self.is_place and not self.is_list:
            return f"self._place({self.name})" + " or self._folder or None" * scoped
        if self.is_place and not self.takes_none:
            return f"self._places({self.name})" + " or self._scope()" * scoped
        value = f"many({self.name})" if self.is_list else self.name
        items = [item for one in self.members for item in alternatives(self.root, one.get("items", one))]
        keys = [key for item in items if is_struct(self.root, item) for key in fields(self.root, item)[0]]
        return f"only({value}, {', '.join(map(repr, dict.fromkeys(keys)))})" if keys else value

    def entry(self, scoped: bool) -> str:
        entry = f"{self.key!r}: {self.value(scoped)}"
        if self.required or self.default is not None or self.takes_none:
            return entry
        return f"**({{}} if {self.name} is None else {{{entry}}})"


def arguments_of(request: Schema) -> list[Argument]:
    """A request's fields, with those of an optional object, such as `filter`, in its place."""
    found, required = fields(request, request)

    def is_blank(key: str) -> bool:
        return found[key].get("default") == "" or found[key].keys() <= {"description", "default"}

    # A request that derives its defaults gives blank ones to the leading fields that it cannot do without.
    required |= set(itertools.takewhile(is_blank, found))
    arguments: list[Argument] = []
    for key, schema in found.items():
        inner, needed = fields(request, schema) if "$ref" in schema else ({}, set())
        taken = {*found, *(argument.key for argument in arguments)}
        if inner and not needed and taken.isdisjoint(inner):
            arguments += [Argument(request, name, field, False, key) for name, field in inner.items()]
        else:
            arguments.append(Argument(request, key, schema, key in required))
    return arguments


def method(operation: Schema, results: Results) -> str:
    request, answer = operation["request"], f"results.{results.add(operation['answer'])}"
    arguments = arguments_of(request)
    subject = [first for first in arguments[:1] if first.key in SUBJECTS and not first.group]
    positional = [argument for argument in arguments if argument.required] or subject
    keywords = [argument.parameter() for argument in arguments if argument not in positional]
    parameters = [
        "self",
        *(argument.parameter() for argument in positional),
        *["*"] * bool(keywords),
        *keywords,
    ]

    def entry(argument: Argument) -> str:
        is_subject = argument in subject and argument.key in ("paths", "folder")
        return argument.entry(
            not argument.required and (is_subject or (argument.group, argument.key) == ("filter", "folders"))
        )

    entries = []
    for group, members in itertools.groupby(arguments, lambda argument: argument.group):
        inner = ", ".join(map(entry, members))
        entries.append(f"{group!r}: {{{inner}}}" if group else inner)

    notes = [
        wrapped(f"{one.name}: {one.schema['description']}", 12, 4)
        for one in arguments
        if one.schema.get("description")
    ]
    about = (
        request.get("description", "")
        + "\n\nNothing is written until the plan is applied." * operation["changes"]
    )
    returns, how = (f"Plan[{answer}]", "_plan") if operation["changes"] else (answer, "_read")
    if operation.get("acts"):
        returns, how = f"Outcome[{answer}]", "_act"
    return (
        f"    def {python_name(operation['name'])}({', '.join(parameters)}) -> {returns}:\n"
        + docstring(about, 8, "\n".join(["        Args:", *notes]) if notes else "")
        + f"        return self.{how}({answer}, {operation['name']!r}, {{{', '.join(entries)}}})\n"
    )


def operations_module(operations: list[Schema], results: Results) -> str:
    return "\n".join([HEADER, *(method(operation, results) for operation in operations)])
