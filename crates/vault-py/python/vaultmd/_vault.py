"""A folder of notes."""

import datetime
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._arguments import Place, StrPath, locate
from ._calls import call
from ._draft import Draft
from ._model import Embed, Model, named
from ._native import Engine
from ._note import Note, fetch
from ._operations import Operations
from .errors import AmbiguousError, InvalidArgumentError, InvalidConfigError, NotFoundError

if TYPE_CHECKING:
    import networkx

Moment = str | datetime.date
Options = tuple[str | None, str | None, str | Embed | None]


class Vault(Operations):
    """A folder of notes. Make one with `Vault.open` or `Vault.from_files`.

    Files are read when first needed, and kept until `refresh` or a change. Threads may share a vault.
    """

    _options: Options
    _files: dict[str, bytes]

    def __init__(self, *_: object) -> None:
        raise TypeError("use Vault.open(folder) or Vault.from_files(files)")

    @classmethod
    def open(
        cls,
        folder: StrPath = ".",
        *,
        layout: str | None = None,
        now: Moment | None = None,
        discover: bool = True,
        model: Model | None = None,
    ) -> "Vault":
        """Opens the vault that holds `folder`. Nothing is written.

        Args:
            folder: If it lies inside a larger vault, links resolve in that one and paths start at its root.
            layout: The layout to use, instead of the one configured or detected.
            now: The present, in place of the clock.
            discover: If false, `folder` is the root whatever lies above it, as with `--vault`.
            model: To rank by meaning too: the name of a model from `vaultmd model get`, a model's folder,
                or a function from a list of texts to a vector for each.
        """
        given, options = os.fspath(folder), (layout, iso(now), named(model))
        vault = cls._around(call(Engine.open, given, discover, *options), options)
        if vault._root and not vault._root.samefile(given):
            real = Path(given).resolve()
            depth = next(n for n, above in enumerate(real.parents, 1) if vault._root.samefile(above))
            vault._folder = "/".join(real.parts[-depth:])
        return vault

    @classmethod
    def from_files(
        cls,
        files: Mapping[Any, str | bytes],
        *,
        layout: str | None = None,
        now: Moment | None = None,
        model: Model | None = None,
    ) -> "Vault":
        """A vault of the given paths and contents, which never touches a disk, so applies no plan."""
        present = now or os.environ.get("VAULTMD_NOW") or datetime.datetime.now().astimezone()
        contents, options = (
            {file_name(path): content(text) for path, text in files.items()},
            (layout, iso(present), named(model)),
        )
        vault = cls._around(call(Engine.from_files, list(contents.items()), *options), options)
        vault._files = contents
        return vault

    @classmethod
    def _around(cls, engine: Engine, options: Options) -> "Vault":
        vault = cls.__new__(cls)
        vault._engine, vault._root, vault._folder, vault._options = engine, call(engine.root), "", options
        return vault

    @property
    def layout(self) -> str:
        """The name of the layout in use."""
        return call(self._engine.layout)

    def refresh(self) -> None:
        """Catches up with the disk and the clock, reading again only the files that changed."""
        call(self._engine.refresh)

    def set_file(self, path: StrPath, text: str | bytes) -> None:
        """Adds a file to a vault in memory, or replaces its content."""
        files, name, data = self._memory(), file_name(path), content(text)
        try:
            call(self._engine.set_file, name, data)
        except InvalidConfigError:  # The file is kept, and so is the last valid configuration.
            files[name] = data
            raise
        files[name] = data

    def remove_file(self, path: StrPath) -> None:
        """Takes a file out of a vault in memory, if it is there."""
        self._memory().pop(file_name(path), None)
        call(self._engine.remove_file, file_name(path))

    def _memory(self) -> dict[str, bytes]:
        if self._root is not None:
            raise InvalidArgumentError("this vault is on disk; use `new`, `append`, `move` or `archive`")
        return self._files

    def note(self, note: Place) -> Note:
        """The note that a path, a name, an alias or a `[[link]]` stands for. `vault[note]` is the same."""
        name = note.path if isinstance(note, Note) else self._place(note)
        if not isinstance(name, str):
            raise TypeError(f"a note is named by text or a path, not by {type(note).__name__}")
        return fetch(self._engine, name)

    def notes(self) -> list[Note]:
        """The notes that are not excluded, sorted by path. Iterating over the vault gives one at a time."""
        return list(self)

    def draft(self) -> Draft:
        """An empty change of your own, to which you add edits."""
        return Draft(self)

    def __getitem__(self, note: Place) -> Note:
        return self.note(note)

    def __contains__(self, note: Place) -> bool:
        try:
            self.note(note)
        except AmbiguousError:
            return True
        except (NotFoundError, InvalidArgumentError):
            return False
        return True

    def __iter__(self) -> Iterator[Note]:
        for path in call(self._engine.paths, self._folder):
            # The loop's own body may have moved it.
            try:
                note = self.note(path)
            except (NotFoundError, AmbiguousError):
                continue
            if note.path == path:
                yield note

    def __len__(self) -> int:
        return len(call(self._engine.paths, self._folder))

    def to_records(self) -> list[dict[str, Any]]:
        """A row for each note and a column for each property, for `pandas.DataFrame`."""
        rows = []
        for note in self:
            row = {
                key: getattr(note, key) for key in ("path", "name", "title", "description", "tags", "aliases")
            }
            # The other four are the properties of those names already.
            clashes = {"path": "properties.path", "name": "properties.name"}
            named = ((clashes.get(key, key), value) for key, value in note.properties.items())
            rows.append(row | {key: value for key, value in named if key not in row})
        return rows

    def to_networkx(self) -> "networkx.DiGraph[str]":
        """The whole vault's links as a graph of paths, with the measures of `graph_export` on each node."""
        try:
            import networkx
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("to_networkx needs `pip install networkx`", name="networkx") from error
        exported = self.graph_export()
        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_nodes_from((node.pop("path"), node) for node in exported.to_dict()["nodes"])
        graph.add_edges_from((edge.source, edge.target) for edge in exported.edges)
        return graph

    def __reduce__(self) -> tuple[Any, ...]:
        return reopen, (type(self), self._root or self._files, self._options), {"_folder": self._folder}

    def __repr__(self) -> str:
        where = repr(str(self._root / self._folder)) if self._root else "in memory"
        return f"<Vault {where}, layout {self.layout}, {len(self)} notes>"


def reopen(kind: type[Vault], source: Path | dict[str, bytes], options: Options) -> Vault:
    layout, now, model = options
    if isinstance(source, Path):
        return kind.open(source, layout=layout, now=now, discover=False, model=model)
    return kind.from_files(source, layout=layout, now=now, model=model)


def iso(moment: Moment | None) -> str | None:
    return moment.isoformat() if isinstance(moment, datetime.date) else moment


def file_name(path: StrPath) -> str:
    return locate(None, path)


def content(text: str | bytes) -> bytes:
    return text.encode() if isinstance(text, str) else bytes(memoryview(text))
