"""A class for every object in an answer. The variants of an enum share one, with the fields of them all."""

import re

from vaultmd._result import python_name

from .schema import (
    SCALARS,
    Schema,
    alternatives,
    as_schema,
    docstring,
    fields,
    fingerprint,
    is_struct,
    resolve,
    union,
)

HEADER = '''"""The classes of every operation's results."""

from __future__ import annotations

import datetime
from typing import Any, Literal

from . import _result
'''
DATES = {"date": "datetime.date", "date-time": "datetime.datetime"}


def pascal(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in re.split(r"[\W_]+", name))


class Results:
    """The classes that have been asked for so far."""

    def __init__(self) -> None:
        self.names: dict[tuple[str, str], str] = {}
        self.sources: dict[str, str] = {}

    def add(self, root: Schema) -> str:
        """The name of the class of a whole answer."""
        return self.define(root, root["title"], root)

    def module(self) -> str:
        return "\n\n".join([HEADER, *(self.sources[name] for name in sorted(self.sources))])

    def define(self, root: Schema, title: str, schema: Schema) -> str:
        identity = (pascal(title), fingerprint(root, schema))
        if identity in self.names:
            return self.names[identity]
        name = identity[0]
        while name in self.sources or name in ("Any", "Literal"):
            name = pascal(root["title"]) + name
        self.names[identity], self.sources[name] = name, ""
        source = f"class {name}(_result.Result):\n{docstring(schema.get('description') or title, 4)}\n"
        found, required = fields(root, schema)
        for key, field in found.items():
            optional = field if key in required or not field else {"anyOf": [field, {"type": "null"}]}
            source += f"    {python_name(key)}: {self.annotation(root, name + pascal(key), optional)}\n"
            source += docstring(field.get("description", ""), 4)
        self.sources[name] = source
        return name

    def annotation(self, root: Schema, title: str, schema: Schema | bool) -> str:
        """`title` names a class for an object that has no name of its own."""
        members = alternatives(root, schema)
        structs = [member for member in members if is_struct(root, member)]
        names = [self.plain(root, title, one) for one in members if "const" not in one and one not in structs]
        references = {struct.get("$ref") if "properties" not in struct else None for struct in structs}
        if len(references) == 1 and (reference := references.pop()):
            names.insert(0, self.define(root, *resolve(root, reference)))
        elif structs:
            names.insert(0, self.define(root, title, {"anyOf": structs}))
        return union(members, names)

    def plain(self, root: Schema, title: str, schema: Schema) -> str:
        match schema.get("type"):
            case "array":
                items = (
                    {"anyOf": schema["prefixItems"]} if "prefixItems" in schema else schema.get("items", {})
                )
                return f"list[{self.annotation(root, title, items)}]"
            case "object":
                values = as_schema(schema.get("additionalProperties", {}))
                return f"dict[str, {self.annotation(root, title, values)}]"
            case "string" if schema.get("format") in DATES:
                return DATES[schema["format"]]
            case kind:
                return SCALARS.get(str(kind), "Any")
