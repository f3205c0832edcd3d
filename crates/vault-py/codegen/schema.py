"""Reads the part of JSON Schema that schemars writes."""

import json
import textwrap
from collections.abc import Iterable
from typing import Any

Schema = dict[str, Any]

SCALARS = {"string": "str", "integer": "int", "number": "float", "boolean": "bool", "null": "None"}
WIDTH = 107


def as_schema(schema: Schema | bool) -> Schema:
    """`true` is the schema that takes anything."""
    return schema if isinstance(schema, dict) else {}


def resolve(root: Schema, reference: str) -> tuple[str, Schema]:
    """The name and schema that a `$ref` stands for."""
    if reference == "#":
        return root["title"], root
    name = reference.removeprefix("#/$defs/")
    return name, as_schema(root["$defs"][name])


def alternatives(root: Schema, schema: Schema | bool) -> list[Schema]:
    """`schema` as a union whose members have one type each. An object with fields stays a `$ref`."""
    schema = as_schema(schema)
    if "$ref" in schema:
        target = resolve(root, schema["$ref"])[1]
        if "properties" in schema or is_struct(root, target):
            return [schema]
        return alternatives(root, target)
    members = [*schema.get("oneOf", ()), *schema.get("anyOf", ())]
    if members and "properties" not in schema:
        return [one for member in members for one in alternatives(root, member)]
    if "enum" in schema:
        return [{"type": "null"} if value is None else {"const": value} for value in schema["enum"]]
    if isinstance(schema.get("type"), list):
        return [schema | {"type": kind} for kind in schema["type"]]
    return [schema]


def is_struct(root: Schema, schema: Schema) -> bool:
    """Whether every value is an object with named fields."""
    members = [as_schema(member) for member in (*schema.get("oneOf", ()), *schema.get("anyOf", ()))]
    if "$ref" in schema and "properties" not in schema:
        return is_struct(root, resolve(root, schema["$ref"])[1])
    return "properties" in schema or (bool(members) and all(is_struct(root, member) for member in members))


def fields(root: Schema, schema: Schema) -> tuple[dict[str, Schema], set[str]]:
    """The fields of an object or of any of its variants, and those that it always has."""
    found = {key: as_schema(field) for key, field in schema.get("properties", {}).items()}
    required = set(schema.get("required", ()))
    parts = [*schema.get("allOf", ()), *([resolve(root, schema["$ref"])[1]] if "$ref" in schema else [])]
    for more, always in (fields(root, part) for part in parts):
        found, required = found | more, required | always
    variants = [fields(root, as_schema(one)) for one in (*schema.get("oneOf", ()), *schema.get("anyOf", ()))]
    for more, _ in variants:
        for key, field in more.items():
            found[key] = either(found[key], field) if key in found else field
    if variants:
        required |= set.intersection(*(always for _, always in variants))
    return found, required


def either(first: Schema, second: Schema) -> Schema:
    agreed = first.get("description") == second.get("description")
    return {"anyOf": [first, second], "description": first.get("description", "") if agreed else ""}


def union(members: Iterable[Schema], others: Iterable[str]) -> str:
    """An annotation for the constants among `members` or any of the `others`."""
    constants = dict.fromkeys(repr(member["const"]) for member in members if "const" in member)
    names = dict.fromkeys([f"Literal[{', '.join(constants)}]"] * bool(constants) + list(others))
    return "Any" if "Any" in names else " | ".join(sorted(names, key=lambda name: name == "None"))


def fingerprint(root: Schema, schema: Schema) -> str:
    """The same for two types only if they, and all that they refer to, are the same."""
    texts: list[str] = []
    waiting = [schema]
    while waiting:
        own = {key: part for key, part in waiting.pop().items() if key not in ("$schema", "$defs", "title")}
        text = json.dumps(own, sort_keys=True).replace('"$ref": "#"', f'"$ref": "#/$defs/{root["title"]}"')
        if text not in texts:
            texts.append(text)
            waiting += [
                as_schema(part) for name, part in root.get("$defs", {}).items() if f'/{name}"' in text
            ]
    return "".join(texts)


def wrapped(text: str, indent: int, hanging: int = 0) -> str:
    """`text` fit for a docstring, in lines of that indentation."""
    text = " ".join(text.split()).replace("\\", "\\\\").replace('"""', r"\"\"\"")
    margin = " " * indent
    return textwrap.fill(
        text,
        WIDTH - 3,
        initial_indent=margin,
        subsequent_indent=margin + " " * hanging,
        break_on_hyphens=False,
    )


def docstring(text: str, indent: int, more: str = "") -> str:
    paragraphs = [wrapped(paragraph, indent) for paragraph in text.split("\n\n") if paragraph.strip()]
    body, margin = "\n\n".join(filter(None, [*paragraphs, more])).strip(), " " * indent
    end = f"\n{margin}" if "\n" in body else " " * body.endswith('"')
    return f'{margin}"""{body}{end}"""\n' if body else ""
