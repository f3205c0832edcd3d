"""Fails if a folder of the core uses one below it, or a system uses another. Tests may use anything."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

LAYERS = [
    "base",
    "note",
    "config",
    "vault",
    "bases",
    "graph",
    "search",
    "edit",
    "rules",
    "ops",
    "systems",
    "host",
]
# They list every operation, and so name the host's.
LISTS = {"ops/mod.rs", "ops/catalogue/mod.rs"}
SOURCE = Path(__file__).resolve().parent.parent / "crates/vault-core/src"

Module = tuple[str, ...]
NOT_CODE = re.compile(r"""//[^\n]*|r(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{\n.*?^\}", re.DOTALL | re.MULTILINE)
INLINE_MODULE = re.compile(r"(^(?:pub\S* )?mod \w+ \{\n.*?^\})", re.DOTALL | re.MULTILINE)
PATHS = re.compile(r"\buse ((?:crate|super)::[^;]*);|\b((?:crate|super)(?:::\w+)+)")


def expanded(tree: str) -> Iterator[Module]:
    """The paths of a `use` tree such as `a::{b, c::d}`."""
    prefixes: list[Module] = [()]
    path: Module = ()
    for token in re.findall(r"\w+|[{},*]", re.sub(r" as \w+", "", tree) + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + path)
        elif token in ",}":
            if path:
                yield prefixes[-1] + path
            if token == "}":
                prefixes.pop()
        path = () if token in "{}," else (*path, token)


def uses(code: str, module: Module) -> Iterator[Module]:
    """What `code` names, from the crate's root."""
    for number, part in enumerate(INLINE_MODULE.split(code)):
        here = (*module, "inline") if number % 2 else module
        for tree, inline in PATHS.findall(part):
            for path in expanded(tree or inline):
                ups = path.count("super")
                yield here[: len(here) - ups] + path[ups:] if ups else path[1:]


def fault(file: str, path: Module) -> str | None:
    """Why `file` may not name `path`."""
    own = Path(file).parts
    if path[0] == "ops" and own[0] != "ops" and path[1][0].isupper():
        return "import it from its subject, not through `ops`"
    if path[0] == "systems" and path[1:] and (SOURCE / "systems" / path[1]).is_dir():
        is_own = own[:2] == path[:2] or file == "systems/mod.rs"
        return None if is_own else "only `systems/mod.rs` names a system"
    if path[0] == "systems" or (path[0] == "host" and file in LISTS):
        return None
    return f"`{path[0]}` lies below `{own[0]}`" if LAYERS.index(path[0]) > LAYERS.index(own[0]) else None


def method_owners(sources: dict[str, str]) -> dict[str, str]:
    """The file of each method that is added to another folder's type, and whose name nothing else has."""
    owners = defaultdict(list)
    for file, code in sources.items():
        for name in re.findall(r"\bfn (\w+)", code):
            owners[name].append(file)
    added: dict[str, str] = {}
    for file, code in sources.items():
        for kind, body in re.findall(
            r"(?ms)^impl(?:<\S+>)? (Vault|Note|Draft|Document)\b[^\n]*\{(.*?)^\}", code
        ):
            home = {"Draft": "edit", "Document": "note"}.get(kind, "vault")
            names = re.findall(r"pub\S* fn (\w+)", body) if Path(file).parts[0] != home else []
            added |= {name: file for name in names if len(owners[name]) == 1}
    return added


def faults() -> Iterator[str]:
    exports = re.findall(r"pub use ([^;]*);", (SOURCE / "lib.rs").read_text("utf-8"))
    exported = {path[-1]: path for tree in exports for path in expanded(tree)}
    sources = {
        path.relative_to(SOURCE).as_posix(): TESTS.sub("", NOT_CODE.sub("", path.read_text("utf-8")))
        for path in sorted(SOURCE.glob("*/**/*.rs"))
        if "tests" not in path.relative_to(SOURCE).as_posix()
    }
    methods = method_owners(sources)
    for file, code in sources.items():
        module = Path(file.removesuffix("/mod.rs").removesuffix(".rs")).parts
        for path in uses(code, module):
            if cause := fault(file, exported.get(path[0], path[:1]) + path[1:]):
                yield f"{file} uses `{'::'.join(path)}`: {cause}"
        for name in sorted(methods.keys() & set(re.findall(r"(?:\.|Vault::|Note::)(\w+)[()]", code))):
            owner = Path(methods[name]).parts
            if owner[0] == "systems" != module[0] or fault(file, owner):
                yield f"{file} calls `{name}`, which {methods[name]} defines"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
