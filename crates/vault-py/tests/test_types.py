import dataclasses
import inspect
import json
import sys
import typing
from pathlib import Path
from typing import Any

import pytest

import vaultmd
from codegen.methods import operations_module
from codegen.results import Results
from support import REPOSITORY, run
from vaultmd import Result, Vault, _native, _result
from vaultmd._operations import Operations

OPERATIONS = [_result.python_name(entry["name"]) for entry in json.loads(_native.catalogue())["operations"]]


def conforms(value: object, hint: Any) -> bool:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if len(choices := _result.choices(hint)) > 1:
        return any(conforms(value, choice) for choice in choices)
    if hint is Any or origin is typing.Literal:
        return hint is Any or value in arguments
    if isinstance(value, Result):
        hints = _result.hints(type(value))
        known = {_result.python_name(key) for key in value.to_dict()} <= hints.keys()
        return type(value) is hint and known and all(conforms(getattr(value, k), hints[k]) for k in hints)
    if origin in (list, dict) and isinstance(value, origin):
        return all(conforms(item, arguments[-1]) for item in (value.values() if origin is dict else value))
    return type(value) is hint


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_operation_takes_its_defaults_and_answers_as_typed(name: str, vault: Vault) -> None:
    assert getattr(Vault, name) is getattr(Operations, name), "a method of Vault hides this operation"
    method = getattr(vault, name)
    required = [one for one in inspect.signature(method).parameters.values() if one.default is one.empty]
    try:
        answer = method(*("Compost" for _ in required))
    except vaultmd.VaultError as error:
        refusal = str(error)
    else:
        answer = answer.details if isinstance(answer, vaultmd.Plan | vaultmd.Outcome) else answer
        assert conforms(answer, type(answer))
        return
    # The operation may refuse this vault or that text, but never the shape of a default.
    blamed = refusal.partition(", argument `")[2].partition("`")[0].partition("[")[0]
    assert _result.python_name(blamed) in ["", *(one.name for one in required)]
    assert not refusal.startswith(f"{name}: missing")


def test_a_type_checker_sees_the_types(tmp_path: Path) -> None:
    (tmp_path / "use.py").write_text(
        "import vaultmd\n"
        "vault = vaultmd.Vault.open('notes')\n"
        "count: int = vault.move('a', 'b').apply().details.links + vault.check().diagnostics[0].line\n"
        "vault.check().diagnostic\n"
        "vault.health(mode='ful')\n"
        "vaultmd.Vualt\n"
    )
    cache = REPOSITORY / "target/mypy-cache-user"
    report = run(
        sys.executable, "-m", "mypy", "--config-file=", "--cache-dir", cache, tmp_path / "use.py"
    ).stdout
    assert [line.split(":")[1] for line in report.splitlines() if ": error:" in line] == ["4", "5", "6"]


def test_shapes_that_a_later_operation_may_have(monkeypatch: pytest.MonkeyPatch) -> None:
    def variant(kind: str, key: str) -> dict[str, Any]:
        properties = {"kind": {"type": "string", "const": kind}, key: {"type": "integer"}}
        return {"type": "object", "properties": properties, "required": ["kind", key]}

    answer = {
        "title": "Tree",
        "properties": {
            "children": {"type": "array", "items": {"$ref": "#"}},
            "by-name": {"type": "object", "additionalProperties": {"$ref": "#/$defs/Leaf"}},
            "list": True,
        },
        "required": ["children", "by-name"],
        "$defs": {"Leaf": {"oneOf": [variant("a", "from"), variant("b", "size")]}},
    }
    request = {"title": "Grow", "properties": {"with": {"type": "object", "default": {"a": 1}}}}
    results = Results()
    methods = operations_module(
        [{"name": "grow", "changes": False, "request": request, "answer": answer}], results
    )
    assert "def grow(self, *, with_: Mapping[str, Any] | None = None) -> results.Tree:" in methods
    assert results.add({"title": "Tree", "properties": {}}) == "TreeTree"

    module = type(sys)("vaultmd.later")
    module.__package__ = "vaultmd"
    monkeypatch.setitem(sys.modules, module.__name__, module)
    exec(results.module(), vars(module))
    tree = module.Tree(
        {"children": [{"children": [], "by-name": {"x": {"kind": "a", "from": 1}}}], "by-name": {}}
    )
    assert conforms(tree, module.Tree)
    assert dataclasses.asdict(tree.children[0].by_name["x"]) == {"kind": "a", "from_": 1, "size": None}
